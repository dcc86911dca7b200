"""Which open work cannot go ahead, and which must wait: for a hold, for parts, or for work that is itself held."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task


class Holds(NamedTuple):
    reasons: dict[str, str]
    """By task, why it is not planned."""
    releases: dict[str, float]
    """By task, the minute after `now` at which its hold ends or its last part arrives."""
    awaited: dict[str, str]
    """By task, what its release waits for, such as `the delivery of seal`."""


def holds_of(site: Site, now: float = 0.0, tasks: Iterable[Task] | None = None) -> Holds:
    """Of the site's open tasks, or of `tasks`. Stock goes to the most urgent work first, and none to held work."""
    holds = Holds({}, {}, {})
    open_tasks = [task for task in (site.tasks if tasks is None else tasks) if task.status == "open"]
    if not any(task.hold or task.parts for task in open_tasks):
        return holds
    open_tasks.sort(key=lambda task: _urgency(site, task) if task.parts or task.after else (True, math.inf, 0.0))
    promised: Counter[str] = Counter()
    for task in _predecessors_first({task.id: task for task in open_tasks}):
        held_before = next((name for name in task.predecessors if name in holds.reasons), None)
        if task.hold and task.hold_until is None:
            holds.reasons[task.id] = f"held: {task.hold}"
        elif held_before is not None:
            holds.reasons[task.id] = f"comes after {held_before}, which is held"
        else:
            _wait(holds, task, _arrivals(site, task, promised, now), now)
            if task.id not in holds.reasons:
                promised.update(task.parts)
    return holds


def _wait(holds: Holds, task: Task, arrivals: Mapping[str, float], now: float) -> None:
    if missing := [part for part, at in arrivals.items() if at == math.inf]:
        holds.reasons[task.id] = f"held for parts: no stock or delivery covers {', '.join(missing)}"
        return
    waits = [(at, f"the delivery of {part}") for part, at in arrivals.items()]
    if task.hold and task.hold_until is not None:
        waits.append((task.hold_until, f"the end of its hold ({task.hold})"))
    if waits and max(waits)[0] > now:
        holds.releases[task.id], holds.awaited[task.id] = max(waits)


def _arrivals(site: Site, task: Task, promised: Mapping[str, float], now: float) -> dict[str, float]:
    """A part that the site no longer lists holds nothing up."""
    known = site.part_by_id
    needed = {name: quantity for name, quantity in task.parts.items() if quantity and name in known}
    times = {name: known[name].covers_from(promised[name] + quantity, now) for name, quantity in needed.items()}
    return {name: math.inf if at is None else at for name, at in times.items()}


def _urgency(site: Site, task: Task) -> tuple[bool, float, float]:
    due = site.due_of(task)
    return not task.emergency, due.mean if due else math.inf, -site.weight_of(task)


def _predecessors_first(tasks: dict[str, Task]) -> Iterator[Task]:
    """In their order, but for those that an earlier one waits for, which share its urgency."""
    stack = [(task, False) for task in reversed(tasks.values())]
    seen: set[str] = set()
    while stack:
        task, ready = stack.pop()
        if ready:
            yield task
        elif task.id not in seen:
            seen.add(task.id)
            stack.append((task, True))
            stack += [(tasks[name], False) for name in task.predecessors if name in tasks]
