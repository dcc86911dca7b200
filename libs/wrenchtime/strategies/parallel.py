"""The sixteen priority rules of Masmoudi and Haït's fuzzy parallel scheme (their Table 1).

The scheme steps through time and starts what is available in the rule's order, as every dispatch rule does.
Critical paths are worked out corner by corner, and compared by their means.
"""

from collections import defaultdict
from collections.abc import Callable
from graphlib import TopologicalSorter
from typing import NamedTuple

from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task
from wrenchtime.strategies.dispatch import Preference, Rule


class Activity(NamedTuple):
    """A task's place in the network, with resources left aside."""

    duration: float
    early_start: float
    late_finish: float
    successors: int
    all_successors: int
    successors_work: float
    resources: int
    project_length: float

    @property
    def slack(self) -> float:
        return self.late_finish - self.duration - self.early_start


RULES: dict[str, Callable[[Activity], float]] = {
    "est": lambda each: each.early_start,
    "eft": lambda each: each.early_start + each.duration,
    "lst": lambda each: each.late_finish - each.duration,
    "lft": lambda each: each.late_finish,
    "minslk": lambda each: each.slack,
    "maxslk": lambda each: -each.slack,
    "spt": lambda each: each.duration,
    "lpt": lambda each: -each.duration,
    "lis": lambda each: each.successors,
    "mis": lambda each: -each.successors,
    "mts": lambda each: -each.all_successors,
    "grd": lambda each: -each.duration * each.resources,
    "sasp": lambda each: each.project_length + each.duration,
    "lalp": lambda each: -(each.project_length + each.duration),
    "grpw": lambda each: -(each.duration + each.successors_work),
    "lrpw": lambda each: each.duration + each.successors_work,
}
"""The lowest value goes first."""


def rule(name: str) -> Rule:
    """The paper's operators are all alike. Here the fastest free crew takes the chosen task."""

    def prefer(site: Site, now: float) -> Preference:
        values = {task: RULES[name](activity) for task, activity in network(site).items()}
        place = {task.id: place for place, task in enumerate(site.tasks)}
        return lambda opening: (-values[opening.task.id], -place[opening.task.id], -opening.work)

    return prefer


def network(site: Site) -> dict[str, Activity]:
    """The tasks on one asset are a project. A task must end by its due date or, with none, by its project's end."""
    tasks = {
        task.id: task.model_copy(update={"release": site.release_of(task)}) if task.project else task
        for task in site.tasks
    }
    before = {name: [each for each in task.predecessors if each in tasks] for name, task in tasks.items()}
    order = list(TopologicalSorter(before).static_order())
    starts, finishes = _forward_pass([tasks[name] for name in order], before)
    projects, followers = defaultdict(list), defaultdict(list)
    for name in order:
        projects[tasks[name].asset].append(name)
        for earlier in before[name]:
            followers[earlier].append(name)
    begins = {asset: min(starts[name].mean for name in names) for asset, names in projects.items()}
    ends = {asset: _latest([finishes[name] for name in names]).mean for asset, names in projects.items()}

    activities: dict[str, Activity] = {}
    descendants: dict[str, set[str]] = {}
    for name in reversed(order):
        task, due = tasks[name], site.due_of(tasks[name])
        following = [activities[each] for each in followers[name]]
        descendants[name] = set(followers[name]).union(*(descendants[each] for each in followers[name]))
        limits = [due.mean if due else ends[task.asset], *(each.late_finish - each.duration for each in following)]
        activities[name] = Activity(
            duration=task.duration.mean,
            early_start=starts[name].mean,
            late_finish=min(limits),
            successors=len(following),
            all_successors=len(descendants[name]),
            successors_work=sum(each.duration for each in following),
            resources=task.least_crew + sum(task.equipment.values()),
            project_length=ends[task.asset] - begins[task.asset],
        )
    return activities


def _forward_pass(tasks: list[Task], before: dict[str, list[str]]) -> tuple[dict[str, Estimate], dict[str, Estimate]]:
    starts: dict[str, Estimate] = {}
    finishes: dict[str, Estimate] = {}
    for task in tasks:
        release = task.release or Estimate.exactly(task.reported or 0.0)
        start = starts[task.id] = _latest([release, *(finishes[each] for each in before[task.id])])
        finishes[task.id] = Estimate(*map(sum, zip(start, task.duration, strict=True)))
    return starts, finishes


def _latest(times: list[Estimate]) -> Estimate:
    return Estimate(*map(max, zip(*times, strict=True)))
