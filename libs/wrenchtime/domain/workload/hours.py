"""A clock that runs only while a task can be worked on. On it, work never pauses, as the paper assumes."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import accumulate
from math import inf

from wrenchtime.domain import spans
from wrenchtime.domain.plans import Assignment, Option
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.workload.curves import Curve, tidy, value_at, value_before

_MOMENT = 1e-4


class WorkClock:
    """Converts between the site's minutes and the minutes worked since the first of some spans."""

    def __init__(self, working: list[Span]) -> None:
        self.spans = working
        self._opens = [start for start, _ in working]
        self._before = [0.0, *accumulate(end - start for start, end in working)]

    def worked_by(self, time: float) -> float:
        place = bisect_right(self._opens, time) - 1
        if place < 0:
            return 0.0
        opens, closes = self.spans[place]
        return self._before[place] + (min(time, closes) - opens)

    def holds(self, time: float) -> bool:
        place = bisect_right(self._opens, time) - 1
        return place >= 0 and time < self.spans[place][1]

    def last_close(self, time: float) -> float:
        """The end of the last span that opens before a time."""
        place = bisect_left(self._opens, time) - 1
        return self.spans[place][1] if place >= 0 else -inf

    def load_on_the_clock(self, load: Curve) -> Curve:
        """It falls to 0 in every pause."""
        return tidy([point for part in self._parts(load) for point in ((part[0][0], 0.0), *part, (part[-1][0], 0.0))])

    def ramp_on_the_clock(self, ramp: Curve) -> Curve:
        """It stands still in every pause."""
        points: Curve = []
        for part in self._parts(ramp):
            points += [(part[0][0], points[-1][1] if points else 0.0), *part]
        return tidy([*points, (points[-1][0], 1.0)]) if points else [(0.0, 1.0)]

    def ramp_from_the_clock(self, ramp: Curve) -> Curve:
        """What it gains in a pause, it gains at once."""
        first, last = ramp[0][0], ramp[-1][0]
        near = self.spans[max(0, bisect_right(self._opens, first) - 1) : bisect_right(self._opens, last)]
        edges = [(edge, value_at(ramp, edge)) for span in near for edge in span if first < edge < last]
        points = [(self.worked_by(time), value) for time, value in sorted([*ramp, *edges])]
        return tidy([(points[0][0], 0.0), *points])

    def _parts(self, curve: Curve) -> Iterator[Curve]:
        """A curve over minutes worked, cut at the pauses and put on the site's clock."""
        if not curve:
            return
        first = max(0, bisect_left(self._before, curve[0][0]) - 1)
        for place in range(first, min(len(self.spans), max(first + 1, bisect_left(self._before, curve[-1][0])))):
            (opens, closes), start, end = self.spans[place], self._before[place], self._before[place + 1]
            i, j = bisect_right(curve, (start, inf)), bisect_left(curve, (end, -inf))
            inside = [(min(closes, opens + (worked - start)), value) for worked, value in curve[i:j]]
            yield [(opens, value_before(curve, i, start)), *inside, (closes, value_before(curve, j, end))]


class Calendars:
    """When each technician and each task of a plan can work. Equal hours are one and the same object."""

    def __init__(self, site: Site, option: Option, within: Span, call_outs: Mapping[str, list[Span]]) -> None:
        self._site, self._within, self._call_outs = site, within, call_outs
        self._distinct: dict[tuple[Span, ...], WorkClock] = {}
        self._shared: dict[tuple[frozenset[WorkClock], object], WorkClock] = {}
        self.always = self._hours([within])
        off: dict[str, list[Span]] = defaultdict(list)
        for each in option.time_off:
            if each.granted and each.start is not None and each.end is not None:
                off[each.technician].append((each.start, each.end))
        self.by_technician = {
            each.id: self._hours(spans.without(site.working_time(each, within), off[each.id]))
            for each in site.technicians
        }

    def of(self, task: Task, assignment: Assignment) -> WorkClock:
        """When all its people are at work, or called in or staying on for it, and its asset is open to them."""
        if not assignment.people:
            return self.always
        access = self._site.access_of(task, self._within[0])
        access = access if access and access.wait is None else None
        members = frozenset(self._own_hours(name, assignment) for name in assignment.people)
        if (key := (members, access)) not in self._shared:
            free = access.time(self._site.clock, self._within) if access else [self._within]
            self._shared[key] = self._hours(reduce(spans.intersection, (each.spans for each in members), free))
        usual, extra = self._shared[key], self._call_outs.get(task.id)
        return self._hours(spans.union([*usual.spans, *extra])) if extra else usual

    def _own_hours(self, name: str, assignment: Assignment) -> WorkClock:
        technician, usual = self._site.technician_by_id.get(name), self.by_technician.get(name, self.always)
        if technician is None or not (technician.on_call or technician.stay_on):
            return usual
        extra: list[Span] = []
        for start, finish in zip(assignment.start, assignment.finish, strict=True):
            if technician.on_call and start < finish and not usual.holds(start + _MOMENT):
                extra += self._site.on_call_time(technician, (start, finish))
            left = usual.last_close(finish)
            if not usual.holds(finish - _MOMENT) and finish - left <= technician.stay_on + _MOMENT:
                extra.append((left, finish))
        return self._hours(spans.union([*usual.spans, *extra])) if extra else usual

    def _hours(self, working: list[Span]) -> WorkClock:
        if (key := tuple(working)) not in self._distinct:
            self._distinct[key] = WorkClock(working)
        return self._distinct[key]
