"""Why a task is where it is: who else could do it, what it waits for, and what another crew would cost."""

from typing import Literal, NamedTuple

from wrenchtime.domain.times import SECOND
from wrenchtime.engine.arrays import NO_PIN, Draft, Prices
from wrenchtime.engine.carrying import resource_predecessors
from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.prices import Stance, prices_for
from wrenchtime.engine.scores import Scored, score_draft
from wrenchtime.engine.timing import LIKELY

MOST_ALTERNATIVES = 5


class Wait(NamedTuple):
    kind: Literal["release", "predecessor", "technician", "equipment", "shift", "pin"]
    subject: str | None = None
    """The technician, or the kind of equipment."""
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
            crew, finish = layout.crew_names(task, draft.holders.tolist()), other.times.finish[task, LIKELY]
            alternatives.append(Alternative(crew, round(other.cost - plan.cost, 6), round(finish + layout.now, 6)))
    alternatives.sort(key=lambda each: (each.extra_cost, each.likely_finish))
    able = tuple(layout.names[member] for member in sorted(layout.trade_of(task).able))
    return Explanation(able, _wait_of(layout, plan, task), tuple(alternatives))


def placements(layout: Layout, plan: Scored, task: int, prices: Prices, most: int) -> list[Draft]:
    """The plan with a task at its best position on each of the cheapest other crews."""
    if task in layout.underway:
        return []
    first = layout.first_slot[task]
    own = set(plan.draft.holders[first : first + layout.crew_size[task]].tolist())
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


def _wait_of(layout: Layout, plan: Scored, task: int) -> Wait | None:
    """What ends last, in the likely times, of all that must be over before a task starts."""
    start, finish = plan.times.start[task, LIKELY], plan.times.finish[:, LIKELY]
    if start < SECOND / 2:
        return None
    pin = layout.model.tasks["pin"][task]
    waits = [(pin, Wait("pin"))] if pin < NO_PIN else []
    waits.append((layout.releases[task].mean(), Wait("release")))
    waits += [(finish[each], Wait("predecessor", task=layout.tasks[each].id)) for each in layout.predecessors[task]]
    holders = plan.draft.holders.tolist()
    for resource, other in resource_predecessors(layout, plan.draft.order.tolist(), holders)[task].items():
        kind = next((kind for kind, units in layout.units.items() if resource in units), None)
        wait = Wait("equipment", kind) if kind is not None else Wait("technician", layout.names[resource])
        waits.append((finish[other], wait._replace(task=layout.tasks[other].id)))
    ready, wait = max(waits, key=lambda each: each[0])
    if start < ready + SECOND / 2:
        return wait
    return Wait("shift", _off_duty(layout, layout.crew_names(task, holders), max(ready, 0) + layout.now))


def _off_duty(layout: Layout, crew: tuple[str, ...], minute: float) -> str | None:
    """The first of a crew who is not at work at a minute."""
    site = layout.site
    known = (site.technician_by_id[name] for name in crew if name in site.technician_by_id)
    return next((each.id for each in known if not site.working_time(each, (minute, minute + SECOND))), None)
