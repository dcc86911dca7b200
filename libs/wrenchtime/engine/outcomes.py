"""What a plan comes to for projects and for people's skills."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from wrenchtime.domain.plans import ProjectOutcome
from wrenchtime.engine.arrays import EPSILON, NEVER, NO_DUE
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.rules.tables import tables_of
from wrenchtime.engine.scores import Scored, necessity
from wrenchtime.engine.timing import LIKELY


def projects_of(layout: Layout, scored: Scored) -> Iterator[ProjectOutcome]:
    """Those with a task in the plan."""
    members, open_tasks = defaultdict(list), defaultdict[str | None, int](int)
    for task in scored.draft.order.tolist():
        members[layout.tasks[task].project].append(task)
    for each in layout.site.tasks:
        open_tasks[each.project] += each.status == "open"
    for project in layout.site.projects:
        if tasks := members.get(project.id):
            start = np.round(scored.times.start[tasks].min(axis=0) + layout.now, 6)
            finish = np.round(scored.times.finish[tasks].max(axis=0) + layout.now, 6)
            due = np.array(project.due or [NO_DUE] * 4, np.float64)
            late_by = float(finish[LIKELY] - due.mean())
            yield ProjectOutcome(
                id=project.id,
                start=start[:LIKELY].tolist(),
                finish=finish[:LIKELY].tolist(),
                planned_start=layout.site.clock.text(start[LIKELY]),
                planned_finish=layout.site.clock.text(finish[LIKELY]),
                on_time=round(float(necessity(finish[None, :LIKELY], due[None])[0]), 6),
                late_by=round(late_by, 6) if late_by > EPSILON else 0.0,
                unplanned=open_tasks[project.id] - len(tasks),
            )


def levels_of(layout: Layout, scored: Scored) -> dict[str, dict[str, float]]:
    """By technician who learns, at the likely end of the plan."""
    sheet, finish = scored.times.sheet, scored.times.finish[:, LIKELY]
    if sheet is None or "learning" not in layout.uses:
        return {}
    skills, end = layout.derived(tables_of).skills, finish.max(initial=0, where=finish < NEVER)
    last: dict[int, int] = {}
    for task in scored.draft.order.tolist():
        last |= {int(scored.draft.holders[slot]): slot for slot in range(*layout.first_slot[task : task + 2])}
    levels = {}
    for person, technician in enumerate(layout.site.technicians):
        if technician.learning:
            seat = last.get(person, layout.first_slot[-1] + person)
            idle = end - finish[layout.task_of_slot[seat]] if person in last else end
            levels[technician.id] = {
                name: round(technician.learning.level_after(sheet.levels[seat, skills.index(name)], idle, 0), 6)
                for name in technician.skills
            }
    return levels
