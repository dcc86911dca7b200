"""A task goes to another moment, crew or mode, with all its resources. Its relations follow it where they must."""

from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.lanes import LIKELY, lane
from wrenchtime.engine.kernels.randomness import below, uniform
from wrenchtime.engine.problem.arrays import ABLE, NOBODY
from wrenchtime.engine.rules import same_crew
from wrenchtime.engine.search.insertion import may_be_inserted
from wrenchtime.engine.search.propagation import attach, detach, has_room, take_out, touch
from wrenchtime.engine.search.staffing import (
    CALLED,
    KEEPS_ALL,
    RELIEVED,
    TWICE_RELIEVED,
    put_in,
    suggest,
    suggest_crew_of,
    suggest_known_crew,
)
from wrenchtime.engine.search.state import KEY_GAP, Search
from wrenchtime.engine.timing.routes import visit_before
from wrenchtime.engine.timing.schedule import Schedule

OWN_CREW, THEIR_CREW, ONE_OF_THEIRS, ANY_CREW = range(4)
"""Who is suggested for a task that goes beside another."""

_MOST_DRAGGED = 12


@routine
def relocate(x: Search, number: int, beside: int, crew: int, evicts: bool) -> bool:
    """To just before or after the task of a visit."""
    s, other = x.schedule, x.schedule.links[beside].task
    if other == number or not s.nodes[other].placed:
        return False
    node, person = s.nodes[other], s.links[beside].resource
    key = node.key - KEY_GAP if below(x.random, 2) else max(node.key + KEY_GAP, lane(node.finish, LIKELY) - KEY_GAP)
    if crew in (THEIR_CREW, ONE_OF_THEIRS) and person < len(s.people):
        suggest(x, person)
    if crew in (OWN_CREW, THEIR_CREW):
        suggest_crew_of(x, number if crew == OWN_CREW else other, NOBODY)
    return _move(x, number, key, crew == THEIR_CREW, evicts)


@routine
def restaff(x: Search, visit: int, beside: int, evicts: bool) -> bool:
    """At the same moment, one member makes way for another's technician or for nobody. Or the whole crew does."""
    s, number, dice = x.schedule, x.schedule.links[visit].task, uniform(x.random)
    if dice < 0.6:
        person = s.links[beside].resource
        suggest(x, person if person < len(s.people) and below(x.random, 4) else below(x.random, len(s.people) + 1) - 1)
    if dice < 0.3 or dice > 0.7:
        suggest_crew_of(x, number, s.links[visit].resource if dice < 0.9 else NOBODY)
    return _move(x, number, s.nodes[number].key, False, evicts)


@routine
def swap(x: Search, number: int, other: int) -> bool:
    """Two tasks trade moments, and crews as far as they can."""
    s, first = x.schedule, x.tally[0].moved
    if other == number or not (
        _is_free(x, number) and _is_free(x, other) and s.nodes[number].placed and s.nodes[other].placed
    ):
        return False
    key, other_key, task = s.nodes[number].key, s.nodes[other].key, s.tasks[number]
    size, keeps = min(task.crew_end - task.first_visit, len(x.picked)), KEEPS_ALL * (len(s.teams) > 0)
    for place in range(size):
        x.picked[place] = s.links[task.first_visit + place].resource
    suggest_crew_of(x, other, NOBODY)
    flags, other_flags = _flags_of(s, number), _flags_of(s, other)
    take_out(x, number)
    take_out(x, other)
    if not put_in(x, number, s.nodes[number].mode, other_key, flags | keeps):
        return False
    for place in range(size):
        suggest(x, x.picked[place])
    return put_in(x, other, s.nodes[other].mode, key, other_flags | keeps) and drag_relations(x, first)


@inlined
def _is_free(x: Search, number: int) -> bool:
    return not x.schedule.tasks[number].underway and has_room(x, number)


@routine
def _flags_of(s: Schedule, number: int) -> int:
    """Those that would keep a task's call-out and handovers."""
    task, node = s.tasks[number], s.nodes[number]
    twice = node.is_relieved and s.links[2 * task.crew_end - task.first_visit].resource != NOBODY
    return int(CALLED * node.called + (TWICE_RELIEVED if twice else RELIEVED * node.is_relieved))


