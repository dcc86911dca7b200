"""Who may do what at which moment, as levels rise and fade. It shares no code with the engine or `domain.crews`."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations

from wrenchtime.domain.plans import Situation, Step
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import AUTONOMOUS, GRACE, TRAINEE, TRAINER


@dataclass(frozen=True)
class Levels:
    site: Site
    situation: Situation
    slack: float = 1e-9
    practised: dict[tuple[str, str], tuple[float, float]] = field(default_factory=dict)
    """By technician and skill, the level and the minute at the end of their last task in it."""
    needed_until: float = -math.inf

    def at(self, name: str, skill: str, moment: float) -> float:
        person = self.site.technician_by_id[name]
        level, since = self.practised.get((name, skill), (person.level(skill), self.situation.now))
        return max(0.0, level - person.learning.loss * max(0.0, moment - since) / 60) if person.learning else level

    def holds(self, name: str, skill: str | None, required: float, moment: float) -> bool:
        if name not in self.site.technician_by_id:
            return False
        if skill is None:
            return True
        if required > 0 and self.site.technician_by_id[name].certified_until(skill) < self.needed_until - 1e-4:
            return False
        filed = self.site.technician_by_id[name].level(skill)
        level = (filed if self.situation.levels_stand else self.at(name, skill, moment)) + self.slack
        return level >= required or (filed >= required and level >= filed - GRACE)

    def taught(self, way: Task, crew: tuple[str, ...], trainee: str, moment: float) -> list[str]:
        """The skills of a task that somebody could learn beside its crew."""
        return [
            skill
            for skill in way.skills
            if self.holds(trainee, skill, TRAINEE, moment)
            and not self.holds(trainee, skill, AUTONOMOUS, moment)
            and any(self.holds(name, skill, TRAINER, moment) for name in crew)
        ]

    def after(self, way: Task, step: Step, start: float, finish: float, work: float) -> "Levels":
        practised = dict(self.practised)
        for name in step.people:
            person = self.site.technician_by_id.get(name)
            for skill in self._used_by(name, way, step, start) if person and person.learning else ():
                if person.level(skill) > 0:
                    level = person.learning.level_after(self.at(name, skill, start), finish - start - work, work)
                    practised[name, skill] = (level, finish)
        return replace(self, practised=practised)

    def _used_by(self, name: str, way: Task, step: Step, moment: float) -> set[str]:
        if name in step.trainees:
            return set(self.taught(way, step.technicians, name, moment))
        if way.needs:
            return {need.skill for need in way.needs if need.count and self.holds(name, need.skill, need.level, moment)}
        return {skill for skill in way.skills if self.holds(name, skill, way.level, moment)}

    def certified_to(self, finish: float) -> "Levels":
        """Those whose certificates run out before a moment do not hold their skills."""
        return replace(self, needed_until=finish)

    def crew_faults(self, way: Task, crew: tuple[str, ...], moment: float) -> Iterator[str]:
        for name in crew:
            if not self.holds(name, way.skill, way.level, moment):
                yield f"is given to {name}, who cannot do it"
        able = {
            place: {name for name in crew if self.holds(name, need.skill, need.level, moment)}
            for place, need in enumerate(way.needs)
        }
        # By Hall's theorem, each can have a need to themselves unless some needs have too few people between them.
        for size in range(1, len(able) + 1 if way.one_skill_each else 2):
            for places in combinations(able, size):
                needs = [way.needs[place] for place in places]
                if len(set().union(*(able[place] for place in places))) < sum(need.count for need in needs):
                    yield f"needs {' and '.join(map(str, needs))}, and its crew has too few"
                    return

    def trainee_faults(self, way: Task, step: Step, moment: float) -> Iterator[str]:
        if step.trainees and not self.site.policy.training:
            yield "has a trainee, though the site does no training"
        if len(step.trainees) > 1:
            yield "has more than one trainee"
        for name in step.trainees:
            if name in step.technicians or not self.taught(way, step.technicians, name, moment):
                yield f"has the trainee {name}, who may not join it"


def size_faults(task: Task, way: Task, crew: tuple[str, ...]) -> Iterator[str]:
    pinned = task.pin.technicians if task.pin else ()
    size = len(crew) if way.crew_size is None else way.crew_size
    # A running center lets a pin outgrow the crew.
    if size < len(pinned) and all(each.crew_size is not None and each.crew < len(pinned) for each in task.ways()):
        size = len(pinned)
    if len(set(crew)) != len(crew) or len(crew) != size:
        yield f"needs a crew of {size}, and has {crew}"
    yield from (f"is pinned to {name}, who is not in its crew" for name in pinned if name not in crew)


def same_crew_faults(way: Task, step: Step, earlier: Mapping[str, Step]) -> Iterator[str]:
    for other in (earlier[name] for name in way.same_crew_as if name in earlier):
        if not ({*step.technicians} <= {*other.technicians} or {*step.technicians} >= {*other.technicians}):
            yield f"does not have the crew of {other.task}"
