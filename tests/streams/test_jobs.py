"""A round's candidates travel as what differs from a basis."""

from tests.support.day import Day
from wrenchtime.ledger.outputs import Candidates
from wrenchtime.streams.jobs import Basis, made_whole, pack_job


def test_a_job_holds_what_has_changed_and_is_made_whole_again():
    rounds = []
    team = [{"id": f"T{number}"} for number in range(4)]
    tasks = [{"id": f"W{number}", "duration": 30, "notes": "word " * 40} for number in range(80)]
    day = Day(technicians=team, tasks=tasks, iterations=200, watch=lambda _, turn: rounds.append(turn.candidates))
    _, basis, [(_, _, stored, *_)] = pack_job(next(filter(None, rounds)), None)
    day.post(
        day.event("breakdown.reported", task="X", duration=30),
        day.event("task.cancelled", task="W7"),
        day.event("technician.absent", technician="T1", to="+1h"),
    )

    job, _, commands = pack_job(rounds[-1], basis)

    sent = Candidates.model_validate_json(job)
    assert ([task.id for task in sent.site.tasks], sent.differences.dropped, commands) == (["X"], ("W7",), [])
    assert made_whole(sent, Basis.model_validate_json(stored)).model_dump() == rounds[-1].model_dump()
