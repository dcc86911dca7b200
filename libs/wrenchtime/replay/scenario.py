"""What really happens in a replay: when each task becomes known, and how long it takes. Strategies never see it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from random import Random

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task


@dataclass(frozen=True)
class Scenario:
    site: Site
    seed: int = 0
    start: float = 0.0
    end: float | None = None
    """Nothing is reported after it, and routines recur up to it. With none, each routine comes once."""
    pace_errors: Mapping[tuple[str, str | None], float] = field(default_factory=dict)
    """By technician and skill, the true pace over the stated one."""

    def next_draw(self, turn: int) -> "Scenario":
        return replace(self, seed=self.seed + turn)

    def tasks(self) -> list[Task]:
        """The period's work, in the order in which it is reported. Work that the file has as done is done again."""
        end = math.inf if self.end is None else self.end
        found = (task for task in self.site.tasks if self._is_to_do(task) and self.reported(task) <= end)
        return sorted(found, key=self.reported)

    def history(self) -> list[Task]:
        """The work that was closed before the period."""
        closed = (task for task in self.site.tasks if task.status != "open")
        return [task for task in closed if task.reported is None or task.reported < self.start]

    def has_draws(self) -> bool:
        ways = (way for task in self.tasks() if task.actual is None for way in task.ways())
        return any(way.duration.least < way.duration.most for way in ways)

    def reported(self, task: Task) -> float:
        return self.start if task.reported is None else max(self.start, task.reported)

    def actual(self, task: Task) -> float:
        """A draw depends only on the seed and the task's id, so every strategy and every team meets the same."""
        return _draw(task.duration, Random(f"{self.seed} {task.id}")) if task.actual is None else task.actual

    def pace(self, task: Task, crew: tuple[str, ...]) -> float:
        people = self.site.technician_by_id
        paces = (people[name].pace(task.skill).mean * self.pace_errors.get((name, task.skill), 1.0) for name in crew)
        return max(paces, default=1.0)

    def _is_to_do(self, task: Task) -> bool:
        in_the_period = task.reported is not None and task.reported >= self.start
        return task.status == "open" or (task.status == "done" and in_the_period)


def _draw(estimate: Estimate, random: Random) -> float:
    """With the trapezoid as the density."""
    least, low, high, most = estimate
    rise, top, fall = (low - least) / 2, high - low, (most - high) / 2
    area = random.random() * (rise + top + fall)
    if area < rise:
        return least + 2 * math.sqrt(area * rise)
    return low + area - rise if area <= rise + top else most - 2 * math.sqrt((rise + top + fall - area) * fall)
