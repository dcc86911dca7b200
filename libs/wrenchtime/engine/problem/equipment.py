"""Numbers the units of equipment as resources, so that a count in the thousands costs no more than a few dozen."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from wrenchtime.domain.site import Site

_MOST_APART = 32
"""The most units that one task holds one by one."""


class Stock(NamedTuple):
    """One kind of equipment. Each of its resources stands for `lot` units, which are handed out together."""

    resources: range
    lot: int
    units: int

    def lots_for(self, count: int) -> int:
        return min(math.ceil(count / self.lot), len(self.resources))

    def numbers_of(self, resources: Iterable[int], count: int) -> tuple[int, ...]:
        """The units, counted from 1, that a task takes from some resources. The last also has what is left over."""
        numbers: list[int] = []
        for resource in sorted(resources):
            first = (resource - self.resources.start) * self.lot
            numbers += range(first + 1, (self.units if resource == self.resources[-1] else first + self.lot) + 1)
        return tuple(numbers[:count])

    def resources_of(self, numbers: Iterable[int]) -> list[int]:
        """Those that hold some units, as far as they exist."""
        places = dict.fromkeys((number - 1) // self.lot for number in numbers)
        return [self.resources[place] for place in places if 0 <= place < len(self.resources)]


def stocks_of(site: Site, demands: Iterable[Mapping[str, int]], first: int) -> dict[str, Stock]:
    """Lots are exact if all counts have a large enough divisor, and otherwise counts are rounded up to them."""
    counts = defaultdict(list)
    for demand in demands:
        for kind, count in demand.items():
            counts[kind].append(count)
    stocks = {}
    for each in site.equipment:
        asked, lot = counts[each.id], 1
        if (most := max(asked, default=0)) > _MOST_APART:
            lot = max(math.gcd(*asked), math.ceil(most / _MOST_APART))
        lots = min(each.units // lot, max(2 * _MOST_APART, sum(math.ceil(count / lot) for count in asked)))
        stocks[each.id], first = Stock(range(first, first + lots), lot, each.units), first + lots
    return stocks
