"""Skills that rise with practice and fade without it. They are judged in the likely times."""

from typing import Any

from wrenchtime.domain.technicians import AUTONOMOUS, GRACE, TRAINEE, TRAINER
from wrenchtime.engine.compiling import inlined, routine
from wrenchtime.engine.rules.arrays import ANY_SKILL, FINISH, START, WORK, Rules, Sheet

_SLACK = 1e-9


@inlined
def level_at(rules: Rules, sheet: Sheet, person: int, seat: int, skill: int, time: float) -> float:
    """`seat` is the person's last before that time."""
    level: float = rules.levels[person, skill]
    if rules.learning:
        idle = time - sheet.times[sheet.seats[seat].task, FINISH, -1]
        level = max(0.0, sheet.levels[seat, skill] - rules.people[person].loss * idle)
    return level


@inlined
def qualifies(level: float, filed: float, required: float) -> bool:
    return level >= required - _SLACK or (filed >= required and level >= filed - GRACE)


@routine
def needs_met(rules: Rules, sheet: Sheet, way: Any, person: int, seat: int, time: float, least: float) -> int:
    """A bit for each of a way's needs whose skill a person has at its level. Or at `least`, if that is above 0."""
    bits = 0
    for index in range(way.first_need, way.need_end):
        need, met = rules.needs[index], least == 0
        if need.skill != ANY_SKILL:
            level = level_at(rules, sheet, person, seat, need.skill, time)
            met = qualifies(level, rules.levels[person, need.skill], least if least > 0 else need.level)
        bits |= int(met) << int(index - way.first_need)
    return bits


@inlined
def taught(rules: Rules, sheet: Sheet, task: Any, number: int) -> int:
    """A bit for each need in whose skill a task's trainee is one, and a member of its crew a trainer."""
    way, start = rules.ways[sheet.marks[number].way], sheet.times[number, START, -1]
    trainee, bits = sheet.seats[task.crew_end], 0
    for slot in range(task.first_slot, task.crew_end):
        seat = sheet.seats[slot]
        if seat.holder == trainee.holder:
            return 0
        if seat.holder >= 0:
            bits |= needs_met(rules, sheet, way, seat.holder, seat.previous, start, float(TRAINER))
    bits &= needs_met(rules, sheet, way, trainee.holder, trainee.previous, start, float(TRAINEE))
    return bits & ~needs_met(rules, sheet, way, trainee.holder, trainee.previous, start, float(AUTONOMOUS))


@inlined
def practise(rules: Rules, sheet: Sheet, number: int, slot: int, needs: int) -> None:
    """Sets the levels with which a slot's holder finishes a task, having worked on the needs in some bits."""
    seat, way, times = sheet.seats[slot], rules.ways[sheet.marks[number].way], sheet.times[number]
    person, work = rules.people[seat.holder], times[WORK, -1]
    for skill in range(sheet.levels.shape[1]):
        sheet.levels[slot, skill] = level_at(rules, sheet, seat.holder, seat.previous, skill, times[FINISH, -1])
    for index in range(way.first_need, way.need_end):
        skill = rules.needs[index].skill
        if (needs >> int(index - way.first_need)) & 1 and skill != ANY_SKILL and rules.levels[seat.holder, skill] > 0:
            faded = level_at(rules, sheet, seat.holder, seat.previous, skill, times[FINISH, -1] - work)
            sheet.levels[slot, skill] = min(float(TRAINER), faded + person.gain * work)
