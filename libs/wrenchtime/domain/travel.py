"""How long it takes to get from one location to another."""

import heapq
from collections import defaultdict
from collections.abc import Iterable

from pydantic import Field

from wrenchtime.domain.fields import Id, Input
from wrenchtime.domain.times import Duration


class Leg(Input):
    start: Id = Field(alias="from")
    end: Id = Field(alias="to")
    minutes: Duration


class Routes:
    """A leg counts both ways unless both are given. Where none is given, the quickest chain of legs stands in."""

    def __init__(self, legs: Iterable[Leg]) -> None:
        self._legs: dict[str, dict[str, float]] = defaultdict(dict)
        for leg in legs:
            self._legs[leg.start][leg.end] = leg.minutes
            self._legs[leg.end].setdefault(leg.start, leg.minutes)
        self._known: dict[str, dict[str, float]] = {}

    def minutes(self, start: str | None, end: str | None) -> float:
        """0 if either is not known, or nothing joins them."""
        return 0.0 if start is None or end is None else self.starting_at(start).get(end, 0.0)

    def starting_at(self, start: str) -> dict[str, float]:
        if start not in self._known:
            self._known[start] = self._quickest_from(start) | self._legs.get(start, {}) | {start: 0.0}
        return self._known[start]

    def _quickest_from(self, start: str) -> dict[str, float]:
        reached: dict[str, float] = {}
        nearest, frontier = {start: 0.0}, [(0.0, start)]
        while frontier:
            minutes, place = heapq.heappop(frontier)
            if place not in reached:
                reached[place] = minutes
                for other, leg in self._legs.get(place, {}).items():
                    if other not in nearest or minutes + leg < nearest[other]:
                        nearest[other] = minutes + leg
                        heapq.heappush(frontier, (minutes + leg, other))
        return reached
