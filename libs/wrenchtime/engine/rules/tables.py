"""Turns a site's workforce rules into arrays."""

from collections.abc import Iterable
from random import Random
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.links import Overlap
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import AUTONOMOUS, TRAINEE, Learning
from wrenchtime.engine.arrays import NOBODY, SPLIT_ANY, SPLIT_NEVER, Floats, Records
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.rosters import usual_week
from wrenchtime.engine.rules.arrays import ANY_SKILL, JOB, NEED, NO_ROW, NOWHERE, PERSON, SEAT, WAY, Rules
from wrenchtime.engine.ways import Way, demands_of

_FIXED_LEVELS = Learning()


class Tables(NamedTuple):
    rules: Rules
    durations: Floats
    """The corners of each way's duration, and then of each wait for access."""
    owners: list[int]
    """The task of each of those."""
    seats: Records
    """Of an empty plan."""
    skills: list[str]
    kinds_of_load: int


def tables_of(layout: Layout) -> Tables:
    return _Builder(layout).tables()


class _Builder:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._site = layout, layout.site
        self._numbers = [NO_ROW] * len(layout.model.related)
        self._lists: dict[tuple[int, ...], int] = {}
        self._needs: list[tuple[float, int, int]] = []
        self._skills: dict[str, int] = {}
        self._places: dict[str, int] = {}
        self._kinds: dict[object, int] = {}
        self._trades: dict[int, dict[str, int]] = {}

    def tables(self) -> Tables:
        layout, learning = self._layout, "learning" in self._layout.uses
        ways = [way for own in layout.ways for way in own]
        owners = [task for task, own in enumerate(layout.ways) for _ in own]
        durations = [way.task.duration for way in ways]
        way_records, jobs, shares = _records(map(self._way, ways, owners), WAY), self._jobs(), []
        for number, task in enumerate(layout.tasks):
            asset = self._site.asset_of(task) if jobs["access"][number] != NO_ROW else None
            if asset and asset.wait is not None:
                jobs["wait"][number], jobs["waited"][number] = len(durations), layout.situation.waited.get(task.id, 0)
                durations.append(asset.wait)
                owners.append(number)
        if "overlaps" in layout.uses:
            shares = self._overlaps(jobs)
        people = self._people()
        seats = self._seats(people)
        levels = [[each.level(skill) for skill in self._skills] for each in self._site.technicians]
        rules = Rules(
            jobs=jobs,
            ways=way_records,
            needs=np.array(self._needs, NEED),
            people=people,
            numbers=np.array(self._numbers, np.int32),
            shares=np.array(shares, np.float64),
            levels=np.array(levels, np.float64).reshape(len(people), len(self._skills)),
            travel=self._travel(),
            fixed_teams="teams" in layout.uses,
            learning=learning,
        )
        corners = np.array(durations, np.float64).reshape(-1, 4)
        return Tables(rules, corners, owners, seats, list(self._skills), len(self._kinds))

    def _list(self, numbers: Iterable[int]) -> tuple[int, int]:
        """Where some numbers begin and end among all."""
        listed = tuple(numbers)
        if listed not in self._lists:
            self._lists[listed] = len(self._numbers)
            self._numbers += listed
        return self._lists[listed], self._lists[listed] + len(listed)

    def _place(self, location: str | None) -> int:
        known = location is not None and "travel" in self._layout.uses
        return self._places.setdefault(location, len(self._places)) if location and known else NOWHERE

    def _way(self, way: Way, owner: int) -> dict[str, float]:
        layout, task = self._layout, way.task
        if way.trade not in self._trades:
            self._trades[way.trade] = self._trade(way)
        kinds = [layout.units[kind] for kind, count in way.equipment.items() for _ in range(count)]
        size = len(layout.underway[owner]) if owner in layout.underway else self._trades[way.trade]["size"]
        loads = sorted(
            (self._kinds.setdefault(kind, len(self._kinds)), count)
            for kind, count in demands_of(task, way.equipment, size)
        )
        first_load, load_end = self._list(number for pair in loads for number in pair)
        return self._trades[way.trade] | {
            "least": task.duration.least,
            "skill": layout.skills[task.skill],
            "first_unit": self._list(edge for units in kinds for edge in (units.start, units.stop))[0],
            "units": len(kinds),
            "first_load": first_load,
            "load_end": load_end,
        }

    def _trade(self, way: Way) -> dict[str, int]:
        task, trade, first_need = way.task, self._layout.workforce.trades[way.trade], len(self._needs)
        for need in task.needs:
            if need.count:
                self._needs.append((need.level, self._skills.setdefault(need.skill, len(self._skills)), need.count))
        if not task.needs and trade.size:
            skill = ANY_SKILL if task.skill is None else self._skills.setdefault(task.skill, len(self._skills))
            self._needs.append((task.level, skill, trade.size))
        edges: list[int] = []
        for group, crew in zip(trade.groups, trade.first_crews, strict=True):
            first, end = self._list(dict.fromkeys([*crew, *group]))
            edges += [first, first + len(crew), end]
        able, trainees = self._list(trade.others or trade.pinned[:1]), self._list(self._trainees(task))
        return {
            "size": trade.size,
            "first_need": first_need,
            "need_end": len(self._needs),
            "first_group": self._list(edges or [0, 0, 0])[0],
            "groups": max(1, len(trade.groups)),
            "first_able": able[0],
            "able_end": able[1],
            "first_trainee": trainees[0],
            "trainee_end": trainees[1],
            "free_size": task.crew_size is None,
            "one_skill_each": bool(task.needs) and task.one_skill_each,
        }

    def _trainees(self, task: Task) -> list[int]:
        """Those who are trainees in one of a task's skills, or might fade to it."""
        fading = "learning" in self._layout.uses
        return [
            number
            for number, each in enumerate(self._site.technicians if self._site.policy.training else ())
            if any(
                each.has(skill, TRAINEE)
                and (not each.has(skill, AUTONOMOUS) or (fading and (each.learning or _FIXED_LEVELS).loss))
                for skill in task.skills
            )
        ]

    def _jobs(self) -> Records:
        layout = self._layout
        jobs, edges = np.zeros(len(layout.tasks), JOB), np.cumsum([0, *map(len, layout.ways)])
        jobs["first_way"], jobs["way_end"] = edges[:-1], edges[1:]
        jobs["people_end"] = layout.model.tasks["crew_end"] + layout.trainee_slots
        pinned = np.array([self._list(layout.trade_of(task).pinned) for task in range(len(jobs))]).reshape(-1, 2)
        jobs["first_pinned"], jobs["pinned_end"] = pinned.T
        jobs["place"] = [self._place(self._site.location_of(task)) for task in layout.tasks]
        jobs["access"] = [layout.access_roster(task) for task in range(len(jobs))]
        jobs["wait"], jobs["longest"] = NO_ROW, np.inf
        for number in np.flatnonzero((jobs["access"] != NO_ROW) & (layout.model.tasks["split"] != SPLIT_ANY)):
            jobs["longest"][number] = usual_week(layout.workforce.access_to(layout.tasks[number])).longest[SPLIT_NEVER]
        return jobs

    def _overlaps(self, jobs: Records) -> list[float]:
        layout = self._layout
        links = sorted(
            (layout.number[link.task], number, link.done)
            for number, task in enumerate(layout.tasks)
            for link in (task.after if layout.predecessors[number] else ())
            if isinstance(link, Overlap) and link.task in layout.number
        )
        for row, (earlier, later, _) in enumerate(links):
            first = int(layout.model.tasks["first_predecessor"][later])
            self._numbers[first + layout.predecessors[later].index(earlier)] = row
        edges = np.searchsorted([link[0] for link in links], np.arange(len(jobs) + 1))
        jobs["first_overlap"], jobs["overlap_end"] = edges[:-1], edges[1:]
        return [done for _, _, done in links]

    def _people(self) -> Records:
        layout, random = self._layout, Random(0)
        rows = []
        for number, technician in enumerate(self._site.technicians):
            learning, position = technician.learning or _FIXED_LEVELS, layout.situation.positions.get(technician.id)
            for skill in technician.skills if technician.learning else ():
                self._skills.setdefault(skill, len(self._skills))
            time_off = layout.time_off_rosters(number)
            rows.append(
                {
                    "gain": learning.gain / 60,
                    "loss": learning.loss / 60,
                    "wage": technician.hourly_cost / 60,
                    "travelled": position.travelled if position else 0.0,
                    "tag": random.getrandbits(48),
                    "bound_for": self._place(position.bound_for if position else None),
                    "shift_starts": layout.shift_roster(number),
                    "first_time_off": time_off.start,
                    "time_off_end": time_off.stop,
                }
            )
        return _records(rows, PERSON)

    def _seats(self, people: Records) -> Records:
        layout, slots = self._layout, self._layout.first_slot[-1]
        situation, known = layout.situation, layout.workforce.number
        seats = np.zeros(slots + layout.resources, SEAT)
        seats["task"] = np.append(layout.task_of_slot, np.full(layout.resources, len(layout.tasks)))
        seats["holder"], seats["place"] = NOBODY, NOWHERE
        for seat, technician in zip(seats[slots:], self._site.technicians, strict=False):
            position, team = situation.positions.get(technician.id), situation.teams.get(technician.id)
            seat["place"] = self._place(position.location if position else technician.base)
            if team and "teams" in layout.uses:
                members = [known[name] for name in set(team.members) if name in known]
                seat["team"], seat["team_size"] = people["tag"][members].sum(), len(members)
                seat["team_until"] = team.until - layout.now
        return seats

    def _travel(self) -> Floats:
        reach = [self._site.routes.starting_at(place) for place in self._places]
        minutes = [[own.get(place, 0.0) for place in self._places] for own in reach]
        return np.array(minutes, np.float64).reshape(len(reach), len(reach))


def _records(rows: Iterable[dict[str, float]], kind: np.dtype) -> Records:
    return np.array([tuple([row[name] for name in kind.names or ()]) for row in rows], kind)
