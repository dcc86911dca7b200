"""Who may call which route."""

import hmac
import ipaddress
import logging
import time
from collections.abc import Callable, Coroutine
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any, get_args
from urllib.parse import urlsplit

from fastapi import APIRouter, Request, Response
from fastapi.routing import APIRoute
from starlette.convertors import PathConvertor, register_url_convertor

from wrenchtime.domain.errors import shown
from wrenchtime.intake.problems import Problem, ProblemError
from wrenchtime.streams import audit, tokens
from wrenchtime.streams.files import SiteFiles
from wrenchtime.streams.server import STORAGE_ERRORS, Server
from wrenchtime.streams.tokens import Caller, Role, Token

log = logging.getLogger(__name__)

EVERYBODY: tuple[Role, ...] = get_args(Role)
READERS: tuple[Role, ...] = ("manager", "viewer")

TOKEN_TRUSTED_SECONDS = 2.0
"""A token is looked up again after this long, so revoking it takes that long at most."""

_ADMIN = Caller(name="the admin", role="admin")
_LOCAL_USER = Caller(name=None, role="admin")
_CHALLENGE = {"WWW-Authenticate": "Bearer"}
_SECRET_FIELDS = ("token", "secret", "url", "channels", "endpoint", "keys")

Handler = Callable[[Request], Coroutine[Any, Any, Response]]


class _AnyId(PathConvertor):
    """Starlette's own stops at a line break, which an id may hold."""

    regex = "(?s:.*)"


register_url_convertor("path", _AnyId())


def open_to(*roles: Role, token_in_url: bool = False, without_token: bool = False) -> dict[str, Any]:
    """A route's `openapi_extra`. An admin may call every route; a route that says nothing is the admin's alone."""
    security: list[Any] = [] if without_token else [{"bearer": []}]
    return {"x-roles": sorted({"admin", *roles}), "x-token-in-url": token_in_url, "security": security}


class Gate:
    def __init__(self, server: Server, admin_token: str | None) -> None:
        self._server, self._admin_token, self._files = server, admin_token, SiteFiles(server)
        self._trusted: dict[str, tuple[float, Token]] = {}

    @property
    def needs_tokens(self) -> bool:
        return self._admin_token is not None

    async def identify(self, request: Request, *, token_in_url: bool = False) -> Caller:
        if self._admin_token is None:
            _refuse_other_sites(request.headers.get("host", "localhost"), request.headers.get("origin"))
            return _LOCAL_USER
        scheme, _, text = request.headers.get("authorization", "").partition(" ")
        text = text.strip() if scheme.lower() == "bearer" else request.query_params.get("token", "") * token_in_url
        if not text:
            raise ProblemError(401, "this route needs a token: Authorization: Bearer ...", _CHALLENGE)
        if hmac.compare_digest(text.encode("latin-1", "replace"), self._admin_token.encode()):
            return _ADMIN
        token = await self._find(text)
        if token.has_expired(datetime.now(UTC)):
            raise ProblemError(401, "the token has expired", _CHALLENGE)
        caller = token.caller
        if caller.technician and caller.site:
            file = await self._files.latest(caller.site)
            if file and caller.technician not in file.site.technician_by_id:
                raise ProblemError(403, f"{caller.technician} is not a technician at {caller.site}")
        return caller.model_copy(update={"token": token.id})

    async def revoke(self, token_id: str) -> None:
        """At once in this intake."""
        await tokens.revoke(self._server, token_id)
        self._trusted.clear()

    async def _find(self, text: str) -> Token:
        until, token = self._trusted.get(text, (0.0, None))
        if token is None or until < time.monotonic():
            if (token := await tokens.find(self._server, text)) is None:
                raise ProblemError(401, "the token is not known, or has been revoked", _CHALLENGE)
            now = time.monotonic()
            self._trusted = {known: each for known, each in self._trusted.items() if each[0] >= now}
            self._trusted[text] = now + TOKEN_TRUSTED_SECONDS, token
        return token


class GuardedRoute(APIRoute):
    def get_route_handler(self) -> Handler:
        handle, rules = super().get_route_handler(), open_to() | (self.openapi_extra or {})
        changes_nothing = set(self.methods or ()) <= {"GET", "HEAD"} or self.path.endswith("/what-if")
        return guarding(handle, rules, changes_nothing=changes_nothing) if rules["security"] else handle


def guarding(handle: Handler, rules: dict[str, Any], *, changes_nothing: bool) -> Handler:
    """Checks the caller before anything of the request is read, and sees that a change goes into the audit trail."""

    async def guarded(request: Request) -> Response:
        caller = await gate_of(request).identify(request, token_in_url=rules["x-token-in-url"])
        request.state.caller, server = caller, request.app.state.center.server
        _require_rights(request, caller, rules["x-roles"])
        # Which partition a site's keys are in is known only once the server has been reached.
        await server.client()
        if changes_nothing:
            return await handle(request)
        action = f"{request.method} {request.scope['path']}"
        act = audit.Act(caller.name or "a local user", caller.role, caller.token, action, caller.name is not None)
        with audit.acting(act):
            response = await handle(request)
            if not act.recorded and response.status_code < 400 and "site" in request.path_params:
                await _record(server, request)
        return response

    return guarded


def _require_rights(request: Request, caller: Caller, roles: list[Role]) -> None:
    if caller.role not in roles:
        raise ProblemError(403, f"a {caller.role} may not do this")
    if caller.site not in (None, request.path_params.get("site", caller.site)):
        raise ProblemError(403, f"the token is for the site {caller.site} alone")
    if caller.technician not in (None, request.path_params.get("technician", caller.technician)):
        raise ProblemError(403, f"the token is for the orders of {caller.technician} alone")


async def _record(server: Server, request: Request) -> None:
    """For a change that another service made. It has taken effect, so the caller must hear so whatever fails here."""
    given = dict(request.query_params) | getattr(request.state, "given", {})
    details = [f"{name}: {shown(value)}" for name, value in given.items() if name not in _SECRET_FIELDS]
    try:
        await server.script("note", [], commands=audit.recording(request.path_params["site"], details))
    except STORAGE_ERRORS as error:
        log.error("the audit trail lacks %s %s: %s", request.method, request.scope["path"], error)


def guarded_router(tag: str) -> APIRouter:
    problems: dict[int | str, dict[str, Any]] = {"default": {"model": Problem, "description": "A problem document."}}
    return APIRouter(prefix="/v1", tags=[tag], route_class=GuardedRoute, responses=problems)


def gate_of(request: Request) -> Gate:
    gate: Gate = request.app.state.gate
    return gate


def caller_of(request: Request) -> Caller:
    caller: Caller = request.state.caller
    return caller


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")


@lru_cache
def _refuse_other_sites(host: str, origin: str | None) -> None:
    """With no token to prove who calls, a web page must not reach the center, be it by a name that points here."""
    try:
        local = is_loopback(urlsplit(f"//{host}").hostname or "")
        same_origin = origin is None or urlsplit(origin).netloc == host
    except ValueError:
        local = same_origin = False
    if not (local and same_origin):
        cause = "from another site's page" if local else "under a name other than localhost"
        raise ProblemError(403, f"without WRENCHTIME_ADMIN_TOKEN, the center cannot be called {cause}")
