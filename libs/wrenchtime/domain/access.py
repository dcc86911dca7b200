"""When production lets work on an asset go on."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from wrenchtime.domain import spans
from wrenchtime.domain.assets import Asset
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

    def while_down(self, start: float, end: float) -> "Access | None":
        return None if end == math.inf else self._replace(dated=(*self.dated, (start, end)))


def inherited_access(lineage: Sequence[Asset]) -> Access | None:
    """An asset has the windows of the nearest in its lineage that gives any, and the stops of all."""
    owner = next((each for each in lineage if each.access), None)
    if owner is None:
        return None
    stops = spans.union(stop.span for each in lineage for stop in each.stops)
    return Access(owner.access, tuple(stops), lineage[0].wait or owner.wait)
