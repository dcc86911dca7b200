"""What people are told of a plan is true, and stays so."""

from tests.support.day import DAY_SHIFT, Day

FAST, SLOW = {"id": "T1", "skills": {"pumps": {"pace": 1}}}, {"id": "T2", "skills": {"pumps": {"pace": 2}}}


def test_the_reason_for_a_crew_is_kept_once_work_starts():
    day = Day("08:00", technicians=[FAST, SLOW])
    day.report("breakdown.reported", task="X", skill="pumps", duration=60)
    before = day.inquire("X")["reasons"]["technician"]

    day.report("task.started", task="X")

    assert (
        day.inquire("X")["reasons"]["technician"]
        == before
        == "of the 2 who have pumps, T1 can fit it in at the lowest cost"
    )


def test_a_crew_that_nobody_planned_has_no_such_reason():
    day = Day("08:00", technicians=[FAST, SLOW])
    day.report("breakdown.reported", task="X", skill="pumps", duration=60)

    day.report("task.started", task="X", technicians=["T2"])

    assert day.inquire("X")["reasons"]["technician"] == "T2 started it"


def test_a_breakdown_that_waits_says_for_what_and_why_nobody_else_goes():
    team = [FAST, SLOW, {"id": "T3", "skills": ["pumps"], "shifts": [{"from": "22:00", "to": "06:00"}]}]
    day = Day("08:00", technicians=team, tasks=[{"id": "A", "duration": 120}, {"id": "B", "duration": 300}])
    day.post(*(day.event("task.started", task=task, technicians=[name]) for task, name in (("A", "T1"), ("B", "T2"))))

    day.report("breakdown.reported", task="X", skill="pumps", duration=60)

    wait = day.inquire("X")["reasons"]["waits_for"]
    assert wait == (
        "T1 is busy with A until Mon 2 Mar 10:00; of the others who could do it, T2 has B until Mon 2 Mar 13:00, "
        "T3 is not at work"
    )
    assert wait in day.sent("task.at_risk")[-1]["reason"]


def test_work_that_does_not_fit_the_rest_of_a_shift_says_so():
    day = Day("16:00", technicians=[{"id": "T1", "shifts": DAY_SHIFT}])

    day.report("breakdown.reported", task="X", duration=120, split="never")

    assert "may not be split" in day.inquire("X")["reasons"]["waits_for"]


def test_a_shared_stop_is_among_the_reasons():
    stopping = {"asset": "boiler", "stops_asset": True}
    tasks = [{"id": "A", "duration": 120, "due": 601} | stopping, {"id": "B", "duration": 60, "due": 541} | stopping]

    day = Day("08:00", technicians=[FAST, SLOW], assets=[{"id": "boiler", "downtime_cost": 5}], tasks=tasks)

    assert day.inquire("B")["reasons"]["stop"] == "it shares a stop with A: boiler is down anyway for 1 h of its time"
