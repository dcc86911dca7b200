"""Leave and wishes: where they may go, where a plan has them, and what people are told of them."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wrenchtime.domain import spans
from wrenchtime.domain.calendars import Period
from wrenchtime.domain.plans import Situation
from wrenchtime.domain.site import Site
from wrenchtime.domain.spans import Span
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.time_off import Leave, TimeOff, Wish
from wrenchtime.domain.times import YEAR, spoken_hours
from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.kernels.records import Floats, Records, record
from wrenchtime.engine.problem.arrays import NEVER, NOT_GRANTED
from wrenchtime.engine.problem.calendars import ALWAYS, add_calendar, add_window, has_room, joint
from wrenchtime.engine.problem.data import ProblemData

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule

REQUEST = record(
    start="f8", end="f8", worth="f8", duration="f8", person="i4", first_choice="i4", choice_end="i4", is_leave="?"
)
CHOICE = record(start="f8", end="f8")
"""Leave has one: its earliest and its latest start."""

WORK_COMES_FIRST = "no choice is free of work that needs them"
NOT_IN_THE_PLAN = "it is not in the plan"

_ROUNDING = 1e-5
_FURTHEST_LEAVE = 2 * YEAR
"""Leave with wider dates is placed about so soon after they begin."""
_UNPLACED = (NOT_GRANTED, NOT_GRANTED)


class Requests(NamedTuple):
    requests: Records
    choices: Records


class TimeOffRequest(NamedTuple):
    """A leave or wish that is still to be decided. Its minutes count from now."""

    person: int
    entry: Leave | Wish
    spans: list[Span]
    """Of leave, the working time between its dates. Of a wish, its choices."""

    @property
    def is_leave(self) -> bool:
        return isinstance(self.entry, Leave)

    @property
    def is_possible(self) -> bool:
        if isinstance(self.entry, Leave):
            return spans.length(self.spans) >= self.entry.duration - _ROUNDING
        return any(start >= 0 for start, _ in self.spans)

    def starting_at(self, minute: float) -> Span | None:
        """The time off, if it may begin then. Leave begins when work next would."""
        if not isinstance(self.entry, Leave):
            return next((each for each in self.spans if abs(each[0] - minute) <= _ROUNDING and each[0] >= 0), None)
        first = bisect_right(self.spans, minute + _ROUNDING, key=itemgetter(1))
        left = ((max(self.spans[at][0], minute), self.spans[at][1]) for at in range(first, len(self.spans)))
        end = spans.reach(left, self.entry.duration - _ROUNDING)
        return None if end is None else (max(self.spans[first][0], minute), end + _ROUNDING)

    def like(self, old: TimeOff, now: float) -> Span | None:
        """The time off as an earlier plan had it, if it may still be so."""
        start = None if old.start is None else old.start - now
        if not self.is_leave and old.choice is not None and old.choice < len(self.spans):
            chosen = self.spans[old.choice]
            if chosen[0] >= 0 and (start is None or abs(chosen[0] - start) <= _ROUNDING):
                return chosen
        return None if start is None else self.starting_at(start)

    def ending_by(self, minute: float) -> Span | None:
        """Of leave, the latest that is over by then."""
        assert isinstance(self.entry, Leave)
        earlier = reversed(range(bisect_left(self.spans, (minute,))))
        backwards = ((-min(self.spans[at][1], minute), -self.spans[at][0]) for at in earlier)
        start = spans.reach(backwards, self.entry.duration - _ROUNDING)
        return None if start is None else self.starting_at(-start - _ROUNDING)

    def choice(self, granted: Sequence[float]) -> int:
        return min(range(len(self.spans)), key=lambda place: math.dist(self.spans[place], granted))

    def worth(self, granted: Sequence[float]) -> float:
        if granted[0] >= NOT_GRANTED:
            return 0.0
        return 1.0 if self.is_leave else 1 - self.choice(granted) / len(self.spans)


def with_promises_kept(site: Site, situation: Situation) -> Site:
    """The site with the time off that stands as absences."""
    if not situation.promised:
        return site

    def away(technician: Technician) -> Technician:
        own = (each for each in situation.promised if each.technician == technician.id)
        periods = [Period.of(*each.span) for each in own if each.granted and each.span[0] < each.span[1]]
        return technician.model_copy(update={"absences": (*technician.absences, *periods)}) if periods else technician

    return site.with_(technicians=tuple(map(away, site.technicians)))


def possible_requests(data: ProblemData) -> list[TimeOffRequest]:
    """Those that a solution places."""
    return [request for request in data.derived(requests_of) if request.is_possible]


def tabulate(data: ProblemData) -> Requests:
    requests, choices = [], list[Span]()
    for request in data.derived(possible_requests):
        own, duration = request.spans, 0.0
        if isinstance(request.entry, Leave):
            own, duration = [(own[0][0], (request.ending_by(math.inf) or own[0])[0])], request.entry.duration
            data.hours.horizon.cover([(request.spans[0][0], request.spans[-1][1])])
        requests.append((0, 0, 0, duration, request.person, len(choices), len(choices) + len(own), request.is_leave))
        choices += own
    return Requests(np.array(requests, REQUEST), np.array(choices, CHOICE))


def as_placed(data: ProblemData, table: Requests, placed: Floats) -> Requests:
    requests = table.requests.copy()
    requests["start"], requests["end"] = placed.T
    requests["worth"] = [
        each.worth(span) for each, span in zip(data.derived(possible_requests), placed.tolist(), strict=True)
    ]
    return table._replace(requests=requests)


@routine
def set_calendar(s: Schedule, person: int) -> None:
    """Takes the time off that somebody is granted out of their hours."""
    own, requests, count, opens = s.people[person], s.time_off.requests, 0, 0.0
    if not has_room(s.calendars, len(requests) + 1):
        return
    while opens < NEVER:
        closes = reopens = NEVER
        for place in range(len(requests)):
            request = requests[place]
            if request.person == person and request.end > opens + _ROUNDING and request.start < closes:
                closes, reopens = request.start, min(request.end, NEVER)
        count, opens = add_window(s.calendars, count, opens, closes), reopens
    is_away = count != 1 or s.calendars.windows[s.calendars.usage[0].windows].opens > 0
    own.not_on_leave = add_calendar(s.calendars, s.calendars.usage[0].windows + count) if is_away else ALWAYS
    own.calendar = joint(s.calendars, own.hours, own.not_on_leave)


def requests_of(data: ProblemData) -> list[TimeOffRequest]:
    """By technician."""
    site, situation = data.site, data.situation
    now, requests = situation.now, []
    for person, technician in enumerate(site.technicians):
        if technician.leave or technician.wishes:
            promised = {each.id: each for each in situation.promised if each.technician == technician.id}
            entries: list[Leave | Wish] = [*technician.leave, *technician.wishes]
            for entry in entries:
                if entry.id not in promised:
                    times = _spans_of(site, technician, entry, now, promised.values())
                    requests.append(TimeOffRequest(person, entry, [(start - now, end - now) for start, end in times]))
    return requests


def _spans_of(
    site: Site, technician: Technician, entry: Leave | Wish, now: float, promised: Iterable[TimeOff]
) -> list[Span]:
    """A choice that clashes with a promise is put in the past, where none can be granted."""
    if isinstance(entry, Wish):
        taken = sorted(each.span for each in promised)
        clashes = (spans.length(spans.intersection(taken, [choice.span])) > _ROUNDING for choice in entry.choices)
        return [(now - 1, now - 1) if clash else each.span for each, clash in zip(entry.choices, clashes, strict=True)]
    start = max(now, entry.start)
    end = min(entry.end, start + _FURTHEST_LEAVE + 10 * entry.duration)
    return site.working_time(technician, (start, end)) if end > start else []


def carried(site: Site, now: float, requests: Sequence[TimeOffRequest], given: Iterable[TimeOff]) -> Floats:
    """By request, the start and end of as much of the `given` time off as can stand."""
    wanted, placed = {(each.technician, each.id): each for each in given}, np.full((len(requests), 2), NOT_GRANTED)
    for place, request in enumerate(requests):
        old = wanted.get((site.technicians[request.person].id, request.entry.id))
        found = request.like(old, now) if old else None
        if found and is_free(requests, placed, request.person, found):
            placed[place] = found
    return placed


def with_leave_placed(requests: Sequence[TimeOffRequest], placed: Floats) -> Floats:
    """Missing leave goes as late as it can, where it is least likely to hurt, or as early if more of it then fits."""
    missing = [place for place, each in enumerate(requests) if each.is_leave and placed[place, 0] >= NOT_GRANTED]
    for person in {requests[place].person for place in missing}:
        own = [place for place, each in enumerate(requests) if each.person == person]
        afresh = placed.copy()
        afresh[own] = _UNPLACED
        tries = [_packed(requests, start, own, late=late) for start in (placed, afresh) for late in (True, False)]
        placed = max(tries, key=lambda each: sum(requests[at].is_leave and each[at, 0] < NOT_GRANTED for at in own))
    return placed


def _packed(requests: Sequence[TimeOffRequest], placed: Floats, own: list[int], *, late: bool) -> Floats:
    placed = placed.copy()
    missing = [place for place in own if requests[place].is_leave and placed[place, 0] >= NOT_GRANTED]
    missing.sort(key=lambda place: -requests[place].spans[0][0] if late else requests[place].spans[-1][1])
    taken: list[Span] = sorted((start, end) for start, end in placed[own].tolist() if start < NOT_GRANTED)
    for place in missing:
        request = requests[place]
        gaps = list(zip([0.0, *(end for _, end in taken)], [*(start for start, _ in taken), math.inf], strict=True))
        for opens, closes in reversed(gaps) if late else gaps:
            span = (
                None
                if closes - opens < _ROUNDING
                else request.ending_by(closes)
                if late
                else request.starting_at(opens)
            )
            if span and opens - _ROUNDING <= span[0] and span[1] <= closes + _ROUNDING:
                placed[place] = span
                insort(taken, span)
                break
    return placed


def is_free(requests: Sequence[TimeOffRequest], placed: Floats, person: int, span: Span) -> bool:
    own = placed[[place for place, each in enumerate(requests) if each.person == person]]
    return not np.any((own[:, 0] < span[1] - _ROUNDING) & (own[:, 1] > span[0] + _ROUNDING))


def worth_of_promises(site: Site, situation: Situation) -> list[float]:
    choices = {(each.id, wish.id): len(wish.choices) for each in site.technicians for wish in each.wishes}
    return [1 - (each.choice or 0) / choices.get((each.technician, each.id), math.inf) for each in situation.promised]


def outcomes(
    site: Site, now: float, requests: Sequence[TimeOffRequest], placed: list[list[float]], weighed: bool
) -> Iterator[TimeOff]:
    """`placed` has a row for each request that is possible. `weighed` says whether a search had its say."""
    rows, away = iter(placed), defaultdict(list)
    dates = [next(rows) if request.is_possible else _UNPLACED for request in requests]
    for request, (start, end) in zip(requests, dates, strict=True):
        if start < NOT_GRANTED:
            away[request.person].append((start, end))
    for request, (start, end) in zip(requests, dates, strict=True):
        known = {
            "technician": site.technicians[request.person].id,
            "id": request.entry.id,
            "kind": "leave" if request.is_leave else "wish",
            "granted": start < NOT_GRANTED,
        }
        if start >= NOT_GRANTED:
            yield TimeOff.model_validate(known | {"reason": _refusal(request, requests, away[request.person], weighed)})
            continue
        choice = None if request.is_leave else request.choice((start, end))
        start, end = round(start + now, 6), round(end + now, 6)
        texts = {"planned_start": site.clock.text(start), "planned_finish": site.clock.text(end)}
        yield TimeOff.model_validate(known | texts | {"choice": choice, "start": start, "end": end})


def _refusal(request: TimeOffRequest, requests: Sequence[TimeOffRequest], away: Sequence[Span], weighed: bool) -> str:
    """`away` is the time off that the technician is granted."""
    if not isinstance(request.entry, Leave):
        if request.is_possible:
            ahead = (each for each in request.spans if each[0] >= 0)
            clear = (not any(begins < end and ends > start for begins, ends in away) for start, end in ahead)
            return (
                (WORK_COMES_FIRST if weighed else NOT_IN_THE_PLAN)
                if any(clear)
                else "every choice clashes with their other time off"
            )
        clashes = any(start == end for start, end in request.spans)
        return "its choices have begun, or clash with their other time off" if clashes else "all its choices have begun"
    if not request.is_possible:
        hours = spoken_hours(spans.length(request.spans)) if request.spans else "none"
        return f"it takes {spoken_hours(request.entry.duration)} of working time, and its dates hold {hours}"
    own = [each for each in requests if each.person == request.person and each.is_possible]
    crowded = (with_leave_placed(own, np.full((len(own), 2), NOT_GRANTED))[:, 0] >= NOT_GRANTED).tolist()
    if any(left_out and each.is_leave for left_out, each in zip(crowded, own, strict=True)):
        return "it does not fit between its dates beside their other leave"
    return NOT_IN_THE_PLAN
