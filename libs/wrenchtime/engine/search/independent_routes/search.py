"""Independent routes as Python uses them."""

import numpy as np

from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.randomness import Generator
from wrenchtime.engine.kernels.records import records
from wrenchtime.engine.problem.arrays import UNABLE, Solution
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.rules import disturbance
from wrenchtime.engine.search.cooling import cooling_for
from wrenchtime.engine.search.idealised import has_no_rules
from wrenchtime.engine.search.independent_routes.exchanges import ENTRY, PACE, Routes, anneal
from wrenchtime.engine.search.neighbourhoods import Neighbourhoods
from wrenchtime.engine.search.pairing import Annealing
from wrenchtime.engine.search.state import Costs
from wrenchtime.engine.timing.exact import time_solution
from wrenchtime.engine.timing.schedule import empty_schedule


def has_independent_routes(data: ProblemData) -> bool:
    """Whether each task takes one technician and nothing else, and only its finish has a price."""
    tasks, known = data.arrays.tasks, data.derived(disturbance.Disturbance)
    are_lone = (tasks["visit_end"] == tasks["first_visit"] + 1) & (tasks["crew_end"] == tasks["visit_end"])
    has_prices = (
        known.is_running
        or known.holders
        or data.situation.time_values
        or data.derived(empty_schedule).downtime.tasks["cost"].any()
    )
    return bool(are_lone.all()) and not any(data.predecessors) and not has_prices and has_no_rules(data)


class IndependentRoutesSearch:
    def __init__(self, data: ProblemData, costs: Costs, random: Generator) -> None:
        self._data, self._costs, self._random = data, costs, random

    def start(self, solution: Solution, reheat: float) -> None:
        data, count, timed = self._data, len(self._data.tasks), time_solution(self._data, solution)
        schedule, self._first = timed.schedule, solution
        entries, eligibility = records(len(schedule.links), ENTRY)[: count + len(data.names)], data.arrays.eligibility
        for name, given in (("previous", "previous"), ("next", "next"), ("person", "resource")):
            entries[name] = schedule.links[given][: len(entries)]
        for name in ("due", "lateness", "haste"):
            entries[name][:count] = self._costs.terms[name]
        entries["release"][:count], entries["duration"][:count] = data.releases, data.durations
        entries["requirement"][:count] = data.arrays.modes["requirement"]
        paces = records(eligibility.size, PACE).reshape(eligibility.shape)
        is_able = (eligibility["role"] != UNABLE) & (
            eligibility["meets"]
            == np.left_shift(1, np.diff(data.arrays.requirements[["first_need", "need_end"]].tolist())) - 1
        )
        paces["value"] = schedule.estimates["value"][eligibility["pace"]] * is_able[..., None]
        self._routes = Routes(entries, count, paces, entries["next"].copy(), np.zeros(2), self._random)
        self._neighbourhoods, self._until_sorting = Neighbourhoods(data, schedule, self._costs), 0
        self._cooling = cooling_for(self._costs, timed, reheat, for_ties=False)
        self._annealing = Annealing(
            self._neighbourhoods.table, self._neighbourhoods.draws(), solution.order, 0, 0.0, 0.0
        )
        self.price = anneal(self._routes, self._annealing)

    def advance(self, moves: int, share: float) -> int:
        if self._until_sorting <= 0:
            entries = self._routes.entries[: self._routes.heads]
            middles = (entries["finish"][:, LIKELY] + entries["ready"][:, LIKELY]) / 2
            self._annealing = self._annealing._replace(
                orders=self._neighbourhoods.orders(middles, entries["person"], self._random)
            )
            self._until_sorting = 2 * self._neighbourhoods.moves_between_sorts
        self._until_sorting -= moves
        self.price += anneal(
            self._routes, self._annealing._replace(moves=moves, temperature=self._cooling.temperature(moves, share))
        )
        return moves

    def best(self) -> Solution:
        return self.current() if self._routes.tally[0] < 0 else self._solution(self._routes.best_next.tolist())

    def current(self) -> Solution:
        return self._solution(self._routes.entries["next"].tolist())

    def _solution(self, following: list[int]) -> Solution:
        routes, order, people = self._routes, [], []
        for person, task in enumerate(following[routes.heads :]):
            while task < routes.heads:
                order.append(task)
                people.append(person)
                task = following[task]
        resources = np.zeros(len(order), np.int32)
        resources[order] = people
        return self._first._replace(order=np.array(order, np.int32), resources=resources)
