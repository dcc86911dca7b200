"""Who might come to be in a task's crew, before any plan says how levels change or who works with whom."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from wrenchtime.domain.plans import Situation
from wrenchtime.domain.site import Site
from wrenchtime.domain.technicians import AUTONOMOUS, TRAINEE, TRAINER, Technician

if TYPE_CHECKING:
    from wrenchtime.engine.problem.data import ProblemData


def levels_change(site: Site, situation: Situation) -> bool:
    learning = (each.learning for each in site.technicians if each.learning)
    return not situation.levels_stand and any(each.gain or each.loss for each in learning)


def may_train(site: Site, situation: Situation) -> bool:
    trainees = (TRAINEE <= skill.level < AUTONOMOUS for each in site.technicians for skill in each.skills.values())
    return bool(situation.trainees) or (site.policy.training and (levels_change(site, situation) or any(trainees)))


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


def narrow_to_shared_crews(data: "ProblemData") -> Iterator[tuple[int, int]]:
    """Modes and their narrower requirements: whoever must do a later task too has to be able to."""
    links = [
        (data.number[name], later)
        for later, task in enumerate(data.tasks)
        for name in (task.same_crew_as if data.predecessors[later] else ())
        if name in data.number
    ]
    able = {x: frozenset().union(*(data.requirement_of(m).able for m in data.modes_of(x))) for y in links for x in y}
    sizes = {task: [data.requirement_of(mode).size for mode in data.modes_of(task)] for task in able}
    narrowed, changed = dict(able), True
    while changed:
        changed = False
        for one, other in (*links, *(link[::-1] for link in links)):
            shared = narrowed[one] & narrowed[other]
            if 0 < max(sizes[one]) <= min(sizes[other]) and max(sizes[one]) <= len(shared) < len(narrowed[one]):
                narrowed[one], changed = shared, True
    for task, among in narrowed.items():
        for mode in data.modes_of(task) if among != able[task] else ():
            requirement = data.workforce.requirement_of(data.modes[mode].task, among)
            if not data.workforce.requirements[requirement].obstacle:
                yield mode, requirement
