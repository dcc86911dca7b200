"""Sends a notice through Apprise: e-mail, Slack, Teams, ntfy, text messages and the rest."""

import asyncio
import logging
import re
from contextlib import suppress
from typing import Any

from wrenchtime.domain.apprise_urls import service_at
from wrenchtime.domain.policy import Channel
from wrenchtime.ledger.outputs import Notice
from wrenchtime.notifier import destinations
from wrenchtime.notifier.attempts import NOBODY, Failure, Settled, recipient_id
from wrenchtime.notifier.smtp import send_mail
from wrenchtime.notifier.wording import Message, message_of
from wrenchtime.runtime.threads import in_thread

TIMEOUT_SECONDS = 60.0
"""Apprise's own time-outs are for each step, so a service that trickles could outlast them all."""
LONGEST_SMS = 1600
"""Gateways join parts of 160 characters up to this, and refuse more."""

_SMS_PART = 160
_LIVE_IN_A_CHAT = re.compile(r"<(?=[a-z/!@#])|\](?=\()|@(?=(?:everyone|here|channel|all|room)\b)", re.IGNORECASE)
"""What begins a tag, a link under other words, or a call to everybody."""


class Messengers:
    def __init__(self) -> None:
        # Its warnings quote addresses.
        logging.getLogger("urllib3").setLevel(logging.CRITICAL)

    async def deliver(self, channel: Channel, notice: Notice, settled: Settled = NOBODY) -> Failure | None:
        if channel.is_hidden:
            return Failure("its url is the hidden one of an export")
        message = message_of(notice)
        try:
            async with asyncio.timeout(TIMEOUT_SECONDS):
                return await in_thread(lambda: _send(channel.url, message, settled))
        except TimeoutError:
            return Failure(f"no answer within {TIMEOUT_SECONDS:g} s")


class _Served:
    """Stands in for the set in which Apprise's plugins note each recipient that has taken a message."""

    def __init__(self, earlier: frozenset[str]) -> None:
        self.ids = set(earlier)

    def __contains__(self, recipient: object) -> bool:
        return recipient_id(recipient) in self.ids

    def add(self, recipient: object) -> None:
        self.ids.add(recipient_id(recipient))


def _send(url: str, message: Message, settled: Settled) -> Failure | None:
    try:
        service = service_at(url)
    except ValueError as error:
        return Failure(f"its url {error}")
    with destinations.guarded_sockets() as refused:
        failure = send_mail(service, *message, settled) if _is_mail(url) else _notify(service, message, settled)
    return failure._replace(reason=destinations.REASON) if failure and refused else failure


def _is_mail(url: str) -> bool:
    return url.lower().startswith("mailto")


def _notify(service: Any, message: Message, settled: Settled) -> Failure | None:
    from apprise.plugins.base import _delivery_tracker

    # Apprise escapes a text body for each service, but not a title, nor the mentions that chats find in plain text.
    title, body = shortened(Message(*map(_defused, message)), service)
    served: Any = _Served(settled.served)
    # Each delivery has a thread, and so a context, of its own.
    _delivery_tracker.set(served)
    with suppress(OSError):
        if service.notify(title=title, body=body, body_format="text"):
            return None
    reason = "the service did not take it; `apprise -vv -b test URL` says why"
    return Failure(reason, settled=Settled(frozenset(served.ids - settled.served)))


def shortened(message: Message, service: Any) -> Message:
    """To what the service takes, by whole lines if it can be, as half a link is of no use."""
    room = LONGEST_SMS if service.body_maxlen <= _SMS_PART else service.body_maxlen
    if service.title_maxlen <= 0:
        room -= _length(f"{message.title}\r\n")
    if _length(message.body) <= room or service.overflow_mode != "upstream":
        return message
    start = message.body.encode("utf-16-le")[: 2 * max(0, room - 4)].decode("utf-16-le", errors="ignore")
    return message._replace(body=(start.rpartition("\n")[0] or start) + "\n...")


def _length(text: str) -> int:
    """As a phone counts it."""
    return len(text.encode("utf-16-le")) // 2


def _defused(text: str) -> str:
    return _LIVE_IN_A_CHAT.sub(r"\g<0> ", text)
