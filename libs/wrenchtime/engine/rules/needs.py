"""Mixed crews: whether some people meet a requirement's needs between them, and who is needless."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from wrenchtime.domain.ways import MOST_NEEDS
from wrenchtime.engine.kernels.jit import inlined, routine
from wrenchtime.engine.kernels.records import Record, Records, record
from wrenchtime.engine.problem.data import ProblemData

if TYPE_CHECKING:
    from wrenchtime.engine.timing.schedule import Schedule


MEMBER = record(meets="i8", person="i4", covers="i4")
"""`meets` has a bit for each need that they could meet. With `one_skill_each`, `covers` is the one that they do."""
COVERED = record(count="i4", via="i4")
_NONE = -1


class Cover(NamedTuple):
    """A crew that is being put together, and how much of each need it meets."""

    members: Records
    needs: Records


def new_cover(data: ProblemData) -> Cover:
    return Cover(np.zeros(len(data.names) + 1, MEMBER), np.zeros(MOST_NEEDS, COVERED))


@routine
def clear(cover: Cover, requirement: Record) -> None:
    for need in range(requirement.need_end - requirement.first_need):
        cover.needs[need].count = 0


@routine
def unmet(s: Schedule, requirement: Record) -> int:
    """A bit for each need that is still short."""
    short = 0
    for need in range(requirement.need_end - requirement.first_need):
        short |= int(s.cover.needs[need].count < s.needs[requirement.first_need + need].count) << need
    return short


@routine
def admit(s: Schedule, requirement: Record, place: int, person: int, meets: int) -> bool:
    """Puts somebody at a place in the crew. Says whether that meets more of the needs; if not, it counts for none."""
    member, short = s.cover.members[place], unmet(s, requirement)
    member.person, member.meets, member.covers = person, meets, _NONE
    if requirement.one_skill_each:
        return _augment(s.cover, place, short, requirement.need_end - requirement.first_need)
    member.meets = meets if meets & short else 0
    for need in range(requirement.need_end - requirement.first_need):
        s.cover.needs[need].count += (member.meets >> need) & 1
    return bool(member.meets != 0)


@inlined
def _augment(cover: Cover, newest: int, short: int, count: int) -> bool:
    """Looks for a chain of members who each move over to another need, and that ends at one that is short."""
    seen = pending = cover.members[newest].meets
    for need in range(count):
        cover.needs[need].via = newest
    while pending:
        need = 0
        while not (pending >> need) & 1:
            need += 1
        pending ^= 1 << need
        if (short >> need) & 1:
            cover.needs[need].count += 1
            while need != _NONE:
                mover = cover.members[cover.needs[need].via]
                mover.covers, need = need, mover.covers
            return True
        for other in range(newest):
            fresh = cover.members[other].meets & ~seen if cover.members[other].covers == need else 0
            seen, pending = seen | fresh, pending | fresh
            for each in range(count if fresh else 0):
                if (fresh >> each) & 1:
                    cover.needs[each].via = other
    return False


@routine
def drop_needless(s: Schedule, requirement: Record, first: int, count: int) -> int:
    """Drops those from the place `first` on whom later members have made needless. Returns how many remain."""
    cover, needs = s.cover, requirement.need_end - requirement.first_need
    for place in range(count - 1, first - 1, -1):
        meets, needless = cover.members[place].meets, True
        for need in range(needs):
            needless &= (
                not (meets >> need) & 1 or cover.needs[need].count > s.needs[requirement.first_need + need].count
            )
        if needless:
            for need in range(needs):
                cover.needs[need].count -= (meets >> need) & 1
            count -= 1
            cover.members[place] = cover.members[count]
    return count
