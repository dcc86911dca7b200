"""All that one thread's search keeps beside its schedule."""

import math
from typing import NamedTuple

import numpy as np

from wrenchtime.engine.kernels.randomness import Generator
from wrenchtime.engine.kernels.records import Floats, Ints, Records, record, records
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.timing.schedule import NODE, VISIT, Schedule

REFUSED = math.inf
"""The change in price by a move that cannot be made, or is given up."""
KEY_GAP = 1e-5
"""Puts a key just before or after another. A hundred fit between two tasks of one route."""
MOST_MOVED = 128
MOST_CANDIDATES = 32

TERMS = record(
    ["due"],  # falling, so that each corner of a finish meets the opposite one
    lateness="f8",  # for each minute late
    haste="f8",  # for each minute until the finish
    changing="f8",  # for taking it from any of its keepers
    first_keeper="i4",
    keeper_end="i4",
    is_held="?",  # whether that counts as reassigning it
    is_special="?",  # whether any of the rest has a price
    is_coupled="?",  # whether it may hold up more than one route
    stops="?",
    risk="f8",  # for being possibly late
    pin="f8",  # for each minute after a pinned start
    settled="f8",  # the start that people know
    tolerance="f8",
    moving="f8",  # for a start further than the tolerance from that
    weight="f8",
    latest="f8",  # for work that may be held back and has no due date
)
"""By task."""
RATES = record(minute="f8", trainee_minute="f8", wage="f8", delay="f8", gain="f8")
"""By technician: the prices of their time, and how many minutes on the wall a working minute lost or won counts for."""
WEIGHTS = record(
    makespan="f8",
    balance="f8",  # for each squared minute by which a load strays from the mean
    wishes="f8",
    levelling="f8",  # for each minute and squared unit of workload
    goals="f8",  # for each unit by which the logarithm of the desirability falls
    slack="f8",  # what a move may hope to gain on these, beyond what its tasks show
    reassign_cost="f8",
    all_weights="f8",
    usual_work="f8",
    open_minutes="f8",
    promised_worth="f8",
    promised="f8",
    sums_matter="?",
    has_totals="?",
)
GOAL = record(target="f8", limit="f8", share="f8", criterion="i8")
WORKLOAD = record(kind="i4", amount="i4")


class Costs(NamedTuple):
    """An objective and its ties, as the prices that make it one number."""

    terms: Records
    keepers: Ints
    rates: Records
    weights: Records
    goals: Records
    workloads: Records
    first_workload: Ints
    """By mode, and one more for the end."""


SLOPE = record(["whole", "elsewhere"])
"""By visit: what a working minute's delay adds to the price of the plan, and the part of that on other routes."""
MARK = record(credit="f8", queued="?", moved="?")
"""By task. `credit` is what is expected of a move's price for this task and those after it."""
QUEUED = record(key="f8", task="i8")
RELINKED = record(visit="i4", before="i4", was_linked="?")
CANDIDATE = record(estimate="f8", key="f8", mode="i4", lead="i4")
ACCOUNT = record(
    ["finish"],
    late="f8",
    risk="f8",
    tardiness="f8",
    charges="f8",
    reassigned="f8",
    start="f8",
    end="f8",
    mode="i4",
    calendar="i4",
)
"""By task: what the totals hold of it."""
LOAD = record(minutes="f8", training="f8", person="i8")
TOTALS = record(
    ["makespan"],
    price="f8",
    tardiness="f8",
    charges="f8",
    risk="f8",
    late="f8",
    reassigned="f8",
    labour="f8",
    training="f8",
    squares="f8",  # the integral of the squared workload
)
TALLY = record(
    change="f8",  # in price, by the move at hand
    excess="f8",  # how much dearer the plan is than the best one found
    moment="f8",  # when the crew that is being chosen could start
    missing="i8",  # tasks and leave that are not placed
    fewest_missing="i8",
    stamp="i8",
    choice="i8",
    effort="i8",
    tried="i8",
    nodes="i8",  # the lengths of the lists
    visits="i8",
    links="i8",
    accounted="i8",
    moved="i8",
    queued="i8",
    timed="i8",
    given="i8",
)


class UndoLog(NamedTuple):
    tasks: Ints
    nodes: Records
    visits: Records
    levels: Floats
    links: Records


class Best(NamedTuple):
    keys: Floats
    """NEVER for a task that is left out."""
    resources: Ints
    modes: Ints
    holds: Floats
    called: Ints
    time_off: Floats


class Search(NamedTuple):
    schedule: Schedule
    costs: Costs
    random: Generator
    tally: Records
    log: UndoLog
    marks: Records
    heap: Records
    moved: Ints
    timed: Ints
    """The tasks that the move at hand has timed, in turn."""
    slopes: Records
    given: Ints
    """The people who are first asked to join the crew that is being chosen."""
    chosen: Ints
    """By technician, the last choice of a crew in which they were looked at."""
    candidates: Records
    picked: Ints
    """Room for a move's list of tasks or visits."""
    totals: Records
    accounts: Records
    visit_loads: Records
    loads: Floats
    """By technician, and then by kind of workload."""
    best: Best


def new_search(data: ProblemData, schedule: Schedule, costs: Costs, random: Generator) -> Search:
    count, visits, people = len(data.tasks), schedule.heads, len(data.names)
    # A move that would retime the whole plan several times over is given up.
    nodes, logged = 3 * count + 1024, 3 * visits + 4096
    levels = np.empty((logged, schedule.levels.shape[1]))
    log = UndoLog(
        np.empty(nodes, np.int32),
        records(nodes, NODE, zeroed=False),
        records(logged, VISIT, zeroed=False),
        levels,
        np.empty(logged, RELINKED),
    )
    modes, called = np.zeros((2, count), np.int32)
    best = Best(
        np.zeros(count),
        np.zeros(visits, np.int32),
        modes,
        np.zeros(count),
        called,
        np.zeros((len(schedule.time_off.requests), 2)),
    )
    accounted = bool(costs.weights["sums_matter"][0])
    return Search(
        schedule=schedule,
        costs=costs,
        random=random,
        tally=np.zeros(1, TALLY),
        log=log,
        marks=np.zeros(count + 1, MARK),
        heap=np.zeros(count + 2, QUEUED),
        moved=np.zeros(count + 1, np.int32),
        timed=np.zeros(count + 1, np.int32),
        slopes=records(visits + data.resources, SLOPE),
        given=np.zeros(3 * people + 4, np.int32),
        chosen=np.zeros(people, np.int64),
        candidates=np.zeros(MOST_CANDIDATES + 1, CANDIDATE),
        picked=np.zeros(MOST_MOVED, np.int32),
        totals=records(1, TOTALS),
        accounts=records(count * accounted, ACCOUNT),
        visit_loads=np.zeros(visits * accounted, LOAD),
        loads=np.zeros(people + int(costs.workloads["kind"].max(initial=-1)) + 1),
        best=best,
    )
