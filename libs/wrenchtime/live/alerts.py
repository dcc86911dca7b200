"""Flags the tasks that a manager should know about, and tells them once of each risk."""

from collections.abc import Iterator

from wrenchtime.domain.plans import Assignment
from wrenchtime.domain.times import spoken_duration
from wrenchtime.ledger import work
from wrenchtime.ledger.records import Risk, TaskRecord
from wrenchtime.ledger.turn import Turn
from wrenchtime.live import notices

AT_RISK = "task.at_risk"
WORTH_TELLING = 1.0
"""Minutes late."""


def flag_risks(turn: Turn) -> None:
    """A task that awaits approval is judged by the recommended option."""
    state = turn.state
    proposed = {each.task: each for each in state.proposal.options[0].assignments} if state.proposal else {}
    for name, record in list(state.open.items()):
        assignment = state.schedule.by_task.get(name) or proposed.get(name)
        risks = tuple(_risks(turn, record, assignment))
        if risks == record.risks:
            continue
        record = record.with_(risks=risks)
        if new := tuple(risk for risk in risks if risk not in record.alerted):
            reason = "; ".join(_in_words(turn, record, assignment, risk) for risk in risks)
            _alert(turn, record.with_(alerted=record.alerted + new), assignment, reason)
        else:
            state.put(record)


def _risks(turn: Turn, record: TaskRecord, assignment: Assignment | None) -> Iterator[Risk]:
    task, policy, ready = record.task, turn.site.policy, _ready_at(turn, record)
    if turn.state.schedule.obstacles.get(task.id):
        yield "unplanned"
    if assignment and task.corrective and not record.marks and assignment.likely_start - ready > policy.respond_within:
        yield "kept_waiting"
    if assignment and assignment.late_by >= WORTH_TELLING:
        yield "late"
    if turn.now - ready > policy.stale_after and not record.started:
        yield "stale"


def _ready_at(turn: Turn, record: TaskRecord) -> float:
    release = turn.site.release_of(record.task) if record.task.project else record.task.release
    return max(record.reported_at, release.mean) if release else record.reported_at


def _in_words(turn: Turn, record: TaskRecord, assignment: Assignment | None, risk: Risk) -> str:
    if risk == "unplanned":
        return f"it cannot be planned: {turn.state.schedule.obstacles[record.task.id]}"
    waited = turn.now - _ready_at(turn, record)
    if risk == "stale":
        return f"it has been waiting for {spoken_duration(waited)}"
    assert assignment
    if risk == "late":
        return f"it will end {spoken_duration(assignment.late_by)} late"
    if assignment.likely_start >= turn.now + 1:
        return f"nobody can start it before {turn.site.clock.spoken(assignment.likely_start)}"
    return f"it can start now, {spoken_duration(waited)} after it was ready"


def _alert(turn: Turn, record: TaskRecord, assignment: Assignment | None, reason: str) -> None:
    task, due = record.task, work.due_of(turn.state, record)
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
    notices.send(turn, AT_RISK, task.id, (record.born, record.alerted), None, data)
    turn.note(record, AT_RISK, f"managers told that {reason}")
