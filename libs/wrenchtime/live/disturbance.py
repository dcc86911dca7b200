"""What it costs to change what people have been told, or what a manager has chosen, in weighted minutes late.

The search minimises these prices along with the plan's cost. They are multiples of a unit that grows with
`policy.reassign_cost` and `policy.calm`, and were tuned on replays.
"""

from statistics import fmean

from wrenchtime.domain.plans import Assignment, Option, Steadiness
from wrenchtime.domain.policy import Policy
from wrenchtime.domain.times import HOUR
from wrenchtime.ledger.orders import Order
from wrenchtime.ledger.state import SiteState
from wrenchtime.live.orders import next_jobs

NEW_CREW, NEW_CREW_SOON = 1.0, 2.0
"""On top of `reassign_cost`: for any sent order, and more for one that is about to start."""
NEXT_JOB_MOVED = 0.5
"""For each person whose next job it is, as each gets a message."""
LATER_JOB_MOVED = 0.1
HALF_AS_SOON = 4 * HOUR
"""Work that is this far off counts half as much as work that starts now."""
SHARE_OF_A_TASK, FEWEST_TASKS = 0.25, 20
"""The unit is at least this share of the weighted tardiness of a usual task, among so many or more."""
LEAST_PRICE = 1.0
"""Of moving a sent order. It decides between plans of the same cost."""


def steadiness(state: SiteState, now: float, *, emergency: bool = False) -> dict[str, Steadiness]:
    """A new `emergency` may push back what a manager put first, at the usual price."""
    unit = _unit(state)
    following, kept, prices = next_jobs(state), state.planning.decisions.kept, {}
    for task, assignment in state.schedule.by_task.items():
        record, order = state.open.get(task), standing_order(state, task)
        if record and not record.started and (order or task in kept):
            waiting = sum(following.get(name) == task for name in assignment.people)
            price = _of_an_order(state.site.policy, unit, order, assignment, waiting, now)
            if choice := kept.get(task):
                moving = price.price + choice.price * (choice.place and not emergency)
                price = price.model_copy(
                    update={
                        "price": moving,
                        "crew_price": price.crew_price + choice.price,
                        "start": assignment.likely_start,
                    }
                )
            prices[task] = price
    return prices


def standing_order(state: SiteState, task: str) -> Order | None:
    """Its order, unless its crew has put it down for the next shift to take over."""
    record = state.open.get(task)
    return record.order if record and not is_left_for_the_next_shift(state, task) else None


def is_left_for_the_next_shift(state: SiteState, task: str) -> bool:
    record = state.open.get(task)
    return record is not None and record.task.handover is not None and record.progress == "paused"


def price_of(state: SiteState, option: Option, now: float) -> float:
    """Of going from the schedule to an option."""
    prices, total = steadiness(state, now), 0.0
    for new in option.assignments:
        if steady := prices.get(new.task):
            old = state.schedule.by_task[new.task]
            total += steady.crew_price * (set(old.technicians) != set(new.technicians))
            total += steady.price * (abs(new.likely_start - old.likely_start) > steady.tolerance)
    return total


def _unit(state: SiteState) -> float:
    """Where much is late, any search finds large gains, and people would never be left alone."""
    policy, option = state.site.policy, state.schedule.option
    usual = fmean(option.scores.weighted_tardiness) / max(FEWEST_TASKS, len(option.assignments))
    return policy.calm * max(policy.reassign_cost, SHARE_OF_A_TASK * usual) if policy.reassign_cost else 0.0


def _of_an_order(
    policy: Policy, unit: float, order: Order | None, assignment: Assignment, waiting: int, now: float
) -> Steadiness:
    if order is None:
        return Steadiness(tolerance=policy.tolerance, price=0.0)
    soon = 1 / (1 + max(0.0, assignment.likely_start - now) / HALF_AS_SOON)
    # Small moves add up, so a next job is held to the time that was told, for as long as that is still true.
    told = waiting and abs(order.start - assignment.likely_start) <= policy.tolerance
    return Steadiness(
        tolerance=policy.tolerance,
        price=round(LEAST_PRICE + unit * (NEXT_JOB_MOVED * waiting + LATER_JOB_MOVED * soon), 1),
        start=order.start if told else None,
        crew_price=round(unit * len(order.people) * (NEW_CREW + NEW_CREW_SOON * soon), 1),
    )
