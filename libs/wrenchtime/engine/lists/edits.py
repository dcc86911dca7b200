"""The small changes of which moves are made."""

from wrenchtime.engine.arrays import NOBODY
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.lists.arrays import Walk
from wrenchtime.engine.lists.scanning import note


@routine
def shift(walk: Walk, number: int, target: int, drag: bool) -> None:
    """Moves a task towards a place in the order. Tasks that it cannot pass are dragged along, or else stop it."""
    order, entries, tally = walk.trial.order, walk.entries, walk.tally[0]
    target, begin = min(max(target, tally.underway), tally.count - 1), entries[number].place
    step = 1 if target > begin else -1
    tally.stamp += 1
    place, free, carried = begin, begin, 0
    while place != target + step:
        other = order[place]
        if place == begin or entries[other].stamp == tally.stamp:
            if place != begin and not drag:
                break
            entries[carried].carried = other
            carried += 1
            _stamp_linked(walk, other, step)
        else:
            order[free], entries[other].place = other, free
            free += step
        place += step
    for index in range(carried):
        order[free], entries[entries[index].carried].place = entries[index].carried, free
        free += step
    tally.first, tally.end = min(tally.first, begin, target), max(tally.end, begin + 1, target + 1)


@inlined
def _stamp_linked(walk: Walk, number: int, step: int) -> None:
    model, task = walk.frame.model, walk.frame.model.tasks[number]
    first, end = (
        (task.first_successor, task.successor_end) if step > 0 else (task.first_predecessor, task.predecessor_end)
    )
    for index in range(first, end):
        walk.entries[model.related[index]].stamp = walk.tally[0].stamp


@routine
def reopen(walk: Walk, number: int, way: int, favourite: int, keep_crew: bool) -> None:
    """Has a task's crew and units picked anew for a way: the favourite first, if any, and then the crew, if kept."""
    task, seats, mark = walk.frame.model.tasks[number], walk.trial.seats, walk.trial.marks[number]
    note(walk, number)
    free_units(walk, number)
    mark.way, mark.open = way, True
    for slot in range(task.first_slot, task.crew_end):
        holder = seats[slot].holder if keep_crew else NOBODY
        if favourite != NOBODY:
            holder, favourite = favourite, holder
        seats[slot].holder = holder


@inlined
def free_units(walk: Walk, number: int) -> None:
    for slot in range(walk.frame.rules.jobs[number].people_end, walk.frame.model.tasks[number].slot_end):
        note(walk, number)
        walk.trial.seats[slot].holder = NOBODY
