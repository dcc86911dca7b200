"""Projects, wages, objectives and goals in a running site."""

import pytest

from tests.support.day import Day
from tests.support.rules import check_rules
from wrenchtime.ledger.export import site_file_of

PAID = [{"id": "dear", "hourly_cost": 90}, {"id": "cheap", "hourly_cost": 30}]
JOBS = [{"id": name, "duration": 60, "release": 1500} for name in "AB"]


def day_of(technicians=PAID, **site):
    return Day("08:00", technicians=technicians, watch=check_rules, iterations=1000, **site)


def test_a_projects_dates_bind_its_tasks_and_a_later_file_moves_them():
    day = day_of(PAID[:1], projects=[{"id": "visit", "release": 540, "due": 570}])
    day.report("task.requested", task="A", duration=60, project="visit")

    (project,) = day.schedule.projects
    assert (day.slot("A"), project.late_by, day.task("A").due) == ("dear 09:00-10:00", 30, day.text("09:30"))
    assert day.move("A", start="08:30").reason == "A is not released until Mon 2 Mar 09:00"

    assert day.file(projects=[{"id": "visit", "release": 500}]).slot("A") == "dear 08:20-09:20"


def test_a_project_shows_its_real_start_and_its_tasks_close_against_its_due_date():
    day = day_of(projects=[{"id": "visit", "due": 500}], tasks=[{"id": "A", "duration": 60, "project": "visit"}])
    day.report("task.started", task="A")

    assert round(day.at("08:30").schedule.projects[0].start[0]) == 480
    day.at("09:00").report("task.completed", task="A")
    assert day.task("A").late_by == 40


def test_an_export_does_not_name_a_project_that_has_gone():
    day = day_of(projects=[{"id": "visit"}])
    day.report("task.requested", task="A", duration=60, project="visit")

    assert Day("08:00", **site_file_of(day.file(projects=[]).state)).status("A") == "sent"


@pytest.mark.parametrize(
    "aim", [{"objective": "labour_cost"}, {"goals": {"labour_cost": {"target": 60, "limit": 200}}}]
)
def test_a_plan_that_is_better_on_the_policys_aim_is_proposed_once(aim):
    day = day_of(tasks=JOBS, plan={"dear": ["A", "B"]}, policy={"approval": "manual"})
    assert day.schedule.scores.labour_cost == 180

    day.file(policy={"approval": "manual"} | aim)
    day.approve()
    day.report("task.updated", task="A", title="Seal")

    assert (day.schedule.scores.labour_cost, day.at("09:00").proposal) == (60, None)


def test_new_wages_lead_to_a_new_plan():
    day = day_of(tasks=JOBS, policy={"objective": "labour_cost"})

    day.file(technicians=[PAID[0] | {"hourly_cost": 10}, PAID[1]])

    assert (day.crew("A"), day.crew("B")) == ("dear", "dear")


def test_a_start_that_levelling_holds_back_stays_put_and_is_exported():
    tasks = [{"id": name, "duration": 60, "due": 900, "pin": {"technicians": name}} for name in ("dear", "cheap")]
    day = day_of(tasks=tasks, policy={"objective": "levelling", "progress": "assumed"})
    first, second = day.schedule.assignments
    assert (second.likely_start >= first.likely_finish - 1, day.schedule.scores.levelling_index > 0) == (True, True)

    twin = Day("08:00", **site_file_of(day.state))

    assert twin.slot(second.task) == day.slot(second.task)
    assert {day.at("15:01").status(task["id"]) for task in tasks} == {"done"}


def test_what_if_and_promises_work_with_breakdowns_to_come_and_travel():
    legs, press = [{"from": "shop", "to": "yard", "minutes": 30}], {"id": "press", "mtbf": "3h", "location": "yard"}
    day = day_of([{"id": "T1", "base": "shop"}], travel=legs, assets=[press])

    answer = day.what_if(day.event("breakdown.reported", task="X", asset="press", duration=60))

    assert answer["options"][0]["promises"][0]["p90"].startswith("2026-03-02T09:30")
