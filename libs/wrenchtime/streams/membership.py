"""Which processes of a service are alive."""

from wrenchtime.streams.keys import Role, shared_key
from wrenchtime.streams.server import Server

HEARTBEAT_SECONDS = 2.0
LIFETIME_SECONDS = 7.0
"""A member, and its leases, count as dead this long after its last heartbeat."""


async def members(server: Server, role: Role, signing_in: str | None = None) -> list[str]:
    arguments: list[int | str] = [int(LIFETIME_SECONDS * 1000), *([signing_in] if signing_in else [])]
    return sorted(name.decode() for name in await server.script("membership", [_key(role)], arguments))


async def sign_out(server: Server, role: Role, member: str) -> None:
    await (await server.client()).zrem(_key(role), member)


def _key(role: Role) -> str:
    return shared_key(f"roster:{role}")
