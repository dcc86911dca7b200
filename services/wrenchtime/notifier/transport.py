"""Holds webhooks to the rule on destinations."""

import socket
from collections.abc import Iterable
from contextlib import suppress
from urllib.request import getproxies, proxy_bypass

import httpcore
import httpx

from wrenchtime.notifier.destinations import addresses_of

SECONDS_FOR_AN_ADDRESS = 3.0
"""Before a name's next address is tried."""

# Each channel has a limit of its own. One for all would let a dead receiver hold up the others.
_LIMITS = httpx.Limits(max_connections=None, max_keepalive_connections=32)


class CheckedTransport(httpx.AsyncBaseTransport):
    def __init__(self) -> None:
        self._direct, proxies = _Direct(), getproxies()
        named = {scheme: proxies.get(scheme) or proxies.get("all") for scheme in ("http", "https")}
        self._proxies = {
            scheme: httpx.AsyncHTTPTransport(proxy=url if "://" in url else f"http://{url}", limits=_LIMITS)
            for scheme, url in named.items()
            if url
        }

    async def handle_async_request(self, request: httpx.Request) -> httpx.Response:
        proxy = self._proxies.get(request.url.scheme)
        if proxy is None or proxy_bypass(request.url.netloc.decode()):
            return await self._direct.handle_async_request(request)
        # The proxy resolves the name for itself, and may be the only one that can.
        with suppress(socket.gaierror):
            await addresses_of(request.url.raw_host.decode())
        return await proxy.handle_async_request(request)

    async def aclose(self) -> None:
        for transport in (self._direct, *self._proxies.values()):
            await transport.aclose()


class _Direct(httpx.AsyncHTTPTransport):
    def __init__(self) -> None:
        """httpx has no way to pass a network backend, so this makes the one thing that its transport holds."""
        self._pool = httpcore.AsyncConnectionPool(
            ssl_context=httpx.create_ssl_context(),
            max_connections=_LIMITS.max_connections,
            max_keepalive_connections=_LIMITS.max_keepalive_connections,
            keepalive_expiry=_LIMITS.keepalive_expiry,
            network_backend=_CheckedNetwork(),
        )


class _CheckedNetwork(httpcore.AnyIOBackend):
    """The Host header and the certificate's check still go by the name."""

    async def connect_tcp(
        self,
        host: str,
        port: int,
        timeout: float | None = None,  # noqa: ASYNC109
        local_address: str | None = None,
        socket_options: Iterable[httpcore.SOCKET_OPTION] | None = None,
    ) -> httpcore.AsyncNetworkStream:
        *others, last = await addresses_of(host)
        for address in others:
            with suppress(httpcore.ConnectError, httpcore.ConnectTimeout):
                return await super().connect_tcp(address, port, SECONDS_FOR_AN_ADDRESS, local_address, socket_options)
        return await super().connect_tcp(last, port, timeout, local_address, socket_options)
