"""What the searches for a short makespan share: precedence as plain arrays, which they read in both directions."""

from itertools import chain
from typing import NamedTuple

import numpy as np

from wrenchtime.engine.arrays import NEVER, NO_PIN
from wrenchtime.engine.layout import Layout


class Links(NamedTuple):
    """Task `t` is linked to `tasks[edges[t] : edges[t + 1]]`."""

    edges: np.ndarray
    tasks: np.ndarray


def links_of(lists: list[list[int]]) -> Links:
    return Links(np.cumsum([0, *map(len, lists)]).astype(np.uint32), np.fromiter(chain(*lists), np.uint32))


def runs_round_the_clock(layout: Layout) -> bool:
    """Whether time is the same in both directions: no shifts or absences, no pinned start, nothing underway."""
    no_calendars = layout.model.calendars.horizon >= NEVER
    return no_calendars and not layout.underway and bool((layout.model.tasks["pin"] == NO_PIN).all())


def is_certain(layout: Layout) -> bool:
    model = layout.model
    estimates = (model.tasks["duration"], model.tasks["release"], model.paces)
    return all((corners[:, 0] == corners[:, -1]).all() for corners in estimates)
