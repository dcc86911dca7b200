"""An objective and its ties, as the prices by which a search steers. The plans that it finds are ranked exactly."""

import math
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.goals import CRITERIA
from wrenchtime.engine.kernels.lanes import LEAST, LIKELY, MOST
from wrenchtime.engine.kernels.records import Ints, Records, records
from wrenchtime.engine.problem.arrays import NO_DUE, NO_PIN
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.rules import disturbance, levelling, time_off
from wrenchtime.engine.search.state import GOAL, RATES, TERMS, WEIGHTS, WORKLOAD, Costs
from wrenchtime.engine.timing.schedule import Timed, empty_schedule

# The ties, each small beside the one before it.
_MOVED = 1e-2
_CORRECTIVE_FINISH = 1e-5
_MAKESPAN = 1e-6
_TRAINING = 5e-8
_WAGES = 1e-8
_FINISH = 1e-8
_MINUTE_OF_WORK = 1e-9
"""It keeps needless members and journeys out of a plan."""

_WISH = 0.05
_BESIDE_WISHES = 1e-5
"""The share of their prices that all other ties and surcharges keep while a wish is open, since it outranks them."""
_LEVELLING = 1e-7
GOALS_HEAT = 0.3
"""The fall in the logarithm of the desirability that is as much as delaying a usual task."""
OUTRANKS = 1e3
"""How much dearer a minute of a leading criterion is than a minute's delay to every task."""
_HASTE_FOR_MAKESPAN = 0.5
"""A makespan alone does not show which of two plans is nearer a shorter one. The mean finish does."""
_DELAY_OVER_NIGHTS, _GAIN_OVER_NIGHTS = 0.45, 0.85
"""The share of the time off shift that a slope is taken to span, if work is delayed or brought forward."""


class Objective(NamedTuple):
    """How much a search cares for each criterion, beside the cost."""

    leads: str = "cost"
    """A criterion that outranks the cost, or "goals", or "levelling", which comes straight after it."""
    risk: float = 0.0
    """The minutes late that are as bad as being possibly late."""
    balance: float = 0.0
    """The price of each squared minute of a technician's load."""
    reassigning: float = 0.0
    """Added to the site's price for it."""
    wages: float = 0.0
    """The price of a minute at the usual wage."""
    training: float = 0.0
    """The reward for a minute of training, as a share of the price of a minute's delay."""
    is_relaxed: bool = False
    """Whether it drops the ties that are slow to keep up, and adds prices that only guide the search."""

    @classmethod
    def named(cls, name: str) -> "Objective":
        return cls(risk=1e7) if name == "robustness" else cls(leads=name)


def usual_work(data: ProblemData) -> float:
    return float(data.durations[:, LIKELY].sum()) / max(len(data.modes), 1) or 1.0


def _usual_wage(data: ProblemData) -> float:
    return float(data.wages.sum()) / max(len(data.names), 1)


def _lead(data: ProblemData) -> float:
    """The price of a minute of a leading criterion."""
    schedule = data.derived(empty_schedule)
    others = schedule.downtime.assets["cost"].sum() + schedule.on_call.people["cost"].max(initial=0)
    return OUTRANKS * float(data.weights.sum() + others + data.site.policy.reassign_cost + 1)


