"""The life of a task, as timelines."""

import pytest

from tests.support.day import DAY_SHIFT, Day

TWO = [{"id": "T1", "skills": ["mechanical"]}, {"id": "T2", "skills": ["electrical"]}]


def chain(*durations):
    """Mechanical tasks A, B, C... whose due dates put them in that order."""
    ends = [480 + sum(durations[: index + 1]) for index in range(len(durations))]
    return [
        {"id": name, "skill": "mechanical", "duration": duration, "due": end}
        for name, duration, end in zip("ABCDEFG", durations, ends, strict=False)
    ]


def test_replanning_at_noon_leaves_finished_and_started_work_as_it_was():
    day = Day("08:00", technicians=TWO, tasks=chain(180, 120, 60))
    day.report("task.started", task="A")
    day.at("11:00").report("task.completed", task="A")
    day.report("task.started", task="B")
    finished = day.task("A")

    day.at("12:00").report("breakdown.reported", task="X", skill="mechanical", duration=30, weight=1000)

    assert day.task("A") == finished
    assert (day.status("B"), day.slot("B")) == ("started", "T1 11:00-13:00")
    assert (day.slot("X"), day.slot("C")) == ("T1 13:00-13:30", "T1 13:30-14:30")
    assert "A" not in day.state.schedule.by_task


def test_a_cancelled_job_frees_its_slot():
    day = Day("08:00", technicians=TWO, tasks=chain(60, 120, 60))
    day.news()

    day.report("task.cancelled", task="B")

    assert (day.status("B"), day.slot("C")) == ("cancelled", "T1 09:00-10:00")
    assert day.orders() == ["withdrawn B T1"]


def test_overdue_work_closes_with_its_lateness_recorded():
    day = Day("08:00", technicians=TWO, tasks=chain(60))
    day.at("09:30").report("task.started", task="A")
    day.at("10:45").report("task.completed", task="A")

    done = day.task("A")
    assert (done.status, done.late_by, done.labour) == ("done", 105, 75)
    assert day.schedule.assignments == ()


def test_five_hour_job_spans_lunch():
    day = Day("07:00", technicians=[{"id": "T1", "shifts": DAY_SHIFT}], tasks=[{"id": "A", "duration": "5h"}])
    assert day.slot("A") == "T1 08:00-14:00"

    day.at("08:00").report("task.started", task="A")
    assert day.at("12:30").slot("A") == "T1 08:00-14:00"
    day.at("14:00").report("task.completed", task="A")
    assert day.task("A").labour == 300


def test_a_pause_plans_what_remains_as_one_piece():
    day = Day("08:00", technicians=TWO, tasks=chain(120))
    day.report("task.started", task="A")

    day.at("08:30").report("task.paused", task="A", remaining="20m")

    assert (day.status("A"), day.slot("A")) == ("paused", "T1 08:30-08:50")


def test_a_pause_with_no_estimate_leaves_what_was_not_worked():
    day = Day("08:00", technicians=TWO, tasks=chain(120))
    day.report("task.started", task="A")

    day.at("08:30").report("task.paused", task="A")

    assert day.slot("A") == "T1 08:30-10:00"


def test_a_completion_with_no_start_is_believed():
    day = Day("08:00", technicians=TWO, tasks=chain(60, 60))

    day.at("08:10").report("task.completed", task="B")

    assert day.status("B") == "done"


def test_a_start_by_somebody_else_is_believed_even_without_the_skill():
    day = Day("08:00", technicians=TWO, tasks=chain(60, 60))
    day.news()

    day.report("task.started", task="A", technicians=["T2"])

    assert (day.slot("A"), day.slot("B")) == ("T2 08:00-09:00", "T1 08:00-09:00")
    assert sorted(day.orders()) == ["assigned A T2", "updated B T1", "withdrawn A T1"]


def test_starting_a_second_task_pauses_the_first():
    day = Day("08:00", technicians=TWO, tasks=chain(60, 60))
    day.report("task.started", task="A")

    day.at("08:20").report("task.started", task="B")

    assert (day.status("A"), day.slot("B"), day.slot("A")) == ("paused", "T1 08:20-09:20", "T1 09:20-10:00")


def test_a_start_outside_the_shift_is_believed():
    tasks = [{"id": "A", "duration": 60}, {"id": "B", "duration": 60}]
    day = Day("03:00", technicians=[{"id": "T1", "shifts": DAY_SHIFT}], tasks=tasks)

    day.report("task.started", task="A")

    assert (day.slot("A"), day.slot("B")) == ("T1 03:00-04:00", "T1 08:00-09:00")


def test_an_overrun_never_ends_in_the_past_and_pushes_the_rest():
    day = Day("08:00", technicians=TWO, tasks=chain(60, 60))
    day.report("task.started", task="A")

    plan = day.at("10:00").state.schedule.by_task

    assert plan["A"].finish[0] > day.now
    assert plan["B"].likely_start == plan["A"].likely_finish


def test_an_overrun_leads_to_a_new_plan():
    team = [{"id": "T1"}, {"id": "T2", "shifts": [{"from": "09:30", "to": "18:00"}]}]
    tasks = [{"id": "A", "duration": 60, "due": 540, "weight": 9}, {"id": "B", "duration": 60, "due": 600, "weight": 9}]
    day = Day("08:00", technicians=team, tasks=tasks)
    day.report("task.started", task="A")
    assert day.crew("B") == "T1"

    assert day.at("10:00").crew("B") == "T2"


