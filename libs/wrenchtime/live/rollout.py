"""Plays plans against sampled futures.

Breakdowns push each technician's queue back. The engine's own timing then passes those delays on through crews,
equipment and precedence.
"""

import math
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.plans import Plan
from wrenchtime.domain.times import WEEK
from wrenchtime.engine.arrays import NEVER, Draft, Floats
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.timing import Times, blank_times, time_draft
from wrenchtime.live.futures import Futures
from wrenchtime.live.slipping import ENTRY, TECHNICIAN, Runs, Team, play_futures

LAID_OUT = 8 * WEEK
"""Beyond it, breakdowns find everybody at work."""
GREATEST_SHARE = 0.9


class Played(NamedTuple):
    finish: Floats
    """By task and future, in minutes from now."""
    penalty: Floats
    """By future, the weighted tardiness of the planned tasks and the breakdowns together."""


def can_play(layout: Layout, plans: Iterable[Plan]) -> bool:
    """A rollout knows crews, hours, equipment and plain precedence, and starts all work as soon as it can."""
    return getattr(layout, "is_plain", True) and all(step.held_start is None for plan in plans for step in plan)


class Rollout:
    def __init__(self, layout: Layout, futures: Futures) -> None:
        self._layout, self._futures = layout, futures
        self._windows = [_windows_of(layout, number) for number in range(len(layout.names))]

    def play(self, draft: Draft, awaited: Collection[int] = ()) -> Played:
        """The draft must have been timed exactly. A future ends once the `awaited` tasks have started in it.

        If its breakdowns run out before that, the rest of the work is slowed by the share that they took.
        """
        layout, lanes = self._layout, self._futures.lanes
        times, penalty = blank_times(layout, self._futures.count), np.zeros(self._futures.count)
        time_draft(layout.model, draft, lanes, times)
        undisturbed, team = times.finish.copy(), self._team(draft, times, awaited)
        runs = Runs(times.start, times.work, lanes.release.copy(), np.zeros(times.start.shape))
        play_futures(team, runs, self._futures.arrivals, penalty)
        if awaited and self._futures.arrivals.size:
            lanes = lanes._replace(duration=lanes.duration / (1 - runs.unreached * self._shares(team)[:, None]))
        while True:
            time_draft(layout.model, draft, lanes._replace(release=runs.release), times)
            if not layout.reach(times.finish.max(initial=0, where=times.finish < NEVER)):
                break
        # Work that is pushed past its crew's last hours would go to others.
        finish, tasks = np.where(times.finish < NEVER, times.finish, undisturbed), layout.model.tasks[draft.order]
        late = np.maximum(finish[draft.order] - tasks["due"].mean(axis=1)[:, None], 0)
        return Played(finish, penalty + (tasks["weight"][:, None] * late).sum(axis=0))

    def _team(self, draft: Draft, times: Times, awaited: Collection[int]) -> Team:
        layout, situation, holders = self._layout, self._layout.situation, draft.holders.tolist()
        queues: list[list[int]] = [[] for _ in layout.names]
        for task in draft.order.tolist():
            for slot in range(layout.first_slot[task], layout.first_slot[task] + layout.crew_size[task]):
                queues[holders[slot]].append(task)
        numbers = [task for queue in queues for task in queue]
        entries, tasks = np.zeros(len(numbers), ENTRY), layout.model.tasks[numbers]
        entries["task"], entries["likely_work"] = numbers, times.work.mean(axis=1)[numbers]
        entries["due"], entries["weight"] = tasks["due"].mean(axis=1), tasks["weight"]
        entries["haste"] = situation.haste + situation.urgency * tasks["weight"] * tasks["corrective"]

        technicians = np.zeros(len(queues), TECHNICIAN)
        edges = np.cumsum([0, *map(len, queues)])
        technicians["first"], technicians["end"] = edges[:-1], edges[1:]
        technicians["waiting"] = edges[:-1] + [sum(task in layout.underway for task in queue) for queue in queues]
        lengths = [max((place + 1 for place, task in enumerate(each) if task in awaited), default=0) for each in queues]
        technicians["awaited"] = edges[:-1] + lengths if any(lengths) else edges[1:] + 1
        technicians["first_window"] = np.cumsum([0, *map(len, self._windows)])[:-1]
        technicians["time_value"] = layout.time_values
        windows = np.concatenate([np.zeros((0, 2)), *self._windows])
        return Team(technicians, entries, windows, self._futures.breakdown_work)

    def _shares(self, team: Team) -> Floats:
        """By task, the share of its crew's working time that breakdowns took."""
        technicians, ends = team.technicians, self._futures.arrivals["at"][:, -1]
        worked = np.array([np.diff(np.minimum(windows, ends.mean())).sum() for windows in self._windows])
        lost = np.minimum(technicians["lost"] / len(ends) / np.maximum(worked, 1), GREATEST_SHARE)
        shares = np.zeros(len(self._layout.tasks))
        np.maximum.at(shares, team.entries["task"], np.repeat(lost, technicians["end"] - technicians["first"]))
        return shares


def _windows_of(layout: Layout, number: int) -> Floats:
    technician, now = layout.site.technicians[number], layout.now
    if not technician.shifts and not technician.absences:
        return np.array([[0, math.inf]])
    windows = [*layout.site.working_time(technician, (now, now + LAID_OUT)), (now + LAID_OUT, math.inf)]
    return np.array([(opens - now, closes - now) for opens, closes in windows])
