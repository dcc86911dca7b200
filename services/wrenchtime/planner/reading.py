"""Turns a site's inputs into a turn. A message that cannot be read or applied is parked, and the rest goes on."""

import logging
from bisect import bisect_left
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

from wrenchtime.ledger.inputs import Evaluation, EventsAccepted, Input, Question, SiteFiled
from wrenchtime.ledger.outputs import Outcome, Reply
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn
from wrenchtime.live.decide import decide
from wrenchtime.live.effort import Effort
from wrenchtime.runtime.logs import about
from wrenchtime.streams.formats import FORMAT, Entry, NewerFormatError, pack
from wrenchtime.streams.keys import Partition
from wrenchtime.streams.parking import parking
from wrenchtime.streams.server import Command
from wrenchtime.streams.subscribers import PLANNER

log = logging.getLogger(__name__)

_TRIAL_EFFORT = Effort(iterations=100)


class Taken(NamedTuple):
    turn: Turn
    parkings: list[Command]


class Culprit(NamedTuple):
    message: Input
    reason: str


def take_turn(
    state: SiteState | None, entries: Sequence[Entry], instant: datetime, effort: Effort, *, evaluators: bool
) -> Taken | None:
    """None if the site has no state, and its inputs hold no file to begin one from."""
    inputs, parkings = _read(entries)
    if state is None:
        first_file = next((each.site for each in inputs if isinstance(each, SiteFiled)), None)
        if first_file is None:
            return None
        state = SiteState.empty(first_file, first_file.clock.minutes(instant))
    before, now = state, state.site.clock.minutes(instant)
    try:
        return Taken(decide(before, inputs, now, effort, evaluators=evaluators), parkings)
    except MemoryError:
        raise
    except Exception:
        log.exception("a turn failed; looking for the message that caused it", extra=about(before.site.name))

    sound, culprits = sift(inputs, lambda some: decide(before, some, now, _TRIAL_EFFORT, evaluators=False))
    turn = decide(before, sound, now, effort, evaluators=evaluators)
    return Taken(turn, parkings + [command for culprit in culprits for command in _set_aside(turn, culprit)])


def sift(inputs: Sequence[Input], attempt: Callable[[Sequence[Input]], object]) -> tuple[list[Input], list[Culprit]]:
    """Finds, by halving, the inputs that make `attempt` raise. Raises itself if the fault is there without any."""
    attempt([])
    sound, culprits = [single for each in inputs for single in _one_by_one(each)], []

    def fault_in_first(count: int) -> str | None:
        try:
            attempt(sound[:count])
        except Exception as error:
            return f"{type(error).__name__}: {error}"
        return None

    while fault_in_first(len(sound)):
        count = bisect_left(range(len(sound)), True, lo=1, key=lambda count: bool(fault_in_first(count)))
        reason = f"it made the planner fail ({fault_in_first(count)})"
        culprits.append(Culprit(sound.pop(count - 1), reason))
    return sound, culprits


def _read(entries: Sequence[Entry]) -> tuple[list[Input], list[Command]]:
    inputs, parkings = [], []
    for entry in entries:
        try:
            inputs.append(PLANNER.read(entry))
        except (ValueError, TypeError, NewerFormatError) as error:
            reason = f"it cannot be read: {str(error).splitlines()[0]}"
            log.error("parked a message, as %s", reason, extra=about(entry.site))
            parkings.append(parking(Partition.of(entry.site), "inbox", entry.fields, reason))
    return inputs, parkings


def _one_by_one(message: Input) -> list[Input]:
    if isinstance(message, EventsAccepted):
        return [EventsAccepted(kind="events", events=(event,)) for event in message.events]
    return [message]


def _set_aside(turn: Turn, culprit: Culprit) -> list[Command]:
    """A request is answered, and a round goes on without its evaluation. All else is worth sending again."""
    (message, reason), name = culprit, turn.site.name
    log.error("set a message aside, as %s", reason, extra=about(name))
    if isinstance(message, Question):
        turn.replies.append(Reply(id=message.id, verdict="failed", reason=reason))
    if isinstance(message, Question | Evaluation):
        return []
    for event in message.events if isinstance(message, EventsAccepted) else ():
        turn.outcomes.append(Outcome(id=event.id, source=event.source, type=event.type, status="parked", reason=reason))
    fields = {b"format": str(FORMAT).encode(), b"site": name.encode(), b"message": pack(message)}
    return [parking(Partition.of(name), "inbox", fields, reason)]
