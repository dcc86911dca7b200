"""A manager's choice or decline stands until something bears on it."""

from tests.live.test_approval import busy_day, electrical_fault
from tests.support.day import DAY_SHIFT, Day


def after_choosing_the_calm_option():
    day = busy_day(approval="manual")
    electrical_fault(day)
    day.approve(next(each.id for each in day.proposal.options if each.scores.reassigned == 0))
    return day


def test_a_choice_stands_while_the_clock_runs():
    day = after_choosing_the_calm_option()

    assert (day.at("08:40").proposal, day.crew("A")) == (None, "T1")


def test_a_choice_stands_through_news_of_other_work():
    day = after_choosing_the_calm_option()

    day.report("task.started", task=day.schedule.assignments[0].task)

    assert day.at("08:05").proposal is None


def test_a_choice_gives_way_when_its_task_changes():
    day = after_choosing_the_calm_option()

    day.report("task.updated", task="A", weight=9)

    assert "A moves from T1 to T2" in day.proposal.options[0].changes


def test_declined_work_is_proposed_again_when_its_technician_comes_free():
    day = busy_day(approval="manual")
    electrical_fault(day)
    day.decline()

    day.report("task.completed", task="A")

    assert day.proposal.options[0].summary.startswith("X goes to T1")


def test_declined_work_can_be_placed_by_hand():
    day = busy_day(approval="manual")
    electrical_fault(day)
    day.decline()

    assert (day.move("X", "T1").verdict, day.status("X")) == ("ok", "sent")


def test_a_proposal_is_decided_once():
    day = busy_day(approval="manual")
    electrical_fault(day)
    seen = day.proposal.id
    day.decline()

    assert (day.approve("1", seen).verdict, day.decline(seen).verdict) == ("refused", "refused")


def test_under_manual_retiming_into_another_day_awaits_approval():
    tasks = [{"id": "A", "duration": 60}, {"id": "B", "duration": 60, "after": ["A"]}]
    team = [{"id": "T1", "shifts": DAY_SHIFT}]
    day = Day("14:00", technicians=team, tasks=tasks, plan={"T1": ["A", "B"]}, policy={"approval": "manual"})
    day.report("task.started", task="A")
    day.news()

    day.report("task.updated", task="A", duration=200)
    assert day.orders() == ["updated A T1"]
    assert day.proposal.options[0].summary.startswith("B moves to another day: from Mon 2 Mar 15:00 to Tue")

    day.approve()
    assert (day.orders(), day.at("14:20").proposal) == (["updated B T1"], None)


def test_declined_work_is_set_aside_and_not_proposed_again():
    day = busy_day(approval="manual")
    electrical_fault(day)

    assert day.decline().verdict == "ok"
    day.report("task.started", task="A")

    assert (day.at("09:00").proposal, day.orders(), day.crew("A")) == (None, [], "T1")
    assert "a manager declined" in day.task("X").unplanned
    assert any("declined by the boss" in each.text for each in day.log)
