"""A phone asks for Web Push."""

import base64
import time
from typing import Annotated
from urllib.parse import urlsplit

from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from fastapi import Request
from pydantic import AfterValidator, Field

from wrenchtime.domain.errors import shown
from wrenchtime.domain.fields import Input, Record
from wrenchtime.intake.access import caller_of, guarded_router, open_to
from wrenchtime.intake.bodies import read_model
from wrenchtime.intake.center import center_of
from wrenchtime.intake.openapi import body_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.streams import push

router = guarded_router("push")

_SECRET_BYTES = 16


def _decoded(text: str) -> bytes:
    return base64.urlsafe_b64decode(text + "==")


def _https(url: str) -> str:
    if urlsplit(url).scheme != "https" or not urlsplit(url).hostname or not url.isprintable():
        raise ValueError("must be an https:// address")
    return url


def _public_key(text: str) -> str:
    try:
        ec.EllipticCurvePublicKey.from_encoded_point(ec.SECP256R1(), _decoded(text))
    except ValueError:
        raise ValueError("must be a P-256 public key in base64url") from None
    return text


def _secret(text: str) -> str:
    if len(_decoded(text)) != _SECRET_BYTES:
        raise ValueError(f"must be {_SECRET_BYTES} bytes in base64url")
    return text


class PushKeys(Input):
    p256dh: Annotated[str, AfterValidator(_public_key)]
    auth: Annotated[str, AfterValidator(_secret)]


class PushSubscription(Input):
    """As a browser gives it."""

    endpoint: Annotated[str, Field(max_length=2000), AfterValidator(_https)]
    keys: PushKeys
    expiration_time: float | None = Field(None, alias="expirationTime")


class PushKey(Record):
    key: str = Field(description="The center's public VAPID key, in base64url.")


@router.get("/push", summary="The key that a browser subscribes with", openapi_extra=open_to("manager", "technician"))
async def get_push_key(request: Request) -> PushKey:
    key = (await push.signing_key(center_of(request).server)).public_key()
    point = key.public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
    return PushKey(key=base64.urlsafe_b64encode(point).decode().rstrip("="))


@router.put(
    "/sites/{site}/technicians/{technician:path}/push",
    summary="Send a technician's urgent news to this browser too, for as long as the caller's token lasts",
    status_code=204,
    openapi_extra=open_to("manager", "technician") | body_of(PushSubscription),
)
async def put_subscription(request: Request, site: str, technician: str) -> None:
    center, given = center_of(request), await read_model(request, PushSubscription)
    if technician not in (await center.file(site)).site.technician_by_id:
        raise ProblemError(404, f"there is no technician {shown(technician)}")
    subscription = push.Subscription(
        technician=technician,
        endpoint=given.endpoint,
        public_key=_decoded(given.keys.p256dh),
        secret=_decoded(given.keys.auth),
        center=f"https://{request.url.hostname}",
        token=caller_of(request).token,
        created=time.time(),
    )
    await push.subscribe(center.server, site, subscription)
