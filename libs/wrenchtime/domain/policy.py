"""How a site wants to be run, and where its messages go."""

import base64
import binascii
import re
from typing import Annotated, Literal
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field

from wrenchtime.domain.fields import Amount, Id, Ids, Input, Text
from wrenchtime.domain.goals import Goals, Objective
from wrenchtime.domain.times import DAY, WEEK, Duration

HIDDEN = "***"

_SECRET_PREFIX = "whsec_"
_WEBHOOK_SCHEMES = ("http", "https")
_SCHEME = re.compile(r"([a-z0-9]{1,32})://", re.IGNORECASE | re.ASCII)


def _covers_a_month(retention: float) -> float:
    if retention < 35 * DAY:
        raise ValueError("must be at least \"35d\", as an asset's availability is worked out from this month's tasks")
    return retention


class Policy(Input):
    approval: Literal["auto", "manual", "exceptions"] = "auto"
    approval_timeout: Duration | None = None
    progress: Literal["reported", "assumed"] = "reported"
    reassign_cost: Amount = 20
    calm: Amount = 1
    quiet_hours: bool = True
    notice: Duration = 480
    tolerance: Duration = 15
    learn: bool = True
    look_ahead: bool = True
    respond_within: Duration = 30
    stale_after: Duration = WEEK
    retention: Annotated[Duration, AfterValidator(_covers_a_month)] = 180 * DAY
    objective: Objective = "cost"
    goals: Goals = {}
    fixed_teams: bool = False
    training: bool = False


def signing_key(secret: str) -> bytes:
    """The key in a Standard Webhooks secret: base64, with or without its prefix and padding.

    Any other text is the key itself.
    """
    try:
        text = secret.removeprefix(_SECRET_PREFIX).rstrip("=")
        key = base64.b64decode(text + "=" * (-len(text) % 4), validate=True)
    except (binascii.Error, ValueError):
        key = b""
    if not key and secret and not secret.startswith(_SECRET_PREFIX):
        return secret.encode()
    if not key:
        raise ValueError(f'must be "{_SECRET_PREFIX}" and then base64, such as the output of `openssl rand -base64 24`')
    return key


def _usable_secret(secret: str) -> str:
    signing_key(secret)
    return secret


def _scheme_of(url: str) -> str:
    return found[1].lower() if (found := _SCHEME.match(url)) else ""


def _address(url: str) -> str:
    url = url.strip()
    try:
        usable = bool(_scheme_of(url)) and url.isprintable()
        if usable and _scheme_of(url) in _WEBHOOK_SCHEMES:
            usable = bool(urlsplit(url).hostname) and urlsplit(url).port != 0
    except ValueError:
        usable = False
    if not usable:
        raise ValueError("must be an http:// or https:// address, or an Apprise URL such as ntfys://host/topic")
    return url


class Channel(Input):
    id: Id
    url: Annotated[Text, AfterValidator(_address)] = Field(repr=False)
    secret: Annotated[Text, AfterValidator(_usable_secret)] | None = Field(None, repr=False)
    technicians: Ids = ()
    managers: bool = False

    @property
    def is_webhook(self) -> bool:
        """Any other channel goes through Apprise."""
        return _scheme_of(self.url) in _WEBHOOK_SCHEMES

    @property
    def is_hidden(self) -> bool:
        """Whether its URL is only what `without_secrets` leaves of one for Apprise."""
        return self.url.partition("://")[2] == HIDDEN

    def without_secrets(self) -> dict[str, object]:
        """As a site file gives it. An address's password and query are secrets too, as is all of an Apprise URL."""
        shown = f"{_scheme_of(self.url)}://{HIDDEN}"
        if self.is_webhook:
            password = urlsplit(self.url).password
            shown = self.url if password is None else self.url.replace(f":{password}@", f":{HIDDEN}@", 1)
            shown = f"{shown.partition('?')[0]}?{HIDDEN}" if "?" in shown else shown
        return self.model_dump(mode="json", exclude_unset=True, exclude={"secret"}) | {"url": shown}

    def with_secrets_of(self, earlier: "Channel") -> "Channel":
        """With what `without_secrets` took out put back."""
        kept: dict[str, object] = {"secret": self.secret or earlier.secret}
        if self.url == earlier.without_secrets()["url"]:
            kept["url"] = earlier.url
        return self.model_copy(update=kept)

    def reaches(self, technician: str | None) -> bool:
        """Whether it takes messages for a technician, or with None, for the managers."""
        if technician is None:
            return self.managers
        return not self.managers and (not self.technicians or technician in self.technicians)
