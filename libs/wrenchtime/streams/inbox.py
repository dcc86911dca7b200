"""Puts events and requests in the planner's inbox."""

import time
from collections.abc import Iterator, Sequence

import orjson

from wrenchtime.domain.events import Event, task_named_by
from wrenchtime.ledger.inputs import AnyRequest
from wrenchtime.ledger.outputs import Reply
from wrenchtime.streams import audit
from wrenchtime.streams.files import MOST_WAITING, SiteFile, check_stored
from wrenchtime.streams.formats import FORMAT, RETENTION_SECONDS, entry_fields, pack
from wrenchtime.streams.keys import Partition, event_key, site_key
from wrenchtime.streams.server import Command, Server, Word

_LONGEST_BLOCK = 2.0
_ONLY_ASKING = ("inquiry", "what-if")


async def accept(server: Server, file: SiteFile, events: Sequence[Event]) -> int:
    """Stores the events that are not duplicates, and counts them. They must have been read against `file`.

    Raises `StaleFileError` and `OverloadedError`, with nothing stored.
    """
    name = file.site.name
    partition = Partition.of(name)
    # As one argument, since the client spends longer on an argument than the server does on an event.
    rows = orjson.dumps([(event.source, _accepted(event), pack(event).decode()) for event in events])
    arguments: list[Word] = [FORMAT, name, file.revision, MOST_WAITING, RETENTION_SECONDS, rows]
    records = event_key(name, "")
    keys = [partition.key("inbox"), partition.backlog, site_key(name, "file"), *(records + each.id for each in events)]
    also = [*audit.recording(name, map(_in_words, events), "events"), *_senders(name, events)]
    reply = await server.script("accept", keys, arguments, also, replicated=True)
    check_stored(name, reply)
    return int(reply)


async def sender_of(server: Server, site: str, event_id: str, source: str) -> str | None:
    """The technician whose token sent an event, if it was one."""
    technician: bytes | None = await (await server.client()).hget(_sender_key(site, event_id), source)
    return technician.decode() if technician else None


async def ask(server: Server, site: str, request: AnyRequest, seconds: float) -> Reply | None:
    """The planner's reply; None if no planner holds the site, or if it does not answer in time."""
    client, partition, key = await server.client(), Partition.of(site), reply_key(site, request.id)
    if not await client.exists(partition.lease("planner")):
        return None
    await client.execute_command("XADD", partition.key("inbox"), "*", *entry_fields(site, pack(request)))
    if (reply := await await_reply(server, key, seconds)) is None:
        return None
    if server.replicas and request.kind not in _ONLY_ASKING:
        # The planner's commit does not wait for the replicas, and this answer must hold after a failover.
        await server.write(("DEL", key))
    return Reply.model_validate_json(reply)


async def await_reply(server: Server, key: str, seconds: float) -> bytes | None:
    client, deadline = await server.client(), time.monotonic() + seconds
    while (left := deadline - time.monotonic()) > 0.01:
        if popped := await client.blpop([key], timeout=min(left, _LONGEST_BLOCK)):
            return bytes(popped[1])
    return None


def _senders(site: str, events: Sequence[Event]) -> Iterator[Command]:
    for event in events:
        if event.by:
            yield "HSETNX", _sender_key(site, event.id), event.source, event.by
            yield "EXPIRE", _sender_key(site, event.id), RETENTION_SECONDS


def _sender_key(site: str, event_id: str) -> str:
    return site_key(site, f"sender:{event_id}")


def _in_words(event: Event) -> str:
    about = task_named_by(event) or getattr(event.data, "technician", None) or ""
    return f"{event.type} {about}".strip() + f" (event {event.id} from {event.source[:200]})"


def _accepted(event: Event) -> str:
    """Its first outcome."""
    return orjson.dumps({"id": event.id, "source": event.source, "type": event.type, "status": "accepted"}).decode()


def reply_key(site: str, request_id: str) -> str:
    return site_key(site, f"reply:{request_id}")
