"""Planned repairs, and the operations of a work order."""

from tests.support.day import DAY_SHIFT, Day
from tests.support.rules import check_rules

TEAM = [{"id": "T1", "skills": ["pumps", "wiring"]}, {"id": "T2", "skills": ["pumps"]}]
ORDER = [
    {"id": "strip", "skill": "pumps", "duration": 60, "work_order": "WO"},
    {"id": "clean", "skill": "pumps", "duration": 30, "work_order": "WO"},
    {"id": "wire", "skill": "wiring", "duration": 30, "work_order": "WO", "after": ["strip"]},
]


def test_a_planned_repair_is_sent_within_notice_and_raises_no_alert_while_it_waits():
    repair = {"id": "A", "kind": "corrective", "urgency": "planned", "duration": 60}
    day = Day("02:00", technicians=[{"id": "T1", "shifts": DAY_SHIFT}], tasks=[repair], policy={"notice": "1h"})

    assert (day.at("06:59").news(), day.at("07:00").news()) == ([], ["assigned A T1"])


def test_a_work_order_is_moved_to_a_technician_as_far_as_they_can_do_it():
    day = Day("08:00", technicians=TEAM, tasks=ORDER, watch=check_rules)

    assert day.move("WO", "T2").verdict == "ok"

    assert [day.crew(each["id"]) for each in ORDER] == ["T2", "T2", "T1"]
    assert {each["work_order"] for each in day.sent("work_order")} == {"WO"}


def test_a_work_order_is_moved_in_time_and_given_back_as_one():
    day = Day("08:00", technicians=TEAM, tasks=ORDER, watch=check_rules)

    assert day.move("WO", "T1", start="13:00").verdict == "ok"
    assert min(each.likely_start for each in day.schedule.assignments) == 13 * 60

    day.unpin("WO")
    assert [record.task.pin for record in day.state.open.values()] == [None] * 3


def test_whoever_finished_a_task_gets_the_one_that_needs_the_same_crew():
    tasks = [ORDER[0], ORDER[1] | {"after": [{"task": "strip", "same_crew": True}]}]
    day = Day("08:00", technicians=TEAM, tasks=tasks, plan={"T1": ["strip", "clean"]})

    day.report("task.started", task="strip", technicians=["T2"])
    day.at("09:00").report("task.completed", task="strip")

    assert day.crew("clean") == "T2"


def test_managers_hear_of_a_breakdown_that_came_with_the_number_of_another_job():
    assets = [{"id": "pump"}, {"id": "press"}]
    day = Day("08:00", technicians=TEAM, assets=assets, tasks=[{"id": "7", "asset": "pump", "duration": 60}])

    day.report("breakdown.reported", task="7", asset="press", duration=30)

    assert [each["task"] for each in day.sent("task.renumbered")] == ["7~2"]
