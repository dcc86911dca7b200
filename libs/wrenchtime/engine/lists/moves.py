"""Random changes to tasks: their place, crew, way, units, trainee and hold."""

import math

from wrenchtime.engine.arrays import NO_PIN, NOBODY, Ints
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.lists.arrays import Walk
from wrenchtime.engine.lists.edits import free_units, reopen, shift
from wrenchtime.engine.lists.scanning import note
from wrenchtime.engine.randomness import Generator, below, uniform
from wrenchtime.engine.rules.arrays import FINISH, START
from wrenchtime.engine.rules.readiness import is_seated

_ONE_MORE = 0.25
"""The chance that a change is followed by another near it, in the same move."""


@routine
def propose(walk: Walk) -> None:
    random, tally, number = walk.frame.bench.random, walk.tally[0], _pick(walk)
    while True:
        dice = uniform(random)
        if tally.levels and uniform(random) < 0.45:
            _hold(walk, number)
        elif tally.trains and uniform(random) < 0.2:
            _change_trainee(walk, number)
        elif dice < 0.22:
            _reorder(walk, number)
        elif dice < 0.72:
            if dice < 0.6:
                shift(walk, number, _place_near(walk, number), uniform(random) < 0.5)
            _recrew(walk, number)
        elif dice < 0.9:
            _swap(walk, number, walk.trial.order[_place_near(walk, number)])
        elif dice < 0.94:
            _exchange_people(walk, number)
        elif dice < 0.98:
            _reopen_stretch(walk, number)
        else:
            _change_unit(walk, number)
        if uniform(random) >= _ONE_MORE:
            return
        number = walk.trial.order[_place_near(walk, number)]


@inlined
def _pick(walk: Walk) -> int:
    """Any task that is not underway. Half the time it is the worse off of two."""
    random, tally, marks = walk.frame.bench.random, walk.tally[0], walk.trial.marks
    first = walk.trial.order[tally.underway + below(random, tally.count - tally.underway)]
    second = walk.trial.order[tally.underway + below(random, tally.count - tally.underway)]
    worse = marks[second].faulty or marks[second].price > marks[first].price
    return int(second if worse and uniform(random) < 0.5 else first)


@inlined
def _distance(random: Generator, most: int) -> int:
    """From 1 on, and as likely to be of one size as of another."""
    return int(math.exp(uniform(random) * math.log(most + 1)))


@routine
def _place_near(walk: Walk, number: int) -> int:
    random, tally = walk.frame.bench.random, walk.tally[0]
    distance = _distance(random, tally.count - tally.underway)
    place = walk.entries[number].place + (distance if uniform(random) < 0.5 else -distance)
    return int(min(max(place, tally.underway), tally.count - 1))


@inlined
def _one_of(numbers: Ints, first: int, end: int, random: Generator) -> int:
    return int(numbers[first + below(random, end - first)]) if end > first else NOBODY


@inlined
def _reorder(walk: Walk, number: int) -> None:
    """Before one of the last few tasks on one of its resources, or anywhere."""
    task, random, seats = walk.frame.model.tasks[number], walk.frame.bench.random, walk.kept.seats
    target = _place_near(walk, number)
    if task.slot_end > task.first_slot and uniform(random) < 0.6:
        slot = task.first_slot + below(random, task.slot_end - task.first_slot)
        for _ in range(_distance(random, 4) if seats[slot].holder != NOBODY else 0):
            slot = seats[slot].previous
            if seats[slot].task == len(walk.frame.rules.jobs):
                break
            target = walk.entries[seats[slot].task].place
    shift(walk, number, target, uniform(random) < 0.7)
    if uniform(random) < 0.5:
        free_units(walk, number)


@inlined
def _recrew(walk: Walk, number: int) -> None:
    """Perhaps another way; and a new crew, or the old one with a newcomer."""
    rules, random, task = walk.frame.rules, walk.frame.bench.random, walk.frame.model.tasks[number]
    job, row, seats = rules.jobs[number], walk.trial.marks[number].way, walk.trial.seats
    if uniform(random) < 0.5:
        row = job.first_way + below(random, job.way_end - job.first_way)
    way, dice = rules.ways[row], uniform(random)
    newcomer = _one_of(rules.numbers, way.first_able, way.able_end, random) if dice < 0.6 else NOBODY
    if task.crew_end > task.first_slot + 1:
        # The last is the one who makes way.
        note(walk, number)
        other, last = task.first_slot + below(random, task.crew_end - task.first_slot), task.crew_end - 1
        seats[other].holder, seats[last].holder = seats[last].holder, seats[other].holder
    reopen(walk, number, row, newcomer, dice < 0.35 or (dice > 0.9 and row != walk.trial.marks[number].way))


