"""Who may call which route."""

import hmac
import ipaddress
import time
from collections.abc import Callable, Coroutine
from typing import Any, get_args
from urllib.parse import urlsplit

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute

from wrenchtime.intake.problems import Problem, ProblemError
from wrenchtime.streams import tokens
from wrenchtime.streams.server import Server
from wrenchtime.streams.tokens import Caller, Role

EVERYBODY: tuple[Role, ...] = get_args(Role)
READERS: tuple[Role, ...] = ("manager", "viewer")

TOKEN_TRUSTED_SECONDS = 2.0
"""A token is looked up again after this long, so revoking it takes that long at most."""

_ADMIN = Caller(name="the admin", role="admin")
_LOCAL_USER = Caller(name=None, role="admin")
_CHALLENGE = {"WWW-Authenticate": "Bearer"}


def open_to(*roles: Role, token_in_url: bool = False) -> dict[str, Any]:
    """A route's `openapi_extra`. An admin may call every route; a route that says nothing is the admin's alone."""
    return {"x-roles": sorted({"admin", *roles}), "x-token-in-url": token_in_url, "security": [{"bearer": []}]}


class Gate:
    def __init__(self, server: Server, admin_token: str | None) -> None:
        self._server, self._admin_token = server, admin_token
        self._trusted: dict[str, tuple[float, Caller]] = {}

    async def identify(self, request: Request, *, token_in_url: bool = False) -> Caller:
        if self._admin_token is None:
            _refuse_other_sites(request)
            return _LOCAL_USER
        scheme, _, text = request.headers.get("authorization", "").partition(" ")
        text = text.strip() if scheme.lower() == "bearer" else request.query_params.get("token", "") * token_in_url
        if not text:
            raise ProblemError(401, "this route needs a token: Authorization: Bearer ...", _CHALLENGE)
        if hmac.compare_digest(text.encode("latin-1", "replace"), self._admin_token.encode()):
            return _ADMIN
        until, caller = self._trusted.pop(text, (0.0, None))
        if caller is None or until < time.monotonic():
            if (token := await tokens.find(self._server, text)) is None:
                raise ProblemError(401, "the token is not known, or has been revoked", _CHALLENGE)
            until, caller = time.monotonic() + TOKEN_TRUSTED_SECONDS, token.caller
        self._trusted[text] = until, caller
        return caller


class GuardedRoute(APIRoute):
    """Checks the caller before anything of the request is read."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle, rules = super().get_route_handler(), open_to() | (self.openapi_extra or {})

        async def guarded(request: Request) -> Response:
            gate: Gate = request.app.state.gate
            caller = request.state.caller = await gate.identify(request, token_in_url=rules["x-token-in-url"])
            # Which partition a site's keys are in is known only once the server has been reached.
            await request.app.state.center.server.client()
            if caller.role not in rules["x-roles"]:
                raise ProblemError(403, f"a {caller.role} may not do this")
            if caller.site not in (None, request.path_params.get("site", caller.site)):
                raise ProblemError(403, f"the token is for the site {caller.site} alone")
            if caller.technician not in (None, request.path_params.get("technician", caller.technician)):
                raise ProblemError(403, f"the token is for the orders of {caller.technician} alone")
            return await handle(request)

        return guarded


def guarded_router(tag: str) -> APIRouter:
    problems: dict[int | str, dict[str, Any]] = {"default": {"model": Problem, "description": "A problem document."}}
    return APIRouter(prefix="/v1", tags=[tag], route_class=GuardedRoute, responses=problems)


def caller_of(request: Request) -> Caller:
    caller: Caller = request.state.caller
    return caller


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")


def _refuse_other_sites(request: Request) -> None:
    """With no token to prove who calls, a web page must not reach the center, be it by a name that points here."""
    host, origin = request.headers.get("host", "localhost"), request.headers.get("origin")
    try:
        local = is_loopback(urlsplit(f"//{host}").hostname or "")
        same_origin = origin is None or urlsplit(origin).netloc == host
    except ValueError:
        local = same_origin = False
    if not (local and same_origin):
        cause = "from another site's page" if local else "under a name other than localhost"
        raise ProblemError(403, f"without WRENCHTIME_ADMIN_TOKEN, the center cannot be called {cause}")
