"""How lateness, robustness, load and disturbance are scored, from a plan's exact times."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.domain.goals import Goal
from wrenchtime.engine.arrays import EPSILON, NOBODY, Draft, Floats
from wrenchtime.engine.corners import HIGH, LEAST, LOW, MOST
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.levelling import levelling_index
from wrenchtime.engine.time_off import worth_of_promises
from wrenchtime.engine.timing import LIKELY, Times, exact_times, means


class Wants(NamedTuple):
    """What a site cares for beside its objective."""

    goals: dict[str, Goal]
    wages: bool
    wishes: bool


def wants_of(layout: Layout) -> Wants:
    return Wants(layout.site.policy.goals, bool(layout.wages.any()), not all(each.is_leave for each in layout.time_off))


class Scored(NamedTuple):
    """A draft and what it comes to. Arrays of tasks are in the draft's order."""

    draft: Draft
    times: Times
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


def score_draft(layout: Layout, draft: Draft, current: Scored | None = None, times: Times | None = None) -> Scored:
    """`current` is the plan that people have, against which moves are counted. `times` are the draft's, if known."""
    times, order = times or exact_times(layout, draft), draft.order
    weight, due, pin, corrective = (layout.model.tasks[name][order] for name in ("weight", "due", "pin", "corrective"))
    finish = times.finish[order]
    corners = finish[:, :LIKELY]
    tardiness = weight @ np.maximum(corners - due, 0)
    on_time = necessity(corners, due[:, ::-1])
    late_by = _beyond(finish[:, LIKELY], means(due))
    reassigned = _count_reassigned(layout, draft)
    mean_finish = means(corners)
    corrective_finishes = float((weight * corrective) @ mean_finish)
    unsteadiness, moved = _disturbance(layout, draft, times, current) if current and layout.running else (0.0, 0)
    (in_crews, as_trainees, training_time), finishes = _loads(layout, draft, times), float(mean_finish.sum())
    room = layout.situation.haste * finishes + float(layout.time_values @ in_crews)
    loads, (time_off, unplaced_leave) = in_crews + as_trainees, _time_off(layout, draft)
    return Scored(
        draft=draft,
        times=times,
        on_time=on_time,
        late_by=late_by,
        pin_delay=means(_beyond(times.start[order, :LIKELY], pin[:, None])),
        weighted_tardiness=tardiness,
        makespan=np.array([corner.max(initial=0) for corner in corners.T]),
        cost=float(tardiness.sum()) / 4 + layout.site.policy.reassign_cost * reassigned,
        robustness=float(weight @ on_time / weight.sum()) if weight.sum() else 1.0,
        late_tasks=int(np.count_nonzero(late_by)),
        load_deviation=float(loads.std()) if layout.names else 0.0,
        reassigned=reassigned,
        surcharge=unsteadiness + layout.situation.urgency * corrective_finishes + room,
        moved=moved,
        corrective_finishes=corrective_finishes,
        finishes=finishes,
        room=room,
        labour_cost=float(layout.wages @ loads),
        training_time=training_time,
        time_off=time_off,
        unplaced_leave=unplaced_leave,
        levelling_index=cache(partial(levelling_index, layout, draft, times)),
        wants=layout.derived(wants_of),
    )


def necessity(finish: Floats, due: Floats) -> Floats:
    """How sure each task is to be on time: one less the possibility that it is late."""
    overlap = finish[:, MOST] - due[:, LEAST]
    slopes = (finish[:, MOST] - finish[:, HIGH]) + (due[:, LOW] - due[:, LEAST])
    possibility = np.minimum(overlap / np.maximum(slopes, EPSILON), 1)
    return np.where(overlap <= EPSILON, 1.0, 1 - possibility)


def _beyond(times: Floats, limits: Floats) -> Floats:
    return np.where(times > limits + EPSILON, times - limits, 0.0)


def _loads(layout: Layout, draft: Draft, times: Times) -> tuple[Floats, Floats | float, float]:
    """Each technician's working minutes in crews and as a trainee, and the trainees' minutes on tasks."""

    def by_technician(minutes: Floats) -> Floats:
        loads = np.bincount(np.maximum(draft.holders, 0), minutes, minlength=len(layout.names))
        return np.asarray(loads[: len(layout.names)], np.float64)

    # A task that is left out has no working time, so whoever its slots name is given none.
    work = means(times.work)[layout.task_of_slot]
    if times.sheet is None:
        return by_technician(work), 0.0, 0.0
    work *= draft.holders != NOBODY
    minutes, trainee = work + times.sheet.seats["travel"][: len(work)], layout.derived(_is_for_a_trainee)
    return by_technician(minutes * ~trainee), by_technician(minutes * trainee), float(work @ trainee)


def _is_for_a_trainee(layout: Layout) -> NDArray[np.bool_]:
    """By slot."""
    slots = np.zeros(layout.first_slot[-1], np.bool_)
    slots[layout.model.tasks["crew_end"][: None if layout.trainee_slots else 0]] = True
    return slots


def _time_off(layout: Layout, draft: Draft) -> tuple[float, int]:
    """The score, and how much leave is not placed though its dates have room for it."""
    if not layout.requests and not layout.situation.promised:
        return 1.0, 0
    placed = draft.decisions.time_off.tolist() if draft.decisions else []
    worths = [(request.worth(span), request.is_leave) for request, span in zip(layout.time_off, placed, strict=True)]
    promises = worth_of_promises(layout.site, layout.situation)
    score = (sum(worth for worth, _ in worths) + sum(promises)) / (len(layout.requests) + len(promises))
    return score, sum(is_leave and not worth for worth, is_leave in worths)


def _count_reassigned(layout: Layout, draft: Draft) -> int:
    if not layout.situation.held:
        return 0
    tasks, (slots, holders) = layout.model.tasks, layout.held_slots
    kept = np.bincount(layout.task_of_slot[slots[draft.holders[slots] == holders]], minlength=len(tasks))
    return int(np.count_nonzero((kept < tasks["held_end"] - tasks["first_held"])[draft.order]))


def _disturbance(layout: Layout, draft: Draft, times: Times, current: Scored) -> tuple[float, int]:
    """The price of the starts that moved, and how many tasks moved or changed hands."""
    tolerance, price = layout.steadiness
    in_both = np.bincount(np.concatenate([draft.order, current.draft.order]), minlength=len(layout.tasks)) == 2
    moved = in_both & (np.abs(times.start[:, LIKELY] - current.times.start[:, LIKELY]) > tolerance + EPSILON)
    changed_hands = np.zeros_like(moved)
    changed_hands[
        layout.task_of_slot[(draft.holders != current.draft.holders) & ~layout.derived(_is_for_a_trainee)]
    ] = True
    return float(price @ moved), int(np.count_nonzero(moved | (in_both & changed_hands)))
