"""What a running site knows of its people beyond the site file, as it is stored."""

from functools import cached_property
from typing import Any

from wrenchtime.domain.fields import Record
from wrenchtime.domain.time_off import TimeOff


class Whereabouts(Record):
    location: str | None = None
    """With none, they are at their base."""
    located: float | None = None
    team: tuple[str, ...] = ()
    """All who were on their latest work, from `began` until `ended`."""
    began: float | None = None
    ended: float | None = None


class Journey(Record):
    """A technician's way to their next task, as of when the schedule was timed."""

    origin: str
    destination: str
    minutes: float
    left: float
    arrive_by: float


class Suggestion(Record):
    """A whole level that an estimate has crossed into."""

    id: str
    level: int
    since: float
    dismissed: bool = False


class Standing(Record):
    """One technician's in one skill."""

    estimate: float
    as_of: float
    confirmed: float | None = None
    """By a manager, in place of the site file's level."""
    suggestion: Suggestion | None = None


class Levels(Record):
    """One technician's, by skill."""

    skills: dict[str, Standing] = {}


class Answers(Record):
    """What technicians have been told of their leave and wishes. Each is known by its `subject_of`."""

    given: dict[str, TimeOff] = {}
    asked_in: dict[str, int] = {}
    """The last round that began without knowing of it as it now stands."""
    revision: int = 0

    @cached_property
    def promised(self) -> tuple[TimeOff, ...]:
        return tuple(each for each in self.given.values() if each.granted)

    def with_(self, **fields: Any) -> "Answers":
        """Unlike `model_copy`, it leaves the cached promises behind."""
        return Answers.model_construct(**{name: getattr(self, name) for name in Answers.model_fields} | fields)


def subject_of(technician: str, entry: str) -> str:
    """Ids may hold slashes, so the technician's are doubled."""
    return f"time-off/{technician.replace('/', '//')}/{entry}"
