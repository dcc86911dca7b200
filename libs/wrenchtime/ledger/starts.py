"""Whom and which mode a report of progress means, where it does not say."""

from typing import NamedTuple

from wrenchtime.domain.crews import crew_fault
from wrenchtime.domain.errors import shown
from wrenchtime.domain.events import ProgressEvent
from wrenchtime.domain.site import Site
from wrenchtime.domain.tasks import Task, TaskFields
from wrenchtime.domain.times import SECOND
from wrenchtime.ledger.outputs import RefusedError
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.records import TaskRecord
from wrenchtime.ledger.turn import Turn


class Manning(NamedTuple):
    technicians: tuple[str, ...] = ()
    trainees: tuple[str, ...] = ()
    mode: int | None = None


def expected_manning(turn: Turn, record: TaskRecord) -> Manning:
    """Who is meant by a report that names nobody."""
    if record.crew_at_work:
        return Manning(record.crew_at_work, record.trainees_at_work, record.mode)
    if record.order:
        return Manning(record.order.technicians, record.order.trainees, record.order.mode)
    schedule, proposal = turn.state.schedule, turn.state.proposal
    planned = (*schedule.option.assignments, *(proposal.options[0].assignments if proposal else ()))
    found = (Manning(each.technicians, each.trainees, each.mode) for each in planned if each.task == record.task.id)
    return next(found, Manning(mode=record.mode))


def manning_meant(turn: Turn, record: TaskRecord, event: ProgressEvent) -> Manning:
    """Who had the task at the event's time, unless it names others. Each of them may report for themselves."""
    data, task, at = event.data, record.task, event.happened
    stint = next((stint for stint in record.stints() if stint.start <= at < stint.end), None)
    at_work = stint.technicians if stint else ()
    overtaken = record.handovers and at < record.handovers[-1].at
    sent = next((each.technicians for each in reversed(record.handovers) if each.at <= at), ()) if overtaken else ()
    expected = expected_manning(turn, record)
    expected = expected._replace(technicians=at_work or sent or expected.technicians)

    mode = expected.mode if data.mode is None else _mode_named(task, data.mode)
    trainees = expected.trainees if data.trainees is None else data.trainees
    named = tuple(name for name in data.technicians if name not in trainees)
    ways = task.ways() if data.mode is None and not set(named) <= set(expected.technicians) else [task.in_mode(mode)]
    crew = _crew(turn, ways, named, at_work, expected.technicians)
    if data.trainees is None and trainees and not stint:
        trainees = _free_to_join(turn, trainees, at) if set(crew) & set(expected.technicians) else ()
    if task.modes and data.mode is None:
        mode = _mode_for(turn, task, crew, mode or 0)
    return Manning(crew, tuple(name for name in trainees if name not in crew), mode if task.modes else None)


def makes_a_crew(site: Site, way: TaskFields, crew: tuple[str, ...]) -> bool:
    known = site.technician_by_id
    return all(name in known for name in crew) and not crew_fault(way, [known[name] for name in crew])


def _crew(
    turn: Turn, ways: list[Task], named: tuple[str, ...], at_work: tuple[str, ...], expected: tuple[str, ...]
) -> tuple[str, ...]:
    sizes = [way.crew_size for way in ways]
    if named and any(size is not None and len(named) >= size for size in sizes):
        return named
    if set(named) <= set(expected):
        return expected

    def is_whole(crew: tuple[str, ...]) -> bool:
        site = site_as_staffed(turn.state)
        return any(
            makes_a_crew(site, way, crew) if way.crew_size is None else len(crew) >= way.crew_size for way in ways
        )

    return named if is_whole(at_work) or is_whole(named) else tuple(dict.fromkeys((*at_work, *named)))


def _mode_named(task: Task, given: int | str) -> int:
    known = [mode.name for mode in task.modes]
    mode = given if isinstance(given, int) else known.index(given) if given in known else None
    if mode is None or mode >= max(1, len(known)):
        modes = ", ".join(f"{number} ({name})" if name else str(number) for number, name in enumerate(known))
        raise RefusedError(f"{task.id} has no mode {shown(given)}; {f'it has {modes}' if known else 'it has none'}")
    return mode


def _mode_for(turn: Turn, task: Task, crew: tuple[str, ...], planned: int) -> int:
    """The planned one if the crew can do it; else one that they can do, or at least one for a crew of their size."""
    site, ways = site_as_staffed(turn.state), task.ways()
    return max(
        range(len(ways)),
        key=lambda mode: (makes_a_crew(site, ways[mode], crew), ways[mode].crew_size == len(crew), mode == planned),
    )


def _free_to_join(turn: Turn, trainees: tuple[str, ...], at: float) -> tuple[str, ...]:
    """A crew's start says nothing of a trainee who is known to be elsewhere."""
    site = site_as_staffed(turn.state)
    busy = {name for each in turn.state.open.values() if not each.unconfirmed for name in each.crew_at_work}
    known = (site.technician_by_id[name] for name in trainees if name in site.technician_by_id and name not in busy)
    return tuple(each.id for each in known if site.shift_time(each, (at, at + site.policy.tolerance + SECOND)))
