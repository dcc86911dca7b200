"""What a site file does to a running site: only what differs from the file before it."""

from itertools import pairwise

from wrenchtime.domain.references import find_cycle
from wrenchtime.domain.site import CONNECTIONS, Site
from wrenchtime.domain.spellings import Spellings
from wrenchtime.domain.tasks import Task
from wrenchtime.ledger import (
    forecast,
    holds,
    learning,
    levels,
    presence,
    progress,
    recurrence,
    retraction,
    stock,
    whereabouts,
)
from wrenchtime.ledger.amending import differences
from wrenchtime.ledger.apply import apply_early_events
from wrenchtime.ledger.inputs import SiteFiled
from wrenchtime.ledger.records import CORRECTION, REPORT, Mark, Stamp, TaskRecord
from wrenchtime.ledger.state import Listing
from wrenchtime.ledger.turn import Turn
from wrenchtime.ledger.unlisted import with_known_asset

KIND = "site.filed"

_PLANNING_SECTIONS = (
    *("timezone", "holidays", "technicians", "equipment", "assets", "routines"),
    *("projects", "travel", "policy", "shift_types", "office_hours", "parts"),
)


def apply_site_file(turn: Turn, filed: SiteFiled) -> None:
    with turn.because_of(["site file"]):
        before = turn.site
        changes = _file_sections(turn, filed.site.with_(tasks=(), plan=(), time_off=()))
        stock.note_site_file(turn.state, before, filed.received)
        if {"technicians", "assets"}.intersection(changes):
            _respell(turn)
        tasks = (with_known_asset(turn.state, task) for task in filed.site.tasks)
        touched = [task.id for task in tasks if _file_task(turn, task, filed.received)]
        _break_cycles(turn, set(touched))
        for task in touched:
            holds.keep_to_hold(turn, task)
        recurrence.note_site_file(turn, before)
        if filed.site.tasks and (listed := tuple(task.id for task in filed.site.tasks)) != turn.state.listing.tasks:
            turn.state.listing = Listing(tasks=listed)
        if touched:
            changes.append(f"{len(touched)} task{'s' * (len(touched) > 1)}")
        turn.write_log(KIND, f"the site file changed {', '.join(changes) or 'nothing'}")
    for task in touched:
        apply_early_events(turn, task)


def _file_sections(turn: Turn, site: Site) -> list[str]:
    before = turn.site
    changed = [
        name for name in ("title", *_PLANNING_SECTIONS, *CONNECTIONS) if getattr(site, name) != getattr(before, name)
    ]
    if changed:
        learning.forget_restated_paces(turn.state, site)
        turn.state.site = site
        whereabouts.note_site_file(turn.state, before, turn.now)
    levels.note_site_file(turn, before)
    # A new site's state begins from its file, so that nothing in it differs.
    asks_for_time_off = not turn.state.planning.rounds and any(each.leave or each.wishes for each in site.technicians)
    if asks_for_time_off or set(changed).intersection(_PLANNING_SECTIONS):
        turn.need_plan()
    for technician in site.technicians:
        known = before.technician_by_id.get(technician.id)
        if new := [each for each in technician.absences if known and each not in known.absences]:
            presence.note_filed_absences(turn, technician.id, new)
    return changed


def _respell(turn: Turn) -> None:
    """Open work follows the site's spelling of its asset and skills."""
    spellings = Spellings(turn.site)
    for record in list(turn.state.open.values()):
        if (task := spellings.task(record.task)) is not record.task:
            turn.state.put(record.with_(task=task, filed=record.filed and spellings.task(record.filed)))


def _file_task(turn: Turn, task: Task, received: float) -> bool:
    """Whether the file has news of the task."""
    record = turn.state.record(task.id)
    if record is None:
        _open(turn, task, received)
        return True
    if record.closed and not record.unconfirmed:
        return False
    if record.filed == task and not ((task.needs or task.modes) and differences(record.filed, task)):
        return False

    if record.filed is None:
        fields, stamp = task.given(), Stamp(REPORT, received)
    else:
        fields, stamp = differences(record.filed, task), Stamp(CORRECTION, received)
    amended = record.amended(fields, stamp).with_(filed=task)
    if amended.task.emergency and record.task.corrective and not record.task.emergency:
        amended = amended.with_(broke_down=received)
    if changed := differences(record.task, amended.task):
        amended = turn.note(amended, KIND, f"the site file changed {', '.join(changed)}")
        retraction.reconsider(turn, record, amended)
        turn.task_changed(task.id, changed)
    else:
        turn.state.put(amended)
    said_before_reopening = record.reopened is not None and record.filed is not None and record.filed.status != "open"
    if task.status != "open" and not said_before_reopening:
        mark = Mark(progress=task.status, at=received, stamp=received, basis="reported")
        progress.add_mark(turn, turn.state.record(task.id) or amended, mark, "says the site file")
    return True


def _open(turn: Turn, task: Task, received: float) -> None:
    record = TaskRecord(task=task, filed=task, reported=received, born=received)
    if task.status != "open":
        # History: the file does not say when it closed, so it counts towards no downtime or lateness.
        mark = Mark(progress=task.status, at=min(record.reported_at, received), stamp=received, basis="reported")
        record = record.with_(marks=(mark,))
    if task.status == "done":
        forecast.remember(turn.state, record)
        learning.learn(turn.state, task.in_mode(None), (), task.actual or 0.0, received)
    turn.note(record, KIND, "came with the site file")
    turn.need_plan(task.id)


def _break_cycles(turn: Turn, touched: set[str]) -> None:
    """A sound file can still close a cycle with links that events made. The file's link then gives way."""
    while cycle := find_cycle(
        {name: each.task.predecessors for name, each in turn.state.open.items() if each.task.after}
    ):
        links = list(pairwise(cycle))
        task, predecessor = next((link for link in links if link[0] in touched), links[0])
        record = turn.state.open[task]
        after = record.task.after_without([predecessor])
        text = f"{task} does not wait for {predecessor}, as that would form a cycle: {' after '.join(cycle)}"
        turn.note(record.with_(task=record.task.model_copy(update={"after": after})), KIND, text)
        turn.write_log(KIND, text, task=task)
