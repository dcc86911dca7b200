"""Which leave and wishes can be granted, and what they score. It shares no code with the engine."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from statistics import fmean

from tests.support.plain_hours import Hours
from wrenchtime.domain.plans import Plan, Situation
from wrenchtime.domain.site import Site
from wrenchtime.domain.time_off import Leave, TimeOff, Wish

SLACK = 1e-4


def requests_of(site: Site) -> dict[tuple[str, str], Leave | Wish]:
    return {(person.id, each.id): each for person in site.technicians for each in (*person.leave, *person.wishes)}


def granted_in(plan: Plan, situation: Situation) -> list[TimeOff]:
    given = [*(step.time_off for step in plan if step.time_off), *situation.promised]
    return list({(each.technician, each.id): each for each in given if each.granted}.values())


def leave_from(site: Site, name: str, leave: Leave, start: float) -> TimeOff:
    end = Hours(site, start).of((name,)).after(start, leave.duration)
    return TimeOff(technician=name, id=leave.id, kind="leave", granted=True, start=start, end=end)


def wish_at(name: str, wish: Wish, choice: int) -> TimeOff:
    start, end = wish.choices[choice].span
    return TimeOff(technician=name, id=wish.id, kind="wish", granted=True, choice=choice, start=start, end=end)


def time_off_score(site: Site, granted: Iterable[TimeOff]) -> float:
    given = {(each.technician, each.id): each for each in granted}
    marks = [
        0.0 if key not in given else 1 - given[key].choice / len(asked.choices) if isinstance(asked, Wish) else 1.0
        for key, asked in requests_of(site).items()
    ]
    return fmean(marks) if marks else 1.0


def grant_faults(site: Site, situation: Situation, granted: list[TimeOff]) -> Iterator[str]:
    """What was promised stands as it is, whatever has changed since."""
    requests, promised = requests_of(site), {(each.technician, each.id) for each in situation.promised}
    for each in granted:
        if (key := (each.technician, each.id)) not in promised:
            faults = _faults(site, situation, requests[key], each) if key in requests else ["was not asked for"]
            yield from (f"{each.technician}'s {each.id} {fault}" for fault in faults)
    for one, other in combinations(granted, 2):
        both_promised = {(one.technician, one.id), (other.technician, other.id)} <= promised
        shared = min(one.end, other.end) - max(one.start, other.start)
        # A promise is an absence, and leave may span one.
        spanned = any(
            outer.kind == "leave"
            and (inner.technician, inner.id) in promised
            and outer.start < inner.start < inner.end < outer.end
            for outer, inner in ((one, other), (other, one))
        )
        if one.technician == other.technician and shared > SLACK and not both_promised and not spanned:
            yield f"{one.technician}'s {one.id} and {other.id} overlap"


def _faults(site: Site, situation: Situation, asked: Leave | Wish, given: TimeOff) -> Iterator[str]:
    if given.start < situation.now - SLACK:
        yield "begins before now"
    if given.kind != ("wish" if isinstance(asked, Wish) else "leave"):
        yield f"is not a {given.kind}"
    elif isinstance(asked, Wish):
        chosen = dict(enumerate(asked.choices)).get(given.choice)
        if chosen is None or max(abs(given.start - chosen.start), abs(given.end - chosen.end)) > SLACK:
            yield f"is not its choice {given.choice}"
    else:
        if given.start < asked.start - SLACK or given.end > asked.end + SLACK:
            yield "is outside its dates"
        # A rounded start may put the end on either side of a night.
        calendar = Hours(site, given.start, situation.promised).of((given.technician,))
        soonest, latest = (calendar.after(given.start, asked.duration + error) for error in (-SLACK, SLACK))
        if not (abs(given.end - soonest) <= 3 * SLACK or abs(given.end - latest) <= 3 * SLACK):
            yield f"does not end when {asked.duration:g} working minutes have passed"
