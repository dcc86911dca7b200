"""Divides a search into phases, each with its method and its objective."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from wrenchtime.engine.kernels.randomness import Generator
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.results.scores import Scored
from wrenchtime.engine.rules import time_off
from wrenchtime.engine.search.budget import Searcher
from wrenchtime.engine.search.idealised import has_no_rules
from wrenchtime.engine.search.independent_routes.search import IndependentRoutesSearch, has_independent_routes
from wrenchtime.engine.search.local_search import LocalSearch
from wrenchtime.engine.search.makespan.job_shop.search import JobShopSearch, is_a_job_shop
from wrenchtime.engine.search.makespan.network import is_certain
from wrenchtime.engine.search.makespan.rcpsp.pools import pools_of
from wrenchtime.engine.search.makespan.rcpsp.search import RcpspSearch
from wrenchtime.engine.search.objective import OUTRANKS, Objective, usual_work
from wrenchtime.engine.search.state import Costs

Method = Callable[[ProblemData, Costs, Generator], Searcher]
SPECIALISATIONS: tuple[Method, ...] = (IndependentRoutesSearch, JobShopSearch, RcpspSearch)
"""For sites with no calendars or travel. They start from a solution that has every task."""

_TRAINING_REWARD = 0.2
_TIE_SEARCH: Method = partial(LocalSearch, for_ties=True)


class Phase(NamedTuple):
    method: Method
    objective: Objective
    share: float
    reheat: float = 1.0


def enough_moves(data: ProblemData) -> float:
    choices = len(data.modes) + len(data.derived(time_off.possible_requests)) + data.trains
    return 200 * (choices + 3) ** 3 if data.is_tiny else math.inf


def objective_of(data: ProblemData, name: str) -> Objective:
    return Objective.named("goals" if data.site.policy.goals else name)


def phases_for(data: ProblemData, name: str) -> list[Phase]:
    """Of the main search."""
    objective = objective_of(data, name)
    if objective.leads not in ("goals", "levelling"):
        return _for_one_lead(data, objective)
    # A good plan for the plain objective is the best place to start from.
    first = [
        each._replace(share=0.3 * each.share)
        for each in _for_one_lead(data, Objective.named("cost" if name == "levelling" else name))
    ]
    return [
        *first,
        Phase(LocalSearch, objective, 0.6),
        Phase(_TIE_SEARCH if objective.leads == "goals" else LocalSearch, objective, 0.1, 0.1),
    ]


def _for_one_lead(data: ProblemData, objective: Objective) -> list[Phase]:
    relaxed = objective._replace(is_relaxed=True)
    if data.trains and not data.is_tiny and objective.leads in ("cost", "makespan"):
        # A lesson gains nothing until the trainee qualifies, so one descent is paid to give them.
        return [
            Phase(LocalSearch, relaxed._replace(training=_TRAINING_REWARD), 0.8),
            Phase(LocalSearch, relaxed, 0.1, 0.1),
            Phase(LocalSearch, objective, 0.05, 0.3),
            Phase(_TIE_SEARCH, objective, 0.05, 0.3),
        ]
    if objective == Objective():
        is_special = not data.is_tiny and has_independent_routes(data)
        return [Phase(IndependentRoutesSearch if is_special else LocalSearch, relaxed, 1.0)]
    if objective.leads == "makespan" and not data.is_tiny and has_no_rules(data):
        method = JobShopSearch if is_a_job_shop(data) else RcpspSearch if pools_of(data) else None
        if method and is_certain(data):
            return [Phase(method, objective, 1.0)]
        if method:
            # They see only the means, so the general search has the last word.
            return [Phase(method, objective, 0.3), Phase(LocalSearch, objective, 0.7, 0.3)]
    if data.is_tiny:
        # The leading criterion is soon at its best, and the ties take longer.
        return [
            Phase(LocalSearch, relaxed, 0.3),
            Phase(LocalSearch, objective, 0.1),
            Phase(_TIE_SEARCH, objective, 0.6),
        ]
    return [
        Phase(LocalSearch, relaxed, 0.6),
        Phase(LocalSearch, objective, 0.2, 0.3),
        Phase(_TIE_SEARCH, objective, 0.2, 0.3),
    ]


def side_objectives(objective: Objective, best: Scored) -> list[Objective]:
    """Those that give up a little of the objective for a criterion on which the best plan could do better."""
    data, sides = best.timed.data, [Objective()]
    work, weight = usual_work(data) + 1, float(data.weights.mean()) or 1.0
    if best.robustness < 1 and not objective.risk:
        sides.append(Objective.named("robustness") if data.is_tiny else Objective(risk=3 * work, is_relaxed=True))
    if best.load_deviation > 0:
        sides.append(Objective(balance=0.3 * weight / work))
    if data.situation.held:
        sides.append(objective._replace(reassigning=OUTRANKS * work * weight))
    if best.wants.wages:
        sides += [Objective("makespan"), Objective("labour_cost"), Objective(wages=weight)]
    if data.trains:
        sides.append(Objective("training_time"))
    return [side for side in sides if side != objective]
