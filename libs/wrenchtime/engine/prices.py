"""What a search pays for each task's place: an objective and its ties, as one number.

Searches steer by these prices. The plans that they find are ranked by their exact scores.
"""

from typing import NamedTuple

import numpy as np

from wrenchtime.engine.arrays import NO_DUE, NO_PIN, NOBODY, TERMS, Draft, Prices, Records
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.scores import Scored
from wrenchtime.engine.timing import LIKELY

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
    terms["settled"] = current.times.start[:, :LIKELY].sum(axis=1) / 4
    terms["tolerance"] = tolerance
    terms["moving"][order] = price[order] + _MOVED
    crewed = order[tasks["crew_end"][order] > tasks["first_slot"][order]]
    terms["home"][crewed] = holders[tasks["first_slot"][crewed]]
    terms["leaving_home"][crewed] = _MOVED


def heat_of(layout: Layout, prices: Prices, draft: Draft, finish: np.ndarray) -> float:
    """The price of delaying a usual task of a draft by a usual task's length: the scale of a temperature."""
    tasks, terms = layout.model.tasks[draft.order], prices.terms[draft.order]
    if not len(tasks):
        return 0.0
    work = float(tasks["duration"].mean())
    late = float(np.sqrt((finish[draft.order] > tasks["due"]).mean()))
    lateness = late * float(terms["lateness"].mean() * work + terms["risk"].mean())
    balance = prices.balance * work * work
    return lateness + balance + work * (float(terms["haste"].mean()) + prices.makespan)
