"""Personal links and other tokens, and the audit trail."""

from datetime import UTC, datetime, timedelta
from typing import Annotated

from fastapi import Query, Request

from wrenchtime.domain.errors import Fault, InputError, shown, suggestion
from wrenchtime.domain.fields import Id, Input, Record
from wrenchtime.domain.times import Duration
from wrenchtime.intake.access import EVERYBODY, caller_of, gate_of, guarded_router, open_to
from wrenchtime.intake.bodies import read_model
from wrenchtime.intake.center import center_of
from wrenchtime.intake.openapi import body_of
from wrenchtime.intake.problems import ProblemError
from wrenchtime.streams import audit, tokens
from wrenchtime.streams.tokens import Caller, Role, Token

router = guarded_router("access")

Before = Annotated[str | None, Query(pattern=r"^\d{1,15}-\d{1,15}$")]
Limit = Annotated[int, Query(ge=1, le=1000)]

_GIVEN_BY_MANAGERS = ("technician", "viewer")
"""A manager who could make a manager's token could act under any name, and outlast their own."""


class TokenRequest(Input):
    role: Role
    technician: Id | None = None
    name: Id | None = None
    expires_in: Duration | None = None


class TokenView(Record):
    id: str
    name: str | None
    role: Role
    site: str | None
    technician: str | None
    created: datetime
    expires: datetime | None


class NewToken(TokenView):
    token: str
    link: str


class Tokens(Record):
    tokens: tuple[TokenView, ...]


@router.post(
    "/sites/{site}/tokens",
    summary="Make a personal link or another token, which is shown only this once",
    status_code=201,
    openapi_extra=open_to("manager") | body_of(TokenRequest),
)
async def create_token(request: Request, site: str) -> NewToken:
    center, given = center_of(request), await read_model(request, TokenRequest)
    known = (await center.file(site)).site.technician_by_id
    if not gate_of(request).needs_tokens:
        raise ProblemError(409, "this center takes no tokens until it is started with WRENCHTIME_ADMIN_TOKEN")
    _require_right_over(request, given.role)
    if (given.role == "technician") != (given.technician is not None):
        raise InputError(Fault("technician", 'goes with the role "technician", and with no other'))
    if given.technician and given.technician not in known:
        cause = f"{shown(given.technician)} is not at {site}{suggestion(given.technician, known)}"
        raise InputError(Fault("technician", cause))
    name = given.name or tokens.usual_name(given.role, given.technician)
    caller = Caller(name=name, role=given.role, site=site, technician=given.technician)
    lifetime = None if given.expires_in is None else timedelta(minutes=given.expires_in)
    token, text = await tokens.create(center.server, caller, datetime.now(UTC), lifetime)
    return NewToken(**token.described(), token=text, link=tokens.link_of(text))


@router.get("/sites/{site}/tokens", summary="The site's tokens, without their texts", openapi_extra=open_to("manager"))
async def list_tokens(request: Request, site: str) -> Tokens:
    return Tokens(tokens=tuple(TokenView(**token.described()) for token in await _tokens_of(request, site)))


@router.delete(
    "/sites/{site}/tokens/{token}", summary="Revoke a token", status_code=204, openapi_extra=open_to("manager")
)
async def revoke_token(request: Request, site: str, token: str) -> None:
    found = next((each for each in await _tokens_of(request, site) if each.id == token), None)
    if found is None:
        raise ProblemError(404, f"the site has no token {shown(token)}")
    _require_right_over(request, found.caller.role)
    await gate_of(request).revoke(token)


@router.delete(
    "/me", summary="Sign out. A personal link stays valid", status_code=204, openapi_extra=open_to(*EVERYBODY)
)
async def sign_out(request: Request) -> None:
    own = caller_of(request).token
    if own and any(each.id == own and each.signed_in for each in await tokens.every_token(center_of(request).server)):
        await gate_of(request).revoke(own)


@router.get("/sites/{site}/audit", summary="Who changed what at a site", openapi_extra=open_to("manager"))
async def get_site_audit(
    request: Request, site: str, of: audit.Trail = "changes", before: Before = None, limit: Limit = 100
) -> audit.Page:
    """It outlasts the site."""
    return await audit.read(center_of(request).server, site, of, before, limit)


@router.get("/audit", summary="Who made and revoked tokens, and who signed in", openapi_extra=open_to())
async def get_audit(request: Request, before: Before = None, limit: Limit = 100) -> audit.Page:
    if site := caller_of(request).site:
        raise ProblemError(403, f"the token is for the site {site} alone")
    return await audit.read(center_of(request).server, None, "changes", before, limit)


async def _tokens_of(request: Request, site: str) -> list[Token]:
    center = center_of(request)
    await center.file(site)
    return [token for token in await tokens.every_token(center.server) if token.caller.site == site]


def _require_right_over(request: Request, role: Role) -> None:
    if caller_of(request).role != "admin" and role not in _GIVEN_BY_MANAGERS:
        raise ProblemError(403, f"only an admin may make or revoke a token with the role {role}")
