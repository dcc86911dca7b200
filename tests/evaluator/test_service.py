"""How a worker shares jobs with the others, on a real server. The scoring is replaced by one that can be held up."""

import asyncio
import time

import pytest

from tests.support.stored import in_background, queued
from tests.support.waiting import PATIENCE, eventually
from wrenchtime.evaluator import service
from wrenchtime.streams.formats import entry_fields
from wrenchtime.streams.keys import PARTITIONS
from wrenchtime.streams.subscription import abandoned, renew

pytestmark = pytest.mark.usefixtures("compiled")

FIRST, SECOND, *_ = PARTITIONS


class Worker(service.Evaluator):
    def __init__(self, server):
        super().__init__(server, "test")
        self.begun, self.go_on = [], asyncio.Event()

    async def _evaluate(self, entry):
        self.begun.append(entry.site)
        if entry.site == "slow":
            await self.go_on.wait()
        return b"{}"


async def add_job(server, partition, site):
    await server.write(("XADD", partition.key("candidates"), "*", *entry_fields(site, b"{}")))


async def pending(server, partition):
    return await (await server.client()).xpending_range(partition.key("candidates"), "evaluator", "-", "+", 1)


async def test_a_slow_job_holds_up_no_other_and_is_renewed_so_that_no_other_worker_takes_it(server):
    worker = Worker(server)
    await add_job(server, FIRST, "slow")

    async def is_renewed():
        since = time.monotonic() - begun_by
        return (await pending(server, FIRST))[0]["time_since_delivered"] / 1000 < since - 0.1

    async with in_background(worker.run()):
        await eventually(lambda: worker.begun)
        begun_by = time.monotonic()
        await add_job(server, SECOND, "quick")
        await eventually(lambda: queued(server, "inbox", SECOND))
        await eventually(is_renewed)
        assert (await pending(server, FIRST))[0]["times_delivered"] == 1

        worker.go_on.set()
        await eventually(lambda: queued(server, "inbox", FIRST))

    assert worker.begun == ["slow", "quick"]


async def test_a_job_that_another_worker_claims_while_it_waits_its_turn_is_left_to_that_one(server, monkeypatch):
    monkeypatch.setattr(service, "SLOW_SECONDS", PATIENCE)
    monkeypatch.setattr(service, "ABANDONED_AFTER_SECONDS", PATIENCE)
    worker = Worker(server)

    async def is_ready():
        return not await worker.not_ready()

    async with in_background(worker.run()):
        await eventually(is_ready)
        await add_job(server, FIRST, "slow")
        await eventually(lambda: worker.begun)
        await add_job(server, SECOND, "claimed")
        await eventually(lambda: abandoned(server, SECOND, "candidates", 2))
        await add_job(server, SECOND, "next")
        worker.go_on.set()
        await eventually(lambda: "next" in worker.begun)

    assert worker.begun == ["slow", "next"]


async def test_an_entry_is_renewed_only_for_whoever_has_held_it_since_it_was_last_claimed(server):
    client, key = await server.client(), FIRST.key("candidates")
    await client.xgroup_create(key, "evaluator", "0", mkstream=True)
    await add_job(server, FIRST, "plant")
    await client.xreadgroup("evaluator", "evaluator", {key: ">"})
    (entry,) = await queued(server, "candidates", FIRST)
    await client.xclaim(key, "evaluator", "evaluator", 0, [entry.id], idle=3_600_000)

    answers = await asyncio.gather(*(renew(server, FIRST, "candidates", entry, 3000) for _ in range(2)))

    assert sorted(answers) == [False, True]
