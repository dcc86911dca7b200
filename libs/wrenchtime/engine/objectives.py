"""What makes one plan better than another, and which plans are worth showing beside the best."""

import math
from collections.abc import Sequence

from wrenchtime.engine.arrays import NEVER
from wrenchtime.engine.corners import MOST
from wrenchtime.engine.scores import Scored

OBJECTIVES = ("cost", "makespan", "robustness")
MOST_OPTIONS = 5


def check_objective(objective: str) -> None:
    if objective not in OBJECTIVES:
        raise ValueError(f"{objective!r} is not an objective; choose from {', '.join(OBJECTIVES)}")


def rank(scored: Scored, objective: str) -> tuple[float, ...]:
    """Lower is better. No score makes up for work that is left out or never finished, or for a missed pin."""
    makespan = float(scored.makespan.sum()) / 4
    leading = {"cost": 0.0, "makespan": makespan, "robustness": -scored.robustness}[objective]
    values = (
        math.inf if scored.makespan[MOST] >= NEVER else -len(scored.draft.order),
        float(scored.pin_delay.sum()),
        leading,
        scored.cost + scored.surcharge,
        scored.moved,
        scored.corrective_finishes,
        makespan,
        scored.finishes,
    )
    return tuple(round(value, 6) for value in values)


def criteria(scored: Scored, objective: str) -> tuple[float, ...]:
    """What a manager weighs, as it is shown to them. Lower is better."""
    values = [scored.cost, -scored.robustness, scored.late_tasks, scored.load_deviation, scored.reassigned]
    if objective == "makespan":
        values.append(float(scored.makespan.sum()) / 4)
    return tuple(round(value, 6) for value in values)


def worth_showing(plans: Sequence[Scored], objective: str, margin: float = 0.0) -> list[Scored]:
    """The best plan, the earliest given among equals, and then others that each beat every other on a criterion.

    With a `margin`, a plan must beat those before it by that share of the criterion.
    """
    ranks = [rank(plan, objective) for plan in plans]
    order = sorted(range(len(plans)), key=ranks.__getitem__)
    kept: list[tuple[Scored, tuple[float, ...]]] = []
    for index in order:
        own = criteria(plans[index], objective)
        as_sound = ranks[index][:2] == ranks[order[0]][:2]
        if as_sound and all(_beats(own, other, margin) for _, other in kept):
            kept[1:] = [(plan, other) for plan, other in kept[1:] if _beats(other, own, 0.0)]
            kept.append((plans[index], own))
    return [plan for plan, _ in kept[:MOST_OPTIONS]]


def _beats(first: tuple[float, ...], second: tuple[float, ...], margin: float) -> bool:
    return any(mine < theirs - margin * abs(theirs) for mine, theirs in zip(first, second, strict=True))


def headline(scored: Scored, objective: str) -> float:
    """The figure that an objective is named after."""
    return {"cost": scored.cost, "makespan": float(scored.makespan.mean()), "robustness": scored.robustness}[objective]
