"""Which workforce rules a site uses, and the ways in which each of its tasks can be done."""

from collections.abc import Sequence
from typing import NamedTuple

from wrenchtime.domain.links import Overlap
from wrenchtime.domain.plans import Situation
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import AUTONOMOUS, TRAINEE, TRAINER, Technician


class Way(NamedTuple):
    mode: int | None
    task: Task
    """In that mode."""
    trade: int
    equipment: dict[str, int]


def features_of(site: Site, situation: Situation, tasks: Sequence[Task], time_off: bool) -> frozenset[str]:
    """The rules that bear on the times of some tasks, beyond those that every search knows."""
    special = [task for task in tasks if task.needs or task.modes or task.after]
    restricted = {asset.id for asset in site.assets if asset.access}
    people = site.technicians
    learning = not situation.levels_stand and any(
        each.learning and (each.learning.gain or each.learning.loss) for each in people
    )
    trainees = (TRAINEE <= skill.level < AUTONOMOUS for each in people for skill in each.skills.values())
    uses = {
        "needs": any(task.needs or any(mode.needs for mode in task.modes) for task in special),
        "modes": any(task.modes for task in special),
        "overlaps": any(isinstance(link, Overlap) for task in special for link in task.after),
        "access": bool(restricted) and any(task.asset in restricted for task in tasks),
        "travel": bool(site.travel) and any(site.location_of(task) for task in tasks),
        "teams": site.policy.fixed_teams,
        "training": bool(situation.trainees) or (site.policy.training and (learning or any(trainees))),
        "learning": learning,
        "time_off": time_off,
    }
    return frozenset(name for name, used in uses.items() if used)


def at_their_best(site: Site, situation: Situation) -> tuple[Technician, ...]:
    """The technicians, with every skill that they could practise within a plan at the level that it might reach."""
    people = site.technicians
    if situation.levels_stand or not any(each.learning and each.learning.gain for each in people):
        return people
    lowest: dict[str, float] = {}
    for way in (way for task in site.tasks if task.status == "open" for way in task.ways()):
        for skill, level in [(need.skill, need.level) for need in way.needs] or [(way.skill or "", way.level)]:
            lowest[skill] = min(level, lowest.get(skill, level))

    def could_teach(person: Technician, skill: str) -> bool:
        return person.has(skill, TRAINER) or (_gains(person) and person.has(skill, lowest[skill]))

    taught = {skill for skill in lowest if site.policy.training and any(could_teach(each, skill) for each in people)}

    def risen(person: Technician) -> Technician:
        rising = {
            name: skill.model_copy(update={"level": TRAINER})
            for name, skill in person.skills.items()
            if name in lowest
            and skill.level > 0
            and skill.level >= min(lowest[name], TRAINEE if name in taught else TRAINER)
        }
        return person.model_copy(update={"skills": person.skills | rising})

    return tuple(risen(each) if _gains(each) else each for each in people)


def _gains(person: Technician) -> bool:
    return person.learning is not None and person.learning.gain > 0


def largest_team(site: Site, situation: Situation) -> int:
    """How large a crew of free size may be though it needs fewer: that of a fixed team, or one that has the task."""
    sizes = []
    if site.policy.fixed_teams:
        for way in (way for task in site.tasks if task.status == "open" for way in task.ways()):
            pinned = len(way.pin.technicians) if way.pin else 0
            sizes.append(way.crew_size or pinned + sum(need.count for need in way.needs))
        sizes += [len(team.members) for team in situation.teams.values()]
    return max([*sizes, *map(len, situation.held.values())], default=0)


def demands_of(way: Task, equipment: dict[str, int], crew: int) -> list[tuple[tuple[str, str | None], int]]:
    """What a task adds to the workload of each skill and kind of equipment, while it is worked."""
    skills: dict[str | None, int] = {} if way.needs else {way.skill: crew}
    for need in way.needs:
        so_far = skills.get(need.skill, 0)
        skills[need.skill] = so_far + need.count if way.one_skill_each else max(so_far, need.count)
    people = [(("skill", skill), count) for skill, count in skills.items() if count]
    return [*people, *[(("equipment", kind), count) for kind, count in equipment.items()]] if equipment else people
