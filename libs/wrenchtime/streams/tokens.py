"""Access tokens. Only a hash of each is stored; being random, a token needs no slow one."""

import hashlib
import secrets
from datetime import datetime, timedelta
from typing import Any, Literal

from pydantic import Field

from wrenchtime.domain.fields import Record
from wrenchtime.streams import audit
from wrenchtime.streams.formats import FORMAT, pack, require_known_format
from wrenchtime.streams.keys import shared_key
from wrenchtime.streams.server import Command, Server

Role = Literal["admin", "manager", "publisher", "technician", "viewer"]

_KEY = shared_key("tokens")


class Caller(Record):
    """Whom a token stands for."""

    name: str | None
    """None at a center that has no tokens."""
    role: Role
    site: str | None = None
    """None means every site."""
    technician: str | None = None
    token: str | None = Field(None, exclude=True)
    """The id of the token that they have shown."""

    def signature(self, claimed: str | None) -> str:
        """Who goes down in the history. A name that the caller gives never hides the token's own."""
        if claimed is None:
            return self.name or "a manager"
        return f"{claimed} (as {self.name})" if self.name else claimed


class Token(Record):
    format: int
    id: str
    caller: Caller
    created: datetime
    expires: datetime | None = None
    signed_in: bool = False
    """Whether it stands for a session, and not for a link that somebody was given."""

    def has_expired(self, now: datetime) -> bool:
        return self.expires is not None and self.expires <= now

    def described(self) -> dict[str, Any]:
        times = self.model_dump(include={"created", "expires"})
        return {
            "id": self.id,
            **self.caller.model_dump(),
            **{name: at and at.isoformat() for name, at in times.items()},
        }

    def __str__(self) -> str:
        caller = self.caller
        whose = f"{caller.name}, {caller.role}{f' {caller.technician}' if caller.technician else ''}"
        return f"token {self.id} ({whose} at {caller.site or 'all sites'})"


def usual_name(role: str, technician: str | None) -> str:
    return technician or f"{'an' if role == 'admin' else 'a'} {role}"


def link_of(text: str) -> str:
    return f"/#token={text}"


async def create(
    server: Server, caller: Caller, now: datetime, lifetime: timedelta | None = None, *, signed_in: bool = False
) -> tuple[Token, str]:
    """Also returns the token's text, which cannot be had again. Sessions that have ended are cleared away."""
    now = now.replace(microsecond=0)
    expires = None if lifetime is None else now + lifetime
    token = Token(
        format=FORMAT, id=secrets.token_hex(4), caller=caller, created=now, expires=expires, signed_in=signed_in
    )
    text = f"wt_{token.id}_{secrets.token_urlsafe(32)}"
    stored = await _by_digest(server)
    ended: list[Command] = [
        ("HDEL", _KEY, key) for key, old in stored.items() if old.signed_in and old.has_expired(now)
    ]
    await server.write(("HSET", _KEY, _digest(text), pack(token)), *ended, *audit.recording(None, [f"made {token}"]))
    return token, text


async def find(server: Server, text: str) -> Token | None:
    stored = await (await server.client()).hget(_KEY, _digest(text))
    return None if stored is None else _read(stored)


async def every_token(server: Server) -> list[Token]:
    return sorted((await _by_digest(server)).values(), key=lambda token: token.created)


async def revoke(server: Server, token_id: str) -> bool:
    found = {digest: token for digest, token in (await _by_digest(server)).items() if token.id == token_id}
    if found:
        # A full server must not keep a token alive.
        commands: list[Command] = [("HDEL", _KEY, digest) for digest in found]
        commands += audit.recording(None, (f"revoked {each}" for each in found.values()))
        await server.script("note", [], commands=commands, replicated=True)
    return bool(found)


async def _by_digest(server: Server) -> dict[bytes, Token]:
    return {digest: _read(stored) for digest, stored in (await (await server.client()).hgetall(_KEY)).items()}


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()


def _read(stored: bytes) -> Token:
    token = Token.model_validate_json(stored)
    require_known_format("a token", token.format)
    return token
