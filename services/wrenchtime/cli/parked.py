"""`wrenchtime parked list|resend|drop`."""

from argparse import Namespace
from contextlib import suppress
from datetime import UTC, datetime

import orjson

from wrenchtime.cli.storage import with_server
from wrenchtime.cli.terminal import console, table, write_json
from wrenchtime.domain.errors import Fault, InputError, shown
from wrenchtime.streams import audit, parking
from wrenchtime.streams.parking import Parked
from wrenchtime.streams.server import Server


def run(given: Namespace) -> int:
    async def act(server: Server) -> int:
        found = [each for each in await parking.all_parked(server) if given.site in (None, each.entry.site)]
        if given.action == "list":
            _list(found, as_json=given.json)
            return 0
        chosen = _chosen(found, given)
        for parked in chosen:
            await (parking.send_again if given.action == "resend" else parking.drop)(server, parked)
        if chosen:
            lines = audit.recording(None, (f"{each.entry.site}: {_gist(each)}" for each in chosen))
            await server.script("note", [], commands=lines)
        print(f"{'Sent again' if given.action == 'resend' else 'Dropped'}: {len(chosen)}")
        return 0

    return with_server(given, act)


def _chosen(found: list[Parked], given: Namespace) -> list[Parked]:
    """In the order in which they were parked, however they were named."""
    if given.all == bool(given.ids):
        raise InputError(Fault(f"parked {given.action}", "needs either ids or --all"))
    if missing := set(given.ids) - {each.id for each in found}:
        raise InputError(*(Fault(shown(name), "is not the id of a parked message") for name in sorted(missing)))
    return [each for each in found if given.all or each.id in given.ids]


def _list(found: list[Parked], *, as_json: bool) -> None:
    described = [
        {
            "id": each.id,
            "parked": datetime.fromtimestamp(int(each.entry.added_at), UTC).isoformat(),
            "site": each.entry.site,
            "queue": each.queue,
            "message": _gist(each),
            "reason": each.reason,
        }
        for each in found
    ]
    if as_json:
        write_json({"parked": described})
    elif described:
        console().print(table("", list(described[0]), (list(each.values()) for each in described)))
    else:
        print("Nothing is parked.")


def _gist(parked: Parked) -> str:
    """Never the whole message, as a site file holds secrets."""
    with suppress(ValueError, LookupError, TypeError, AttributeError):
        message = orjson.loads(parked.entry.text("message"))
        if parked.queue == "orders":
            notice = message["notice"]
            return f"{notice['type']} {notice['subject']} for {notice['technician'] or 'the managers'}"
        if parked.queue == "candidates":
            return f"round {message['round']}"
        return ", ".join(f"{each['type']} {each['id']}" for each in message.get("events", [])[:3]) or str(
            message["kind"]
        )
    return "unreadable"
