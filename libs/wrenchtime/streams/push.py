"""The phones that have asked for Web Push, and the key by which their push services know this center."""

from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, load_pem_private_key

from wrenchtime.domain.fields import Record
from wrenchtime.streams.keys import shared_key, site_key
from wrenchtime.streams.server import Command, Server

MOST_FOR_A_TECHNICIAN = 5

_KEY = shared_key("push-key")


class Subscription(Record):
    technician: str
    endpoint: str
    public_key: bytes
    secret: bytes
    center: str
    """The address at which the phone knows the center. A push service wants one to complain to."""
    token: str | None
    """The id of the token that made it. It ends with that token."""
    created: float

    model_config = {"ser_json_bytes": "base64", "val_json_bytes": "base64"}


async def signing_key(server: Server) -> ec.EllipticCurvePrivateKey:
    """Made at its first use. Every subscription is bound to it."""
    client = await server.client()
    if not await client.exists(_KEY):
        made = ec.generate_private_key(ec.SECP256R1()).private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
        await server.write(("SET", _KEY, made, "NX"))
    key = load_pem_private_key(await client.get(_KEY), password=None)
    assert isinstance(key, ec.EllipticCurvePrivateKey)
    return key


async def subscriptions_of(server: Server, site: str, technician: str) -> list[Subscription]:
    """The newest first."""
    every = map(Subscription.model_validate_json, await (await server.client()).hvals(site_key(site, "push")))
    return sorted((each for each in every if each.technician == technician), key=lambda each: -each.created)


async def subscribe(server: Server, site: str, new: Subscription) -> None:
    """A phone has one endpoint, so one that is shared belongs to whoever used it last."""
    key = site_key(site, "push")
    others = [each for each in await subscriptions_of(server, site, new.technician) if each.endpoint != new.endpoint]
    oldest: list[Command] = [("HDEL", key, each.endpoint) for each in others[MOST_FOR_A_TECHNICIAN - 1 :]]
    await server.write(("HSET", key, new.endpoint, new.model_dump_json()), *oldest)


async def unsubscribe(server: Server, site: str, subscription: Subscription) -> None:
    await server.write(("HDEL", site_key(site, "push"), subscription.endpoint))
