"""What makes one plan better than another, and which plans are worth showing beside the best."""

import math
from collections.abc import Sequence

from wrenchtime.domain import goals
from wrenchtime.engine.kernels.lanes import MOST
from wrenchtime.engine.problem.arrays import NEVER
from wrenchtime.engine.results.scores import Scored

OBJECTIVES = goals.OBJECTIVES
MOST_OPTIONS = 5

_SOUNDNESS = 3
"""How many of a rank's values no score makes up for."""
_USUAL_CRITERIA = ("cost", "robustness", "late_tasks", "load_deviation", "reassigned", "time_off", "training_time")
_THE_MORE_THE_BETTER = ("robustness", "time_off", "training_time")


def check_objective(objective: str) -> None:
    if objective not in OBJECTIVES:
        raise ValueError(f"{objective!r} is not an objective; choose from {', '.join(OBJECTIVES)}")


def rank(scored: Scored, objective: str) -> tuple[float, ...]:
    """Lower is better. No score makes up for work or leave that is left out, or for a missed pin."""
    wishes = (scored.cost if scored.wants.wishes else 0.0, -scored.time_off)
    if objective == "levelling":
        leading = (scored.cost + scored.surcharge - scored.room, -scored.time_off, scored.levelling_index())
    else:
        leading = (0.0 if objective == "cost" else _as_a_loss(scored, objective), *wishes)
    values = (
        math.inf if scored.makespan[MOST] >= NEVER else -len(scored.timed.solution.order),
        scored.unplaced_leave,
        float(scored.pin_delay.sum()),
        -(desirability_of(scored) or 0.0),
        goals.shortfall(scored.wants.goals, _goal_values(scored)),
        *leading,
        scored.cost + scored.surcharge,
        scored.moved,
        scored.corrective_finishes,
        scored.value_of("makespan"),
        -scored.training_time,
        scored.labour_cost,
        scored.finishes,
    )
    return tuple(round(value, 6) for value in values)


def desirability_of(scored: Scored) -> float | None:
    return goals.desirability(scored.wants.goals, _goal_values(scored)) if scored.wants.goals else None


def _goal_values(scored: Scored) -> dict[str, float]:
    return {name: scored.value_of(name) for name in scored.wants.goals}


def _as_a_loss(scored: Scored, criterion: str) -> float:
    return -scored.value_of(criterion) if criterion in _THE_MORE_THE_BETTER else scored.value_of(criterion)


def _criterion_of(objective: str) -> str:
    return "levelling_index" if objective == "levelling" else objective


def criteria(scored: Scored, objective: str) -> tuple[float, ...]:
    """What a manager weighs, as it is shown to them. Lower is better."""
    wages = ("labour_cost", "makespan") if scored.wants.wages else ()
    names = dict.fromkeys([*_USUAL_CRITERIA, _criterion_of(objective), *wages, *scored.wants.goals])
    return tuple(round(_as_a_loss(scored, name), 6) for name in names)


def worth_showing(plans: Sequence[Scored], objective: str, margin: float = 0.0) -> list[Scored]:
    """The best plan, the earliest given among equals, and then others that each beat every other on a criterion.

    With a `margin`, a plan must beat those before it by that share of the criterion.
    """
    ranks = [rank(plan, objective) for plan in plans]
    order = sorted(range(len(plans)), key=ranks.__getitem__)
    kept: list[tuple[Scored, tuple[float, ...]]] = []
    for index in order:
        own = criteria(plans[index], objective)
        as_sound = ranks[index][:_SOUNDNESS] == ranks[order[0]][:_SOUNDNESS]
        if as_sound and all(_beats(own, other, margin) for _, other in kept):
            kept[1:] = [(plan, other) for plan, other in kept[1:] if _beats(other, own, 0.0)]
            kept.append((plans[index], own))
    return [plan for plan, _ in kept[:MOST_OPTIONS]]


def _beats(first: tuple[float, ...], second: tuple[float, ...], margin: float) -> bool:
    return any(mine < theirs - margin * abs(theirs) for mine, theirs in zip(first, second, strict=True))


def headline(scored: Scored, objective: str) -> float:
    """The figure that an objective is named after."""
    return scored.value_of(_criterion_of(objective))