def costs_of(data: ProblemData, objective: Objective, current: Timed) -> Costs:
    """`current` is the plan that people have."""
    leads, lead, work = objective.leads, _lead(data), usual_work(data)
    soft = 1.0 if all(each.is_leave for each in data.derived(time_off.possible_requests)) else _BESIDE_WISHES
    ties, room = (0.0, 0.0) if leads == "levelling" else (1.0, soft)
    terms = _terms(data, objective, soft, ties)
    keepers = _price_disturbance(data, terms, current, objective.reassigning, soft, room * _MOVED)
    if leads == "makespan" and objective.is_relaxed:
        terms["haste"] += _HASTE_FOR_MAKESPAN * lead / max(len(terms), 1)
    terms["pin"] = (data.pins < NO_PIN) * (lead + OUTRANKS * (lead * (leads != "cost") + float(terms["risk"].sum())))

    wages = (lead if leads == "labour_cost" else objective.wages + ties * _WAGES) / (_usual_wage(data) or math.inf)
    training = lead if leads == "training_time" else ties * _TRAINING
    training += objective.training * (lead if leads == "makespan" else data.weights.sum() / max(len(data.tasks), 1))
    rates = np.zeros(len(data.names), RATES)
    time_values = np.array([data.situation.time_values.get(name, 0.0) for name in data.names], np.float64)
    rates["minute"], rates["wage"] = room * time_values + wages * data.wages + ties * _MINUTE_OF_WORK, data.wages
    rates["trainee_minute"] = wages * data.wages - training
    off_shift = np.array([min(data.hours.period / (each.bit_count() or 1), 5.0) - 1 for each in data.hours.minutes])
    rates["delay"], rates["gain"] = 1 + _DELAY_OVER_NIGHTS * off_shift, 1 + _GAIN_OVER_NIGHTS * off_shift

    weights, goals = np.zeros(1, WEIGHTS), data.site.policy.goals if leads == "goals" else {}
    weights["makespan"] = lead if leads == "makespan" else ties * _MAKESPAN * (not objective.is_relaxed)
    weights["balance"], weights["wishes"] = objective.balance, _WISH
    weights["levelling"], weights["goals"] = (
        (leads == "levelling") * _LEVELLING,
        bool(goals) * lead * work / GOALS_HEAT,
    )
    weights["reassign_cost"], weights["all_weights"], weights["usual_work"] = (
        data.site.policy.reassign_cost,
        data.weights.sum() or 1.0,
        work,
    )
    promises = time_off.worth_of_promises(data.site, data.situation)
    weights["promised_worth"] = sum(promises)
    weights["promised"] = len(promises) + sum(not each.is_possible for each in data.derived(time_off.requests_of))
    weights["slack"] = (
        (weights["makespan"] + 4 * objective.balance * work) * work
        + weights["goals"]
        + weights["levelling"] * 100 * work
    )
    weights["sums_matter"] = weights["slack"] > 0
    weights["has_totals"] = weights["sums_matter"] | terms["stops"].any()
    weights["open_minutes"], workloads = 1.0, _workloads(data, leads == "levelling" or "levelling_index" in goals)
    terms["is_special"] = (terms["pin"] > 0) | (terms["risk"] > 0) | (terms["moving"] > 0)
    total = sum(goal.weight for goal in goals.values())
    rows = [(goal.target, goal.limit, goal.weight / total, CRITERIA.index(name)) for name, goal in goals.items()]
    return Costs(terms, keepers, rates, weights, np.array(rows, GOAL), *workloads)


def _terms(data: ProblemData, objective: Objective, soft: float, ties: float) -> Records:
    terms, situation, tasks = records(len(data.tasks), TERMS), data.situation, data.arrays.tasks
    terms["due"] = data.dues
    terms["due"][:, :LIKELY] = data.dues[:, MOST::-1]
    terms["lateness"] = terms["weight"] = data.weights
    terms["haste"] = (
        (soft * situation.urgency + ties * math.sqrt(soft) * _CORRECTIVE_FINISH) * data.weights * data.corrective
    )
    terms["haste"] += ties * (soft * situation.haste + _FINISH)
    terms["risk"], terms["latest"] = objective.risk * data.weights * (data.dues[:, LEAST] < NO_DUE / 2), NO_DUE
    terms["is_coupled"] = (tasks["visit_end"] > tasks["first_visit"] + 1) | (
        tasks["successor_end"] > tasks["first_successor"]
    )
    terms["stops"] = data.derived(empty_schedule).downtime.tasks["cost"] > 0
    return terms


def _price_disturbance(
    data: ProblemData, terms: Records, current: Timed, extra: float, share: float, tie: float
) -> Ints:
    """Returns the keepers that the terms point into."""
    known = data.derived(disturbance.Disturbance)
    if not known.is_running and not known.holders:
        return np.zeros(0, np.int32)
    placed = current.nodes["placed"][:-1] & known.is_running
    terms["settled"], terms["tolerance"] = known.starts(current), known.tolerances
    terms["moving"] = np.where(placed | known.is_told, share * known.start_prices + tie, 0.0)
    terms["is_held"][list(known.holders)] = True
    terms["changing"] = (
        terms["is_held"] * (data.site.policy.reassign_cost + extra) + share * known.crew_prices + tie * placed
    )
    tasks, keepers = known.keepers(current)
    edges = np.searchsorted(tasks, np.arange(len(terms) + 1))
    terms["first_keeper"], terms["keeper_end"] = edges[:-1], edges[1:]
    return keepers.astype(np.int32)


def _workloads(data: ProblemData, are_levelled: bool) -> tuple[Records, Ints]:
    kinds: dict[object, int] = {}
    rows, edges = [], [0]
    for place, mode in enumerate(data.modes if are_levelled else ()):
        underway = data.situation.underway.get(mode.task.id)
        crew = data.requirement_of(place).size if underway is None else len(underway)
        rows += [(kinds.setdefault(kind, len(kinds)), amount) for kind, amount in levelling.demands_of(mode, crew)]
        edges.append(len(rows))
    return np.array(rows, WORKLOAD), np.array(edges, np.int32)


def with_levelling_period(costs: Costs, start: Timed) -> Costs:
    """Workload is levelled over the period that the plan at hand spans, and nothing is held back past its end."""
    terms, weights, until = costs.terms.copy(), costs.weights.copy(), levelling.levelled_until(start)
    terms["latest"], terms["is_special"] = until, True
    weights["open_minutes"] = levelling.open_minutes(start, until) or 1.0
    return costs._replace(terms=terms, weights=weights)
