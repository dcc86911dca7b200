"""What a search pays for each task's place: an objective and its ties, as one number.

Searches steer by these prices. The plans that they find are ranked by their exact scores.
"""

import math
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.times import DAY
from wrenchtime.engine.arrays import NO_DUE, NO_PIN, NOBODY, TERMS, Draft, Floats, Prices, Records
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.scores import Scored
from wrenchtime.engine.timing import means

# The ties, each small beside the one before it.
_MOVED = 1e-2
_CORRECTIVE_FINISH = 1e-5
_MAKESPAN = 1e-6
_FINISH = 1e-8

_OUTRANKS = 1e3
"""How much dearer a minute of a leading criterion is than a minute's delay to every task."""


class Stance(NamedTuple):
    """How much a search cares for each criterion, beside the cost."""

    risk: float = 0.0
    """The minutes late that are as bad as being possibly late."""
    makespan_leads: bool = False
    balance: float = 0.0
    """The price of each squared minute of a technician's load."""
    reassigning: float = 0.0
    """Added to the site's price for it."""


STANCES = {"cost": Stance(), "makespan": Stance(makespan_leads=True), "robustness": Stance(risk=1e7)}


def side_stances(layout: Layout, stance: Stance, best: Scored) -> list[Stance]:
    """Stances that give up a little of the objective for a criterion on which the best plan could do better."""
    tasks, sides = layout.model.tasks, []
    work, weight = float(means(tasks["duration"]).mean()) + 1, float(tasks["weight"].mean()) or 1.0
    if stance != Stance():
        sides.append(Stance())
    if best.robustness < 1 and not stance.risk:
        sides.append(STANCES["robustness"] if layout.is_tiny else Stance(risk=3 * work))
    if best.load_deviation > 0:
        sides.append(Stance(balance=0.3 * weight / work))
    if layout.situation.held:
        sides.append(stance._replace(reassigning=_OUTRANKS * work * weight))
    return sides


def prices_for(layout: Layout, stance: Stance, current: Scored) -> Prices:
    tasks, count = layout.model.tasks, len(layout.tasks)
    weight = tasks["weight"]
    terms = np.zeros(count, TERMS)
    terms["lateness"] = weight
    terms["haste"] = (layout.situation.urgency + _CORRECTIVE_FINISH) * weight * tasks["corrective"] + _FINISH
    terms["haste"] += layout.situation.haste
    terms["risk"] = stance.risk * weight * (tasks["due"][:, 0] < NO_DUE / 2)
    terms["reassigning"] = layout.site.policy.reassign_cost + stance.reassigning
    terms["home"] = NOBODY
    if layout.running:
        _anchor(layout, terms, current)
    delay_to_all = float(weight.sum()) + layout.site.policy.reassign_cost + 1
    makespan = _OUTRANKS * delay_to_all if stance.makespan_leads else _MAKESPAN
    terms["pin"] = (tasks["pin"] < NO_PIN) * _OUTRANKS * (delay_to_all + makespan + float(terms["risk"].sum()))
    terms["special"] = (terms["pin"] > 0) | (terms["risk"] > 0) | (terms["moving"] > 0)
    return Prices(terms, makespan, stance.balance, layout.time_values)


def _anchor(layout: Layout, terms: Records, current: Scored) -> None:
    """Prices leaving the current plan. Searches judge a start by the mean of its corners, which they have at hand."""
    (order, holders), tasks = current.draft, layout.model.tasks
    tolerance, price = layout.steadiness
    terms["settled"] = means(current.times.start)
    terms["tolerance"] = tolerance
    terms["moving"][order] = price[order] + _MOVED
    crewed = order[tasks["crew_end"][order] > tasks["first_slot"][order]]
    terms["home"][crewed] = holders[tasks["first_slot"][crewed]]
    terms["leaving_home"][crewed] = _MOVED


class Heat(NamedTuple):
    """The scales of temperature: the price of delaying a usual task by a usual task's length, and over a night too."""

    fine: float
    coarse: float

    def temperatures(self, hot: float, cold: float, warmth: float) -> tuple[float, float]:
        """The first and the last, from shares of the heat. The less warmth, the lower both, and the finer the scale."""
        heat = self.fine ** (1 - warmth) * self.coarse**warmth
        return heat * hot * warmth, heat * cold * math.sqrt(warmth)


def heat_of(layout: Layout, prices: Prices, draft: Draft, finish: Floats) -> Heat:
    tasks, terms = layout.model.tasks, prices.terms
    work = float(means(tasks["duration"]).mean())
    night = DAY * (1 - layout.workforce.full_timers / len(layout.names)) if layout.names else 0.0
    # The fewer tasks are late, the less a delay costs, though more than their share says: it makes others late.
    late = math.sqrt((finish[: len(tasks)] > tasks["due"])[draft.order].mean())
    minute = late * terms["lateness"].mean() + terms["haste"].mean() + prices.makespan + prices.balance * work
    fine = float(minute * work + late * terms["risk"].mean())
    return Heat(fine, fine + float(minute) * night)
