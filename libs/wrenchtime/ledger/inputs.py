"""Everything that can reach the planner about a site."""

from typing import Annotated, Literal

from pydantic import Field

from wrenchtime.domain.events import Event
from wrenchtime.domain.fields import Record
from wrenchtime.domain.plans import Option
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Pin


class SiteFiled(Record):
    kind: Literal["site"]
    site: Site
    received: float


class EventsAccepted(Record):
    kind: Literal["events"]
    events: tuple[Event, ...]


class Evaluation(Record):
    kind: Literal["evaluation"]
    round: int
    options: tuple[Option, ...]


class Question(Record):
    """Somebody waits for the reply, until `expires`. After that the request must not take effect."""

    id: str
    expires: float


class Approval(Question):
    kind: Literal["approval"]
    proposal: str
    option: str | None
    by: str


class Decline(Question):
    kind: Literal["decline"]
    proposal: str
    by: str
    reason: str | None = None


class Placement(Question):
    """A manager pins or moves a task. With no pin, it is pinned to the crew that it has."""

    kind: Literal["placement"]
    task: str
    pin: Pin | None
    by: str
    dry_run: bool


class Unpinning(Question):
    kind: Literal["unpinning"]
    task: str
    by: str


class LevelDecision(Question):
    """A manager confirms or dismisses a suggested level."""

    kind: Literal["level"]
    suggestion: str
    confirms: bool
    by: str


class WhatIf(Question):
    kind: Literal["what-if"]
    events: tuple[Event, ...]


class Inquiry(Question):
    """Asks for a task's reasons. The reply also shows that all that came before has been applied."""

    kind: Literal["inquiry"]
    task: str | None


AnyRequest = Approval | Decline | Placement | Unpinning | LevelDecision | WhatIf | Inquiry
Input = Annotated[SiteFiled | EventsAccepted | Evaluation | AnyRequest, Field(discriminator="kind")]
