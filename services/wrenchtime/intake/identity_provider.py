"""The plant's OpenID Connect provider, and which of its groups have which role."""

import os
import warnings
from typing import Annotated, Any, NamedTuple, get_args
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from wrenchtime.domain.errors import Fault, InputError, faults_of, shown
from wrenchtime.domain.site import check_site_name
from wrenchtime.domain.times import Duration
from wrenchtime.intake.access import is_loopback
from wrenchtime.runtime.certificates import trusting
from wrenchtime.streams.tokens import Caller, Role

_PREFIX = "WRENCHTIME_OIDC_"
_PATIENCE_SECONDS = 10


class SignInError(Exception):
    """The message is for the person who tried."""


class Grant(NamedTuple):
    group: str
    role: Role
    site: str | None


def _grants(text: str) -> list[tuple[str, str, str | None]]:
    """A directory's group names hold commas and equals signs."""
    grants = []
    for rule in filter(None, map(str.strip, text.split(";"))):
        group, _, right = map(str.strip, rule.rpartition("="))
        role, _, site = right.partition("@")
        if not group or role not in get_args(Role) or (role == "technician" and not site):
            forms = f"GROUP=ROLE or GROUP=ROLE@SITE, with one of {', '.join(get_args(Role))}"
            raise ValueError(f"has {shown(rule)}; write {forms}, and a site for technicians")
        grants.append((group, role, check_site_name(site) if site else None))
    return grants


def _protected(url: str) -> str:
    parts = urlsplit(url)
    if not parts.hostname or not (parts.scheme == "https" or (parts.scheme == "http" and is_loopback(parts.hostname))):
        raise ValueError("must be an https:// address")
    return url


class ProviderSettings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=_PREFIX, env_ignore_empty=True)

    issuer: Annotated[str, AfterValidator(_protected)]
    client_id: str
    client_secret: SecretStr | None = None
    roles: Annotated[tuple[Grant, ...], NoDecode, BeforeValidator(_grants), Field(min_length=1)]
    redirect_uri: Annotated[str, AfterValidator(_protected)] | None = None
    scopes: str = "openid profile email"
    groups_claim: str = "groups"
    technician_claim: str = "preferred_username"
    session: Duration = 12 * 60
    label: str = "your company account"
    ca_file: str | None = None


def provider_settings(*, has_admin_token: bool) -> ProviderSettings | None:
    """None if sign-in is not set up. Raises `InputError`."""
    if not any(name.startswith(_PREFIX) and value for name, value in os.environ.items()):
        return None
    if not has_admin_token:
        raise InputError(Fault(f"{_PREFIX}ISSUER", "needs WRENCHTIME_ADMIN_TOKEN, which turns access control on"))
    try:
        return ProviderSettings()
    except ValidationError as error:
        raise InputError(*(Fault(_PREFIX + place.upper(), cause) for place, cause in faults_of(error, {}))) from None


class Provider:
    """The authorization code flow, with PKCE and a nonce. It is asked nothing until somebody signs in."""

    def __init__(self, settings: ProviderSettings) -> None:
        self.settings, secret = settings, settings.client_secret
        options: dict[str, Any] = {"scope": settings.scopes, "code_challenge_method": "S256"}
        options |= {"timeout": _PATIENCE_SECONDS, "verify": trusting(settings.ca_file, f"{_PREFIX}CA_FILE")}
        self._client = _authlib().register(
            "plant",
            client_id=settings.client_id,
            client_secret=secret and secret.get_secret_value(),
            server_metadata_url=f"{settings.issuer.rstrip('/')}/.well-known/openid-configuration",
            client_kwargs=options,
        )

    async def begin(self, redirect_uri: str) -> dict[str, str]:
        """The `url` to send the browser to, and the `state`, `nonce` and `code_verifier` that it must bring back."""
        attempt: dict[str, str] = await self._client.create_authorization_url(redirect_uri)
        return attempt

    async def claims(self, redirect_uri: str, code: str, nonce: str, verifier: str) -> dict[str, Any]:
        """Those of the ID token, whose signature, issuer, audience, time and nonce are checked."""
        token = await self._client.fetch_access_token(redirect_uri, code=code, code_verifier=verifier)
        issuer = self.settings.issuer.rstrip("/")
        expected = {
            "iss": {"essential": True, "values": [issuer, f"{issuer}/"]},
            "aud": {"essential": True, "value": self.settings.client_id},
        }
        if not (claims := await self._client.parse_id_token(token, nonce, expected)):
            raise SignInError("the provider did not say who you are; its scopes must include openid")
        has_more = "userinfo_endpoint" in await self._client.load_server_metadata()
        if has_more and _claim(claims, self.settings.groups_claim) is None:
            more = await self._client.userinfo(token=token)
            return dict(more) | claims if more.get("sub") == claims["sub"] else dict(claims)
        return dict(claims)

    def caller_for(self, claims: dict[str, Any], site: str | None) -> Caller:
        """By the first rule that fits one of their groups, and the site if they asked for one."""
        groups = _claim(claims, self.settings.groups_claim)
        groups = groups if isinstance(groups, list) else [groups]
        fitting = (
            each for each in self.settings.roles if each.group in groups and each.site in (None, site or each.site)
        )
        name = str(claims.get("preferred_username") or claims.get("email") or claims["sub"])
        if (grant := next(fitting, None)) is None:
            raise SignInError(f"{name} is in no group that has a role {f'at {site}' if site else 'here'}")
        if grant.role != "technician":
            return Caller(name=name, role=grant.role, site=grant.site)
        if not isinstance(technician := _claim(claims, self.settings.technician_claim), str | int):
            raise SignInError(f"the provider does not say which technician {name} is")
        return Caller(name=name, role=grant.role, site=grant.site, technician=str(technician))


def _claim(claims: Any, name: str) -> Any:
    """A dotted name reaches into an object, as in Keycloak's `realm_access.roles`."""
    if not isinstance(claims, dict):
        return None
    outer, dot, inner = name.partition(".")
    return claims.get(name) if name in claims or not dot else _claim(claims.get(outer), inner)


def _authlib() -> Any:
    """Only a center with sign-in pays for loading it. It would ask the operator to install another HTTP client."""
    import authlib.deprecate

    with warnings.catch_warnings(action="ignore", category=authlib.deprecate.AuthlibDeprecationWarning):
        from authlib.integrations.starlette_client import OAuth

    return OAuth()
