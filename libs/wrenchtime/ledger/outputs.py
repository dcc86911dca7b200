"""Everything that leaves the planner."""

from typing import Any, Literal, NamedTuple

from wrenchtime.domain.fields import Record
from wrenchtime.domain.plans import Plan, Situation, Step
from wrenchtime.domain.policy import Channel
from wrenchtime.domain.site import Site
from wrenchtime.ledger.experience import Expected

Verdict = Literal["ok", "unknown", "invalid", "refused", "failed"]
ASSIGNED, UPDATED, WITHDRAWN = "work_order.assigned", "work_order.updated", "work_order.withdrawn"
DIGEST = "digest"


class RefusedError(Exception):
    """An event or a request cannot take effect. The message is the reason, in the user's words."""

    def __init__(self, reason: str, verdict: Verdict = "refused") -> None:
        super().__init__(reason)
        self.verdict = verdict


class Outcome(Record):
    """What became of an event."""

    id: str
    source: str
    type: str
    status: Literal["accepted", "applied", "waiting", "refused", "parked"]
    task: str | None = None
    reason: str | None = None


class Notice(Record):
    """A message to a technician or, with none, to the managers."""

    id: str
    type: str
    time: str
    subject: str
    technician: str | None
    data: dict[str, Any]
    causes: tuple[str, ...]

    def goes_to(self, channel: Channel) -> bool:
        """Programs get each message, and people get digests."""
        return channel.reaches(self.technician) and channel.is_webhook != (self.type == DIGEST)


class Delivery(Record):
    """A notice on its way to one channel or, with none, to the log."""

    channel: str | None
    notice: Notice
    received: float | None
    """When the events behind it came in, in seconds since the epoch."""


class Differences(NamedTuple):
    """How candidates differ from a stored basis. Their `site` then has only the sections and tasks that differ."""

    basis: str
    dropped: tuple[str, ...]
    plans: tuple[tuple[int | Step, ...], ...]
    """The current one, then the candidates. A number stands for that step of the basis's plan."""


class Candidates(Record):
    """An evaluator's job, with all that it needs."""

    round: int
    site: Site
    situation: Situation
    current: Plan
    plans: tuple[Plan, ...]
    expected: tuple[Expected, ...] = ()
    """The breakdowns to play the plans against."""
    best_only: bool
    """Nobody will be asked to choose, so the other options need not come back."""
    causes: tuple[str, ...]
    differences: Differences | None = None


class Reply(Record):
    id: str
    verdict: Verdict
    reason: str = ""
    body: dict[str, Any] = {}
