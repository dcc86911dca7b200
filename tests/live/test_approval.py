import pytest

from tests.support.day import Day

TEAM = [{"id": "T1", "skills": ["mechanical", "electrical"]}, {"id": "T2", "skills": ["mechanical"]}]


def busy_day(**policy):
    """T1, the only electrician, has A, which is due as soon as it can be done."""
    tasks = [{"id": "A", "skill": "mechanical", "duration": 120, "due": 601, "weight": 5}]
    day = Day("08:00", technicians=TEAM, tasks=tasks, plan={"T1": ["A"]}, policy=policy)
    day.news()
    return day


def electrical_fault(day, task="X"):
    day.report("breakdown.reported", task=task, skill="electrical", duration=60, weight=10)


def test_no_order_leaves_before_its_plan_is_approved():
    day = busy_day(approval="manual")

    electrical_fault(day)
    assert (day.orders(), day.schedule.awaiting_approval, day.crew("A")) == ([], ("X",), "T1")

    assert day.approve().verdict == "ok"
    assert sorted(day.orders()) == ["assigned A T2", "assigned X T1", "withdrawn A T1"]
    assert (day.proposal, day.schedule.awaiting_approval) == (None, ())


def test_a_proposal_says_in_plain_words_what_each_option_changes():
    day = busy_day(approval="manual")

    electrical_fault(day)

    best, *others = day.proposal.options
    assert best.summary == "X goes to T1 from Mon 2 Mar 08:00; A moves from T1 to T2"
    assert (best.recommended, best.disturbed) == (True, ("T1", "T2"))
    assert any("late" in each.summary and each.scores.reassigned == 0 for each in others)
    assert day.news() == [f"waiting {day.proposal.id}"]


def test_a_manager_may_choose_another_option_than_the_recommended_one():
    day = busy_day(approval="manual")
    electrical_fault(day)
    calm = next(each for each in day.proposal.options if each.scores.reassigned == 0)

    day.approve(calm.id)

    assert (day.at("08:05").crew("A"), day.crew("X"), day.proposal) == ("T1", "T1", None)


def test_the_history_says_who_approved_what_and_which_event_caused_it():
    day = busy_day(approval="manual")
    cause = day.report("breakdown.reported", task="X", skill="electrical", duration=60, weight=10)

    day.approve()

    line = [each for each in day.log if each.kind == "plan.approved"][-1]
    assert (line.by, line.causes) == ("the boss", (cause.id,))
    assert "A moves from T1 to T2" in line.changes
    assert any(each.causes == (cause.id,) and "moved" in each.text for each in day.state.open["A"].history)


def test_exceptions_asks_only_when_an_order_is_taken_away_or_a_task_made_late():
    day = busy_day(approval="exceptions")

    day.report("task.requested", task="B", skill="mechanical", duration=30)
    assert (day.proposal, day.status("B")) == (None, "sent")

    electrical_fault(day)
    assert day.proposal is not None
    assert day.status("X") == "open"


def test_the_time_out_counts_from_the_oldest_undecided_change():
    day = busy_day(approval="manual", approval_timeout="10m")
    electrical_fault(day)
    day.at("08:08").report("task.requested", task="B", duration=30)
    assert day.at("08:09").status("X") == "open"

    day.at("08:10:05")

    assert (day.status("X"), day.status("B"), day.proposal) == ("sent", "sent", None)
    assert any(each.by == "the time-out" for each in day.log)


def test_with_one_event_a_second_a_manager_who_takes_30_seconds_still_gets_the_plan():
    day = busy_day(approval="manual")
    electrical_fault(day)
    seen = day.proposal
    for number in range(30):
        day.report("task.requested", task=f"N{number}", skill="mechanical", duration=5)

    reply = day.approve("1", seen.id)

    assert reply.verdict == "ok"
    assert {each.task: " ".join(each.technicians) for each in seen.options[0].assignments} == {
        task: day.crew(task) for task in "AX"
    }
    assert len(day.schedule.awaiting_approval) == 30
    assert day.approve().verdict == "ok"
    assert day.schedule.awaiting_approval == ()


def test_a_steady_trickle_never_keeps_a_plan_from_being_approved():
    day = busy_day()
    for number in range(40):
        day.post(day.event("breakdown.reported", task=f"N{number}", duration=5))
        day.at(day.now + 0.05 / 60)

    assert len(day.state.schedule.by_task) > 20


def test_a_choice_is_refused_only_if_it_cannot_be_carried_out():
    day = busy_day(approval="manual")
    electrical_fault(day)
    seen = day.proposal.id
    day.report("technician.absent", technician="T2")

    reply = day.approve("1", seen)

    assert reply.verdict == "refused"
    assert reply.reason.startswith("A can no longer go to T2")
    assert day.crew("A") == "T1"


@pytest.mark.parametrize(("proposal", "option", "verdict"), [("999", "1", "unknown"), (None, "9", "invalid")])
def test_a_choice_that_never_was_is_told_apart(proposal, option, verdict):
    day = busy_day(approval="manual")
    electrical_fault(day)

    assert day.approve(option, proposal).verdict == verdict


def test_a_proposal_is_approved_once():
    day = busy_day(approval="manual")
    electrical_fault(day)
    seen = day.proposal.id
    day.approve()

    assert "has been decided" in day.approve("1", seen).reason


def test_retiming_and_cancelling_need_no_approval():
    day = busy_day(approval="manual")

    day.report("task.updated", task="A", duration=30)
    day.report("task.cancelled", task="A")

    assert (day.orders(), day.proposal) == (["updated A T1", "withdrawn A T1"], None)
