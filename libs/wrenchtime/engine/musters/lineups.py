"""The ways to make up a task's crew, each as posts that one member apiece must fill."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import and_
from random import Random
from typing import NamedTuple

from wrenchtime.domain.crews import crew_among
from wrenchtime.domain.tasks import Task
from wrenchtime.domain.technicians import Technician

_MOST_LINEUPS = 16
_TRIES = 48


class Post(NamedTuple):
    able: int
    """A bit for each technician who can fill it."""
    places: int


Lineup = tuple[Post, ...]


def lineups_of(way: Task, people: Sequence[Technician]) -> list[Lineup]:
    """The smallest first. There is a choice only where one member may cover several needs."""
    if not way.needs:
        return [_lineup([_holders(people, way.skill, way.level)] * way.crew)]
    if (crew := crew_among(way, (), people)) is None:
        return []
    needs = [Post(_holders(people, need.skill, need.level), need.count) for need in way.needs if need.count]
    if way.one_skill_each or len(needs) < 2:
        found = [[need.able for need in needs for _ in range(need.places)]]
    else:
        # The draws may all miss a crew that is as small as the task asks for.
        sure = [1 << people.index(member) for member in crew]
        everybody, random = [1 << place for place in range(len(people))], Random(0)
        orders = [sure, *(random.sample(everybody, len(everybody)) for _ in range(_TRIES))]
        found = [_places_of(needs, _without_spares(needs, order)) for order in orders]
    if (size := way.crew_size) is not None:
        anybody = 2 ** len(people) - 1
        found = [places + [anybody] * (size - len(places)) for places in found if len(places) <= size]
    return list(dict.fromkeys(map(_lineup, sorted(found, key=len))))[:_MOST_LINEUPS]


def _holders(people: Sequence[Technician], skill: str | None, level: float) -> int:
    return sum(1 << place for place, each in enumerate(people) if each.has(skill, level))


def _lineup(places: Iterable[int]) -> Lineup:
    """The posts with the least choice come first, since they are filled in turn."""
    posts = (Post(able, count) for able, count in Counter(places).items())
    return tuple(sorted(posts, key=lambda post: (post.able.bit_count() - post.places, post)))


def _without_spares(needs: list[Post], members: list[int]) -> list[int]:
    """Sends away, in turn, each member whom the rest can do without."""
    crew = sum(members)
    for member in members:
        if all((need.able & (crew ^ member)).bit_count() >= need.places for need in needs):
            crew ^= member
    return [member for member in members if member & crew]


def _places_of(needs: list[Post], crew: list[int]) -> list[int]:
    """For each member, all who could stand in: those who hold everything that the member is counted for."""
    counted: dict[int, list[int]] = {member: [] for member in crew}
    for need in needs:
        for member in [member for member in crew if member & need.able][: need.places]:
            counted[member].append(need.able)
    return [reduce(and_, able) for able in counted.values()]
