"""Flags the tasks that a manager should know about, and tells them once of each risk."""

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
        risks = _risks(turn, record, assignment, state.schedule.obstacles.get(name))
        if tuple(risks) == record.risks:
            continue
        record = record.with_(risks=tuple(risks))
        if new := tuple(risk for risk in risks if risk not in record.alerted):
            _alert(turn, record.with_(alerted=record.alerted + new), assignment, "; ".join(risks.values()))
        else:
            state.put(record)


def _risks(turn: Turn, record: TaskRecord, assignment: Assignment | None, obstacle: str | None) -> dict[Risk, str]:
    task, policy = record.task, turn.site.policy
    release = turn.site.release_of(task) if task.project else task.release
    ready = max(record.reported_at, release.mean) if release else record.reported_at
    risks: dict[Risk, str] = {}
    if obstacle:
        risks["unplanned"] = f"it cannot be planned: {obstacle}"
    if assignment and task.corrective and not record.marks and assignment.likely_start - ready > policy.respond_within:
        risks["kept_waiting"] = (
            f"nobody can start it before {turn.site.clock.spoken(assignment.likely_start)}"
            if assignment.likely_start >= turn.now + 1
            else f"it can start now, {spoken_duration(turn.now - ready)} after it was ready"
        )
    if assignment and assignment.late_by >= WORTH_TELLING:
        risks["late"] = f"it will end {spoken_duration(assignment.late_by)} late"
    if not record.started and turn.now - ready > policy.stale_after:
        risks["stale"] = f"it has been waiting for {spoken_duration(turn.now - ready)}"
    return risks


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
