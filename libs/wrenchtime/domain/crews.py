"""Whether some technicians make a crew for a task, and a smallest crew that does."""

from collections.abc import Sequence

from wrenchtime.domain.tasks import TaskFields
from wrenchtime.domain.technicians import Technician
from wrenchtime.domain.ways import Need

_MOST_TRIES = 20_000


def crew_fault(way: TaskFields, crew: Sequence[Technician]) -> str | None:
    """What keeps a crew from doing a task in one of its `ways`, to follow the task's id in a sentence."""
    size = way.crew_size
    if size is not None and len(crew) != size:
        return f"needs a crew of {size}, not {len(crew)}"
    if not way.needs:
        unable = next((each.id for each in crew if not each.has(way.skill, way.level)), None)
        return unable and f"needs {way.skill} at level {way.level:g}, which {unable} does not have"
    if unmet := unmet_need(way, crew):
        return f"needs {unmet}{', each for that alone' if way.one_skill_each else ''}, and its crew has too few"
    return None


def unmet_need(way: TaskFields, people: Sequence[Technician]) -> Need | None:
    """The first of a task's `needs` that some people cannot meet between them."""
    if way.one_skill_each:
        covered = list(_matching(way.needs, people).values())
        return next((need for place, need in enumerate(way.needs) if covered.count(place) < need.count), None)
    return next((need for need in way.needs if _holders(need, people) < need.count), None)


def crew_among(way: TaskFields, pinned: Sequence[Technician], others: Sequence[Technician]) -> list[Technician] | None:
    """A crew for a task with `needs`: the pinned, and as few of the others as it takes, the earlier preferred."""
    people, size = [*pinned, *others], way.crew_size
    if unmet_need(way, people):
        return None
    if way.one_skill_each:
        added: list[int] | None = sorted(place for place in _matching(way.needs, people) if place >= len(pinned))
    else:
        missing = [need.count - _holders(need, pinned) for need in way.needs]
        added = _cover(way.needs, people, len(pinned), missing, len(others) if size is None else size - len(pinned))
    if added is None or (size is not None and not len(pinned) + len(added) <= size <= len(people)):
        return None
    spare = [place for place in range(len(pinned), len(people)) if place not in added]
    return [*pinned, *(people[place] for place in [*added, *spare])][: size or len(pinned) + len(added)]


def _holders(need: Need, people: Sequence[Technician]) -> int:
    return sum(each.has(need.skill, need.level) for each in people)


def _matching(needs: Sequence[Need], people: Sequence[Technician]) -> dict[int, int]:
    """The need that each person covers, both by place. It covers as much as can be, with the earliest who can."""
    covering: list[list[int]] = [[] for _ in needs]

    def seat(person: int, tried: set[int]) -> bool:
        for place, need in enumerate(needs):
            if place not in tried and people[person].has(need.skill, need.level):
                tried.add(place)
                if len(covering[place]) == need.count:
                    moved = next((other for other in covering[place] if seat(other, tried)), None)
                    if moved is None:
                        continue
                    covering[place].remove(moved)
                covering[place].append(person)
                return True
        return False

    for person in range(len(people)):
        if any(len(each) < need.count for each, need in zip(covering, needs, strict=True)):
            seat(person, set())
    return {person: place for place, each in enumerate(covering) for person in each}


def _cover(
    needs: Sequence[Need], people: Sequence[Technician], first: int, missing: list[int], room: int
) -> list[int] | None:
    """At most `room` people, from the place `first` on, who make up what is `missing` of each need."""
    holds = {place: tuple(people[place].has(each.skill, each.level) for each in needs) for place in range(len(people))}
    stack: list[tuple[list[int], list[int]]] = [([], missing)]
    for _ in range(_MOST_TRIES):
        if not stack:
            break
        chosen, missing = stack.pop()
        if max(missing) <= 0:
            return chosen
        if max(missing) <= room - len(chosen):
            worst = missing.index(max(missing))
            able = (place for place in range(first, len(people)) if holds[place][worst] and place not in chosen)
            # People who hold the same are alike, so the earliest stands for all.
            kinds = {holds[place]: place for place in reversed(list(able))}
            for kind, place in sorted(kinds.items(), key=lambda each: (sum(each[0]), -each[1])):
                stack.append(([*chosen, place], [count - held for count, held in zip(missing, kind, strict=True)]))
    return None
