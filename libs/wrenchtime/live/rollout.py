"""Plays a plan against many futures at once.

Each breakdown is slipped in where it costs least, near the head of somebody's queue, and pushes the rest of that
queue back. The engine's own timing then passes those delays on through crews, equipment and precedence.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wrenchtime.engine.arrays import NEVER, Draft, Floats
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.timing import Lanes, blank_times, exact_times, time_draft
from wrenchtime.live.futures import Arrival, Futures
from wrenchtime.live.time_cards import TimeCards

PLACES, DEPTH = 3, 4
"""A breakdown is tried at the first places of each queue, and judged by its effect on the first tasks."""
GREATEST_SHARE = 0.9
_NO_TASK = -1


class Played(NamedTuple):
    finish: Floats
    """By task and future, in minutes from now."""
    breakdown_penalty: Floats
    """By future."""


def play(layout: Layout, draft: Draft, futures: Futures, until_started: Sequence[int] = ()) -> Played:
    """Breakdowns stop coming once the tasks `until_started` have started in every future.

    If the futures' breakdowns run out before that, the rest of the work is slowed by the share that they took.
    """
    layout.reach(3 * (likely := exact_times(layout, draft)).finish.max(initial=0, where=likely.finish < NEVER))
    times = blank_times(layout, futures.count)
    time_draft(layout.model, draft, futures.lanes, times)
    undisturbed = times.finish.copy()
    queues, penalty = _Queues(layout, draft, times.start, times.work), np.zeros(futures.count)
    awaited = np.flatnonzero(np.isin(queues.task, until_started))
    for arrival in futures.arrivals:
        penalty += queues.take(arrival)
        if len(until_started) and queues.have_started(awaited):
            break
    lanes = queues.delayed(futures.lanes)
    if not queues.have_started(awaited):
        lanes = queues.slowed(lanes)
    time_draft(layout.model, draft, lanes, times)
    # Work that is pushed past its crew's last hours would go to others.
    return Played(np.where(times.finish < NEVER, times.finish, undisturbed), penalty)


class _Queues:
    """All technicians' queues end to end, each followed by empty places. Times are their owner's minutes at work."""

    def __init__(self, layout: Layout, draft: Draft, start: Floats, work: Floats) -> None:
        own: list[list[int]] = [[] for _ in layout.names]
        holders = draft.holders.tolist()
        for task in draft.order.tolist():
            for member in holders[layout.first_slot[task] :][: layout.crew_size[task]]:
                own[member].append(task)
        lengths = np.array([len(queue) + DEPTH for queue in own], int)
        self.task = np.array([task for queue in own for task in (*queue, *[_NO_TASK] * DEPTH)], int)
        self._layout, self._cards = layout, TimeCards(layout.site, layout.now)
        self._everybody, self._owner = np.arange(len(own)), np.repeat(np.arange(len(own)), lengths)

        tasks, real, count = layout.model.tasks[self.task], self.task != _NO_TASK, start.shape[1]
        self._start = np.where(real, self._cards.at_work(start[self.task].T, self._owner), NEVER)
        self._work = work[self.task].T * real
        self._likely_work = self._work.mean(axis=0)
        self._due = self._cards.at_work(tasks["due"].mean(axis=1), self._owner)
        self._weight, self._underway = tasks["weight"] * real, tasks["underway"] & real
        self._haste = (layout.situation.haste + layout.situation.urgency * tasks["weight"] * tasks["corrective"]) * real
        self._rows = np.arange(count)[:, None]
        self._head = np.tile(lengths.cumsum() - lengths, (count, 1))
        self._free, self._elapsed, self._lost = np.zeros((3, *self._head.shape))

    def take(self, arrival: Arrival) -> Floats:
        """Returns the breakdown's penalty in each future."""
        now = self._cards.at_work(np.broadcast_to(arrival.at[:, None], self._free.shape), self._everybody)
        while (due_to_start := (self._next_start() < now) | self._underway[self._head]).any():
            self._start_next(due_to_start)
        prices = self._prices(arrival, now)
        place, technician = np.divmod(prices.reshape(len(now), -1).argmin(axis=1), len(self._everybody))
        chosen = self._everybody == technician[:, None]
        for ahead in range(place.max()):
            self._start_next(chosen & (ahead < place[:, None]))
        work = np.where(chosen, arrival.likely_work, 0) * arrival.luck[:, None]
        self._free = np.where(chosen, np.maximum(self._free, now) + work, self._free)
        self._elapsed, self._lost = now, self._lost + work
        late = self._cards.on_the_clock(self._free, self._everybody)[chosen] - arrival.due
        return np.asarray(arrival.weight * np.maximum(late, 0))

    def have_started(self, places: np.ndarray) -> bool:
        return bool((self._head[:, self._owner[places]] > places).all())

    def slowed(self, lanes: Lanes) -> Lanes:
        share = np.minimum(self._lost.sum(axis=0) / np.maximum(self._elapsed.sum(axis=0), 1), GREATEST_SHARE)
        waiting = np.arange(len(self.task)) >= self._head[:, self._owner]
        real, factors = self.task != _NO_TASK, np.ones(lanes.duration.shape)
        np.maximum.at(factors, self.task[real], (1 / (1 - waiting * share[self._owner])).T[real])
        return lanes._replace(duration=lanes.duration * factors)

    def delayed(self, lanes: Lanes) -> Lanes:
        """With releases that hold each task back as the breakdowns have."""
        self._start[self._rows, self._head] = self._next_start()
        real, release = self.task != _NO_TASK, lanes.release.copy()
        np.maximum.at(release, self.task[real], self._cards.on_the_clock(self._start, self._owner).T[real])
        return lanes._replace(release=release)

    def _next_start(self) -> Floats:
        return np.asarray(np.maximum(self._free, self._start[self._rows, self._head]))

    def _start_next(self, where: np.ndarray) -> None:
        rows, technicians = np.nonzero(where)
        places = self._head[rows, technicians]
        self._start[rows, places] = start = np.maximum(self._free[rows, technicians], self._start[rows, places])
        self._free[rows, technicians] = start + self._work[rows, places]
        self._head[rows, technicians] += 1

    def _prices(self, arrival: Arrival, now: Floats) -> Floats:
        """By future, place and technician: what the planner would reckon that the breakdown costs there."""
        situation, weight = self._layout.situation, arrival.weight[:, None]
        places = [self._head + depth for depth in range(DEPTH)]
        queue = [
            (
                self._start[self._rows, each],
                self._likely_work[each],
                self._due[each],
                self._weight[each],
                self._haste[each],
            )
            for each in places
        ]

        def price_of_queue(free: Floats, first: int) -> Floats:
            total = np.zeros(free.shape)
            for floor, work, due, lateness, haste in queue[first:]:
                free = np.maximum(free, floor) + work
                total += lateness * np.maximum(free - due, 0) + haste * free
            return total

        able = arrival.likely_work < np.inf
        work, free, prices = np.where(able, arrival.likely_work, 0), self._free, []
        for place in range(PLACES):
            finish = np.maximum(free, now) + work
            end = self._cards.on_the_clock(finish, self._everybody)
            own = (
                weight * np.maximum(end - arrival.due[:, None], 0)
                + (situation.haste + situation.urgency * weight) * end
            )
            others = price_of_queue(finish, place) - price_of_queue(free, place)
            prices.append(np.where(able & (free < NEVER), own + others + self._layout.time_values * work, np.inf))
            free = np.maximum(free, queue[place][0]) + queue[place][1]
        return np.stack(prices, axis=1)
