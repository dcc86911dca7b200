"""What a plan comes to for projects."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from wrenchtime.domain.plans import ProjectOutcome
from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.problem.arrays import EPSILON, NO_DUE
from wrenchtime.engine.results.scores import necessity
from wrenchtime.engine.timing.schedule import Timed


def projects_of(timed: Timed) -> Iterator[ProjectOutcome]:
    """Those with a task in the plan."""
    data, members, open_tasks = timed.data, defaultdict(list), defaultdict[str | None, int](int)
    for task in timed.solution.order.tolist():
        members[data.tasks[task].project].append(task)
    for each in data.site.tasks:
        open_tasks[each.project] += each.status == "open"
    for project in data.site.projects:
        if tasks := members.get(project.id):
            start = np.round(timed.start[tasks].min(axis=0) + data.now, 6)
            finish = np.round(timed.finish[tasks].max(axis=0) + data.now, 6)
            due = np.array(project.due or [NO_DUE] * 4, np.float64)
            late_by = float(finish[LIKELY] - due.mean())
            yield ProjectOutcome(
                id=project.id,
                start=start[:LIKELY].tolist(),
                finish=finish[:LIKELY].tolist(),
                planned_start=data.site.clock.text(start[LIKELY]),
                planned_finish=data.site.clock.text(finish[LIKELY]),
                on_time=round(float(necessity(finish[None, :LIKELY], due[None])[0]), 6),
                late_by=round(late_by, 6) if late_by > EPSILON else 0.0,
                unplanned=open_tasks[project.id] - len(tasks),
            )
