"""Makes a manager's choice or decline stand. `Turn.need_plan` lets it lapse when something bears on it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping

from wrenchtime.domain.plans import Option, Plan
from wrenchtime.ledger.state import Decisions, Kept, SiteState

MARGIN, LEAST_PRICE = 2.0, 100.0
"""To undo a choice, a plan must gain `MARGIN` times what the manager knowingly gave up, and `LEAST_PRICE` more."""


def stand_by(
    state: SiteState, chosen: Plan, rejected: Plan, forgone: float, declined: Mapping[str, tuple[str, ...]]
) -> None:
    """Keeps the work of everybody on whom the two plans differ. Otherwise the search would find a near copy."""
    price, before = LEAST_PRICE + MARGIN * max(0.0, forgone), state.planning.decisions
    ours, theirs = _queues(chosen), _queues(rejected)
    kept = {task: each for task, each in before.kept.items() if task in state.open}
    for name, queue in ours.items():
        if queue != theirs[name]:
            ahead = set(_put_ahead(queue, theirs[name]))
            kept |= {task: Kept(price=price, place=task in ahead) for task in queue}
    state.update_planning(decisions=Decisions(kept=kept, declined=before.declined | dict(declined), undisturbed=True))


def keep_filed_crews(state: SiteState, filed: Option, now: float) -> None:
    """People know the plan that a site file brings, so it counts as sent to them while its orders are held back."""
    if state.planning.settles_by is not None:
        policy = state.site.policy
        known = (each.task for each in filed.assignments if each.likely_start <= now + policy.notice)
        state.update_planning(decisions=Decisions(kept=dict.fromkeys(known, Kept(price=policy.reassign_cost))))


def _queues(plan: Plan) -> dict[str, list[str]]:
    queues: dict[str, list[str]] = defaultdict(list)
    for step in plan:
        for name in step.technicians:
            queues[name].append(step.task)
    return queues


def _put_ahead(chosen: list[str], rejected: list[str]) -> Iterable[str]:
    """The tasks that come before one which they would have followed."""
    place, lowest = {task: number for number, task in enumerate(rejected)}, len(rejected)
    for task in filter(place.__contains__, reversed(chosen)):
        if place[task] > lowest:
            yield task
        lowest = min(lowest, place[task])
