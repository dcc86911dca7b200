"""Rings a technician's phone for an emergency, or for a job that is taken away, by Web Push (RFC 8030, 8291, 8292).

It is a bell beside the order itself: what fails is tried twice more and then logged, never parked.
"""

import asyncio
import logging
import time
from collections import deque
from datetime import UTC, datetime
from urllib.parse import urlsplit

import http_ece
import httpx
import orjson
from cryptography.hazmat.primitives.asymmetric import ec
from py_vapid import Vapid

from wrenchtime.ledger.outputs import ASSIGNED, WITHDRAWN, Notice
from wrenchtime.notifier.transport import CheckedTransport
from wrenchtime.notifier.wording import message_of
from wrenchtime.runtime.logs import about
from wrenchtime.streams import push, tokens
from wrenchtime.streams.formats import Entry
from wrenchtime.streams.server import Server

log = logging.getLogger(__name__)

WORTH_RINGING_SECONDS = 3600
LONGEST_BODY = 500
"""Characters. A push service takes 4 kB."""

_PAUSE_SECONDS = (0, 2, 10)
_SIGNATURE_SECONDS = 12 * 3600
_GONE = (404, 410)


def is_urgent(notice: Notice) -> bool:
    emergency = notice.data.get("kind") == "corrective" and notice.data.get("urgency") != "planned"
    return notice.type == WITHDRAWN or (notice.type == ASSIGNED and emergency)


class WebPush:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._client = httpx.AsyncClient(transport=CheckedTransport(), timeout=10)
        self._rung: deque[tuple[str, str]] = deque(maxlen=1000)
        """A notice is queued once for each of its channels, and rings once."""

    async def ring(self, entry: Entry, notice: Notice) -> None:
        fresh = time.time() - entry.added_at < WORTH_RINGING_SECONDS
        if not (notice.technician and is_urgent(notice) and fresh) or (entry.site, notice.id) in self._rung:
            return
        self._rung.append((entry.site, notice.id))
        try:
            phones = await self._phones(entry.site, notice.technician)
            await asyncio.gather(*(self._see_through(entry.site, each, notice) for each in phones))
        except Exception:
            log.exception("a Web Push failed", extra=about(entry.site, notice.causes))

    async def close(self) -> None:
        await self._client.aclose()

    async def _phones(self, site: str, technician: str) -> list[push.Subscription]:
        """A phone whose link is revoked or has run out is forgotten."""
        subscriptions = await push.subscriptions_of(self._server, site, technician)
        known = await tokens.every_token(self._server) if subscriptions else []
        valid = {None, *(each.id for each in known if not each.has_expired(datetime.now(UTC)))}
        for each in subscriptions:
            if each.token not in valid:
                await push.unsubscribe(self._server, site, each)
        return [each for each in subscriptions if each.token in valid]

    async def _see_through(self, site: str, phone: push.Subscription, notice: Notice) -> None:
        for pause in _PAUSE_SECONDS:
            await asyncio.sleep(pause)
            try:
                status = await self._send(phone, notice)
            except (httpx.HTTPError, OSError) as error:
                trouble = type(error).__name__
                continue
            if status in _GONE:
                await push.unsubscribe(self._server, site, phone)
            if status < 300 or status in _GONE:
                return
            trouble = f"HTTP {status}"
        log.warning("a phone of %s could not be rung (%s)", phone.technician, trouble, extra=about(site, notice.causes))

    async def _send(self, phone: push.Subscription, notice: Notice) -> int:
        title, body = message_of(notice)
        content = http_ece.encrypt(
            orjson.dumps({"title": title, "body": body[:LONGEST_BODY], "task": notice.subject}),
            private_key=ec.generate_private_key(ec.SECP256R1()),
            dh=phone.public_key,
            auth_secret=phone.secret,
        )
        service = urlsplit(phone.endpoint)
        claims = {
            "aud": f"{service.scheme}://{service.netloc}",
            "sub": phone.center,
            "exp": int(time.time()) + _SIGNATURE_SECONDS,
        }
        headers = Vapid(await push.signing_key(self._server), {"no-strict": True}).sign(claims)
        headers |= {"Content-Encoding": "aes128gcm", "TTL": str(WORTH_RINGING_SECONDS), "Urgency": "high"}
        # Only the status counts, so a reply's body is never read.
        async with self._client.stream("POST", phone.endpoint, content=content, headers=headers) as reply:
            return reply.status_code
