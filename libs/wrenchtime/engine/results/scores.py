"""How lateness, robustness, load and disturbance are scored, from a plan's exact times."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.goals import Goal
from wrenchtime.engine.kernels.lanes import HIGH, LEAST, LIKELY, LOW, MOST, means
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.arrays import EPSILON, NOBODY
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.rules import disturbance, downtime, levelling, on_call, time_off
from wrenchtime.engine.timing.schedule import Timed


class Wants(NamedTuple):
    """What a site cares for beside its objective."""

    goals: dict[str, Goal]
    wages: bool
    wishes: bool


def wants_of(data: ProblemData) -> Wants:
    return Wants(
        data.site.policy.goals,
        bool(data.wages.any()),
        not all(each.is_leave for each in data.derived(time_off.possible_requests)),
    )


class Scored(NamedTuple):
    """A solution and what it comes to. Arrays of tasks are in the solution's order."""

    timed: Timed
    on_time: Floats
    late_by: Floats
    pin_delay: Floats
    weighted_tardiness: Floats
    makespan: Floats
    cost: float
    robustness: float
    late_tasks: int
    load_deviation: float
    reassigned: int
    surcharge: float
    """The prices of a running day, which rank plans but are no part of their cost."""
    moved: int
    """On a running day, the tasks that have another crew or start than in the current plan."""
    corrective_finishes: float
    finishes: float
    room: float
    """The part of the surcharge that keeps room for breakdowns."""
    downtime: float
    labour_cost: float
    training_time: float
    time_off: float
    unplaced_leave: int
    levelling_index: Callable[[], float]
    """Worked out when it is first asked for."""
    wants: Wants

    def value_of(self, criterion: str) -> float:
        """A score by its name. A fuzzy one counts by its mean."""
        value = getattr(self, criterion)
        return float(value() if callable(value) else value.mean() if isinstance(value, np.ndarray) else value)


def score(timed: Timed, current: Timed | None = None) -> Scored:
    """`current` is the plan that people have, against which moves are counted."""
    data, order, known = timed.data, timed.solution.order, timed.data.derived(disturbance.Disturbance)
    weight, due, finish = data.weights[order], data.dues[order], timed.finish[order]
    corners, mean_finish = finish[:, :LIKELY], means(finish)
    tardiness, on_time = weight @ np.maximum(corners - due[:, MOST::-1], 0), necessity(corners, due)
    late_by, reassigned = _beyond(finish[:, LIKELY], due[:, LIKELY]), int(np.count_nonzero(known.reassigned(timed)))
    corrective_finishes = float((weight * data.corrective[order]) @ mean_finish)
    unsteadiness, moved = known.surcharge(timed, current) if current and known.is_running else (0.0, 0)
    (in_crews, as_trainees, training_time), finishes = _loads(timed), float(mean_finish.sum())
    time_values = [data.situation.time_values.get(name, 0.0) for name in data.names]
    room, loads = data.situation.haste * finishes + float(in_crews @ time_values), in_crews + as_trainees
    (granted, unplaced_leave), (minutes_down, stopping) = _time_off(timed), downtime.totals_of(timed)
    return Scored(
        timed=timed,
        on_time=on_time,
        late_by=late_by,
        pin_delay=means(_beyond(timed.start[order, :LIKELY], data.pins[order, None])),
        weighted_tardiness=tardiness,
        makespan=np.array([corner.max(initial=0) for corner in corners.T]),
        cost=float(tardiness.sum()) / 4
        + data.site.policy.reassign_cost * reassigned
        + stopping
        + on_call.total_cost(timed),
        robustness=float(weight @ on_time / weight.sum()) if weight.sum() else 1.0,
        late_tasks=int(np.count_nonzero(late_by)),
        load_deviation=float(loads.std()) if data.names else 0.0,
        reassigned=reassigned,
        surcharge=unsteadiness + data.situation.urgency * corrective_finishes + room,
        moved=moved,
        corrective_finishes=corrective_finishes,
        finishes=finishes,
        room=room,
        downtime=minutes_down,
        labour_cost=float(data.wages @ loads),
        training_time=training_time,
        time_off=granted,
        unplaced_leave=unplaced_leave,
        levelling_index=cache(partial(levelling.levelling_index, timed)),
        wants=data.derived(wants_of),
    )


def necessity(finish: Floats, due: Floats) -> Floats:
    """How sure each task is to be on time: one less the possibility that it is late."""
    overlap = finish[:, MOST] - due[:, LEAST]
    slopes = (finish[:, MOST] - finish[:, HIGH]) + (due[:, LOW] - due[:, LEAST])
    possibility = np.minimum(overlap / np.maximum(slopes, EPSILON), 1)
    return np.where(overlap <= EPSILON, 1.0, 1 - possibility)


def _beyond(times: Floats, limits: Floats) -> Floats:
    return np.where(times > limits + EPSILON, times - limits, 0.0)


def _loads(timed: Timed) -> tuple[Floats, Floats, float]:
    """Each technician's working minutes in crews and as a trainee, and the trainees' minutes on tasks."""
    data, resources = timed.data, timed.solution.resources
    visits = np.flatnonzero((resources != NOBODY) & (resources < len(data.names)))
    worked, learns = (
        timed.schedule.visits["worked"][visits],
        visits == data.arrays.tasks["relief_end"][data.task_of_visit[visits]],
    )
    minutes = worked + timed.travel[visits]
    in_crews, as_trainees = (
        np.bincount(resources[visits], minutes * each, len(data.names)).astype(np.float64) for each in (~learns, learns)
    )
    return in_crews, as_trainees, float(worked @ learns)


def _time_off(timed: Timed) -> tuple[float, int]:
    """The score, and how much leave is not placed though its dates have room for it."""
    data, placed = timed.data, timed.schedule.time_off.requests
    promises = time_off.worth_of_promises(data.site, data.situation) if data.situation.promised else []
    if not (count := len(data.derived(time_off.requests_of)) + len(promises)):
        return 1.0, 0
    return float(placed["worth"].sum() + sum(promises)) / count, int(
        np.count_nonzero(placed["is_leave"] & (placed["worth"] == 0))
    )
