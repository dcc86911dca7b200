"""Events come late, twice and out of order, and site files come again."""

import itertools

import pytest

from tests.support.day import Day

TEAM = [{"id": "T1", "skills": ["mechanical"]}, {"id": "T2", "skills": ["mechanical", "electrical"]}]
PRESS = {"id": "press", "weight": 5, "defaults": {"skill": "electrical", "title": "Press stopped"}}


def test_sending_the_same_site_file_again_undoes_neither_a_diagnosis_nor_an_absence():
    site = {"technicians": TEAM, "tasks": [{"id": "A", "skill": "mechanical", "duration": 60}]}
    day = Day("08:00", **site)
    day.report("diagnosis.completed", task="A", duration=200)
    day.report("technician.absent", technician="T1")
    before = day.schedule
    day.news()

    day.file(**site)

    assert day.slot("A") == "T2 08:00-11:20"
    assert (day.schedule, day.news()) == (before, [])


def test_a_later_file_changes_only_what_differs_from_the_one_before():
    task = {"id": "A", "skill": "mechanical", "duration": 60, "title": "Seal"}
    day = Day("08:00", technicians=TEAM, tasks=[task, {"id": "B", "duration": 10}])
    day.report("diagnosis.completed", task="A", duration=200)

    day.file(tasks=[task | {"title": "Main seal"}])

    assert (day.task("A").title, day.task("A").duration) == ("Main seal", 200)
    assert day.state.schedule.by_task.keys() == {"A", "B"}


def test_no_file_reopens_a_task():
    site = {"technicians": TEAM, "tasks": [{"id": "A", "duration": 60}]}
    day = Day("08:00", **site)
    day.report("task.completed", task="A")

    day.file(**site | {"tasks": [{"id": "A", "duration": 90}]})

    assert day.status("A") == "done"


def test_a_diagnosis_waits_for_its_breakdown_and_outranks_it():
    day = Day("08:00", technicians=TEAM)
    early = day.report("diagnosis.completed", task="X", skill="electrical", duration=20)
    assert (early.status, early.reason) == ("waiting", "the task X has not been reported yet")

    day.report("breakdown.reported", task="X", skill="mechanical", duration=240, title="Stopped")

    assert day.outcomes[early.id].status == "applied"
    assert (day.slot("X"), day.task("X").title) == ("T2 08:00-08:20", "Stopped")


def test_an_event_whose_task_never_comes_is_refused_after_a_week():
    day = Day("08:00", technicians=TEAM)
    early = day.report("task.completed", task="X")

    day.at("8d 08:00")

    assert day.outcomes[early.id].status == "refused"


def test_a_tasks_events_come_to_the_same_in_any_order():
    ends = set()
    for order in itertools.permutations(range(4)):
        day = Day("12:00", technicians=TEAM, iterations=50)
        events = [
            day.event("breakdown.reported", time="08:00", task="X", duration=60, weight=2),
            day.event("task.started", time="08:30", task="X", technicians=["T1"]),
            day.event("task.paused", time="09:00", task="X", remaining=45),
            day.event("task.updated", time="09:10", task="X", weight=7),
        ]
        for index in order:
            day.post(events[index])
            day.settle()
        ends.add((day.status("X"), day.task("X").weight, day.task("X").started_at, day.slot("X")[3:]))
    assert ends == {("paused", 7, "2026-03-02T08:30:00+00:00", "12:00-12:45")}


def test_an_older_event_never_overwrites_a_newer_one():
    day = Day("10:00", technicians=TEAM, tasks=[{"id": "A", "duration": 60}])
    day.report("task.updated", time="10:30", task="A", duration=30)

    day.at("11:00").report("task.updated", time="10:15", task="A", duration=90, title="Old news")

    assert (day.task("A").duration, day.task("A").title) == (30, "Old news")


@pytest.mark.parametrize(
    "kind", ["task.started", "task.paused", "task.cancelled", "task.updated", "breakdown.reported"]
)
def test_nothing_reopens_a_finished_task_and_the_reason_is_kept(kind):
    day = Day("08:00", technicians=TEAM, tasks=[{"id": "A", "duration": 60}])
    day.report("task.completed", task="A")

    outcome = day.report(kind, task="A")

    assert (day.status("A"), outcome.status, outcome.reason) == ("done", "refused", "A is already done")


def test_an_event_that_would_close_a_cycle_is_refused():
    day = Day("08:00", technicians=TEAM, tasks=[{"id": "A", "duration": 5}, {"id": "B", "duration": 5, "after": "A"}])

    outcome = day.report("task.updated", task="A", after=["B"])

    assert outcome.status == "refused"
    assert "cycle" in outcome.reason


def test_a_chattering_sensor_gets_one_task_with_the_assets_defaults():
    day = Day("08:00", technicians=TEAM, assets=[PRESS])

    tasks = {day.report("breakdown.reported", asset="press").task for _ in range(5)}

    assert tasks == {"press-breakdown-1"}
    task = day.task("press-breakdown-1")
    assert (task.title, task.weight, task.technicians, task.duration) == (
        "Press stopped",
        5,
        ("T2",),
        [30, 60, 120, 480],
    )
    assert day.orders() == ["assigned press-breakdown-1 T2"]


def test_a_sensor_opens_a_new_task_only_for_what_it_saw_after_the_repair():
    day = Day("08:00", technicians=TEAM, assets=[PRESS])
    day.report("breakdown.reported", asset="press")
    day.at("09:00").report("task.completed", task="press-breakdown-1")

    assert day.report("breakdown.reported", time="08:50", asset="press").task == "press-breakdown-1"
    assert day.report("breakdown.reported", asset="press").task == "press-breakdown-2"


def test_an_unplanned_task_says_what_is_missing_and_is_planned_once_that_is_mended():
    day = Day("08:00", technicians=TEAM)
    day.report("breakdown.reported", task="X", skill="hydraulics", duration=30)
    assert day.task("X").unplanned == "nobody has hydraulics at level 2"
    assert day.news() == ["at_risk X"]

    day.file(technicians=[*TEAM, {"id": "T3", "skills": ["hydraulics"]}])

    assert (day.task("X").unplanned, day.orders()) == (None, ["assigned X T3"])


@pytest.mark.parametrize("order", [("task.started", "task.cancelled"), ("task.cancelled", "task.started")])
def test_a_cancellation_unless_started_gives_way_to_a_start_whichever_comes_first(order):
    day = Day("08:00", technicians=TEAM, tasks=[{"id": "A", "duration": 60}])

    for kind in order:
        day.report(
            kind, task="A", **({"unless_started": True} if kind == "task.cancelled" else {"technicians": ["T1"]})
        )

    assert (day.status("A"), day.slot("A")) == ("started", "T1 08:00-09:00")
