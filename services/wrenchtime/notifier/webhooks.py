"""Posts a notice as a structured CloudEvent, signed as Standard Webhooks says."""

import asyncio
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from http.cookiejar import CookieJar, DefaultCookiePolicy
from importlib.metadata import version
from urllib.parse import quote

import httpx
import orjson
from standardwebhooks import Webhook

from wrenchtime.domain.policy import Channel, signing_key
from wrenchtime.ledger.outputs import Notice
from wrenchtime.notifier.attempts import NOBODY, Failure, Settled
from wrenchtime.notifier.destinations import LinkLocalError
from wrenchtime.notifier.transport import CheckedTransport

TIMEOUT_SECONDS = 15.0
LONGEST_REPLY = 65_536


class Webhooks:
    def __init__(self) -> None:
        self._client = httpx.AsyncClient(
            headers={"user-agent": f"wrenchtime/{version('wrenchtime')}"},
            cookies=CookieJar(DefaultCookiePolicy(allowed_domains=[])),
            timeout=None,
            transport=CheckedTransport(),
            follow_redirects=False,
        )

    async def deliver(self, channel: Channel, notice: Notice, settled: Settled = NOBODY) -> Failure | None:
        body = cloud_event(notice)
        headers = {"content-type": "application/cloudevents+json"} | signature(channel, notice, body, datetime.now(UTC))
        try:
            async with asyncio.timeout(TIMEOUT_SECONDS):
                async with self._client.stream("POST", channel.url, content=body, headers=headers) as response:
                    await _drain(response)
        except TimeoutError:
            return Failure(f"no answer within {TIMEOUT_SECONDS:g} s")
        except LinkLocalError as error:
            return Failure(str(error))
        except (httpx.HTTPError, httpx.InvalidURL, OSError, UnicodeError) as error:
            return Failure(f"no answer ({type(error).__name__})")
        if response.is_success:
            return None
        status = response.status_code
        return Failure(f"HTTP {status}", status == HTTPStatus.GONE, _seconds(response.headers.get("retry-after", "")))

    async def close(self) -> None:
        await self._client.aclose()


def cloud_event(notice: Notice) -> bytes:
    return orjson.dumps(
        {
            "specversion": "1.0",
            "id": notice.id,
            "source": f"/wrenchtime/sites/{quote(notice.data['site'])}",
            "type": notice.type,
            "time": notice.time,
            "subject": notice.subject,
            "datacontenttype": "application/json",
            "data": notice.data | {"causes": notice.causes},
        }
    )


def signature(channel: Channel, notice: Notice, body: bytes, now: datetime) -> dict[str, str]:
    headers = {"webhook-id": notice.id, "webhook-timestamp": str(int(now.timestamp()))}
    if channel.secret:
        headers["webhook-signature"] = Webhook(signing_key(channel.secret)).sign(notice.id, now, body.decode())
    return headers


async def _drain(response: httpx.Response) -> None:
    """A reply that is read to its end leaves the connection fit for the next delivery."""
    async for _ in response.aiter_raw():
        if response.num_bytes_downloaded > LONGEST_REPLY:
            break


def _seconds(retry_after: str) -> float:
    with suppress(ValueError, TypeError, OverflowError):
        if retry_after.strip().isdecimal():
            return float(retry_after)
        return (parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds()
    return 0.0
