"""Bursts, overload, quiet spells and missing evaluators."""

import random

from tests.support.day import DAY_SHIFT, Day
from tests.support.rules import check_rules
from wrenchtime.live.effort import Effort
from wrenchtime.live.rounds import polish_due_at
from wrenchtime.live.waking import next_wake

TEAM = [{"id": f"T{number}", "shifts": DAY_SHIFT} for number in (1, 2, 3)]


def test_200_breakdowns_in_one_second_lead_to_a_handful_of_plans():
    day = Day("08:00", technicians=TEAM)
    before = day.rounds

    for number in range(200):
        day.post(day.event("breakdown.reported", task=f"X{number}", duration=10 + number % 7))
        day.at(day.now + 0.005 / 60)
    day.settle()

    assert len(day.state.schedule.by_task) == 200
    assert day.rounds - before <= 5


def test_at_three_times_capacity_no_rule_is_broken_and_the_manager_is_told_what_will_be_late():
    luck = random.Random(1)
    tasks = [{"id": f"W{n}", "duration": 120, "due": 1020, "weight": luck.randint(2, 9)} for n in range(36)]

    day = Day("08:00", technicians=TEAM, tasks=tasks, watch=check_rules)

    late = {each.task for each in day.schedule.assignments if each.late_by}
    assert len(late) >= 24
    assert len(day.schedule.assignments) == 36
    assert {line.split()[1] for line in day.news() if line.startswith("at_risk")} >= late


def test_old_light_work_is_flagged_not_forgotten():
    day = Day("08:00", technicians=[{"id": "T1"}], policy={"stale_after": "1d", "progress": "assumed"}, iterations=200)
    day.report("breakdown.reported", task="first", duration=480, weight=10)
    day.report("task.requested", task="light", duration=600, weight=0.1)
    for hour in range(9, 36, 3):
        day.at(hour * 60).report("breakdown.reported", task=f"X{hour}", duration=540, weight=10)

    assert day.task("light").risks == ("stale",)
    assert day.crew("light") == "T1"
    assert day.news().count("at_risk light") == 1


def test_the_planner_goes_quiet_when_it_finds_nothing_better():
    tasks = [{"id": f"W{n}", "duration": 60, "release": 3000} for n in range(6)]
    day = Day("08:00", technicians=TEAM, tasks=tasks).at("08:01")

    assert polish_due_at(day.state) is None
    assert next_wake(day.state) >= day.now + 30


def test_between_events_it_improves_a_plan_only_when_that_pays():
    luck = random.Random(2)
    tasks = [
        {"id": f"W{n}", "duration": luck.randint(20, 200), "due": 600, "weight": luck.randint(1, 9)} for n in range(40)
    ]
    plan = {"T1": [task["id"] for task in tasks]}
    day = Day("08:00", technicians=TEAM, tasks=tasks, plan=plan, iterations=0, policy={"notice": 0})
    day.post(day.event("task.updated", task="W0", weight=3))
    hasty = day.schedule.scores.cost
    day.effort = Effort(iterations=20_000)

    day.at("08:00:30")

    assert day.schedule.scores.cost < hasty
    assert polish_due_at(day.state) is None


def test_with_no_evaluator_a_breakdown_still_gets_a_technician_marked_as_not_evaluated():
    day = Day("08:00", technicians=TEAM, evaluators=False)

    day.post(day.event("breakdown.reported", task="X", duration=30))

    assert (day.status("X"), day.schedule.evaluated) == ("sent", False)


def test_the_planner_stops_waiting_for_an_evaluator_that_does_not_answer():
    day = Day("08:00", technicians=TEAM)
    day.answering = False

    day.report("task.requested", task="X", duration=30)
    assert day.status("X") == "open"

    assert (day.at("08:00:10").status("X"), day.schedule.evaluated) == ("sent", False)


def test_a_breakdowns_order_does_not_wait_for_evaluators_who_have_nothing_to_choose():
    day = Day("08:00", technicians=TEAM)

    day.post(day.event("breakdown.reported", task="X", duration=[20, 40], due="+30m"))
    assert (day.orders(), day.schedule.evaluated) == ([f"assigned X {day.crew('X')}"], False)

    assert (day.settle().schedule.evaluated, day.orders()) == (True, [])
    assert 0.4 < day.task("X").on_time_chance < 0.6


def test_a_clock_that_is_set_back_keeps_no_breakdown_waiting():
    day = Day("10:00", technicians=TEAM, tasks=[{"id": "A", "duration": 60}])
    day.now -= 90

    day.report("breakdown.reported", task="X", duration=30)

    assert day.slot("X")[3:] == "08:30-09:00"
