"""Writes a scored plan out as an option, in the site's own names and minutes."""

from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np

from wrenchtime.domain.plans import Option, Scores, Unplanned
from wrenchtime.domain.time_off import leave_warnings
from wrenchtime.engine.arrays import EPSILON, SPLIT_ANY, Floats
from wrenchtime.engine.chance import Chances
from wrenchtime.engine.corners import MOST
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.objectives import desirability_of
from wrenchtime.engine.outcomes import levels_of, projects_of
from wrenchtime.engine.scores import Scored
from wrenchtime.engine.steps import crew_names, decided, time_off_of, unit_numbers
from wrenchtime.engine.timing import LIKELY

_DECIMALS = 6


class OptionWriter:
    def __init__(self, layout: Layout, levelling: bool) -> None:
        self._layout, self._levelling = layout, levelling
        # Options share most of their times, and one task's finish is often the next one's start.
        self._text = cache(layout.site.clock.text)

    def option(self, place: int, scored: Scored, chances: Chances | None, reasons: Mapping[str, str]) -> Option:
        """`reasons` are those for which steps of the plan could not stand."""
        layout = self._layout
        time_off = [*layout.situation.promised, *time_off_of(layout, scored.draft)]
        projects = list(projects_of(layout, scored)) if layout.site.projects else []
        extras = {"time_off": time_off, "projects": projects, "levels": levels_of(layout, scored)}
        # One validation of the whole is much quicker than one for each assignment.
        return Option.model_validate(
            {
                "id": str(place + 1),
                "recommended": place == 0,
                "scores": self._scores(scored, chances),
                "assignments": tuple(self._assignments(scored, chances)),
                "unplanned": tuple(self._unplanned(scored, reasons)),
                "warnings": (*self._warnings(scored), *leave_warnings(time_off)),
            }
            | {name: part for name, part in extras.items() if part}
        )

    def _scores(self, scored: Scored, chances: Chances | None) -> Scores:
        p50, p90 = _rounded(np.quantile(chances.tardiness, [0.5, 0.9])) if chances else (None, None)
        desirability = desirability_of(scored)
        return Scores.model_validate(
            {
                "cost": round(scored.cost, _DECIMALS),
                "weighted_tardiness": _rounded(scored.weighted_tardiness),
                "robustness": round(scored.robustness, _DECIMALS),
                "late_tasks": scored.late_tasks,
                "load_deviation": round(scored.load_deviation, _DECIMALS),
                "reassigned": scored.reassigned,
                "makespan": _rounded(scored.makespan + self._layout.now),
                "tardiness_p50": p50,
                "tardiness_p90": p90,
                "labour_cost": round(scored.labour_cost, _DECIMALS),
                "training_time": round(scored.training_time, _DECIMALS),
                "time_off": round(scored.time_off, _DECIMALS),
                "levelling_index": round(scored.levelling_index(), _DECIMALS) if self._levelling else None,
                "desirability": desirability and round(desirability, _DECIMALS),
            }
        )

    def _assignments(self, scored: Scored, chances: Chances | None) -> Iterator[dict[str, object]]:
        layout, times, holders = self._layout, scored.times, scored.draft.holders.tolist()
        # No task starts before one that it waits for, so a stable sort by start is a valid order.
        likely_starts = times.start[scored.draft.order, LIKELY]
        likely_starts[: len(layout.underway)] = -1
        places = np.argsort(likely_starts, kind="stable")
        order = scored.draft.order[places]
        rows = zip(
            order.tolist(),
            np.round(times.start[order] + layout.now, _DECIMALS).tolist(),
            np.round(times.finish[order] + layout.now, _DECIMALS).tolist(),
            _rounded(scored.on_time[places]),
            _rounded(chances.on_time[order]) if chances else [None] * len(order),
            _rounded(scored.late_by[places]),
            (scored.pin_delay[places] > 0).tolist(),
            strict=True,
        )
        for task, start, finish, on_time, chance, late_by, pin_missed in rows:
            fields = {
                "task": layout.ids[task],
                "technicians": crew_names(layout, task, holders),
                "equipment": unit_numbers(layout, scored.draft, task, holders),
                "start": start[:LIKELY],
                "finish": finish[:LIKELY],
                "planned_start": self._text(start[LIKELY]),
                "planned_finish": self._text(finish[LIKELY]),
                "likely_start": start[LIKELY],
                "likely_finish": finish[LIKELY],
                "on_time": on_time,
                "on_time_chance": chance,
                "late_by": late_by,
                "pin_missed": pin_missed,
            }
            yield fields | self._under_rules(scored, task, holders) if scored.draft.decisions else fields

    def _under_rules(self, scored: Scored, task: int, holders: list[int]) -> dict[str, object]:
        layout, sheet, decisions = self._layout, scored.times.sheet, scored.draft.decisions
        assert sheet
        assert decisions
        fields = decided(layout, decisions, task, holders)
        if "travel" in layout.uses:
            seats = sheet.seats[layout.first_slot[task] : layout.first_slot[task + 1]][["holder", "travel"]].tolist()
            fields["travel"] = {layout.names[holder]: round(minutes, _DECIMALS) for holder, minutes in seats if minutes}
        if "access" in layout.uses:
            fields["wait"] = round(float(sheet.marks["wait"][task]), _DECIMALS)
        return fields

    def _unplanned(self, scored: Scored, reasons: Mapping[str, str]) -> Iterator[Unplanned]:
        layout = self._layout
        if len(scored.draft.order) == len(layout.tasks) and not layout.obstacles:
            return
        planned = set(scored.draft.order.tolist())
        for task in layout.site.tasks:
            if layout.number.get(task.id) not in planned and task.status == "open":
                reason = layout.obstacles.get(task.id) or reasons.get(task.id) or self._why_left_out(task.id, planned)
                yield Unplanned(task=task.id, reason=reason)

    def _why_left_out(self, name: str, planned: set[int]) -> str:
        layout, task = self._layout, self._layout.number[name]
        if missing := [each for each in layout.predecessors[task] if each not in planned]:
            return f"waits for {layout.ids[missing[0]]}, which is not in the plan"
        if not layout.workforce.has_lasting_crew(layout.trade_of(task)):
            return "not in the plan, and no crew that could do it has much working time left"
        if "learning" in layout.uses and (skills := layout.ways[task][0].task.skills):
            return f"not in the plan, and too few may have the level in {' and '.join(skills)} when it could start"
        return "not in the plan"

    def _warnings(self, scored: Scored) -> Iterator[str]:
        layout, times, order = self._layout, scored.times, scored.draft.order
        too_long = times.work[order, MOST] > times.unbroken[order] + EPSILON
        for task in order[too_long & (layout.model.tasks["split"][order] != SPLIT_ANY)].tolist():
            window = "shift" if layout.tasks[task].split == "breaks" else "stretch of working time"
            if times.unbroken[task]:
                yield f"{layout.tasks[task].id} may be too long for any {window} of its crew, and is then split"
            else:
                yield f"{layout.tasks[task].id} is too long for any {window} of its crew, so it is split"


def _rounded(values: Floats) -> list[float]:
    rounded: list[float] = np.round(values, _DECIMALS).tolist()
    return rounded
