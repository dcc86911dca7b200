"""Sees a site as a roll of technicians, the line-ups that its tasks can have, and a project of their bottlenecks."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.musters.arrays import LINEUP, MOST_TECHNICIANS, POST, Muster
from wrenchtime.engine.musters.bottlenecks import bottlenecks, places_within
from wrenchtime.engine.musters.lineups import Lineup, lineups_of
from wrenchtime.engine.projects.pools import WORD_BITS, bits_for, pack, project_of
from wrenchtime.engine.projects.scheduling import Project

_MOST_TASKS = 1000


class Roll(NamedTuple):
    people: list[Technician]
    """By bit."""
    lineups: list[list[Lineup]]
    """By task."""
    needs: list[int]
    """By line-up, through all tasks: what it takes of the project's pools."""
    project: Project
    """Its pools are the equipment and the bottlenecks."""


def roll_of(layout: Layout) -> Roll | None:
    """None if the site is too large, a crew is pinned, or those who can do a task differ in pace."""
    present = [each for each, end in zip(layout.site.technicians, layout.workforce.leaves_at, strict=True) if end > 0]
    kinds = [kind for kind in layout.units if any(kind in held for held in layout.equipment)]
    spare_bits = WORD_BITS - sum(bits_for(len(layout.units[kind])) for kind in kinds)
    if len(layout.tasks) > _MOST_TASKS or len(present) > MOST_TECHNICIANS or spare_bits < 0:
        return None
    ways = [task.in_mode(None) for task in layout.tasks]
    paces = [_pace_of(way, present) for way in ways]
    if None in paces or any(way.pin for way in ways):
        return None
    work = np.array([way.duration.mean for way in ways]) * np.array(paces)
    people = _least_wanted_first(present, ways, work.tolist())
    lineups = _lineups(ways, people)
    if not all(lineups):
        return None

    every = [lineup for choice in lineups for lineup in choice]
    groups = bottlenecks(every, spare_bits)
    sizes = [len(layout.units[kind]) for kind in kinds] + [group.bit_count() for group in groups]
    units = [
        [held.get(kind, 0) for kind in kinds]
        for held, choice in zip(layout.equipment, lineups, strict=True)
        for _ in choice
    ]
    places = places_within(every, groups).tolist()
    needs = [pack(sizes, enumerate(first + second)) for first, second in zip(units, places, strict=True)]
    return Roll(people, lineups, needs, project_of(layout, sizes, [0] * len(ways), work))


def _pace_of(way: Task, people: Sequence[Technician]) -> float | None:
    if way.needs or not way.crew:
        return 1.0
    paces = {each.pace(way.skill) for each in people if each.has(way.skill, way.level)}
    return paces.pop().mean if len(paces) == 1 else None


def _least_wanted_first(people: list[Technician], ways: list[Task], work: list[float]) -> list[Technician]:
    """By the load on those who hold each of their skills. Squaring it lets one scarce skill outweigh a few common."""
    asked: dict[tuple[str | None, float], float] = defaultdict(float)
    for way, minutes in zip(ways, work, strict=True):
        for need in way.needs:
            asked[need.skill, need.level] += need.count * minutes
        if not way.needs:
            asked[way.skill, way.level] += way.crew * minutes
    load = {need: minutes / max(1, sum(each.has(*need) for each in people)) for need, minutes in asked.items()}
    return sorted(people, key=lambda each: sum(minutes**2 for need, minutes in load.items() if each.has(*need)))


def _lineups(ways: list[Task], people: list[Technician]) -> list[list[Lineup]]:
    keys = [(way.skill, way.level, way.needs, way.one_skill_each, way.crew_size) for way in ways]
    known = {key: lineups_of(way, people) for key, way in dict(zip(keys, ways, strict=True)).items()}
    return [known[key] for key in keys]


def muster_of(roll: Roll) -> Muster:
    count, every = len(roll.lineups), [(task, lineup) for task, choice in enumerate(roll.lineups) for lineup in choice]
    edges = np.cumsum([0, *(len(lineup) for _, lineup in every)])
    lineups, posts = np.zeros(len(every), LINEUP), np.zeros(edges[-1], POST)
    lineups["needs"], lineups["first_post"], lineups["post_end"] = roll.needs, edges[:-1], edges[1:]
    posts["task"] = [task for task, lineup in every for _ in lineup]
    posts["able"] = [post.able for _, lineup in every for post in lineup]
    posts["places"] = [post.places for _, lineup in every for post in lineup]
    first_lineup = np.cumsum([0, *map(len, roll.lineups)]).astype(np.uint32)
    return Muster(
        first_lineup,
        lineups,
        posts,
        chosen=first_lineup[:-1].copy(),
        crews=np.zeros(count, np.int64),
        beside=np.zeros((count, count), np.uint32),
        beside_count=np.zeros(count, np.uint32),
        queue=np.zeros(len(posts), np.uint32),
        vacancies=np.zeros(posts["places"].sum(), np.uint32),
        effort=np.zeros(1, np.int64),
    )
