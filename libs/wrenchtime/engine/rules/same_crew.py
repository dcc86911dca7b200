"""The same crew: whoever did one task does the next. If the crews differ in size, the larger holds the smaller."""

from __future__ import annotations

from typing import TYPE_CHECKING

from wrenchtime.engine.kernels.jit import routine
from wrenchtime.engine.problem.arrays import NOBODY
from wrenchtime.engine.problem.data import ProblemData

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule


def tabulate(data: ProblemData) -> None:
    tasks, precedences = data.arrays.tasks, data.arrays.precedences
    for later, task in enumerate(data.tasks):
        for name in task.same_crew_as if data.predecessors[later] else ():
            if (earlier := data.number.get(name)) is not None:
                precedences["same_crew"][
                    tasks["first_predecessor"][later] + data.predecessors[later].index(earlier)
                ] = True
                precedences["same_crew"][tasks["first_successor"][earlier] + data.successors[earlier].index(later)] = (
                    True
                )
                tasks["same_crew"][[earlier, later]] = True


@routine
def agree(s: Schedule, number: int, other: int) -> bool:
    own, theirs, shared, size, their_size = s.tasks[number], s.tasks[other], 0, 0, 0
    for visit in range(theirs.first_visit, theirs.crew_end):
        their_size += s.links[visit].resource != NOBODY
    for visit in range(own.first_visit, own.crew_end):
        if s.links[visit].resource != NOBODY:
            size += 1
            for each in range(theirs.first_visit, theirs.crew_end):
                shared += s.links[each].resource == s.links[visit].resource
    return shared == min(size, their_size)


@routine
def is_kept(s: Schedule, number: int) -> bool:
    task, kept = s.tasks[number], True
    for place in range(task.first_predecessor, task.first_successor):
        kept &= not s.precedences[place].same_crew or agree(s, number, s.precedences[place].task)
    return kept
