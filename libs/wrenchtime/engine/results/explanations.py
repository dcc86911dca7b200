"""Why a task is where it is: who else could do it, what it waits for, and what another crew would cost."""

from typing import NamedTuple

from wrenchtime.domain.times import SECOND
from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.problem.arrays import EPSILON, NO_PIN, NOBODY
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.results.scores import Scored, score
from wrenchtime.engine.rules import access, on_call, precedence, teams, travel
from wrenchtime.engine.rules.waits import Wait
from wrenchtime.engine.search.local_search import LocalSearch
from wrenchtime.engine.search.objective import Objective, costs_of
from wrenchtime.engine.search.state import Costs
from wrenchtime.engine.timing.exact import time_solution
from wrenchtime.engine.timing.schedule import Timed
from wrenchtime.engine.timing.steps import StepWriter

MOST_ALTERNATIVES = 5


class Alternative(NamedTuple):
    technicians: tuple[str, ...]
    extra_cost: float
    likely_finish: float


class Explanation(NamedTuple):
    able: tuple[str, ...]
    waits_for: Wait | None
    alternatives: tuple[Alternative, ...]
    """Other crews, each at its best position, cheapest first."""


def explain(plan: Scored, task: int) -> Explanation:
    data, alternatives = plan.timed.data, []
    for timed in placements(plan.timed, task, costs_of(data, Objective(), plan.timed), MOST_ALTERNATIVES):
        other = score(timed)
        if other.pin_delay.sum() <= plan.pin_delay.sum() + SECOND:
            crew, finish = StepWriter(timed).crew(task), float(timed.finish[task, LIKELY])
            alternatives.append(Alternative(crew, round(other.cost - plan.cost, 6), round(finish + data.now, 6)))
    alternatives.sort(key=lambda each: (each.extra_cost, each.likely_finish))
    able = tuple(data.names[member] for member in sorted(_able(data, task)))
    return Explanation(able, _wait_of(plan.timed, task), tuple(alternatives))


def placements(plan: Timed, task: int, costs: Costs, most: int) -> list[Timed]:
    """The plan with a task at its best position on each of the cheapest other crews.

    There may be too many crews to try, so each technician who is not in the task's own leads one.
    """
    data, found = plan.data, {}
    others = [] if task in data.underway else sorted(_able(data, task).difference(plan.crew_of(task)))
    if not others:
        return []
    search, first = LocalSearch(data, costs), data.first_visit[task]
    search.load(plan.solution)
    for technician in others:
        if (price := search.price_with(task, technician)) is not None:
            found[frozenset(search.resources[first : first + data.crew_size[task]].tolist())] = price, technician
    timed = []
    for _, technician in sorted(found.values())[:most]:
        if search.price_with(task, technician) is not None:
            timed.append(time_solution(data, search.best()))
    return [each for each in timed if len(each.solution.order) == len(plan.solution.order)]


def _able(data: ProblemData, task: int) -> frozenset[int]:
    return frozenset().union(*(data.requirement_of(mode).able for mode in data.modes_of(task)))


def _wait_of(timed: Timed, task: int) -> Wait | None:
    """What ends last, in the likely times, of all that must be over before a task starts."""
    data, start, links = timed.data, timed.start[task, LIKELY], timed.schedule.links
    if start < SECOND / 2:
        return None
    waits = [(data.pins[task], Wait("pin"))] if data.pins[task] < NO_PIN else []
    if awaited := data.holds.awaited.get(data.ids[task]):
        waits.append((data.holds.releases[data.ids[task]] - data.now, Wait("parts", awaited)))
    waits += [(data.releases[task, LIKELY], Wait("release")), *precedence.waits_of(timed, task)]
    own = data.arrays.tasks[task]
    for visit in (*range(own["first_visit"], own["crew_end"]), *range(own["relief_end"], own["visit_end"])):
        resource, other = int(links["resource"][visit]), int(links["task"][links["previous"][visit]])
        if resource != NOBODY and other < len(data.tasks):
            kind = next((kind for kind, stock in data.stocks.items() if resource in stock.resources), None)
            cause = Wait("equipment", kind) if kind is not None else Wait("technician", data.names[resource])
            waits.append((timed.finish[other, LIKELY], cause._replace(task=data.ids[other])))
    ready, wait = max(waits, key=lambda each: each[0])
    if start < ready + SECOND / 2:
        return wait
    ready = max(float(ready), 0.0)
    if wait_for_team := teams.wait_of(timed, task, ready):
        return wait_for_team
    if timed.solution.holds[task] > ready + EPSILON:
        return Wait("hold")
    by_rules = (rule.wait_of(timed, task, ready) for rule in (access, travel, on_call))
    return next(filter(None, by_rules), None) or Wait("shift", _off_duty(timed, task, ready + data.now))


def _off_duty(timed: Timed, task: int, minute: float) -> str | None:
    """The first of a crew who is not at work at a minute."""
    site = timed.data.site
    crew = (site.technicians[member] for member in timed.crew_of(task))
    return next((each.id for each in crew if not site.working_time(each, (minute, minute + SECOND))), None)
