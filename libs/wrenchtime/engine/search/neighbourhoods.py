"""Which moves are offered, and how often.

A move pairs two visits that stand near each other in one of several orders: by time, place, skill, hours or length.
Each neighbourhood has a share of the time, and is drawn the less often the more effort its moves have lately taken.
"""

import numpy as np
from numpy.typing import NDArray

from wrenchtime.domain.times import DAY
from wrenchtime.engine.kernels.lanes import LIKELY
from wrenchtime.engine.kernels.randomness import Generator
from wrenchtime.engine.kernels.records import Floats, Ints
from wrenchtime.engine.problem.arrays import NEVER
from wrenchtime.engine.problem.data import ProblemData
from wrenchtime.engine.search.moves.relocation import ANY_CREW, ONE_OF_THEIRS, OWN_CREW, THEIR_CREW
from wrenchtime.engine.search.pairing import (
    BETWEEN,
    HOLD,
    NEIGHBOURHOOD,
    PACK,
    RELOCATE,
    RESTAFF,
    RUIN,
    SWAP,
    TIME_OFF,
    TRAINEE,
    WITHIN,
)
from wrenchtime.engine.search.state import Costs
from wrenchtime.engine.timing.schedule import Schedule

BY_TIME, BY_SKILL, BY_LENGTH, BY_HOURS, BY_PLACE, BY_WISH, COUPLED, STOPPING, NEAR, FAR = range(10)
"""`BY_WISH` lists each visit both where it is and where its dates would have it. The last two are along one route."""

_BAND = 3
"""In visits for each technician: the stretch of time within which visits are sorted by length or by place."""
_DRAWS = 1024
_MOVES_BETWEEN_SORTS = 70
"""For each task."""
_MEMORY = 0.7
"""The share of its record that a neighbourhood keeps from one sorting to the next."""

# The kind of move, its two sizes, the order, and its share of the time. They are fitted to generated sites.
_EXCHANGES = [
    (BETWEEN, 1, 1, BY_TIME, 2),
    (BETWEEN, 1, 1, BY_SKILL, 6),
    (BETWEEN, 1, 1, BY_LENGTH, 7),
    (BETWEEN, 1, 1, BY_HOURS, 4),
    (BETWEEN, 1, 1, BY_WISH, 3),
    (BETWEEN, 1, 0, BY_TIME, 2),
    (BETWEEN, 1, 0, BY_SKILL, 4),
    (BETWEEN, 1, 0, BY_WISH, 2),
    (BETWEEN, 2, 1, BY_SKILL, 5),
    (BETWEEN, 2, 1, BY_HOURS, 2),
    (BETWEEN, -4, -4, BY_HOURS, 2),
    (BETWEEN, -12, -12, BY_HOURS, 1),
]
_BY_PLACE = [(BETWEEN, 1, 1, BY_PLACE, 3), (BETWEEN, 1, 0, BY_PLACE, 3), (BETWEEN, -3, -3, BY_PLACE, 2)]
_REORDERINGS = [
    (WITHIN, 1, 1, NEAR, 1),
    (WITHIN, 1, 0, NEAR, 1),
    (WITHIN, 0, 1, NEAR, 1),
    (WITHIN, 1, 1, FAR, 1),
    (WITHIN, 1, 0, FAR, 1),
    (WITHIN, 0, 1, FAR, 1),
    (WITHIN, -12, -12, NEAR, 1),
]
_LONG_REORDERINGS = [
    (WITHIN, 1, 1, FAR, 2),
    (WITHIN, -12, -12, NEAR, 4),
    (WITHIN, -12, 0, FAR, 3),
    (WITHIN, 0, -12, FAR, 3),
    (WITHIN, -8, -8, FAR, 3),
]
_FEW_ROUTES = 4
"""With more, the way round a bad order is through other routes."""
_OF_WHOLE_TASKS = [
    (RELOCATE, OWN_CREW, 0, COUPLED, 2),
    (RELOCATE, THEIR_CREW, 0, COUPLED, 3),
    (RELOCATE, THEIR_CREW, 1, COUPLED, 3),
    (RELOCATE, ONE_OF_THEIRS, 0, BY_WISH, 1),
    (RELOCATE, ONE_OF_THEIRS, 1, BY_WISH, 1),
    (RELOCATE, ANY_CREW, 0, BY_WISH, 1),
    (RELOCATE, OWN_CREW, 0, BY_TIME, 1),
    (RESTAFF, 0, 0, COUPLED, 2),
    (RESTAFF, 0, 1, COUPLED, 2),
    (SWAP, 0, 0, COUPLED, 4),
    (SWAP, 0, 0, BY_TIME, 1),
    (RUIN, 5, 0, BY_TIME, 1),
    (RUIN, 4, 0, BY_WISH, 1),
]


