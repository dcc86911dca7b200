"""Accepting events and committing turns, on a real server."""

import json
from datetime import UTC, datetime

import pytest

from tests.support.center import event
from tests.support.stored import NOW, accept, filed_site, queued, take_lease
from wrenchtime.domain.events import read_events
from wrenchtime.ledger.outputs import Notice
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.streams import commits, copying, files, inbox, states
from wrenchtime.streams.files import OverloadedError, SiteFiles, StaleFileError
from wrenchtime.streams.formats import NewerFormatError
from wrenchtime.streams.keys import event_key, site_key
from wrenchtime.streams.leases import FencedError

BREAKDOWN = event("breakdown.reported", task="X", duration=30)


async def first_turn(server):
    site = await filed_site(server, tasks=[{"id": f"W{number}", "duration": 5} for number in range(3)])
    turn = Turn(SiteState.empty(site, 0), 0)
    for task in site.tasks:
        turn.state.put(TaskRecord(task=task, reported=0, born=0))
    turn.notices.append(Notice(id="n", type="t", time="", subject="W0", technician="T1", data={}, causes=()))
    return turn, await queued(server, "inbox")


async def test_an_event_is_stored_once_for_each_source(server):
    await filed_site(server)

    counts = [await accept(server, *batch) for batch in ([BREAKDOWN] * 2, [BREAKDOWN], [BREAKDOWN | {"source": "b"}])]

    assert counts == [1, 0, 1]
    assert [entry.size for entry in await queued(server, "inbox")][1:] == [1, 1]


async def test_any_text_survives_as_an_id(server):
    await filed_site(server)
    odd = BREAKDOWN | {"id": 'a\x00"\\\n😀{x}', "source": "ü"}

    assert [await accept(server, odd), await accept(server, odd)] == [1, 0]
    assert await (await server.client()).hexists(event_key("plant", odd["id"]), "ü")
    assert json.loads((await queued(server, "inbox"))[1].message())["events"][0]["id"] == odd["id"]


async def test_events_that_were_checked_against_an_older_file_are_not_stored(server):
    await filed_site(server)
    old = await SiteFiles(server).latest("plant")
    await filed_site(server, technicians=[{"id": "T2"}])

    with pytest.raises(StaleFileError):
        await inbox.accept(server, old, read_events(BREAKDOWN, old.site, datetime.now(UTC)))
    assert await accept(server, BREAKDOWN) == 1


async def test_past_its_backlog_a_site_takes_no_more_and_others_do(server):
    await filed_site(server)
    await filed_site(server, name="other")
    await accept(server, *(event("task.completed", task="X") for _ in range(files.MOST_WAITING)))

    with pytest.raises(OverloadedError):
        await accept(server, BREAKDOWN)
    assert await accept(server, BREAKDOWN, name="other") == 1


async def test_a_commit_writes_state_messages_and_acknowledgements_together(server):
    turn, entries = await first_turn(server)

    await commits.commit(server, await take_lease(server), commits.prepare(None, 0, turn, entries))

    stored = await states.fetch(server, "plant", *states.HASHES)
    assert (stored.version, stored.state()) == (1, turn.state)
    assert (len(await queued(server, "orders")), await queued(server, "inbox")) == (1, [])


@pytest.mark.parametrize("fault", ["lease", "version", "input"])
async def test_a_commit_that_is_out_of_date_writes_nothing(server, fault):
    turn, entries = await first_turn(server)
    lease, client = await take_lease(server), await server.client()
    if fault == "lease":
        await client.set(lease.partition.lease("planner"), "another/1")
    if fault == "input":
        await client.xdel(lease.partition.key("inbox"), entries[0].id)
    before = await copying.take(server)

    with pytest.raises(FencedError, match=fault):
        await commits.commit(server, lease, commits.prepare(None, int(fault == "version"), turn, entries))

    assert (await copying.take(server)).keys == before.keys


async def test_a_commit_whose_reply_was_lost_does_not_take_effect_again(server):
    turn, entries = await first_turn(server)
    lease, prepared = await take_lease(server), commits.prepare(None, 0, turn, entries)
    await commits.commit(server, lease, prepared)

    with pytest.raises(FencedError):
        await commits.commit(server, lease, prepared)
    assert len(await queued(server, "orders")) == 1


async def test_a_commit_writes_only_what_changed(server):
    before = (await first_turn(server))[0].state
    after = before.copy()
    after.put(after.open["W1"].with_(revision=1))

    record, journal = states.changes(before, after, 7)

    assert record[:3] == ("HSET", site_key("plant", "open"), "W1")
    assert journal == ("ZADD", site_key("plant", "journal"), 7, "task:W1")


async def test_scripts_outlive_a_flush(server):
    await filed_site(server)
    await (await server.client()).script_flush()

    assert await accept(server, BREAKDOWN) == 1


async def test_a_newer_format_is_refused_clearly(server):
    await filed_site(server, origin=NOW.isoformat())
    await (await server.client()).hset(site_key("plant", "file"), "format", 99)

    with pytest.raises(NewerFormatError, match="the site plant has format 99"):
        await states.require_known_formats(server)
