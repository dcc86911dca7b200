"""The groups of technicians that run short, which a schedule can treat as pools.

By Hall's theorem, tasks can be crewed at one moment unless they have more places that only some group can fill than
the group has members. There are too many groups to count them all, but a few account for nearly every shortage.
"""

from collections.abc import Sequence
from functools import reduce
from operator import or_

import numpy as np

from wrenchtime.engine.arrays import Ints
from wrenchtime.engine.musters.lineups import Lineup
from wrenchtime.engine.projects.pools import bits_for

_MOST_GROUPS = 400
_TRIALS, _TASKS_IN_A_TRIAL = 64, 80


def bottlenecks(lineups: Sequence[Lineup], bits: int) -> list[int]:
    """Those that show the most shortages when tasks are put side by side at random, as far as their counts fit."""
    groups = _groups(lineups)
    sizes = np.array([group.bit_count() for group in groups], np.int32)
    widths = np.array([bits_for(size) for size in sizes.tolist()])
    shortages, chosen = _shortages(places_within(lineups, groups), sizes), []
    while (shown := shortages.sum(axis=0) * (widths <= bits)).any():
        best = int((shown / widths).argmax())
        chosen.append(groups[best])
        shortages, bits = shortages[~shortages[:, best]], bits - widths[best]
    return chosen


def places_within(lineups: Sequence[Lineup], groups: Sequence[int]) -> Ints:
    """By line-up and group, the places that nobody outside the group can fill."""
    outside, places = ~np.array(groups, np.int64), np.zeros((len(lineups), len(groups)), np.int32)
    for row, lineup in zip(places, lineups, strict=True):
        for post in lineup:
            row[outside & post.able == 0] += post.places
    return places


def _groups(lineups: Sequence[Lineup]) -> list[int]:
    """Unions of the able for several posts. One of two parts that share nobody would add nothing to its parts."""
    able = sorted({post.able for lineup in lineups for post in lineup}, key=int.bit_count)
    groups = list(dict.fromkeys([reduce(or_, able, 0), *able]))
    known = set(groups)
    for group in groups:
        if len(groups) >= _MOST_GROUPS:
            break
        wider = sorted({group | each for each in able if group & each} - known)
        known.update(wider)
        groups += wider
    return groups[:_MOST_GROUPS]


def _shortages(places: Ints, sizes: Ints) -> np.ndarray:
    """For each time that a task did not fit beside others, the groups that were short."""
    random = np.random.default_rng(0)
    turns = random.permuted(np.tile(np.arange(len(places)), (_TRIALS, 1)), axis=1)[:, :_TASKS_IN_A_TRIAL]
    free, shortages = np.tile(sizes, (_TRIALS, 1)), []
    for turn in turns.T:
        short = places[turn] > free
        fits = ~short.any(axis=1)
        free[fits] -= places[turn[fits]]
        shortages.append(short[~fits])
    return np.concatenate(shortages)
