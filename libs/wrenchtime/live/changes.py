"""Says in plain words what an option changes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

from wrenchtime.domain.plans import Assignment, Option
from wrenchtime.domain.times import spoken_duration
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.state import ProposedOption, SiteState
from wrenchtime.ledger.turn import mode_in_words, names
from wrenchtime.live import orders, time_off
from wrenchtime.live.timetable import with_real_starts

MOST_CHANGES = 50
IN_A_SUMMARY = 4


class Gravity(IntEnum):
    """The order in which a manager hears of changes."""

    PAUSED = 0
    NEW_BREAKDOWN = 1
    REASSIGNED = 2
    LATE = 3
    NEW = 4
    TIME_OFF = 5
    SAVED = 6
    RETIMED = 7
    REARRANGED = 8


class Change(NamedTuple):
    gravity: Gravity
    text: str
    disturbs: tuple[str, ...] = ()
    """The technicians who would be sent a message about work that they already know of."""


def changes_in(state: SiteState, option: Option, pauses: tuple[str, ...] = ()) -> list[Change]:
    """What differs from the approved plan, the gravest first."""
    current = [each for each in option.assignments if each.task in state.open]
    found = (change for each in current for change in _changes_to(state, each, each.task in pauses))
    return sorted([*found, *_changes_to_time_off(state, option)], key=lambda change: change.gravity)


def sentences(changes: list[Change], most: int = MOST_CHANGES) -> tuple[str, ...]:
    rest = len(changes) - most
    return (*(change.text for change in changes[:most]), *([f"and {rest} more"] if rest > 0 else []))


def summary(changes: list[Change]) -> str:
    return "; ".join(sentences(changes, IN_A_SUMMARY)) or "nothing changes"


def in_words(state: SiteState, option: Option, pauses: tuple[str, ...] = ()) -> ProposedOption:
    changes = changes_in(state, option, pauses)
    return ProposedOption(
        **dict(option) | {"assignments": with_real_starts(state, option.assignments, pauses)},
        summary=summary(changes),
        changes=sentences(changes),
        disturbed=tuple(sorted({name for change in changes for name in change.disturbs})),
    )


def same_plan(first: Option, second: Option) -> bool:
    """Whether everybody has the same tasks in the same order, to be done in the same way, and the same time off."""
    if _queues(first) != _queues(second) or _granted(first) != _granted(second):
        return False
    ways = {each.task: each for each in second.assignments if each.mode is not None or each.trainees or each.held_start}
    return not ways or all(_same_way(each, ways[each.task]) for each in first.assignments if each.task in ways)


def other_way(record: TaskRecord, old: Assignment, new: Assignment) -> str | None:
    """What has changed of a task's mode and trainees, to follow its id in a sentence."""
    news = []
    if new.mode is not None and new.mode != old.mode and record.mode is None:
        news.append(f"is done in {mode_in_words(record.task, new.mode)}")
    if new.trainees != old.trainees:
        news.append(f"has {names(new.trainees)} as trainee" if new.trainees else "no longer has a trainee")
    return " and ".join(news) or None


def _same_way(old: Assignment, new: Assignment) -> bool:
    """The engine names no mode for work that has begun, and a hold that is over is no change."""
    return new.mode in (None, old.mode) and new.held_start in (None, old.held_start)


def _granted(option: Option) -> set[tuple[str, str]]:
    return {(each.technician, each.id) for each in option.time_off if each.granted}


def _changes_to_time_off(state: SiteState, option: Option) -> Iterator[Change]:
    spoken = state.site.clock.spoken
    for each in time_off.unpromised(state, option.time_off):
        when = f"from {spoken(each.span[0])} to {spoken(each.span[1])}"
        yield Change(Gravity.TIME_OFF, f"{each.technician} is off {when}, for the {each.kind} {each.id}")


def _queues(option: Option) -> dict[object, list[str]]:
    queues: dict[object, list[str]] = defaultdict(list)
    for each in option.assignments:
        holders: Sequence[object] = each.technicians
        if each.trainees or each.equipment:
            units = [(kind, unit) for kind, held in each.equipment.items() for unit in held]
            holders = [*holders, *zip(each.trainees), *units]
        for holder in holders or [(each.task, None)]:
            queues[holder].append(each.task)
    return queues


def _changes_to(state: SiteState, new: Assignment, paused: bool) -> Iterator[Change]:
    task, old, record = new.task, state.schedule.by_task.get(new.task), state.open[new.task]
    told = record.order.people if record.order else ()
    tolerance = state.site.policy.tolerance
    day_moved = orders.goes_to_another_day(state, record, new)
    if paused:
        # By the time that a plan is approved, the pause has been made.
        crew = next((stint.technicians for stint in reversed(list(record.stints()))), ())
        yield Change(Gravity.PAUSED, f"{task} is paused by {names(crew)}", crew)

    had_it = old.technicians if old else record.order.technicians if record.order else ()
    if had_it and set(had_it) != set(new.technicians):
        text = f"{task} moves from {names(had_it)} to {names(new.technicians)}"
        if old is None and new.mode is not None:
            text += f", in {mode_in_words(record.task, new.mode)}"
        yield Change(Gravity.REASSIGNED, text, (*told, *new.people)) if told else Change(Gravity.REARRANGED, text)
    elif old is None:
        where = f"goes to {names(new.technicians)}" if new.technicians else "runs"
        if new.trainees:
            where += f", with {names(new.trainees)} as trainee,"
        text = f"{task} {where} from {state.site.clock.spoken(new.likely_start)}"
        if new.mode is not None:
            text += f", in {mode_in_words(record.task, new.mode)}"
        yield Change(Gravity.NEW_BREAKDOWN if record.task.emergency else Gravity.NEW, text)
    elif told and record.order and day_moved:
        spoken = state.site.clock.spoken
        text = f"{task} moves to another day: from {spoken(record.order.start)} to {spoken(new.likely_start)}"
        yield Change(Gravity.REASSIGNED, text, told)
    elif told and (paused or not record.started) and abs(shift := new.likely_start - old.likely_start) > tolerance:
        text = f"{task} starts {spoken_duration(abs(shift))} {'later' if shift > 0 else 'earlier'}"
        yield Change(Gravity.RETIMED, text, told)
    if old and (old.mode != new.mode or old.trainees != new.trainees) and (new_way := other_way(record, old, new)):
        gravity, disturbs = (Gravity.RETIMED, (*told, *new.people)) if told else (Gravity.REARRANGED, ())
        yield Change(gravity, f"{task} {new_way}", disturbs)

    was_late_by = old.late_by if old else 0.0
    if new.late_by and (not was_late_by or new.late_by > was_late_by + tolerance):
        yield Change(Gravity.LATE, f"{task} ends {spoken_duration(new.late_by)} late")
    elif was_late_by and not new.late_by:
        yield Change(Gravity.SAVED, f"{task} is no longer late")
