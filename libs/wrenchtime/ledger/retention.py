"""Forgets closed tasks after `policy.retention`, so that a site's size follows its workload and not its age."""

from wrenchtime.domain.times import DAY
from wrenchtime.ledger.turn import Turn
from wrenchtime.ledger.unlisted import keep_those_in_use


def forget_old_tasks(turn: Turn) -> None:
    """Once a day. A task stays while anything names it: a site file would otherwise reopen it."""
    state, last = turn.state, turn.state.planning.swept_at
    if last is not None and abs(turn.now - last) < DAY:
        return
    state.update_planning(swept_at=turn.now)
    waiting = [*(record.task for record in state.open.values()), *(routine.task for routine in state.site.routines)]
    named = {*state.listing.tasks, *(task for each in waiting for task in each.predecessors)}
    # Counting from the sweep before keeps one leap of the clock from forgetting everything.
    oldest = min(turn.now, turn.now if last is None else last) - state.site.policy.retention
    for task in [name for name, record in state.closed.items() if record.history[-1].at < oldest]:
        if task not in named:
            del state.closed[task]
    keep_those_in_use(state)
