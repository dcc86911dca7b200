"""Signing in through the plant's provider. It ends in a token that expires, handed over as a personal link is."""

import hmac
import logging
from datetime import UTC, datetime, timedelta
from urllib.parse import quote, unquote

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from wrenchtime.domain.fields import Record
from wrenchtime.intake.access import gate_of
from wrenchtime.intake.center import center_of
from wrenchtime.intake.identity_provider import Provider, SignInError
from wrenchtime.intake.problems import ProblemError
from wrenchtime.streams import audit, tokens

log = logging.getLogger(__name__)
router = APIRouter(tags=["access"])

ATTEMPT_SECONDS = 600

_COOKIE = "wrenchtime-sign-in"
"""Ties an attempt to the browser that began it, whichever intake sees its end."""


class SingleSignOn(Record):
    label: str
    url: str


class WaysIn(Record):
    tokens: bool
    oidc: SingleSignOn | None


@router.get("/v1/sign-in", summary="Whether a token is needed, and where one can sign in")
async def get_ways_in(request: Request) -> WaysIn:
    provider: Provider | None = request.app.state.provider
    oidc = SingleSignOn(label=provider.settings.label, url="auth/login") if provider else None
    return WaysIn(tokens=gate_of(request).needs_tokens, oidc=oidc)


@router.get("/auth/login", include_in_schema=False)
async def log_in(request: Request, site: str = "") -> Response:
    provider = _provider_of(request)
    redirect_uri = _redirect_uri(request, provider)
    try:
        attempt = await provider.begin(redirect_uri)
    except Exception as error:
        return _failed(error)
    response = RedirectResponse(attempt["url"], 303, {"Cache-Control": "no-store"})
    kept = ":".join([attempt["state"], attempt.get("nonce", ""), attempt["code_verifier"], quote(site[:200], safe="")])
    response.set_cookie(_COOKIE, kept, ATTEMPT_SECONDS, httponly=True, secure=redirect_uri.startswith("https:"))
    return response


@router.get("/auth/callback", include_in_schema=False)
async def come_back(request: Request, state: str = "", code: str = "") -> Response:
    provider = _provider_of(request)
    expected, nonce, verifier, site = [*request.cookies.get(_COOKIE, "").split(":"), "", "", ""][:4]
    try:
        if not (expected and nonce and hmac.compare_digest(state.encode(), expected.encode())):
            raise SignInError("this sign-in was begun too long ago, or in another browser; try again")
        if not code:
            raise SignInError("the provider did not let you in")
        claims = await provider.claims(_redirect_uri(request, provider), code, nonce, verifier)
        caller = provider.caller_for(claims, unquote(site) or None)
    except Exception as error:
        return _failed(error)
    lifetime = timedelta(minutes=provider.settings.session)
    with audit.acting(audit.Act(str(caller.name), caller.role, None, f"signed in as the subject {claims['sub']}")):
        _, text = await tokens.create(center_of(request).server, caller, datetime.now(UTC), lifetime, signed_in=True)
    return _to_the_board(f"token={text}")


def _provider_of(request: Request) -> Provider:
    provider: Provider | None = request.app.state.provider
    if provider is None:
        raise ProblemError(404, "this center has no sign-in; WRENCHTIME_OIDC_ISSUER turns it on")
    return provider


def _redirect_uri(request: Request, provider: Provider) -> str:
    return provider.settings.redirect_uri or f"{request.base_url}auth/callback"


def _failed(error: Exception) -> Response:
    """The provider, the network and the token's check each fail in ways of their own, and none lets anybody in."""
    log.warning("a sign-in failed: %s: %s", type(error).__name__, error)
    reason = str(error) if isinstance(error, SignInError) else "the provider's answer was of no use; the log says why"
    return _to_the_board(f"error={quote(reason)}")


def _to_the_board(fragment: str) -> Response:
    """A fragment reaches no server's log. The address is relative, as a proxy may serve the center under a path."""
    response = RedirectResponse(f"../#{fragment}", 303, {"Cache-Control": "no-store"})
    response.delete_cookie(_COOKIE)
    return response
