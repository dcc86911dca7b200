"""Where a delivery may connect to: anywhere but a link-local address, where clouds serve a machine's credentials.

The rule is judged on the very address that is connected to, so a name cannot change its answer in between.
"""

import asyncio
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Any

REASON = "its address is link-local, which is refused"

_ENDING_IN_IPV4 = [ip_network(each) for each in ("::ffff:0:0/96", "::ffff:0:0:0/96", "::/96", "64:ff9b::/96")]
"""Mapped, translated, compatible and NAT64."""

_refusals: ContextVar[list[str] | None] = ContextVar("refusals", default=None)


class LinkLocalError(OSError):
    def __init__(self) -> None:
        super().__init__(REASON)


def is_link_local(address: str) -> bool:
    """Of an address as a resolver gives it."""
    found = ip_address(address)
    if isinstance(found, IPv6Address):
        wrapped = any(found in network for network in _ENDING_IN_IPV4)
        found = IPv4Address(found.packed[-4:]) if wrapped else found.sixtofour or found
    return found.is_link_local


async def addresses_of(host: str) -> list[str]:
    """All that a name, or any spelling of a number, resolves to. Raises `LinkLocalError` if one is link-local."""
    places = await asyncio.get_running_loop().getaddrinfo(host, None, type=socket.SOCK_STREAM)
    addresses = list(dict.fromkeys(str(place[4][0]) for place in places))
    if any(map(is_link_local, addresses)):
        raise LinkLocalError
    return addresses


@contextmanager
def guarded_sockets() -> Iterator[list[str]]:
    """Holds a library that makes its own connections to the rule, in this thread. Gives the refused addresses."""
    _install_guard()
    refused: list[str] = []
    token = _refusals.set(refused)
    try:
        yield refused
    finally:
        _refusals.reset(token)


@cache
def _install_guard() -> None:
    sys.addaudithook(_guard)


def _guard(event: str, arguments: tuple[Any, ...]) -> None:
    """Python calls it just before a socket connects. requests and smtplib have resolved the name by then."""
    if event != "socket.connect" or (refused := _refusals.get()) is None:
        return
    _, place = arguments
    try:
        allowed = not is_link_local(place[0])
    except ValueError:
        raise PermissionError("a delivery connects only to an address that can be checked") from None
    if not allowed:
        refused.append(place[0])
        raise LinkLocalError
