"""Builds the messages that leave for technicians and managers."""

import uuid
from typing import Any

from wrenchtime.ledger.outputs import Notice
from wrenchtime.ledger.turn import Turn


def send(turn: Turn, kind: str, subject: str, key: object, technician: str | None, data: dict[str, Any]) -> None:
    """`key` tells this message from others of its kind and subject, so that a turn run twice gives the same id."""
    site = turn.site
    identity = repr((site.name, site.origin.timestamp(), kind, subject, key))
    notice = Notice(
        id=str(uuid.uuid5(uuid.NAMESPACE_URL, identity)),
        type=kind,
        time=site.clock.text(turn.now),
        subject=subject,
        technician=technician,
        data={"site": site.name} | data,
        causes=turn.causes,
    )
    turn.notices.append(notice)