@routine
def _move(x: Search, number: int, key: float, with_a_team: bool, evicts: bool) -> bool:
    s, task, node, random = x.schedule, x.schedule.tasks[number], x.schedule.nodes[number], x.random
    if not _is_free(x, number) or not (node.placed or may_be_inserted(s, number)):
        x.tally[0].given = 0
        return False
    mode, flags, old_key, first = node.mode, _flags_of(s, number), node.key, x.tally[0].moved
    if task.mode_end - task.first_mode > 1 and below(random, 2):
        mode = task.first_mode + below(random, task.mode_end - task.first_mode)
    if task.on_call and below(random, 4) == 0:
        flags ^= CALLED
    if task.relief_end > task.crew_end and below(random, 2):
        flags = flags & CALLED | RELIEVED * below(random, 3)
    requirement = s.requirements[s.modes[mode].requirement]
    if requirement.need_end - requirement.first_need > 1 and x.tally[0].given == 0 and below(random, 8) == 0:
        suggest_known_crew(
            x, requirement, below(random, (requirement.crew_end - requirement.first_crew) // requirement.size)
        )
        flags |= KEEPS_ALL
    size = min(task.crew_end - task.first_visit, len(x.picked))
    for place in range(size):
        x.picked[place] = s.links[task.first_visit + place].resource
    trainee = s.links[task.relief_end].resource if task.people_end > task.relief_end else NOBODY
    take_out(x, number)
    if len(x.costs.workloads) == 0 or below(random, 2):
        node.hold = 0.0
    if not put_in(x, number, mode, max(key, KEY_GAP - 1), flags | KEEPS_ALL * (with_a_team and len(s.teams) > 0)):
        return False
    if trainee != NOBODY and below(random, 4):
        add_trainee(x, number, trainee)
    for place in range(size if evicts else 0):
        _evict(x, task.first_visit + place, x.picked[place], old_key)
    return drag_relations(x, first)


@routine
def add_trainee(x: Search, number: int, person: int) -> bool:
    s, task = x.schedule, x.schedule.tasks[number]
    for visit in range(task.first_visit, task.relief_end):
        if s.links[visit].resource == person:
            return False
    attach(x, task.relief_end, visit_before(s, person, s.nodes[number].key))
    return True


@routine
def _evict(x: Search, visit: int, relieved: int, key: float) -> None:
    """Somebody who has taken a task on hands one that is in its way to whoever was relieved, for the time set free."""
    s = x.schedule
    if relieved == NOBODY or s.links[visit].resource == NOBODY:
        return
    other = s.links[visit].next if below(x.random, 4) else s.links[visit].previous
    if other >= s.heads:
        return
    number = s.links[other].task
    task, node = s.tasks[number], s.nodes[number]
    if node.is_shared or node.called or task.underway or x.marks[number].moved or not has_room(x, number):
        return
    row = s.modes[node.mode].requirement
    leaving, able = s.eligibility[row, s.links[other].resource], s.eligibility[row, relieved]
    if able.role == ABLE and leaving.role == ABLE and not leaving.meets & ~able.meets:
        touch(x, number)
        detach(x, other)
        node.key = key + KEY_GAP * uniform(x.random)
        attach(x, other, visit_before(s, relieved, node.key))


@routine
def drag_relations(x: Search, first: int) -> bool:
    """Of the moved tasks from `first` on: those that would now be on the wrong side of them, or have another crew."""
    s, tally = x.schedule, x.tally[0]
    while first < tally.moved:
        number, first = x.moved[first], first + 1
        task, node = s.tasks[number], s.nodes[number]
        for place in range(task.first_predecessor, task.successor_end if node.placed else 0):
            other, is_earlier = s.precedences[place].task, place < task.first_successor
            key = s.nodes[other].key
            follows = s.precedences[place].same_crew and not same_crew.agree(s, number, other)
            out_of_order = key >= node.key if is_earlier else key <= node.key
            if not s.nodes[other].placed or not (follows or out_of_order):
                continue
            if x.marks[other].moved or tally.moved > _MOST_DRAGGED or not _is_free(x, other):
                return False
            if out_of_order:
                length = lane(s.nodes[other if is_earlier else number].work, LIKELY) * uniform(x.random) + KEY_GAP
                key = max(node.key - length, (node.key - 1) / 2) if is_earlier else node.key + length
            if follows or below(x.random, 2):
                suggest_crew_of(x, number if follows else other, NOBODY)
            take_out(x, other)
            if not put_in(x, other, s.nodes[other].mode, key, 0):
                return False
    return True
