"""The general search as Python uses it."""

from collections.abc import Sequence

import numpy as np

from wrenchtime.engine.kernels.randomness import Generator, generator
from wrenchtime.engine.kernels.records import Floats, Ints
from wrenchtime.engine.problem.arrays import NEVER, NOT_GRANTED, Solution
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.search.annealing import ANNEAL, INSERT, PRICE, REINSERT, TIDY, perform
from wrenchtime.engine.search.cooling import cooling_for
from wrenchtime.engine.search.insertion import Diligence
from wrenchtime.engine.search.neighbourhoods import Neighbourhoods
from wrenchtime.engine.search.objective import with_levelling_period
from wrenchtime.engine.search.pairing import NEIGHBOURHOOD, Annealing
from wrenchtime.engine.search.state import MOST_CANDIDATES, REFUSED, Costs, new_search
from wrenchtime.engine.timing.exact import look_further, time_solution
from wrenchtime.engine.timing.schedule import Timed

EVERY_PLACE = Diligence(tries=MOST_CANDIDATES)
GOOD_PLACES = Diligence(tries=3)
ENDS_ONLY = Diligence(tries=2, ends_only=True)

_ROOM = 4
"""For joint calendars. When that is used up, the solution is loaded afresh, which keeps only those that it needs."""
_CHAINING_IF_TINY = 0.25
_NO_TASKS = np.zeros(0, np.int32)
_IDLE = Annealing(np.zeros(0, NEIGHBOURHOOD), _NO_TASKS, _NO_TASKS, 0, 0.0, 0.0)


class LocalSearch:
    """Holds one solution, inserts tasks into it, and anneals it."""

    def __init__(
        self, data: ProblemData, costs: Costs, random: Generator | None = None, *, for_ties: bool = False
    ) -> None:
        self._data, self._costs, self._for_ties = data, costs, for_ties
        self._random = generator(0) if random is None else random
        self.price = 0.0
        """Of the solution at hand, kept up to date change by change."""

    def load(self, solution: Solution) -> Timed:
        timed = time_solution(self._data, solution, _ROOM)
        search = self._search = new_search(self._data, timed.schedule, self._costs, self._random)
        unplaced = timed.schedule.time_off.requests["is_leave"] & (solution.time_off[:, 0] >= NOT_GRANTED)
        search.tally["missing"] = len(self._data.tasks) - len(timed.solution.order) + unplaced.sum()
        self.price = perform(search, PRICE, timed.solution.order, EVERY_PLACE, _IDLE)
        self.price -= (
            self._costs.weights["wishes"][0]
            * timed.schedule.time_off.requests["worth"][~timed.schedule.time_off.requests["is_leave"]].sum()
        )
        return timed

    def insert(self, tasks: Sequence[int], diligence: Diligence = EVERY_PLACE) -> None:
        """They must be listed after their predecessors. One that can stand nowhere stays out."""
        numbers, horizon = np.array(tasks, np.int32), self._data.hours.horizon
        while len(numbers):
            schedule = self._search.schedule
            self.price += perform(self._search, INSERT, numbers, diligence, _IDLE)
            numbers = numbers[~schedule.nodes["placed"][numbers]]
            if schedule.calendars.usage["overflowed"][0]:
                horizon.room *= 2
            elif not len(numbers) or not look_further(self._data, schedule):
                return
            self.load(self.best())

    def tidy(self) -> None:
        """Of the held starts: the search leaves those that cost nothing where chance put them."""
        nodes = self._search.schedule.nodes
        held = np.flatnonzero(nodes["placed"] * nodes["hold"])
        held = held[np.argsort(nodes["key"][held], kind="stable")].astype(np.int32)
        self.price += perform(self._search, TIDY, np.append(held, held), EVERY_PLACE, _IDLE)

    def price_with(self, task: int, technician: int) -> float | None:
        """Moves a task to its best place in a crew with a technician. None if the plan cannot stand that."""
        change = perform(
            self._search, REINSERT, np.array([task], np.int32), EVERY_PLACE._replace(lead=technician), _IDLE
        )
        if change == REFUSED:
            return None
        self.price += change
        first = self._data.first_visit[task]
        return self.price if technician in self.resources[first : first + self._data.crew_size[task]] else None

    def start(self, solution: Solution, reheat: float) -> None:
        if len(self._costs.workloads):
            self._costs = with_levelling_period(self._costs, time_solution(self._data, solution))
        timed = self.load(solution)
        self._neighbourhoods, self._until_sorting = Neighbourhoods(self._data, timed.schedule, self._costs), 0
        self._cooling = cooling_for(self._costs, timed, reheat, for_ties=self._for_ties)

    def advance(self, moves: int, share: float) -> int:
        if self._neighbourhoods.is_empty:
            return 0
        search, tasks = self._search, _NO_TASKS
        if self._until_sorting <= 0:
            nodes = search.schedule.nodes[:-1]
            keys = np.where(nodes["placed"], nodes["key"], NEVER)
            self._orders = self._neighbourhoods.orders(keys, search.schedule.links["resource"], self._random)
            self._draws, self._until_sorting = self._neighbourhoods.draws(), self._neighbourhoods.moves_between_sorts
            tasks = np.argsort(keys, kind="stable").astype(np.int32)
        temperature, chaining = self._cooling.temperature(moves, share), _CHAINING_IF_TINY * self._data.is_tiny
        annealing = Annealing(self._neighbourhoods.table, self._draws, self._orders, moves, temperature, chaining)
        self.price += perform(search, ANNEAL, tasks, EVERY_PLACE, annealing)
        made = int(search.tally["tried"][0])
        self._until_sorting -= made
        if search.schedule.calendars.usage["overflowed"][0]:
            self._reload()
        return max(made, 1)

    @property
    def resources(self) -> Ints:
        """By visit, in the best solution."""
        return self._search.best.resources

    def best(self) -> Solution:
        return self._solution(*self._search.best)

    def current(self) -> Solution:
        schedule = self._search.schedule
        nodes, requests = schedule.nodes[:-1], schedule.time_off.requests
        keys, resources = np.where(nodes["placed"], nodes["key"], NEVER), schedule.links["resource"][: schedule.heads]
        return self._solution(
            keys,
            resources,
            nodes["mode"],
            nodes["hold"],
            nodes["called"],
            np.column_stack([requests["start"], requests["end"]]),
        )

    @staticmethod
    def _solution(
        keys: Floats, resources: Ints, modes: Ints, holds: Floats, called: Ints, time_off: Floats
    ) -> Solution:
        order = np.argsort(keys, kind="stable")[: np.count_nonzero(keys < NEVER)].astype(np.int32)
        return Solution(order, resources.copy(), modes.copy(), holds.copy(), called.astype(np.bool_), time_off.copy())

    def _reload(self) -> None:
        best, excess = self._search.best, self._search.tally["excess"][0]
        self.load(self.current())
        self._search = self._search._replace(best=best)
        self._search.tally["excess"] = excess
