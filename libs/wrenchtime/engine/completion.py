"""Adds missing tasks to a draft, each at its best place."""

from collections.abc import Collection

from wrenchtime.engine.arrays import Draft, Prices
from wrenchtime.engine.carrying import standing, workable
from wrenchtime.engine.graph.search import ENDS_ONLY, EVERY_PLACE, GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.lists.search import ListSearch
from wrenchtime.engine.pins import honour_pins
from wrenchtime.engine.prices import Stance, prices_for
from wrenchtime.engine.priorities import count_pressing, insertion_order
from wrenchtime.engine.scores import Scored
from wrenchtime.engine.timing import exact_times

_MOST_POSITIONS = 300_000
"""When more positions than this would have to be tried, tasks go to the ends of the queues, for the search to sort."""
_MOST_SCANS = 8_000
"""The same under the workforce rules, where each position takes a scan of the plan."""


def complete(layout: Layout, current: Scored, wanted: Collection[int], stance: Stance) -> Draft:
    """Tasks stay out only if a predecessor does, or if no crew has the time left for them."""
    order = insertion_order(layout, current.draft, wanted)
    if not order:
        return current.draft
    prices = prices_for(layout, stance, current)
    while True:
        add = _by_list if current.draft.decisions else _by_graph
        horizon, draft = layout.model.calendars.horizon, add(layout, prices, current.draft, order)
        exact_times(layout, draft)
        # If timing had to extend the calendars, the choice was made as if everybody worked round the clock there.
        if horizon == layout.model.calendars.horizon:
            return (
                standing(layout, honour_pins(layout, draft), {}).draft
                if draft.decisions
                else honour_pins(layout, draft)
            )


def _by_graph(layout: Layout, prices: Prices, draft: Draft, order: list[int]) -> Draft:
    search, careful = GraphSearch(layout, prices), _count_careful(layout, draft, order, _MOST_POSITIONS)
    search.load(draft, order)
    search.insert(order[:careful], EVERY_PLACE)
    search.insert(order[careful:], ENDS_ONLY)
    return workable(layout, search.best())


def _by_list(layout: Layout, prices: Prices, draft: Draft, order: list[int]) -> Draft:
    search, careful = ListSearch(layout, prices), _count_careful(layout, draft, order, _MOST_SCANS)
    search.load(draft)
    search.insert(order[:careful])
    search.append(order[careful:])
    return search.best()


def _count_careful(layout: Layout, draft: Draft, order: list[int], most_positions: int) -> int:
    """How many of the tasks in `order` are tried at every place."""
    places = (len(draft.order) + len(order) / 2) * max(1, layout.first_slot[-1] / len(layout.tasks))
    return len(order) if len(order) == 1 or len(order) * places <= most_positions else count_pressing(layout, order)
