"""Gathers a round's messages into one for each reader of chat, SMS or e-mail, and keeps it while they are off."""

import math
from collections import defaultdict
from collections.abc import Iterable
from datetime import datetime

from wrenchtime.domain.times import DAY, SECOND, WEEK
from wrenchtime.ledger import work
from wrenchtime.ledger.orders import Digest
from wrenchtime.ledger.outputs import ASSIGNED, DIGEST, UPDATED, WITHDRAWN, Notice
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.state import SiteState
from wrenchtime.ledger.turn import Turn, merge_causes
from wrenchtime.live import notices
from wrenchtime.live.assumptions import ROUNDING

MANAGERS = ""
"""Their key among the technicians' ids."""
LOOK_AHEAD = 2 * WEEK


def gather(turn: Turn) -> None:
    """The last step of a turn."""
    state, messengers = turn.state, [each for each in turn.site.channels if not each.is_webhook]
    if not messengers and not state.digests:
        return
    fresh: dict[str, list[Notice]] = defaultdict(list)
    for notice in turn.notices:
        fresh[notice.technician or MANAGERS].append(notice)
    for name in dict.fromkeys([*fresh, *state.digests]):
        waiting = state.digests.pop(name, None)
        if not any(channel.reaches(name or None) for channel in messengers):
            continue
        kept = tuple(_net(state, (*(waiting.notices if waiting else ()), *fresh[name])))
        if not kept:
            continue
        # The round that is under way may have more for them.
        due = turn.now if state.planning.busy and not turn.settled else _quiet_until(turn, name, kept)
        if due is None:
            _send(turn, name, kept)
        elif waiting and waiting.notices == kept and (due == waiting.due or turn.now < waiting.due < due):
            state.digests[name] = waiting
        else:
            state.digests[name] = Digest(notices=kept, due=due)


def next_due(state: SiteState) -> float | None:
    return min((each.due for each in state.digests.values()), default=None)


def _net(state: SiteState, waiting: Iterable[Notice]) -> Iterable[Notice]:
    """The last word on each subject. An order that was given and taken back unread is not mentioned at all."""
    latest: dict[tuple[str, str], Notice] = {}
    for notice in waiting:
        family = notice.type.partition(".")[0]
        key = (
            family if family in ("work_order", "time_off") else notice.type,
            "" if notice.type == "proposal.waiting" else notice.subject,
        )
        earlier = latest.pop(key).type if key in latest else None
        if (earlier, notice.type) == (ASSIGNED, UPDATED):
            notice = notice.model_copy(update={"type": ASSIGNED, "data": notice.data | {"reason": None}})
        elif (earlier, notice.type) == (WITHDRAWN, ASSIGNED):
            notice = notice.model_copy(update={"type": UPDATED})
        if (earlier, notice.type) != (ASSIGNED, WITHDRAWN):
            latest[key] = notice
    return (each for each in latest.values() if each.type not in (ASSIGNED, UPDATED) or each.subject in state.open)


def _quiet_until(turn: Turn, name: str, waiting: tuple[Notice, ...]) -> float | None:
    """Their next shift's start, unless they are at work, or something in the digest comes before it."""
    site = site_as_staffed(turn.state)
    technician = site.technician_by_id.get(name)
    if technician is None or not technician.has_hours or not site.policy.quiet_hours:
        return None
    today = math.floor(turn.now / DAY) * DAY
    shifts = site.shift_time(technician, (today, today + LOOK_AHEAD))
    back = next((start for start, end in shifts if end > turn.now), None)
    if back is None or back <= turn.now + ROUNDING:
        return None
    times = (each.data.get("planned_start") for each in waiting)
    starts = [site.clock.minutes(datetime.fromisoformat(time)) for time in times if time]
    needed_sooner = any(turn.now - site.policy.tolerance <= start < back - 1 for start in starts)
    called = any(each.data.get("called_in") for each in waiting)
    return None if needed_sooner or called or _is_called_out(turn, name) else back


def _is_called_out(turn: Turn, name: str) -> bool:
    """Whether the work that they have started goes on now, and has not just been left for their next shift."""
    site = site_as_staffed(turn.state)
    stints = (list(each.stints())[-1] for each in turn.state.open.values() if name in each.crew_at_work)
    return any(work.working_time(site, stint, (turn.now, turn.now + SECOND)) for stint in stints)


def _send(turn: Turn, name: str, waiting: tuple[Notice, ...]) -> None:
    data = {
        "summary": ", ".join(f"{each.type} {each.subject}" for each in waiting[:5]) + " and more" * (len(waiting) > 5),
        "notices": [each.model_dump(mode="json") for each in waiting],
    }
    with turn.because_of(merge_causes(*(each.causes for each in waiting))):
        key = [each.id for each in waiting]
        notices.send(turn, DIGEST, f"{DIGEST}/{name}" if name else DIGEST, key, name or None, data)