@inlined
def _swap(walk: Walk, first: int, second: int) -> None:
    """Two tasks trade crews as far as they can, and mostly places too."""
    tasks, seats, marks = walk.frame.model.tasks, walk.trial.seats, walk.trial.marks
    one, other = tasks[first], tasks[second]
    for number in (first, second):
        reopen(walk, number, marks[number].way, NOBODY, True)
    for place in range(min(one.crew_end - one.first_slot, other.crew_end - other.first_slot)):
        mine, theirs = seats[one.first_slot + place], seats[other.first_slot + place]
        mine.holder, theirs.holder = theirs.holder, mine.holder
    if uniform(walk.frame.bench.random) < 0.7:
        for number, place in ((first, walk.entries[second].place), (second, walk.entries[first].place)):
            shift(walk, number, place, False)


@inlined
def _exchange_people(walk: Walk, number: int) -> None:
    """Two technicians take over each other's tasks for a while."""
    rules, random, tally, seats = walk.frame.rules, walk.frame.bench.random, walk.tally[0], walk.trial.seats
    task, way, begin = (
        walk.frame.model.tasks[number],
        rules.ways[walk.trial.marks[number].way],
        walk.entries[number].place,
    )
    if task.crew_end == task.first_slot:
        return
    one = seats[task.first_slot + below(random, task.crew_end - task.first_slot)].holder
    other = _one_of(rules.numbers, way.first_able, way.able_end, random)
    end = min(tally.count, begin + _distance(random, 8 * len(rules.people))) if min(one, other) != NOBODY else begin
    for place in range(begin, end):
        each = walk.trial.order[place]
        for slot in range(walk.frame.model.tasks[each].first_slot, walk.frame.model.tasks[each].crew_end):
            if seats[slot].holder == one or seats[slot].holder == other:
                reopen(walk, each, walk.trial.marks[each].way, NOBODY, True)
                seats[slot].holder = one + other - seats[slot].holder


@inlined
def _reopen_stretch(walk: Walk, number: int) -> None:
    """The next few tasks each go to whoever would be done first."""
    begin, random = walk.entries[number].place, walk.frame.bench.random
    shift(walk, number, _place_near(walk, number), True)
    begin = min(begin, walk.entries[number].place)
    for place in range(begin, min(walk.tally[0].count, begin + 1 + _distance(random, 12))):
        reopen(walk, walk.trial.order[place], walk.trial.marks[walk.trial.order[place]].way, NOBODY, False)


@inlined
def _change_unit(walk: Walk, number: int) -> None:
    rules, random, task = walk.frame.rules, walk.frame.bench.random, walk.frame.model.tasks[number]
    way, first = rules.ways[walk.trial.marks[number].way], rules.jobs[number].people_end
    if way.units:
        place = below(random, way.units)
        first_unit, unit_end = rules.numbers[way.first_unit + 2 * place], rules.numbers[way.first_unit + 2 * place + 1]
        unit = first_unit + below(random, unit_end - first_unit)
        if not is_seated(walk.trial, first, task.slot_end, unit):
            note(walk, number)
            walk.trial.seats[first + place].holder = unit


@inlined
def _change_trainee(walk: Walk, number: int) -> None:
    """A trainee leaves, or one joins, perhaps with another crew in the hope of a trainer."""
    rules, random, row = walk.frame.rules, walk.frame.bench.random, walk.trial.marks[number].way
    way, seat = rules.ways[row], walk.trial.seats[walk.frame.model.tasks[number].crew_end]
    leaves = seat.holder != NOBODY and uniform(random) < 0.6
    note(walk, number)
    seat.holder = NOBODY if leaves else _one_of(rules.numbers, way.first_trainee, way.trainee_end, random)
    if uniform(random) < 0.4:
        reopen(walk, number, row, _one_of(rules.numbers, way.first_able, way.able_end, random), True)
    if uniform(random) < 0.4:
        shift(walk, number, _place_near(walk, number), True)


@inlined
def _hold(walk: Walk, number: int) -> None:
    """Lets a task go, or holds it until another ends, so that it ends as another starts, or a little more or less."""
    random, tally, times, task = walk.frame.bench.random, walk.tally[0], walk.kept.times, walk.frame.model.tasks[number]
    if task.corrective or task.pin < NO_PIN:
        return
    start, other, dice = times[number, START, -1], walk.trial.order[_place_near(walk, number)], uniform(random)
    # In whole minutes, or the search would buy smoothness with a lateness too small for it to mind.
    hold = float(round(start + tally.usual_work * 4 * (uniform(random) - 0.5) * uniform(random) ** 2))
    if dice < 0.2:
        hold = 0.0
    elif dice < 0.5:
        hold = times[other, FINISH, -1]
    elif dice < 0.7:
        hold = times[other, START, -1] - (times[number, FINISH, -1] - start)
    elif dice < 0.76:
        hold = float(round(tally.latest_finish * uniform(random)))
    note(walk, number)
    walk.trial.marks[number].hold = min(max(hold, 0.0), tally.latest_finish)
    if hold > 0 and uniform(random) < 0.7:
        place = tally.underway
        while place < tally.count - 1 and times[walk.trial.order[place], START, -1] < hold:
            place += 1
        shift(walk, number, place - int(place > walk.entries[number].place), True)
        reopen(walk, number, walk.trial.marks[number].way, NOBODY, False)
