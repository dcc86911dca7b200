"""Adds the missing tasks to a solution, each at its cheapest place, for as long as there is time."""

import math
import time
from collections.abc import Collection

from wrenchtime.engine.search.local_search import ENDS_ONLY, EVERY_PLACE, GOOD_PLACES, LocalSearch
from wrenchtime.engine.search.pins import honour_pins
from wrenchtime.engine.search.priorities import count_pressing, insertion_order
from wrenchtime.engine.search.state import Costs
from wrenchtime.engine.timing.exact import time_solution
from wrenchtime.engine.timing.schedule import Timed

_MOST_POSITIONS = 300_000
"""With more than this to try in all, tasks go to the ends of the routes, for the search to sort."""
_FEW = 8
"""So many tasks get every place timed exactly that might be the best."""
_POSITIONS_BETWEEN_CLOCKS = 20_000


def complete(current: Timed, wanted: Collection[int], costs: Costs, deadline: float = math.inf) -> Timed:
    """Tasks stay out only if a predecessor does, or if they can stand nowhere. `deadline` is by `time.perf_counter`."""
    data, order = current.data, insertion_order(current, wanted)
    if not order:
        return current
    search, places = LocalSearch(data, costs), len(current.solution.order) + len(order) // 2 + 1
    search.load(current.solution)
    pressing = count_pressing(data, order)
    careful = len(order) if len(order) * places <= _MOST_POSITIONS else pressing
    done, step = 0, max(1, _POSITIONS_BETWEEN_CLOCKS // places)
    while done < careful and (done < max(pressing, 1) or time.perf_counter() < deadline):
        search.insert(order[done : min(done + step, careful)], EVERY_PLACE if len(order) <= _FEW else GOOD_PLACES)
        done = min(done + step, careful)
    search.insert(order[done:], ENDS_ONLY)
    return honour_pins(time_solution(data, search.best()))
