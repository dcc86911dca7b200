"""Plans made afresh: ECT, and the lower-bound heuristic of Marmier, Varnier and Zerhouni (2009, section 4.1)."""

import math
from collections.abc import Callable, Iterable

from wrenchtime.strategies.shop import Crew, Job, Order, Shop

Presort = Callable[[Shop, int], float]


def longest_first(shop: Shop, task: int) -> float:
    return -max(shop.work_by_crew(task).values())


def earliest_due(shop: Shop, task: int) -> float:
    return float(shop.due[task])


def weighted_shortest(shop: Shop, task: int) -> float:
    work = min(shop.work_by_crew(task).values())
    return -float(shop.weight[task]) / work if work else -math.inf


class _Loads:
    """How much work each technician has been given so far."""

    def __init__(self, shop: Shop, *, with_releases: bool = False) -> None:
        self._shop, self._with_releases = shop, with_releases
        self.minutes = shop.loads([])
        self.crews: dict[int, Crew] = {}

    def completion(self, task: int, crew: Crew) -> float:
        release = self._shop.release[task] if self._with_releases else 0.0
        return max([release, *[self.minutes[member] for member in crew]]) + self._shop.work_by_crew(task)[crew]

    def soonest(self, task: int) -> Crew:
        return min(self._shop.work_by_crew(task), key=lambda crew: self.completion(task, crew))

    def give(self, task: int, crew: Crew) -> None:
        self.crews[task], end = crew, self.completion(task, crew)
        for member in crew:
            self.minutes[member] = end

    def order(self, key: Callable[[int], float]) -> Order:
        return [Job(task, self.crews[task]) for task in self._shop.in_turn(self.crews, key)]


def earliest_completion(shop: Shop) -> Order:
    """Ibarra and Kim's ECT: each task, by release and then the longest first, to whoever ends it soonest."""
    loads = _Loads(shop, with_releases=True)
    turns = sorted(shop.tasks, key=lambda task: (shop.release[task], -min(shop.work_by_crew(task).values())))
    for task in turns:
        loads.give(task, loads.soonest(task))
    return loads.order({task: turn for turn, task in enumerate(turns)}.__getitem__)


def lower_bound(shop: Shop, tasks: Iterable[int]) -> float:
    """Equation 8: no plan ends before every task is done at its best pace, with the work shared evenly."""
    fastest = [min((work, len(crew)) for crew, work in shop.work_by_crew(task).items()) for task in tasks]
    underway = shop.loads([])
    shared = (sum(underway) + sum(work * size for work, size in fastest)) / max(1, len(underway))
    return max([math.ceil(shared), *(work for work, _ in fastest)])


def by_lower_bound(shop: Shop, presort: Presort, tasks: Iterable[int] | None = None) -> Order:
    """Assigns the tasks in the order of `presort`, then sorts each technician's by due date."""
    waiting = sorted(shop.tasks if tasks is None else tasks, key=lambda task: presort(shop, task))
    loads, bound = _Loads(shop), lower_bound(shop, waiting)

    def is_worst(task: int, crew: Crew) -> bool:
        work = shop.work_by_crew(task)
        return work[crew] == max(work.values()) > min(work.values())

    def choice(task: int) -> Crew:
        work = shop.work_by_crew(task)
        within = (crew for crew in sorted(work, key=work.__getitem__) if loads.completion(task, crew) <= bound)
        crew = next(within, None)
        return loads.soonest(task) if crew is None or is_worst(task, crew) else crew

    while waiting:
        # The exception rule: a task that would go to its slowest crew lets the first one pass that would not.
        task = next((task for task in waiting if not is_worst(task, choice(task))), waiting[0])
        loads.give(task, choice(task))
        waiting.remove(task)
    return loads.order(lambda task: earliest_due(shop, task))


def full_rescheduling(shop: Shop) -> Order:
    """The least tardy of the heuristic's three variants."""
    orders = (by_lower_bound(shop, presort) for presort in (longest_first, earliest_due, weighted_shortest))
    return min(orders, key=lambda order: float(shop.score(order).weighted_tardiness.sum()))
