"""Clears the way for pinned starts in a plan that was made before they were pinned, or before a delay."""

from collections.abc import Iterator

import numpy as np

from wrenchtime.engine.kernels.lanes import MOST
from wrenchtime.engine.problem.arrays import EPSILON, NO_PIN, NOBODY, Solution
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.timing.exact import time_solution
from wrenchtime.engine.timing.schedule import Timed


def honour_pins(timed: Timed) -> Timed:
    """Moves behind each pinned task, the earliest pin first, whatever could overrun its start in any corner."""
    data, order = timed.data, timed.solution.order
    stays = set(data.underway)
    for task in sorted(order[data.pins[order] < NO_PIN].tolist(), key=data.pins.__getitem__):
        stays |= with_ancestors(data, [task])
        trial = timed
        while (
            trial.start[task, MOST] > data.pins[task] + EPSILON
            and (blocker := _blocker(trial, task, stays)) is not None
        ):
            trial = time_solution(data, _deferred(data, trial.solution, blocker, task))
            if not trial.nodes["placed"][task]:
                break
            # A start that the calendar holds back gains nothing from it, and the work before it may stay.
            if np.any(trial.start[task] < timed.start[task] - EPSILON):
                timed = trial
    return timed


def with_ancestors(data: ProblemData, tasks: list[int]) -> set[int]:
    """Some tasks and all that they wait for through `after`."""
    found, unseen = set(tasks), list(tasks)
    while unseen:
        new = set(data.predecessors[unseen.pop()]) - found
        found |= new
        unseen += new
    return found


def _blocker(timed: Timed, pinned: int, stays: set[int]) -> int | None:
    """A task that may move, and that holds up the pinned one, itself or through tasks that must stay ahead."""
    unseen, seen = [pinned], {pinned}
    while unseen:
        for other in _holding_up(timed, unseen.pop()):
            if other not in stays:
                return other
            if other not in seen:
                seen.add(other)
                unseen.append(other)
    return None


def _holding_up(timed: Timed, task: int) -> Iterator[int]:
    """Those just before a task that, in some lane, end too late for it to start any sooner."""
    data, links, visits = timed.data, timed.schedule.links, timed.schedule.visits
    released = np.maximum(data.releases[task], data.arrays.tasks["not_before"][task])
    late, ready = timed.nodes["start"][task] > released + EPSILON, timed.nodes["ready"][task]
    for visit in range(*data.first_visit[task : task + 2]):
        resource, before = links["resource"][visit], links["previous"][visit]
        if resource != NOBODY and before < timed.schedule.heads:
            is_person = resource < len(data.names)
            arrival = visits["ends"][before] + visits["travel"][visit]
            binds = (
                arrival
                >= (visits["floor"][visit] if is_person else np.maximum(ready, released + 2 * EPSILON)) - EPSILON
            )
            if np.any(late & binds) or (is_person and timed.nodes["team_hold"][task]):
                yield int(links["task"][before])
    for other in data.predecessors[task]:
        if np.any(late & (timed.nodes["finish"][other] >= ready) & (ready > released + EPSILON)):
            yield other


def _deferred(data: ProblemData, solution: Solution, blocker: int, pinned: int) -> Solution:
    """With a task, and those that wait for it, just behind the pinned one."""
    order: list[int] = solution.order.tolist()
    first, last = order.index(blocker), order.index(pinned)
    moved = {blocker: None}
    for task in order[first:last]:
        if any(before in moved for before in data.predecessors[task]):
            moved[task] = None
    order[first : last + 1] = [*(task for task in order[first : last + 1] if task not in moved), *moved]
    return solution._replace(order=np.array(order, np.int32))
