"""When production lets work on an asset go on."""

import math
from collections import defaultdict
from itertools import dropwhile
from typing import TYPE_CHECKING, NamedTuple

from wrenchtime.domain import spans
from wrenchtime.domain.calendars import Window, lay_out
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.times import SECOND, WEEK, Clock

if TYPE_CHECKING:
    from wrenchtime.domain.site import Site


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


class AccessRules:
    """Works out the access of a site's tasks, and remembers what they share."""

    def __init__(self, site: "Site") -> None:
        self._site = site
        self._inherited: dict[str, Access | None] = {}
        self._down: dict[tuple[str, float], Span] = {}
        self._breakdowns: dict[str | None, list[Task]] = defaultdict(list)
        for task in site.tasks:
            if task.emergency and task.takes_asset_down and task.status == "open":
                self._breakdowns[task.asset].append(task)

    def of(self, task: Task, now: float) -> Access | None:
        access = self._usual(task.asset) if task.asset is not None and task.needs_access else None
        if access is None:
            return None
        lineage = self._site.lineage(task.asset)
        opened = list(dropwhile(lambda asset: not asset.open_when_down, lineage))
        if len(opened) == len(lineage) and task.emergency and task.takes_asset_down:
            return None
        repairs = [repair for asset in opened for repair in self._breakdowns.get(asset.id, ())]
        if task.work_order and any(each.work_order == task.work_order for each in repairs):
            return None
        down = [self._surely_down(repair, now) for repair in repairs]
        if any(end == math.inf for _, end in down):
            return None
        return access._replace(dated=(*access.dated, *down)) if down else access

    def _usual(self, asset: str) -> Access | None:
        """An asset has the windows of the nearest in its lineage that gives any, and the stops of all."""
        if asset not in self._inherited:
            lineage = self._site.lineage(asset)
            owner = next((each for each in lineage if each.access), None)
            stops = tuple(self._site.stops_of(asset)) if owner else ()
            self._inherited[asset] = Access(owner.access, stops, lineage[0].wait or owner.wait) if owner else None
        return self._inherited[asset]

    def _surely_down(self, repair: Task, now: float) -> Span:
        """From its report until the soonest that it can end, so that the access is there in every corner."""
        if (repair.id, now) not in self._down:
            since, release = max(now, repair.reported or now), self._site.release_of(repair)
            held_until = (math.inf if repair.hold_until is None else repair.hold_until) if repair.hold else now
            ready = max(since, release.least if release else now, held_until)
            ends = (self._soonest_end(way, ready) for way in repair.ways() if ready < math.inf)
            self._down[repair.id, now] = (since, min(ends, default=math.inf))
        return self._down[repair.id, now]

    def _soonest_end(self, way: Task, ready: float) -> float:
        able = [each for each in self._site.technicians if way.least_crew and each.has(way.skill, way.level)]
        start = ready
        # Laying out everybody's week is slow, and on most sites somebody is there.
        if not any(self._is_at_hand(each, ready) for each in able):
            start = min((self._next_at_hand(each, ready) for each in able), default=ready)
        return start + way.duration.least * min((each.pace(way.skill).least for each in able), default=1.0)

    def _is_at_hand(self, technician: Technician, ready: float) -> bool:
        lately = (ready - technician.stay_on, ready + SECOND)
        return bool(self._site.shift_time(technician, lately) or self._site.on_call_time(technician, lately))

    def _next_at_hand(self, technician: Technician, ready: float) -> float:
        week = (ready, ready + WEEK)
        times = (*self._site.working_time(technician, week)[:1], *self._site.on_call_time(technician, week)[:1])
        return min((start for start, _ in times), default=week[1])
