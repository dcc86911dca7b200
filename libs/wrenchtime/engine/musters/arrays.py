"""Who can fill which post in a crew, and who does. A set of technicians is an integer, with a bit for each."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.arrays import Ints, Records
from wrenchtime.engine.projects.scheduling import Packed

MOST_TECHNICIANS = 63

Numbers = NDArray[np.uint32]

POST = np.dtype(
    [
        ("able", np.int64),
        ("held", np.int64),
        ("held_before", np.int64),
        # In the search for a chain: whom this post hands over, to which post, and all who move further up.
        ("gives", np.int64),
        ("moved", np.int64),
        ("taker", np.uint32),
        ("task", np.uint32),
        ("places", np.int32),
        ("queued", np.bool_),
    ],
    align=True,
)
"""Places in one task's crew that ask the same of their holders."""

LINEUP = np.dtype([("needs", np.int64), ("first_post", np.uint32), ("post_end", np.uint32)], align=True)
"""One way to make up a task's crew. Its `needs` are what it takes of the project's pools."""


class Muster(NamedTuple):
    """Where the crews of one schedule are worked out."""

    first_lineup: Numbers
    """By task, with one more for the end."""
    lineups: Records
    posts: Records
    chosen: Numbers
    """By task, its line-up."""
    crews: Packed
    beside: Numbers
    """By task, the placed tasks that share some time with it, itself first."""
    beside_count: Numbers
    queue: Numbers
    vacancies: Numbers
    effort: NDArray[np.int64]
    """One counter, of the tasks placed and the posts looked at."""


class Best(NamedTuple):
    """The shortest schedule so far."""

    makespan: Ints
    """One number."""
    order: Ints
    finish: Ints
    crews: Packed
