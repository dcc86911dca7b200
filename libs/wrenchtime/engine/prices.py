"""What a search pays for each task's place: an objective and its ties, as one number.

Searches steer by these prices. The plans that they find are ranked by their exact scores.
"""

import math
from typing import NamedTuple

import numpy as np

from wrenchtime.domain.times import DAY
from wrenchtime.engine.arrays import NO_DUE, NO_PIN, NOBODY, TERMS, Draft, Floats, Prices, Records, Weights
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.scores import Scored, wants_of
from wrenchtime.engine.timing import means

# The ties, each small beside the one before it.
_MOVED = 1e-2
_CORRECTIVE_FINISH = 1e-5
_MAKESPAN = 1e-6
_TRAINING = 5e-8
_WAGES = 1e-8
_FINISH = 1e-8

_WISH = 0.05
_BESIDE_WISHES = 1e-5
"""The share of their prices that all other ties and surcharges keep while a wish is open, since it outranks them."""
_LEVELLING = 1e-7
_GOALS_HEAT = 0.3
"""The fall in the logarithm of the desirability that is as much as delaying a usual task."""

_OUTRANKS = 1e3
"""How much dearer a minute of a leading criterion is than a minute's delay to every task."""


class Stance(NamedTuple):
    """How much a search cares for each criterion, beside the cost."""

    risk: float = 0.0
    """The minutes late that are as bad as being possibly late."""
    leads: str = "cost"
    """A criterion that outranks the cost, or "goals", or "levelling", which comes straight after it."""
    balance: float = 0.0
    """The price of each squared minute of a technician's load."""
    reassigning: float = 0.0
    """Added to the site's price for it."""
    wages: float = 0.0
    """The price of a minute at the usual wage."""

    @property
    def is_plain(self) -> bool:
        """Whether every search can price it."""
        return self.leads in ("cost", "makespan", "labour_cost")


def stance_for(objective: str) -> Stance:
    return Stance(risk=1e7) if objective == "robustness" else Stance(leads=objective)


def side_stances(layout: Layout, stance: Stance, best: Scored) -> list[Stance]:
    """Stances that give up a little of the objective for a criterion on which the best plan could do better."""
    tasks, sides = layout.model.tasks, []
    if not len(tasks):
        return []
    work, weight = float(means(tasks["duration"]).mean()) + 1, float(tasks["weight"].mean()) or 1.0
    if stance != Stance():
        sides.append(Stance())
    if best.robustness < 1 and not stance.risk:
        sides.append(stance_for("robustness") if layout.is_tiny else Stance(risk=3 * work))
    if best.load_deviation > 0:
        sides.append(Stance(balance=0.3 * weight / work))
    if layout.situation.held:
        sides.append(stance._replace(reassigning=_OUTRANKS * work * weight))
    if best.wants.wages:
        sides += [Stance(leads="makespan"), Stance(leads="labour_cost"), Stance(wages=weight)]
    if "training" in layout.uses:
        sides.append(Stance(leads="training_time"))
    return [side for side in sides if side != stance]


def prices_for(layout: Layout, stance: Stance, current: Scored) -> Prices:
    tasks, situation, levelling = layout.model.tasks, layout.situation, stance.leads == "levelling"
    weight, terms = tasks["weight"], np.zeros(len(tasks), TERMS)
    soft = _BESIDE_WISHES if layout.derived(wants_of).wishes else 1.0
    ties, room = (0.0, 0.0) if levelling else (math.sqrt(soft), soft)
    terms["lateness"] = weight
    terms["haste"] = (soft * situation.urgency + ties * _CORRECTIVE_FINISH) * weight * tasks["corrective"]
    terms["haste"] += room * situation.haste + (not levelling) * _FINISH
    terms["risk"] = stance.risk * weight * (tasks["due"][:, 0] < NO_DUE / 2)
    terms["reassigning"] = layout.site.policy.reassign_cost + stance.reassigning
    terms["home"] = NOBODY
    if layout.running:
        _anchor(layout, terms, current, soft, room * _MOVED)

    delay_to_all = float(weight.sum()) + layout.site.policy.reassign_cost + 1
    lead = _OUTRANKS * delay_to_all
    makespan = lead if stance.leads == "makespan" else (not levelling) * _MAKESPAN
    wages = lead if stance.leads == "labour_cost" else stance.wages + (not levelling) * _WAGES
    weights = Weights(
        wages=wages / (_usual_wage(layout) or math.inf),
        training=lead if stance.leads == "training_time" else (not levelling) * _TRAINING,
        wishes=_WISH,
        levelling=levelling * _LEVELLING,
        goals=lead * _usual_work(layout) / _GOALS_HEAT if stance.leads == "goals" else 0.0,
    )
    leading = makespan if stance.leads == "cost" else lead
    terms["pin"] = (tasks["pin"] < NO_PIN) * _OUTRANKS * (delay_to_all + leading + float(terms["risk"].sum()))
    terms["special"] = (terms["pin"] > 0) | (terms["risk"] > 0) | (terms["moving"] > 0)
    return Prices(terms, makespan, stance.balance, room * layout.time_values + weights.wages * layout.wages, weights)


def _usual_wage(layout: Layout) -> float:
    return float(layout.wages.sum()) / max(len(layout.names), 1)


def _usual_work(layout: Layout) -> float:
    return float(means(layout.model.tasks["duration"]).sum()) / max(len(layout.tasks), 1) or 1.0


def _anchor(layout: Layout, terms: Records, current: Scored, share: float, tie: float) -> None:
    """Prices leaving the current plan. Searches judge a start by the mean of its corners, which they have at hand."""
    (order, holders, _), tasks = current.draft, layout.model.tasks
    tolerance, price = layout.steadiness
    terms["settled"] = means(current.times.start)
    terms["tolerance"] = tolerance
    terms["moving"][order] = share * price[order] + tie
    crewed = order[tasks["crew_end"][order] > tasks["first_slot"][order]]
    terms["home"][crewed] = holders[tasks["first_slot"][crewed]]
    terms["leaving_home"][crewed] = tie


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
    if not len(draft.order):
        return Heat(0.0, 0.0)
    work = float(means(tasks["duration"]).mean())
    night = DAY * (1 - layout.workforce.full_timers / len(layout.names)) if layout.names else 0.0
    # The fewer tasks are late, the less a delay costs, though more than their share says: it makes others late.
    late = math.sqrt((finish[: len(tasks)] > tasks["due"])[draft.order].mean())
    minute = late * terms["lateness"].mean() + terms["haste"].mean() + prices.makespan + prices.balance * work
    fine = float(minute * work + late * terms["risk"].mean())
    return Heat(fine, fine + float(minute) * night)


def lead_heat(layout: Layout, prices: Prices) -> Heat | None:
    """The heat for a criterion that outranks the cost or is levelled, unless that is the makespan."""
    weights, work = prices.weights, _usual_work(layout)
    minute = max(weights.wages * _usual_wage(layout), weights.training)
    heat = weights.goals * _GOALS_HEAT or weights.levelling * work or (minute * work if minute > _OUTRANKS else 0.0)
    return Heat(heat, heat) if heat else None


def without_leads(prices: Prices) -> Prices:
    """For the heat of the cost alone."""
    terms = prices.terms.copy()
    terms["risk"] = 0
    return prices._replace(terms=terms, makespan=_MAKESPAN)
