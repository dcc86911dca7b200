"""After a load, orders wait for one long search, so that people are told once. Emergencies do not wait."""

from wrenchtime.domain.times import SECOND
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import enactment, timetable
from wrenchtime.live.assumptions import ROUNDING

FEWEST_TASKS = 25
"""With fewer, an ordinary round leaves little to improve."""
LONGEST = 15 * SECOND
"""Events cut the search short, so on a busy site it may never end."""


def begin(turn: Turn, tasks: int) -> None:
    """Under `manual` the manager's approval is what releases the orders."""
    state = turn.state
    if tasks >= FEWEST_TASKS and state.site.policy.approval != "manual" and state.planning.settles_by is None:
        state.update_planning(settles_by=turn.now + LONGEST)


def is_overdue(state: SiteState, now: float) -> bool:
    """Also if the clock has been set back."""
    deadline = state.planning.settles_by
    return deadline is not None and not ROUNDING < deadline - now <= 2 * LONGEST


def end(turn: Turn) -> None:
    turn.state.update_planning(settles_by=None)
    if not turn.state.planning.busy:
        timetable.retime(turn)
        enactment.tell_everybody(turn)
