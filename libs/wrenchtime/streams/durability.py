"""Finds the settings under which a server would lose accepted events."""

from typing import Any

from redis.exceptions import ResponseError

from wrenchtime.streams.server import Server


async def risks(server: Server) -> list[str]:
    found: list[str] = []
    for node in await server.nodes():
        info = await node.execute_command("INFO")
        if not info.get("aof_enabled"):
            found.append("the server has no append-only file, so a crash loses accepted events; set appendonly yes")
        elif await _setting(node, "appendfsync") not in ("always", None):
            found.append("the server does not sync each write, so a power cut loses events; set appendfsync always")
        if (policy := info.get("maxmemory_policy", "noeviction")) != "noeviction":
            found.append(f"the server may evict keys ({policy}), and sites with them; set maxmemory-policy noeviction")
    return list(dict.fromkeys(found))


async def _setting(node: Any, name: str) -> str | None:
    """None where CONFIG is closed, as on most hosted servers."""
    try:
        value: str | None = (await node.execute_command("CONFIG GET", name)).get(name)
    except ResponseError:
        return None
    return value