def test_a_no_show_pushes_the_rest():
    day = Day("08:00", technicians=TWO, tasks=chain(60, 60))

    day.at("08:40").settle()

    assert day.state.schedule.by_task["A"].likely_start == pytest.approx(day.now, abs=1.1)
    assert day.state.schedule.by_task["B"].likely_start == pytest.approx(day.now + 60, abs=1.1)


SHIFTS = [
    {"id": "early", "shifts": [{"from": "06:00", "to": "14:00"}]},
    {"id": "late", "shifts": [{"from": "14:00", "to": "22:00"}]},
]


def test_an_urgent_repair_goes_to_the_next_shift():
    day = Day("13:00", technicians=SHIFTS)
    day.report("breakdown.reported", task="X", duration=180, weight=10)
    day.report("task.started", task="X", technicians=["early"])
    day.news()

    day.at("14:02")

    assert (day.status("X"), day.crew("X")) == ("paused", "late")
    assert day.state.schedule.by_task["X"].likely_finish == pytest.approx(16 * 60, abs=2.5)
    assert day.orders() == ["withdrawn X early", "assigned X late"]


def test_preventive_work_that_can_wait_stays_with_its_technician_overnight():
    day = Day("13:00", technicians=SHIFTS, tasks=[{"id": "A", "duration": 180}])
    day.report("task.started", task="A", technicians=["early"])

    assert (day.at("15:00").status("A"), day.slot("A")) == ("started", "early 13:00-1d 08:00")


@pytest.mark.parametrize(("interruptible", "slot"), [(True, "T1 08:30-09:00"), (False, "T1 12:00-12:30")])
def test_a_heavy_breakdown_pauses_only_interruptible_work(interruptible, slot):
    day = Day("08:00", technicians=TWO[:1], tasks=[{"id": "A", "duration": 240, "interruptible": interruptible}])
    day.report("task.started", task="A")
    day.news()

    day.at("08:30").report("breakdown.reported", task="X", duration=30, weight=20)

    assert day.slot("X") == slot
    assert day.status("A") == ("paused" if interruptible else "started")
    assert ("updated A T1" in day.orders()) == interruptible
    assert any("A is paused by T1" in line.changes for line in day.log) == interruptible


def test_a_breakdown_that_nobody_can_start_soon_alerts_the_manager_at_once():
    day = Day("02:00", technicians=[{"id": "T1", "shifts": DAY_SHIFT}])

    day.report("breakdown.reported", task="X", duration=30)

    assert day.news() == ["assigned X T1", "at_risk X"]
    assert "nobody can start it before Mon 2 Mar 08:00" in day.notices[-1].data["reason"]
    assert day.at("07:00").news() == []


def test_a_report_that_arrives_late_is_not_blamed_on_a_team_that_is_free():
    day = Day("10:00", technicians=[{"id": "T1", "shifts": DAY_SHIFT}])

    day.report("breakdown.reported", time="08:00", task="X", duration=30)

    assert "it can start now, 2 h after it was ready" in day.notices[-1].data["reason"]


def test_a_team_that_never_reports_is_taken_to_follow_the_plan():
    day = Day("08:00", technicians=TWO, tasks=chain(60, 60, 60), policy={"progress": "assumed"})

    day.at("09:30")

    assert [day.status(task) for task in "ABC"] == ["done", "started", "sent"]
    assert day.task("A").unconfirmed
    assert day.slot("B") == "T1 09:00-10:00"


def test_a_report_overrules_what_was_assumed():
    day = Day("08:00", technicians=TWO, tasks=chain(60, 60), policy={"progress": "assumed"})

    day.at("09:30").report("task.started", task="A")

    assert (day.status("A"), day.task("A").unconfirmed) == ("started", False)
    assert day.status("B") != "started"


@pytest.mark.parametrize(("confirm", "status"), [(False, "done"), (True, "started")])
def test_a_wait_runs_by_itself_unless_it_must_be_confirmed(confirm, status):
    tasks = [
        {"id": "paint", "duration": 30},
        {"id": "dry", "duration": 120, "crew": 0, "after": ["paint"], "confirm": confirm},
        {"id": "fit", "duration": 30, "after": ["dry"]},
    ]
    day = Day("08:00", technicians=TWO[:1], tasks=tasks)
    assert day.at("09:00").status("dry") == "planned"

    day.report("task.completed", task="paint")
    assert (day.status("dry"), day.slot("fit")) == ("started", "T1 11:00-11:30")
    assert day.at("11:05").status("dry") == status


def test_a_start_without_a_free_crane_is_believed_and_moves_no_started_work():
    tasks = [{"id": name, "duration": 60, "equipment": {"crane": 1}} for name in "AB"]
    day = Day("08:00", technicians=TWO, equipment=[{"id": "crane"}], tasks=tasks)
    day.report("task.started", task="B", technicians=["T2"])

    day.at("08:30").report("task.started", task="A", technicians=["T1"])

    assert (day.slot("B"), day.slot("A")) == ("T2 08:00-09:00", "T1 08:30-09:30")
