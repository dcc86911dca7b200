"""Backups of a center that goes on working, and deleting a site."""

import asyncio
import itertools
import random

import pytest

from tests.support.center import event
from tests.support.stored import NOW, PARTITION, accept, filed_site, queued
from wrenchtime.streams import copying, snapshots, tokens
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.keys import Partition, site_key
from wrenchtime.streams.removal import delete_site
from wrenchtime.streams.snapshots import Snapshot


def without_lifetimes(snapshot):
    return [(key.name, key.content, key.scores, key.encoding) for key in snapshot.keys]


@pytest.mark.parametrize("seed", range(3))
async def test_a_backup_that_is_written_under_is_as_of_one_moment(server, monkeypatch, seed):
    luck, numbers, script, client = random.Random(seed), itertools.count(), server.script, await server.client()
    shelf, index, history = (site_key("plant", part) for part in ("open", "tasks", "history"))

    async def change():
        await accept(server, *(event("task.completed", task="X") for _ in range(3)))
        oldest = (await queued(server, "inbox"))[0]
        await server.write(
            ("HSET", shelf, luck.randrange(300), next(numbers)),
            ("HDEL", shelf, luck.randrange(300)),
            ("ZADD", index, next(numbers), luck.randrange(300)),
            ("ZREM", index, luck.randrange(300)),
            ("XADD", history, "*", "line", next(numbers)),
            ("XDEL", PARTITION.key("inbox"), oldest.id),
            ("DEL", site_key("plant", "flag")) if luck.random() < 0.5 else ("SET", site_key("plant", "flag"), "x"),
        )

    await filed_site(server)
    await server.write(*(("HSET", shelf, each, "x") for each in range(300)))
    for _ in range(30):
        await change()

    steps = []

    async def with_a_change_before_each_step(name, keys, arguments=(), *more, **options):
        # By the time that the backup leaves, its moment has passed.
        if name == "read" or (name == "snapshot" and keys[0] == PARTITION.sites and arguments[0] != "leave"):
            steps.extend(arguments[:1])
            await change()
        return await script(name, keys, arguments, *more, **options)

    with monkeypatch.context() as patch:
        patch.setattr(server, "script", with_a_change_before_each_step)
        patch.setattr(copying, "KEYS_AT_ONCE", 20)
        patch.setattr(copying, "PARTS_AT_ONCE", 25)
        taken = await copying.take(server)

    assert min(steps.count("copy"), steps.count("catch up")) > 3
    assert without_lifetimes(taken) == without_lifetimes(await copying.take(server))
    assert not await client.exists(PARTITION.key("changes"))
    assert await client.xlen(history) == len(next(key for key in taken.keys if key.name == history).content)


async def test_backups_may_overlap(server):
    await filed_site(server)

    first, second = await asyncio.gather(copying.take(server), copying.take(server))

    assert first.sites == second.sites == ("plant",)


async def test_a_backup_that_has_lost_track_of_the_changes_fails(server, monkeypatch):
    await filed_site(server)
    script, client = server.script, await server.client()

    async def with_the_list_lost(name, keys, arguments=(), *more, **options):
        if arguments[0] == "catch up":
            await client.delete(PARTITION.key("changes"))
        return await script(name, keys, arguments, *more, **options)

    monkeypatch.setattr(server, "script", with_the_list_lost)
    with pytest.raises(copying.BackupInterruptedError):
        await copying.take(server)


async def test_bytes_that_are_not_text_and_scores_come_back(server):
    await filed_site(server)
    photos, dates, client = site_key("plant", "photos"), site_key("plant", "dates"), await server.client()
    await server.write(("HSET", photos, "é", bytes(range(256))), ("ZADD", dates, "1.5", "é"))
    written = b"".join((await copying.take(server)).json_parts())
    await delete_site(server, "plant")

    await snapshots.restore(server, Snapshot.from_json(written))

    assert (await client.hget(photos, "é"), await client.zscore(dates, "é")) == (bytes(range(256)), 1.5)


async def test_a_deleted_site_leaves_nothing_and_its_neighbour_whole(server):
    neighbour = next(name for number in itertools.count() if Partition.of(name := f"plant{number}") == PARTITION)
    sent = event("breakdown.reported", task="X")
    await filed_site(server, name=neighbour)
    await accept(server, sent, name=neighbour)
    before = await copying.take(server)
    await filed_site(server)
    await accept(server, sent)
    await tokens.create(server, tokens.Caller(name="a viewer", role="viewer", site="plant"), NOW)

    await delete_site(server, "plant")

    assert await SiteFiles(server).names() == [neighbour]
    assert without_lifetimes(await copying.take(server)) == without_lifetimes(before)
    await filed_site(server)
    assert await accept(server, sent) == 1
