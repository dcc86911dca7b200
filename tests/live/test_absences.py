from tests.support.day import DAY_SHIFT, Day

TEAM = [{"id": name, "shifts": DAY_SHIFT} for name in ("T1", "T2")]


def two_each(**more):
    tasks = [{"id": name, "duration": 90, "due": 1020} for name in "ABCD"]
    return Day("08:00", technicians=TEAM, tasks=tasks, plan={"T1": ["A", "B"], "T2": ["C", "D"]}, **more)


def test_a_technician_falls_ill_mid_shift_and_one_event_moves_all_their_open_work():
    day = two_each()
    day.report("task.started", task="A")
    day.report("task.started", task="C")
    day.at("09:00").news()

    day.report("technician.absent", technician="T1")

    assert {day.crew(task) for task in "ABCD"} == {"T2"}
    assert day.status("A") == "paused"
    rest = day.state.schedule.by_task["A"]
    assert round(rest.likely_finish - rest.likely_start) in (30, 90)  # with or without lunch in it
    assert {"withdrawn A T1", "withdrawn B T1", "assigned A T2", "assigned B T2"} <= set(day.orders())


def test_work_that_only_the_absent_can_do_is_planned_when_they_return():
    day = Day("08:00", technicians=[{"id": "T1", "skills": ["welding"]}, {"id": "T2"}])
    day.report("task.requested", task="A", skill="welding", duration=60)

    day.report("technician.absent", technician="T1")
    assert "away with no return date" in day.task("A").unplanned

    day.at("10:00").report("technician.returned", technician="T1")
    assert day.slot("A") == "T1 10:00-11:00"
    assert day.orders() == ["assigned A T1", "withdrawn A T1", "assigned A T1"]


def test_an_absence_that_begins_later_pauses_work_only_then():
    day = two_each()
    day.report("task.started", task="A")

    day.report("technician.absent", technician="T1", **{"from": "+1h", "to": "+2d"})

    assert day.at("08:50").status("A") == "started"
    assert (day.at("09:03").status("A"), day.crew("A")) == ("paused", "T2")


def test_a_return_that_overtakes_its_absence_still_ends_it():
    day = two_each().at("10:00")

    day.report("technician.returned", technician="T1", time="09:30")
    day.report("technician.absent", technician="T1", time="08:30")

    assert "T1" in {day.crew(task) for task in "ABCD"}


def test_withdrawing_the_work_of_the_absent_needs_no_approval():
    day = two_each(policy={"approval": "manual"})
    day.news()

    day.report("technician.absent", technician="T1")

    assert day.orders() == ["withdrawn A T1", "withdrawn B T1"]
    assert day.schedule.awaiting_approval == ("A", "B")
    assert "A moves from T1 to T2" in day.proposal.options[0].changes


def test_holidays_close_the_shifts():
    day = Day("07:00", technicians=TEAM[:1], tasks=[{"id": "A", "duration": 60}], holidays=["2026-03-02"])

    assert day.slot("A") == "T1 1d 08:00-1d 09:00"


def test_work_that_is_crowded_out_by_a_departure_is_unplanned_and_says_so():
    day = Day("08:00", technicians=[{"id": "T1"}], tasks=[{"id": name, "duration": 180} for name in "AB"])

    day.report("technician.absent", technician="T1", **{"from": "+4h"})

    (left_out,) = day.at("08:30").schedule.unplanned
    assert "working time left" in left_out.reason
    assert (len(day.schedule.assignments), day.schedule.awaiting_approval) == (1, ())
    assert f"at_risk {left_out.task}" in day.news()
