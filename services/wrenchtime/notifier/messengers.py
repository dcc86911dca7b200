"""Sends a notice through Apprise: e-mail, Slack, Teams, ntfy, text messages and the rest."""

import asyncio
import logging
import re

from wrenchtime.domain.apprise_urls import service_at
from wrenchtime.domain.policy import Channel
from wrenchtime.ledger.outputs import Notice
from wrenchtime.notifier import destinations
from wrenchtime.notifier.attempts import Failure
from wrenchtime.notifier.wording import Message, message_of
from wrenchtime.runtime.threads import in_thread

TIMEOUT_SECONDS = 60.0
"""Apprise's own time-outs are for each step, so a service that trickles could outlast them all."""

_LIVE_IN_A_CHAT = re.compile(r"<(?=[a-z/!@#])|\](?=\()|@(?=(?:everyone|here|channel|all|room)\b)", re.IGNORECASE)
"""What begins a tag, a link under other words, or a call to everybody."""


class Messengers:
    def __init__(self) -> None:
        # Its warnings quote addresses.
        logging.getLogger("urllib3").setLevel(logging.CRITICAL)

    async def deliver(self, channel: Channel, notice: Notice) -> Failure | None:
        if channel.is_hidden:
            return Failure("its url is the hidden one of an export")
        message = message_of(notice)
        try:
            async with asyncio.timeout(TIMEOUT_SECONDS):
                return await in_thread(lambda: _send(channel.url, message))
        except TimeoutError:
            return Failure(f"no answer within {TIMEOUT_SECONDS:g} s")


def _send(url: str, message: Message) -> Failure | None:
    try:
        service = service_at(url)
    except ValueError as error:
        return Failure(f"its url {error}")
    # Apprise escapes a text body for each service, but not a title, nor the mentions that chats find in plain text.
    title, body = message if url.lower().startswith("mailto") else map(_defused, message)
    with destinations.guarded_sockets() as refused:
        try:
            sent = service.notify(title=title, body=body, body_format="text")
        except OSError:
            sent = False
    if sent:
        return None
    return Failure(
        destinations.REASON if refused else "the service did not take it; `apprise -vv -b test URL` says why"
    )


def _defused(text: str) -> str:
    return _LIVE_IN_A_CHAT.sub(r"\g<0> ", text)
