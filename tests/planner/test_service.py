"""The planner and the evaluator on a real server, with things going wrong between them."""

import asyncio
from contextlib import asynccontextmanager, suppress

import pytest
import redis.asyncio.connection

from tests.support.center import event
from tests.support.stored import PARTITION, accept, filed_site, in_background, queued, state_of
from tests.support.waiting import eventually, until
from wrenchtime.evaluator.service import Evaluator
from wrenchtime.ledger import reports
from wrenchtime.live import rounds
from wrenchtime.live.effort import Effort
from wrenchtime.planner import site_planner
from wrenchtime.planner.service import Planner
from wrenchtime.streams import parking
from wrenchtime.streams.formats import entry_fields
from wrenchtime.streams.keys import Partition, event_key, site_key
from wrenchtime.streams.server import Server

pytestmark = pytest.mark.usefixtures("compiled")

NEIGHBOUR = next(name for name in map("site-{}".format, range(999)) if Partition.of(name) == PARTITION)


def breakdown(task):
    return event("breakdown.reported", task=task, duration=30)


def working(server, planners_server=None):
    planner = Planner(planners_server or server, "test", Effort(iterations=100))
    return in_background(planner.run(), Evaluator(server, "test").run())


async def planned(server, *tasks, name="plant"):
    async def state_with_them():
        state = await state_of(server, name)
        return state and state.schedule.by_task.keys() >= set(tasks) and state

    return await eventually(state_with_them)


async def test_what_cannot_be_read_is_parked_and_holds_up_nothing(server):
    await filed_site(server)
    for fields in (
        ["junk", b"\xff"],
        entry_fields("plant", b"{not json"),
        ["format", 99, "site", "plant", "message", "{}"],
        entry_fields(NEIGHBOUR, b'{"kind": "events", "events": []}'),
    ):
        await server.write(("XADD", PARTITION.key("inbox"), "*", *fields))
    await server.write(("XADD", PARTITION.key("candidates"), "*", *entry_fields("plant", b"[]")))
    await accept(server, breakdown("X"))

    async def all_five_parked():
        return len(parked := await parking.all_parked(server)) == 5 and parked

    async with working(server):
        await planned(server, "X")
        parked = await eventually(all_five_parked)

    assert any("has format 99" in each.reason for each in parked)


async def test_an_event_that_breaks_the_planner_is_parked_alone_and_takes_effect_when_sent_again(server, monkeypatch):
    def apply_report(turn, event, real=reports.apply_report):
        assert event.data.task != "poison"
        return real(turn, event)

    monkeypatch.setattr(reports, "apply_report", apply_report)
    await filed_site(server)
    await accept(server, breakdown("X"), poison := breakdown("poison"), breakdown("Y"))

    async with working(server):
        assert "poison" not in (await planned(server, "X", "Y")).open
        assert b"parked" in await (await server.client()).hget(event_key("plant", poison["id"]), "test")
        monkeypatch.undo()
        (parked,) = await parking.all_parked(server)
        await parking.send_again(server, parked)
        await planned(server, "poison")


async def test_a_site_whose_state_cannot_be_read_keeps_its_events_and_holds_up_no_other(server):
    await filed_site(server)
    await filed_site(server, name=NEIGHBOUR)
    await server.write(("HSET", site_key("plant", "head"), "format", 99, "site", "{}"))
    await accept(server, breakdown("X"))
    await accept(server, breakdown("X"), name=NEIGHBOUR)

    async with working(server):
        await planned(server, "X", name=NEIGHBOUR)

    assert [entry.site for entry in await queued(server, "inbox")].count("plant") == 2


async def test_a_flood_at_one_site_is_not_waited_for_by_its_neighbour(server):
    await filed_site(server, tasks=[{"id": "A", "duration": 5}])
    await filed_site(server, name=NEIGHBOUR)
    for _ in range(19):
        await accept(server, *(event("task.updated", task="A", weight=number) for number in range(1000)))
    await accept(server, breakdown("X"), name=NEIGHBOUR)

    async with working(server):
        await eventually(lambda: state_of(server, NEIGHBOUR))
        assert int(await (await server.client()).hget(PARTITION.backlog, "plant")) > 0


@pytest.mark.parametrize("cause", ["time", "memory"])
async def test_a_search_that_fails_keeps_its_events_and_is_tried_again(server, monkeypatch, cause):
    def search(state, now, effort):
        if cause == "memory":
            raise MemoryError
        until(effort.stop)
        raise TimeoutError

    async def given_up():
        state = await state_of(server, "plant")
        return state and state.planning.failed_rounds and state

    monkeypatch.setattr(rounds, "FIRST_BACKOFF", 0.002)
    await filed_site(server)
    await accept(server, breakdown("X"))

    with monkeypatch.context() as failing:
        failing.setattr(rounds, "search", search)
        failing.setattr(site_planner, "SHORTEST_DEADLINE_SECONDS", 0.2)
        async with working(server):
            state = await eventually(given_up)
            assert ("X" in state.open, state.schedule.by_task) == (True, {})
            failing.undo()
            assert (await planned(server, "X")).planning.failed_rounds == 0


async def test_when_the_reply_to_a_commit_is_lost_its_events_still_take_effect_once(server, server_url):
    await filed_site(server)
    await accept(server, breakdown("X"))

    async with losing_a_reply(server_url) as (url, lost), working(server, cut_off := Server(url)):
        state = await planned(server, "X")
        await accept(server, breakdown("Y"))
        await planned(server, "Y")
    await cut_off.close()

    assert lost == [b"$9\r\ncommitted\r\n"]
    assert [line.kind for line in state.open["X"].history].count("breakdown.reported") == 1


@asynccontextmanager
async def losing_a_reply(url):
    """A proxy that drops the connection in place of passing on the first "committed"."""
    place, lost = redis.asyncio.connection.parse_url(url), []

    async def pump(reader, writer):
        with suppress(ConnectionError):
            while data := await reader.read(1 << 16):
                if data.endswith(b"committed\r\n") and data.startswith(b"$") and not lost:
                    lost.append(data)
                    break
                writer.write(data)
        writer.close()

    async def connect(reader, writer):
        opening = (
            asyncio.open_unix_connection(place["path"])
            if "path" in place
            else asyncio.open_connection(place["host"], place["port"])
        )
        from_server, to_server = await opening
        with suppress(asyncio.CancelledError):
            await asyncio.gather(pump(reader, to_server), pump(from_server, writer))

    proxy = await asyncio.start_server(connect, "127.0.0.1", 0)
    yield f"redis://127.0.0.1:{proxy.sockets[0].getsockname()[1]}", lost
    proxy.close()
