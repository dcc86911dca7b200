"""Why a task is where it is: who else could do it, what it waits for, and what another crew would cost."""

from typing import Literal, NamedTuple

from wrenchtime.domain.times import SECOND
from wrenchtime.engine.arrays import NO_PIN, Draft, Prices
from wrenchtime.engine.carrying import resource_predecessors
from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.lists.search import ListSearch
from wrenchtime.engine.prices import Stance, prices_for
from wrenchtime.engine.rules.arrays import NO_ROW, Sheet
from wrenchtime.engine.rules.tables import tables_of
from wrenchtime.engine.scores import Scored, score_draft
from wrenchtime.engine.steps import crew_names
from wrenchtime.engine.timing import LIKELY

MOST_ALTERNATIVES = 5


class Wait(NamedTuple):
    kind: Literal[
        "release", "predecessor", "technician", "equipment", "shift", "pin", "hold", "team", "travel", "access"
    ]
    subject: str | None = None
    """The technician, the kind of equipment, or the asset."""
    task: str | None = None
    """The task that must finish first."""


class Alternative(NamedTuple):
    technicians: tuple[str, ...]
    extra_cost: float
    likely_finish: float


class Explanation(NamedTuple):
    able: tuple[str, ...]
    waits_for: Wait | None
    alternatives: tuple[Alternative, ...]
    """Other crews, each at its best position, cheapest first."""


def explain(layout: Layout, plan: Scored, task: int) -> Explanation:
    alternatives = []
    for draft in placements(layout, plan, task, prices_for(layout, Stance(), plan), MOST_ALTERNATIVES):
        other = score_draft(layout, draft)
        if other.pin_delay.sum() <= plan.pin_delay.sum() + SECOND:
            crew, finish = crew_names(layout, task, draft.holders.tolist()), other.times.finish[task, LIKELY]
            alternatives.append(Alternative(crew, round(other.cost - plan.cost, 6), round(finish + layout.now, 6)))
    alternatives.sort(key=lambda each: (each.extra_cost, each.likely_finish))
    able = tuple(layout.names[member] for member in sorted(_able(layout, task)))
    return Explanation(able, _wait_of(layout, plan, task), tuple(alternatives))


def placements(layout: Layout, plan: Scored, task: int, prices: Prices, most: int) -> list[Draft]:
    """The plan with a task at its best position on each of the cheapest other crews."""
    if task in layout.underway:
        return []
    first = layout.first_slot[task]
    own = set(plan.draft.holders[first : first + layout.crew_size[task]].tolist())
    if plan.draft.decisions:
        return _placements_under_rules(layout, plan.draft, task, prices, own)[:most]
    search, found = GraphSearch(layout, prices), []
    search.load(plan.draft)
    for crew, members in enumerate(layout.trade_of(task).crews):
        if set(members) != own and (price := search.price_with(task, crew)) is not None:
            found.append((price, crew))
    drafts = []
    for _, crew in sorted(found)[:most]:
        search.price_with(task, crew)
        drafts.append(search.best())
    return drafts


def _placements_under_rules(layout: Layout, draft: Draft, task: int, prices: Prices, own: set[int]) -> list[Draft]:
    """There may be too many crews to try, so each technician who is not in the task's own leads one."""
    search, found, first = ListSearch(layout, prices), {}, layout.first_slot[task]
    search.load(draft)
    for technician in sorted(_able(layout, task) - own):
        if (price := search.price_with(task, technician)) is not None:
            other = search.best()
            found[frozenset(other.holders[first : first + layout.crew_size[task]].tolist())] = price, other
    whole = (each for each in found.values() if len(each[1].order) == len(draft.order))
    return [other for _, other in sorted(whole, key=lambda each: each[0])]


def _able(layout: Layout, task: int) -> frozenset[int]:
    if layout.is_plain:
        return layout.trade_of(task).able
    return frozenset().union(*(layout.workforce.trades[way.trade].able for way in layout.ways[task]))


def _wait_of(layout: Layout, plan: Scored, task: int) -> Wait | None:
    """What ends last, in the likely times, of all that must be over before a task starts."""
    start, finish = plan.times.start[task, LIKELY], plan.times.finish[:, LIKELY]
    if start < SECOND / 2:
        return None
    pin = layout.model.tasks["pin"][task]
    waits = [(pin, Wait("pin"))] if pin < NO_PIN else []
    waits.append((layout.releases[task].mean(), Wait("release")))
    overlapped = plan.times.sheet.reached[:, LIKELY] if plan.times.sheet else ()
    for index, each in enumerate(layout.predecessors[task], int(layout.model.tasks["first_predecessor"][task])):
        row = layout.derived(tables_of).rules.numbers[index] if len(overlapped) else NO_ROW
        waits.append((finish[each] if row == NO_ROW else overlapped[row], Wait("predecessor", task=layout.ids[each])))
    holders = plan.draft.holders.tolist()
    for resource, other in resource_predecessors(layout, plan.draft.order.tolist(), holders)[task].items():
        kind = next((kind for kind, units in layout.units.items() if resource in units), None)
        wait = Wait("equipment", kind) if kind is not None else Wait("technician", layout.names[resource])
        waits.append((finish[other], wait._replace(task=layout.tasks[other].id)))
    ready, wait = max(waits, key=lambda each: each[0])
    if start < ready + SECOND / 2:
        return wait
    if plan.times.sheet is not None and (rule := _rule_behind(layout, plan.times.sheet, task, start, max(ready, 0))):
        return rule
    return Wait("shift", _off_duty(layout, crew_names(layout, task, holders), max(ready, 0) + layout.now))


def _rule_behind(layout: Layout, sheet: Sheet, task: int, start: float, ready: float) -> Wait | None:
    """The workforce rule that keeps a task from starting when it is `ready`, if it is one."""
    mark, seats = sheet.marks[task], sheet.seats[layout.first_slot[task] : layout.first_slot[task + 1]]
    moment = ready + layout.now
    if mark["team_hold"] or mark["hold_binds"]:
        return Wait("team" if mark["team_hold"] > mark["hold"] else "hold")
    if mark["wait"] or not layout.site.access_time(layout.tasks[task], (moment, moment + SECOND)):
        return Wait("access", layout.tasks[task].asset)
    if len(seats) and (furthest := seats[seats["travel"].argmax()])["travel"] >= start - ready - SECOND:
        return Wait("travel", layout.names[furthest["holder"]])
    return None


def _off_duty(layout: Layout, crew: tuple[str, ...], minute: float) -> str | None:
    """The first of a crew who is not at work at a minute."""
    site = layout.site
    known = (site.technician_by_id[name] for name in crew if name in site.technician_by_id)
    return next((each.id for each in known if not site.working_time(each, (minute, minute + SECOND))), None)
