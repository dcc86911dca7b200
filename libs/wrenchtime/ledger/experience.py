"""What a site has learned from its own work, as it is stored."""

import math

from wrenchtime.domain.estimates import DurationEstimate
from wrenchtime.domain.fields import Record

FEWEST_COMPLETIONS, LEAST_CHANGE = 3, 0.03


class Belief(Record):
    """How much longer than stated something takes: the logarithm of a factor, and its variance."""

    mean: float = 0.0
    variance: float
    completions: int = 0

    @property
    def factor(self) -> float:
        """What plans use. It stays near 1 until the evidence stands out from its own doubt."""
        trusted = self.mean**3 / (self.mean**2 + self.variance)
        if self.completions < FEWEST_COMPLETIONS or abs(trusted) < LEAST_CHANGE:
            return 1.0
        return round(math.exp(trusted), 2)


class Paces(Record):
    """One technician's, by skill."""

    skills: dict[str, Belief] = {}


class Job(Record):
    """A kind of job. With no `name`, it is all work of its kind and skill."""

    kind: str
    skill: str | None
    name: str | None
    belief: Belief
    scatter: float
    """The variance of one completion around what was expected of it."""
    last_done: float


class Breakdown(Record):
    """What a breakdown asks of the team."""

    asset: str | None = None
    skill: str | None
    level: float
    crew: int
    duration: DurationEstimate
    weight: float
    allowed: float
    """The minutes from its report until it is due."""
    reported: float = 0.0


class Breakdowns(Record):
    """The latest that were mended. None that was reported after `since` has been forgotten."""

    since: float | None = None
    mended: tuple[Breakdown, ...] = ()


class Expected(Record):
    breakdown: Breakdown
    rate: float
    """How many like it come in a minute."""
    by_hour: tuple[float, ...] = ()
    """Factors on the rate for each hour of a week, from the present one on. With none, it is the same at all hours."""


Forecast = tuple[Expected, ...]