class Neighbourhoods:
    def __init__(self, data: ProblemData, schedule: Schedule, costs: Costs) -> None:
        tasks, terms, owners = data.arrays.tasks, costs.terms, data.task_of_visit
        places = np.arange(len(owners))
        is_listed = (places < tasks["crew_end"][owners]) | (places == tasks["first_visit"][owners])
        self._visits = np.flatnonzero(is_listed & ~tasks["underway"][owners]).astype(np.int32)
        self._tasks, self._people = owners[self._visits], max(len(data.names), 1)
        modes, own = tasks["first_mode"][self._tasks], tasks[self._tasks]
        requirements = data.arrays.requirements[data.arrays.modes["requirement"][modes]]
        self._skills = np.append(data.arrays.needs["skill"], 0)[requirements["first_need"]]
        self._lengths, self._locations = data.durations[modes, LIKELY], own["location"]
        self._hours = np.append(data.derived(_patterns_of), np.zeros(data.resources + 1 - len(data.names), np.int64))
        self._wishes = np.maximum(data.releases[self._tasks, LIKELY], own["not_before"])
        self._slack = np.clip(data.dues[self._tasks, LIKELY] - self._wishes, 0, DAY)
        self._is_coupled, self._stops = (
            _needs_whole_moves(data, schedule, costs)[self._tasks],
            terms["stops"][self._tasks],
        )
        self._shapes = own["visit_end"] - own["crew_end"] + 1000 * (own["crew_end"] - own["first_visit"])
        self._is_tiny, self.moves_between_sorts = data.is_tiny, _MOVES_BETWEEN_SORTS * (len(tasks) + 200)

        rows: list[tuple[float, ...]] = []
        rows += _REORDERINGS + _LONG_REORDERINGS * (len(data.names) <= _FEW_ROUTES)
        rows += (_EXCHANGES + _BY_PLACE * bool(self._locations.any())) * (len(data.names) > 1)
        # The more tasks are coupled, the less exchanges can do.
        coupled = float(self._is_coupled.mean()) if len(self._visits) else 0.0
        rows += [(*row[:-1], row[-1] * min(3.0, 0.25 + 2.5 * coupled)) for row in _OF_WHOLE_TASKS if coupled]
        rows += [(HOLD, 0, 0, BY_TIME, 40)] * bool(len(costs.workloads)) + [
            (HOLD, 0, 0, STOPPING, 4),
            (PACK, 0, 0, STOPPING, 4),
        ] * bool(self._stops.any())
        rows += [(TRAINEE, 0, 0, BY_TIME, 8)] * bool(len(schedule.skills.trainees) and data.trains)
        if requests := len(schedule.time_off.requests):
            rows.append((TIME_OFF, 0, 0, BY_TIME, 1 + 50 * requests // (requests + len(tasks))))
        (kinds, sizes, other_sizes, self._orders), shares = (
            np.array([x[:-1] for x in rows]).T,
            np.array([x[-1] for x in rows]),
        )
        self.table, self._shares = np.zeros(len(rows), NEIGHBOURHOOD), shares / shares.sum()
        self.table["kind"], self.table["size"], self.table["other_size"] = kinds, sizes, other_sizes
        self.table["batch"] = np.where(kinds <= WITHIN, 16, np.where(kinds == RUIN, 1, 4)) // (
            1 + 3 * (data.is_tiny & (kinds != RUIN))
        )

    @property
    def is_empty(self) -> bool:
        return not len(self._visits)

    def orders(self, starts: Floats, resources: Ints, random: Generator) -> Ints:
        """Sorts the visits afresh, and points each neighbourhood at its order. A task that is left out starts NEVER."""
        count, people, stagger = len(self._visits), self._people, int(random[0]) >> 8
        times = np.where(starts[self._tasks] < NEVER, starts[self._tasks], self._wishes)
        by_time, band = np.argsort(times, kind="stable"), _BAND * people
        bands = (np.arange(count) + stagger % band) // band
        hours, skills = self._hours[resources[self._visits[by_time]]], self._skills[by_time]
        wishes = self._wishes + self._slack * (stagger % 97 / 96)
        coupled = by_time[self._is_coupled[by_time]]
        orders = [
            by_time,
            by_time[np.argsort(skills, kind="stable")],
            by_time[np.lexsort((self._lengths[by_time], skills, bands))],
            by_time[np.argsort(hours, kind="stable")],
            by_time[np.lexsort((self._locations[by_time], bands))],
            np.argsort(np.append(times, wishes), kind="stable") % count,
            coupled[np.argsort(self._shapes[coupled], kind="stable")],
            by_time[self._stops[by_time]],
        ]
        counts = np.array([len(each) for each in orders] + [count, count])
        route = count / people
        reach = np.array(
            [
                people + 2,
                0.5 * people + 2,
                0.25 * people + 2,
                0.25 * people + 2,
                0.1 * people + 2,
                2 * people + 2,
                0.4 * people + 3,
                1,
                2,
                route + 1,
            ]
        )
        reach = np.minimum(counts if self._is_tiny else reach, np.maximum(counts - 1, 0))
        self.table["first"] = np.append(np.cumsum(counts[:-2]) - counts[:-2], [0, 0])[self._orders]
        self.table["count"], self.table["reach"] = counts[self._orders], reach[self._orders]
        return self._visits.take(np.concatenate(orders))

    def draws(self) -> Ints:
        table = self.table
        effort = np.where(
            table["tried"] > 0, table["effort"] / np.maximum(table["tried"], 1e-9), _usual_effort(table["kind"])
        )
        for name in ("effort", "tried"):
            table[name] *= _MEMORY
        batches = self._shares / (effort * table["batch"])
        return np.repeat(
            np.arange(len(table), dtype=np.int32), np.ceil(_DRAWS * batches / batches.sum()).astype(np.int64)
        )


def _usual_effort(kinds: Ints) -> Floats:
    return np.where(kinds <= WITHIN, 6.0, np.where(kinds == RUIN, 1000.0, np.where(kinds == PACK, 200.0, 30.0)))


def _patterns_of(data: ProblemData) -> Ints:
    """By technician, a number that is the same for all who keep the same hours in their usual weeks."""
    numbers: dict[int, int] = {}
    return np.array([numbers.setdefault(each, len(numbers)) for each in data.hours.usual_minutes], np.int32)


def _needs_whole_moves(data: ProblemData, schedule: Schedule, costs: Costs) -> NDArray[np.bool_]:
    """By task, whether exchanges along routes cannot make all its choices."""
    tasks, terms = data.arrays.tasks, costs.terms
    for_all = data.is_tiny or len(schedule.teams) > 0 or bool(costs.weights["slack"][0] > 1)
    choices = (
        (tasks["mode_end"] > tasks["first_mode"] + 1)
        | tasks["on_call"]
        | tasks["waits"]
        | (tasks["crew_end"] == tasks["first_visit"])
    )
    linked = terms["is_coupled"] | terms["stops"] | (tasks["first_successor"] > tasks["first_predecessor"])
    return np.asarray(for_all | choices | linked | ~schedule.nodes["placed"][:-1])
