"""The planner's commit: new state, outgoing messages and acknowledgements as one fenced step."""

import time
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from wrenchtime.ledger.outputs import Delivery, Notice
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.streams import states
from wrenchtime.streams.formats import FORMAT, RETENTION_SECONDS, Entry, entry_fields, pack
from wrenchtime.streams.inbox import reply_key
from wrenchtime.streams.jobs import Basis, pack_job
from wrenchtime.streams.keys import Partition, event_key, site_key
from wrenchtime.streams.leases import FencedError, Lease
from wrenchtime.streams.server import Command, Server, Word

HISTORY_KEPT = 20_000
REPLY_KEPT_SECONDS = 60


class Commit(NamedTuple):
    site: str
    version: int
    """The version that the turn began from."""
    entries: Sequence[Entry]
    job: bytes
    commands: list[Command]
    basis: Basis | None
    """The one that is stored once this is committed, if that is known."""


def prepare(
    before: SiteState | None,
    version: int,
    turn: Turn,
    entries: Sequence[Entry],
    extra: Sequence[Command] = (),
    basis: Basis | None = None,
) -> Commit:
    """Serialises a turn. It is apart from `commit` so that it can run off the event loop."""
    name, job = turn.site.name, b""
    commands = [*states.changes(before, turn.state, version + 1), *_outgoing(turn), *extra]
    if size := sum(entry.size for entry in entries):
        commands.append(("HINCRBY", Partition.of(name).backlog, name, -size))
    # The evaluators may have been silent because the basis is gone.
    basis = None if turn.unevaluated_rounds else basis
    if turn.candidates:
        job, basis, storing = pack_job(turn.candidates, basis)
        commands += storing
    return Commit(name, version, entries, job, commands, basis)


async def commit(server: Server, lease: Lease, prepared: Commit) -> None:
    """Raises `FencedError`, with nothing written, unless the lease, the version and the inputs are all current."""
    name, version, entries, job, commands, _ = prepared
    partition = lease.partition
    keys = [partition.lease("planner"), site_key(name, "head"), partition.key("inbox"), partition.key("candidates")]
    header: list[Word] = [lease.token, version, FORMAT, name, job, len(entries), *(entry.id for entry in entries)]
    verdict = await server.script("commit", keys, header, commands)
    if verdict != b"committed":
        raise FencedError(f"a commit for {name} was refused: {verdict.decode()}")


def _outgoing(turn: Turn) -> Iterator[Command]:
    site, name = turn.site, turn.site.name
    for outcome in turn.outcomes:
        yield "HSET", event_key(name, outcome.id), outcome.source, pack(outcome)
        yield "EXPIRE", event_key(name, outcome.id), RETENTION_SECONDS
    for line in turn.log:
        yield "XADD", site_key(name, "history"), "MAXLEN", "~", HISTORY_KEPT, "*", *entry_fields(name, pack(line))
    for reply in turn.replies:
        yield "RPUSH", reply_key(name, reply.id), pack(reply)
        yield "EXPIRE", reply_key(name, reply.id), REPLY_KEPT_SECONDS

    received = None if turn.prompted_at is None else min(time.time(), site.clock.instant(turn.prompted_at).timestamp())
    for notice in _breakdowns_first(turn.notices):
        channels: list[str | None] = [channel.id for channel in site.channels if notice.goes_to(channel)]
        for channel in channels or [None]:
            delivery = Delivery(channel=channel, notice=notice, received=received if notice.causes else None)
            yield "XADD", Partition.of(name).key("orders"), "*", *entry_fields(name, pack(delivery))


def _breakdowns_first(notices: list[Notice]) -> list[Notice]:
    """A new repair need not queue behind the updates that it causes. Each task's messages keep their order."""
    urgent = {
        each.subject for each in notices if each.data.get("urgency") == "emergency" and each.data["revision"] == 1
    }
    return sorted(notices, key=lambda notice: notice.subject not in urgent)
