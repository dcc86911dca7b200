"""Counts how much of a way's needs some people meet. The members so far are the first of the bench's candidates."""

from wrenchtime.engine.arrays import Records
from wrenchtime.engine.compiling import inlined, routine

_NONE = -1


@inlined
def uncover(cover: Records, needs: Records) -> None:
    for index in range(len(needs)):
        cover[index].count = 0


@inlined
def is_covered(cover: Records, needs: Records) -> bool:
    covered = True
    for index in range(len(needs)):
        covered &= cover[index].count >= needs[index].count
    return covered


@routine
def admit(members: Records, newest: int, cover: Records, needs: Records, one_skill_each: bool) -> bool:
    """Counts in the member at the place `newest`, if that meets more of the needs. Says whether it does."""
    member = members[newest]
    member.covers = _NONE
    if one_skill_each:
        return _rearrange(members, newest, cover, needs)
    helps = False
    for index in range(len(needs)):
        helps |= (member.holds >> index) & 1 == 1 and cover[index].count < needs[index].count
    for index in range(len(needs) if helps else 0):
        cover[index].count += (member.holds >> index) & 1
    return helps


@inlined
def _rearrange(members: Records, newest: int, cover: Records, needs: Records) -> bool:
    """Looks for a chain of members who each move over to another need, and that ends at one with room."""
    seen = pending = members[newest].holds
    for index in range(len(needs)):
        cover[index].via = newest
    while pending:
        need = 0
        while not (pending >> need) & 1:
            need += 1
        pending ^= 1 << need
        if cover[need].count < needs[need].count:
            cover[need].count += 1
            while need != _NONE:
                mover = members[cover[need].via]
                mover.covers, need = need, mover.covers
            return True
        for other in range(newest):
            fresh = members[other].holds & ~seen if members[other].covers == need else 0
            seen, pending = seen | fresh, pending | fresh
            for index in range(len(needs) if fresh else 0):
                if (fresh >> index) & 1:
                    cover[index].via = other
    return False


@inlined
def drop_spare(members: Records, first: int, count: int, cover: Records, needs: Records) -> int:
    """Drops those from the place `first` on whom later members have made needless. Returns how many remain."""
    for place in range(count - 1, first - 1, -1):
        holds, spare = members[place].holds, True
        for index in range(len(needs)):
            spare &= (holds >> index) & 1 == 0 or cover[index].count > needs[index].count
        if spare:
            for index in range(len(needs)):
                cover[index].count -= (holds >> index) & 1
            count -= 1
            swap(members, place, count)
    return count


@inlined
def swap(candidates: Records, first: int, second: int) -> None:
    spare = len(candidates) - 1
    candidates[spare] = candidates[first]
    candidates[first] = candidates[second]
    candidates[second] = candidates[spare]
