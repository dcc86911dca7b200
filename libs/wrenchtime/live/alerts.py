"""Flags the tasks that a manager should know about, and tells them once of each risk."""

from collections.abc import Iterator, Mapping

from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.times import spoken_duration
from wrenchtime.ledger import work
from wrenchtime.ledger.presence import site_as_staffed
from wrenchtime.ledger.records import Risk, TaskRecord
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import certificates, notices, orders, reasons

AT_RISK, RENUMBERED = "task.at_risk", "task.renumbered"
WORTH_TELLING = 1.0
"""Minutes late."""
MOST_EXPLAINED = 5
"""Breakdowns in one turn whose alerts say what they wait for. Each takes the engine a moment."""


def flag_risks(turn: Turn) -> None:
    """A task that awaits approval is judged by the recommended option."""
    state = turn.state
    proposed = {each.task: each for each in state.proposal.options[0].assignments} if state.proposal else {}
    changed = []
    for name, record in state.open.items():
        assignment = state.schedule.by_task.get(name) or proposed.get(name)
        risks = tuple(_risks(turn, record, assignment))
        if risks != record.risks and not orders.awaits_settling(state, record, assignment, turn.now):
            changed.append((record.with_(risks=risks), assignment))
    waiting = [record.task.id for record, _ in changed if "kept_waiting" in set(record.risks) - set(record.alerted)]
    waits = reasons.waits_of(state, turn.now, waiting[:MOST_EXPLAINED])
    for record, assignment in changed:
        _flag(turn, record, assignment, waits)


def flag_closed_work(turn: Turn) -> None:
    """Work may be started and finished before any round has seen it."""
    for record in filter(None, map(turn.state.closed.get, sorted(turn.closed))):
        if "unqualified" not in record.alerted and _shortcoming(turn, record):
            _flag(turn, record.with_(risks=("unqualified",)), None, {})


def pass_on_renumbering(turn: Turn) -> None:
    """A breakdown that came with another job's number has one of its own, which nobody outside knows yet."""
    for line in (each for each in turn.log if each.kind == RENUMBERED and each.task):
        with turn.because_of(line.causes):
            notices.send(turn, RENUMBERED, str(line.task), line.at, None, {"task": line.task, "summary": line.text})


def _risks(turn: Turn, record: TaskRecord, assignment: Assignment | None) -> Iterator[Risk]:
    task, policy, ready = record.task, turn.site.policy, _ready_at(turn, record)
    held = task.hold or task.id in turn.state.schedule.held
    if turn.state.schedule.obstacles.get(task.id) and not held:
        yield "unplanned"
    if record.started and _shortcoming(turn, record):
        yield "unqualified"
    waits = assignment and task.emergency and assignment.likely_start - ready > policy.respond_within
    if waits and not (record.marks or held):
        yield "kept_waiting"
    if assignment and assignment.late_by >= WORTH_TELLING:
        yield "late"
    if turn.now - ready > policy.stale_after and not record.started and not held:
        yield "stale"


def _shortcoming(turn: Turn, record: TaskRecord) -> str | None:
    stints = list(record.stints())
    return certificates.shortcoming(site_as_staffed(turn.state), stints[-1]) if stints else None


def _ready_at(turn: Turn, record: TaskRecord) -> float:
    release = turn.site.release_of(record.task) if record.task.project else record.task.release
    return max(record.reported_at, release.mean) if release else record.reported_at


def _in_words(turn: Turn, record: TaskRecord, assignment: Assignment | None, risk: Risk, wait: str | None) -> str:
    if risk == "unplanned":
        return f"it cannot be planned: {turn.state.schedule.obstacles[record.task.id]}"
    if risk == "unqualified":
        return str(_shortcoming(turn, record))
    waited = turn.now - _ready_at(turn, record)
    if risk == "stale":
        return f"it has been waiting for {spoken_duration(waited)}"
    assert assignment
    if risk == "late":
        return f"it will end {spoken_duration(assignment.late_by)} late"
    if assignment.likely_start >= turn.now + 1:
        return wait or f"it waits until {turn.site.clock.spoken(assignment.likely_start)}"
    return f"it can start now, {spoken_duration(waited)} after it was ready"


def _flag(turn: Turn, record: TaskRecord, assignment: Assignment | None, waits: Mapping[str, str]) -> None:
    new = tuple(risk for risk in record.risks if risk not in record.alerted)
    if not new:
        turn.state.put(record)
        return
    task, due = record.task, work.due_of(turn.state, record)
    reason = "; ".join(_in_words(turn, record, assignment, risk, waits.get(task.id)) for risk in record.risks)
    data = {
        "task": task.id,
        "title": task.title,
        "asset": task.asset,
        "risks": list(record.risks),
        "reason": reason,
        "due": turn.site.clock.text(due.mean) if due else None,
        "technicians": list(assignment.technicians) if assignment else [],
        "planned_start": assignment.planned_start if assignment else None,
        "planned_finish": assignment.planned_finish if assignment else None,
    }
    record = record.with_(alerted=record.alerted + new)
    notices.send(turn, AT_RISK, task.id, (record.born, record.alerted), None, data)
    turn.note(record, AT_RISK, f"managers told that {reason}")
