"""When production lets work on an asset go on."""

from typing import NamedTuple

from wrenchtime.domain import spans
from wrenchtime.domain.calendars import Window, lay_out
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.spans import Span
from wrenchtime.domain.times import Clock


class Access(NamedTuple):
    """Hashable, so that tasks with the same access can share one calendar."""

    windows: tuple[Window, ...]
    dated: tuple[Span, ...]
    """Stops, and the time for which a breakdown is sure to keep the asset down."""
    wait: Estimate | None
    """With one, work may start at any time after that wait, and never pauses."""

    def time(self, clock: Clock, within: Span) -> list[Span]:
        """When access is free."""
        weekly = lay_out(self.windows, clock, within)
        return spans.intersection(spans.union([*weekly, *self.dated]), [within]) if self.dated else weekly
