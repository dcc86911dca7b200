import pytest

from tests.support.day import Day
from wrenchtime.ledger.downtime import availabilities
from wrenchtime.ledger.export import site_file_of

TEAM = [{"id": "T1"}, {"id": "T2"}]
MARCH = 31 * 1440
PRESS = {"id": "press", "availability": 1 - 300 / MARCH, "due_from_allowance": True}


def test_a_breakdown_is_due_when_the_months_allowance_runs_out():
    day = Day("08:00", technicians=TEAM, assets=[PRESS])
    day.report("breakdown.reported", task="X", asset="press", duration=30, time="08:00")
    assert day.task("X").due.startswith(("2026-03-02T13:00", "2026-03-02T12:59:59"))

    day.at("10:00").report("task.completed", task="X")
    day.at("15:00").report("breakdown.reported", task="Y", asset="press", duration=30)

    assert day.task("Y").due.startswith(("2026-03-02T18:00", "2026-03-02T17:59:59"))


def test_downtime_labour_and_availability_are_recorded():
    day = Day("08:00", technicians=TEAM, assets=[PRESS])
    day.report("breakdown.reported", task="X", asset="press", duration=30, crew=2, time="08:00")
    day.report("breakdown.reported", task="noise", asset="press", duration=30, stops_asset=False)
    day.at("08:30").report("task.started", task="X")
    day.at("09:30").report("task.completed", task="X")

    month = availabilities(day.at("12:00").state, day.now, ["press"])["press"]

    assert (month.down, month.downtime, month.labour) == (False, pytest.approx(90), pytest.approx(120))
    assert (month.availability, month.allowance_left) == (pytest.approx(1 - 90 / MARCH), pytest.approx(210))


def routine(counts_from):
    return {"id": "oil", "every": "1d", "from": counts_from, "first": 480, "task": {"duration": 30}}


@pytest.mark.parametrize(
    ("counts_from", "slot"), [("completion", "1d 11:00-1d 11:30"), ("schedule", "1d 08:00-1d 08:30")]
)
def test_a_routine_has_exactly_one_next_occurrence(counts_from, slot):
    day = Day("08:00", technicians=TEAM, routines=[routine(counts_from)])
    day.file(routines=[routine(counts_from)])
    assert list(day.state.open) == ["oil-1"]

    day.at("11:00").report("task.completed", task="oil-1")
    day.report("task.completed", task="oil-1")

    assert (list(day.state.open), day.slot("oil-2")[3:]) == (["oil-2"], slot)


def test_missed_dates_of_a_routine_do_not_pile_up():
    day = Day("08:00", technicians=TEAM, routines=[routine("schedule")])
    day.now += 3 * 1440

    day.report("task.completed", task="oil-1")

    assert (list(day.state.open), day.slot("oil-2")[3:]) == (["oil-2"], "4d 08:00-4d 08:30")


def test_an_exported_site_comes_back_with_the_same_plan_and_no_second_occurrence():
    day = Day("08:00", technicians=TEAM, routines=[routine("schedule")], assets=[PRESS])
    day.report("breakdown.reported", task="X", asset="press", duration=[20, 30, 50])
    day.report("technician.absent", technician="T2")

    copy = Day(day.now, **site_file_of(day.state))

    assert {task: copy.slot(task) for task in copy.state.open} == {task: day.slot(task) for task in day.state.open}


def test_closed_tasks_are_forgotten_after_the_retention_unless_a_file_lists_them():
    day = Day("08:00", technicians=TEAM, tasks=[{"id": "listed", "duration": 5}], policy={"retention": "40d"})
    day.report("task.requested", task="other", duration=5)
    day.report("task.completed", task="listed")
    day.report("task.completed", task="other")

    for days in (39, 41, 43):
        assert day.state.closed.keys() == {"listed", "other"}
        day.at(f"{days}d 08:00").report("technician.returned", technician="T1")

    assert day.state.closed.keys() == {"listed"}


def test_a_site_starts_from_a_plan_that_names_the_first_task_of_a_routine():
    routines = [{"id": "oil", "every": "8h", "task": {"duration": 20}}]
    day = Day("08:00", technicians=[{"id": "T1"}, {"id": "T2"}], routines=routines, plan={"T2": ["oil-1"]})

    assert day.crew("oil-1") == "T2"
