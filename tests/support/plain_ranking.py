"""Which of two plans is the better, straight from the definition. It shares no code with the engine."""

import math
from statistics import fmean
from typing import NamedTuple

from tests.support.plain_scorer import progress_of, scores_of
from tests.support.plain_times import Walk
from tests.support.plain_work import LIKELY


class Rank(NamedTuple):
    """Lower is better, and the earlier field decides. What is wanted high is negated."""

    tasks: int
    leave: int
    pin_delay: float
    desirability: float
    shortfall: float
    objective: float
    cost: float
    levelling_index: float
    time_off: float
    corrective_finishes: float
    makespan: float
    training_time: float
    labour_cost: float
    finishes: float

    def beats(self, other: "Rank", up_to: str = "finishes") -> bool:
        for name, mine, theirs in zip(self._fields, self, other, strict=True):
            if not math.isclose(mine, theirs, rel_tol=1e-9, abs_tol=1e-5):
                return mine < theirs
            if name == up_to:
                break
        return False


def rank_of(walk: Walk, objective: str) -> Rank:
    """Without the prices of a running day."""
    site, scores = walk.site, scores_of(walk, levelling=objective == "levelling")
    finish = {name: fmean(timed.finish for timed in each.lanes[:LIKELY]) for name, each in walk.placed.items()}
    pins = {name: pin.start for name in finish if (pin := walk.tasks[name].pin) and pin.start is not None}
    makespan = fmean(scores["makespan"])
    leading = {
        "makespan": makespan,
        "robustness": -scores["robustness"],
        "labour_cost": scores["labour_cost"],
        "training_time": -scores["training_time"],
    }
    progress = progress_of(walk, scores)
    return Rank(
        tasks=-len(finish),
        leave=-sum(each.kind == "leave" for each in walk.time_off),
        pin_delay=sum(fmean(x.start - pin for x in walk.placed[name].lanes[:LIKELY]) for name, pin in pins.items()),
        desirability=-scores.get("desirability", 0.0),
        shortfall=sum(goal.weight * max(0.0, -progress[name]) for name, goal in site.policy.goals.items()),
        objective=leading.get(objective, 0.0),
        cost=scores["cost"],
        levelling_index=scores["levelling_index"] if objective == "levelling" else 0.0,
        time_off=-scores["time_off"],
        corrective_finishes=sum(
            site.weight_of(walk.tasks[name]) * each for name, each in finish.items() if walk.tasks[name].emergency
        ),
        makespan=makespan,
        training_time=-scores["training_time"],
        labour_cost=scores["labour_cost"],
        finishes=sum(finish.values()),
    )
