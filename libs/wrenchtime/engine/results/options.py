"""Writes a scored plan out as an option, in the site's own names and minutes."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache

import numpy as np
from numpy.typing import NDArray

from wrenchtime.domain.plans import CrewLeg, Option, Scores, Unplanned
from wrenchtime.domain.time_off import leave_warnings
from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.records import Floats
from wrenchtime.engine.problem.arrays import NEVER, NOBODY
from wrenchtime.engine.problem.candidates import levels_change
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.results.projects import projects_of
from wrenchtime.engine.results.ranking import desirability_of
from wrenchtime.engine.results.scores import Scored
from wrenchtime.engine.rules import skills, splitting, stay_on
from wrenchtime.engine.timing.exact import legs_of
from wrenchtime.engine.timing.monte_carlo import Chances
from wrenchtime.engine.timing.schedule import Timed
from wrenchtime.engine.timing.steps import StepWriter, time_off_of

_DECIMALS = 6


class OptionWriter:
    def __init__(self, data: ProblemData, *, levelling: bool, weighed: bool) -> None:
        """`weighed` says whether a search has weighed the wishes for time off against the work."""
        self._data, self._levelling, self._weighed = data, levelling, weighed
        # Options share most of their times, and one task's finish is often the next one's start.
        self._text = cache(data.site.clock.text)

    def option(self, place: int, scored: Scored, chances: Chances | None, reasons: Mapping[str, str]) -> Option:
        """`reasons` are those for which steps of the plan could not stand."""
        data = self._data
        time_off = [*data.situation.promised, *time_off_of(scored.timed, weighed=self._weighed)]
        projects = list(projects_of(scored.timed)) if data.site.projects else []
        extras = {"time_off": time_off, "projects": projects, "levels": skills.levels_of(scored.timed)}
        # One validation of the whole is much quicker than one for each assignment.
        return Option.model_validate(
            {
                "id": str(place + 1),
                "recommended": place == 0,
                "scores": self._scores(scored, chances),
                "assignments": tuple(self._assignments(scored, chances)),
                "unplanned": tuple(self._unplanned(scored, reasons)),
                "warnings": (*splitting.warnings_of(scored.timed), *leave_warnings(time_off)),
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
                "makespan": _rounded(scored.makespan + self._data.now),
                "tardiness_p50": p50,
                "tardiness_p90": p90,
                "downtime": round(scored.downtime, _DECIMALS),
                "overtime": round(stay_on.overtime_of(scored.timed), _DECIMALS),
                "labour_cost": round(scored.labour_cost, _DECIMALS),
                "training_time": round(scored.training_time, _DECIMALS),
                "time_off": round(scored.time_off, _DECIMALS),
                "levelling_index": round(scored.levelling_index(), _DECIMALS) if self._levelling else None,
                "desirability": desirability and round(desirability, _DECIMALS),
            }
        )

    def _assignments(self, scored: Scored, chances: Chances | None) -> Iterator[dict[str, object]]:
        data, times, steps = self._data, scored.timed, StepWriter(scored.timed)
        journeys, waits = self._journeys(times), _rounded(times.nodes["wait"])
        places = self._by_start(times)
        order = scored.timed.solution.order[places]
        rows = zip(
            order.tolist(),
            np.round(times.start[order] + data.now, _DECIMALS).tolist(),
            np.round(times.finish[order] + data.now, _DECIMALS).tolist(),
            _rounded(scored.on_time[places]),
            _rounded(chances.on_time[order]) if chances else [None] * len(order),
            _rounded(scored.late_by[places]),
            (scored.pin_delay[places] > 0).tolist(),
            strict=True,
        )
        for task, start, finish, on_time, chance, late_by, pin_missed in rows:
            fields = {
                "task": data.ids[task],
                "technicians": steps.crew(task),
                "equipment": steps.units(task),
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
            if task in journeys or waits[task]:
                fields |= {"travel": journeys.get(task, {}), "wait": waits[task]}
            if steps.has_choices[task]:
                fields |= steps.choices(task)
                fields |= {"legs": tuple(self._legs(times, steps, task))} if "handovers" in fields else {}
            yield fields

    @staticmethod
    def _by_start(timed: Timed) -> NDArray[np.intp]:
        """Places in the solution's order. No task starts before one that it waits for, unless it is handed over."""
        order = timed.solution.order
        starts = (
            timed.nodes["key"][order]
            if timed.nodes["is_relieved"].any()
            else np.round(timed.start[order, LIKELY], _DECIMALS)
        )
        starts[timed.data.arrays.tasks["underway"][order]] = -NEVER
        return np.argsort(starts, kind="stable")

    def _journeys(self, timed: Timed) -> dict[int, dict[str, float]]:
        visits = np.flatnonzero(timed.travel * (timed.solution.resources != NOBODY))
        journeys: dict[int, dict[str, float]] = defaultdict(dict)
        columns = (
            self._data.task_of_visit[visits].tolist(),
            timed.solution.resources[visits].tolist(),
            _rounded(timed.travel[visits]),
        )
        for task, person, minutes in zip(*columns, strict=True):
            journeys[task][self._data.names[person]] = minutes
        return journeys

    def _legs(self, timed: Timed, steps: StepWriter, task: int) -> Iterator[CrewLeg]:
        """Those of the likely times. In a corner that needs fewer, the rest take no time; the last takes any more."""
        lanes = [own[: int(np.argmax(own["crew"] == NOBODY))] for own in legs_of(timed, task)[: LIKELY + 1].copy()]
        finishes = timed.finish[task] + self._data.now
        for place, turn in enumerate(lanes[LIKELY]["crew"].tolist()):
            is_last = place == len(lanes[LIKELY]) - 1
            starts = [
                own["start"][place] + self._data.now if place < len(own) else end
                for own, end in zip(lanes, finishes, strict=True)
            ]
            ends = [
                end if is_last or place >= len(own) else own["finish"][place] + self._data.now
                for own, end in zip(lanes, finishes, strict=True)
            ]
            (*start, likely_start), (*finish, likely_finish) = _rounded(np.array(starts)), _rounded(np.array(ends))
            yield CrewLeg.model_validate(
                {
                    "technicians": steps.names(timed.crew_of(task, turn)) if turn else steps.crew(task),
                    "start": start,
                    "finish": finish,
                    "planned_start": self._text(likely_start),
                    "planned_finish": self._text(likely_finish),
                    "likely_start": likely_start,
                    "likely_finish": likely_finish,
                }
            )

    def _unplanned(self, scored: Scored, reasons: Mapping[str, str]) -> Iterator[Unplanned]:
        data = self._data
        if len(scored.timed.solution.order) == len(data.tasks) and not data.obstacles:
            return
        planned = set(scored.timed.solution.order.tolist())
        for task in data.site.tasks:
            if data.number.get(task.id) not in planned and task.status == "open":
                reason = data.obstacles.get(task.id) or reasons.get(task.id) or self._why_left_out(task.id, planned)
                yield Unplanned(task=task.id, reason=reason, held=task.id in data.holds.reasons)

    def _why_left_out(self, name: str, planned: set[int]) -> str:
        data, task = self._data, self._data.number[name]
        if missing := [each for each in data.predecessors[task] if each not in planned]:
            return f"waits for {data.ids[missing[0]]}, which is not in the plan"
        if not data.workforce.has_lasting_crew(data.requirement_of(data.first_mode[task])):
            return "not in the plan, and no crew that could do it has much working time left"
        asked = data.modes[data.first_mode[task]].task.skills
        if asked and levels_change(data.site, data.situation):
            return f"not in the plan, and too few may have the level in {' and '.join(asked)} when it could start"
        if lapsing := [
            skill for skill in asked if any(x.certified_until(skill) < math.inf for x in data.site.technicians)
        ]:
            return f"not in the plan, and too few may be certified in {' and '.join(lapsing)} until it could end"
        return "not in the plan"


def _rounded(values: Floats) -> list[float]:
    rounded: list[float] = np.round(values, _DECIMALS).tolist()
    return rounded
