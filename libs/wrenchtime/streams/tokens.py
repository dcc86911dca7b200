"""Access tokens. Only a hash of each is stored; being random, a token needs no slow one."""

import hashlib
import secrets
from datetime import datetime
from typing import Literal

from wrenchtime.domain.fields import Record
from wrenchtime.streams.formats import FORMAT, pack, require_known_format
from wrenchtime.streams.keys import shared_key
from wrenchtime.streams.server import Server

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


async def create(server: Server, caller: Caller, now: datetime) -> tuple[Token, str]:
    """Also returns the token's text, which cannot be had again."""
    token = Token(format=FORMAT, id=secrets.token_hex(4), caller=caller, created=now)
    text = f"wt_{token.id}_{secrets.token_urlsafe(32)}"
    await server.write(("HSET", _KEY, _digest(text), pack(token)))
    return token, text


async def find(server: Server, text: str) -> Token | None:
    stored = await (await server.client()).hget(_KEY, _digest(text))
    return None if stored is None else _read(stored)


async def every_token(server: Server) -> list[Token]:
    return sorted(map(_read, await (await server.client()).hvals(_KEY)), key=lambda token: token.created)


async def revoke(server: Server, token_id: str) -> bool:
    client = await server.client()
    digests = [digest for digest, stored in (await client.hgetall(_KEY)).items() if _read(stored).id == token_id]
    return bool(digests and await client.hdel(_KEY, *digests))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()


def _read(stored: bytes) -> Token:
    token = Token.model_validate_json(stored)
    require_known_format("a token", token.format)
    return token
