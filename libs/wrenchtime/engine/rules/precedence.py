"""What a task comes after: another's finish, or a share of another's work."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wrenchtime.domain import spans
from wrenchtime.domain.links import Overlap
from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import (
    LIKELY,
    Lanes,
    maximum,
    minimum,
)
from wrenchtime.engine.kernels.records import Record
from wrenchtime.engine.problem.arrays import NEVER
from wrenchtime.engine.problem.calendars import (
    time_after,
)
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.rules.waits import Wait

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule, Timed


def tabulate(data: ProblemData) -> None:
    tasks, precedences = data.arrays.tasks, data.arrays.precedences
    for number, task in enumerate(data.tasks):
        for link in task.after if data.predecessors[number] else ():
            if isinstance(link, Overlap) and link.done < 1 and link.task in data.number:
                earlier = data.number[link.task]
                precedences["share"][tasks["first_predecessor"][number] + data.predecessors[number].index(earlier)] = (
                    link.done
                )
                tasks["overlaps"][[earlier, number]] = True


@routine
def allowed_start(s: Schedule, task: Record, ready: Lanes) -> tuple[Lanes, float]:
    """When its predecessors let a task start, and the greatest of their keys."""
    key = -NEVER
    for place in range(task.first_predecessor, task.first_successor):
        link = s.precedences[place]
        earlier = s.nodes[link.task]
        if earlier.placed:
            reached, key = earlier.finish, max(key, earlier.key)
            if link.share < 1:
                reached = minimum(
                    reached, time_after(s.calendars, earlier.calendar, earlier.start, earlier.work * link.share)
                )
            ready = maximum(ready, reached)
    return ready, key


@inlined
def allowed_finish(s: Schedule, task: Record, finish: Lanes) -> Lanes:
    """A task that overlaps another keeps its crew until that one is done."""
    for place in range(task.first_predecessor, task.first_successor):
        earlier = s.nodes[s.precedences[place].task]
        if earlier.placed:
            finish = maximum(finish, earlier.finish)
    return finish


def waits_of(timed: Timed, task: int) -> list[tuple[float, Wait]]:
    """Each predecessor, with the likely minute from which it lets the task start."""
    data, waits = timed.data, []
    for place, earlier in enumerate(data.predecessors[task], int(data.arrays.tasks["first_predecessor"][task])):
        minute = timed.finish[earlier, LIKELY]
        if (share := data.arrays.precedences["share"][place]) < 1:
            work = spans.intersection(timed.windows_of(earlier), [(timed.start[earlier, LIKELY], minute)])
            minute = spans.reach(work, share * timed.work[earlier, LIKELY]) or timed.start[earlier, LIKELY]
        waits.append((float(minute), Wait("predecessor", task=data.ids[earlier])))
    return waits
