"""Pins, moves, reasons and what-if."""

import pytest

from tests.support.day import DAY_SHIFT, Day

TEAM = [
    {"id": "T1", "skills": ["mechanical", "electrical"], "shifts": DAY_SHIFT},
    {"id": "T2", "skills": {"mechanical": {"pace": 1.5}}, "shifts": DAY_SHIFT},
]
TASKS = [
    {"id": "A", "skill": "mechanical", "duration": 60, "due": 541, "weight": 5},
    {"id": "B", "skill": "electrical", "duration": [40, 60, 80], "after": ["A"]},
]


@pytest.fixture
def day():
    day = Day("08:00", technicians=TEAM, tasks=TASKS)
    assert (day.slot("A"), day.slot("B")) == ("T1 08:00-09:00", "T1 09:00-10:00")
    day.news()
    return day


def test_a_moved_task_stays_where_it_was_put_until_it_is_unpinned(day):
    assert day.move("A", to="T2").body["summary"].startswith("A moves from T1 to T2")
    assert day.at("08:05").crew("A") == "T2"

    day.unpin("A")
    assert day.crew("A") == "T1"


def test_a_pinned_start_is_kept_against_a_breakdown(day):
    day.move("B", start="10:00")

    day.report("breakdown.reported", task="X", skill="electrical", duration=[60, 90, 150], weight=100)

    assert day.slot("B") == "T1 10:00-11:00"
    assert not day.task("B").pin_missed


def test_a_pinned_start_that_has_passed_is_met_as_soon_as_possible_and_flagged(day):
    day.move("B", start="09:30")
    day.report("task.completed", task="A")

    day.at("09:45")

    assert day.task("B").pin_missed
    assert day.state.schedule.by_task["B"].likely_start == pytest.approx(day.now, abs=1.1)


def test_a_dry_run_shows_the_effect_and_changes_nothing(day):
    before = day.schedule

    reply = day.move("A", to="T2", dry_run=True)

    assert "A ends 29 min late" in reply.body["changes"]
    assert (day.schedule, day.news(), day.task("A").pin) == (before, [], None)


@pytest.mark.parametrize(
    ("task", "place", "clash"),
    [
        ("B", {"to": "T2"}, "T2 does not have electrical at level 2, which B needs"),
        ("A", {"to": "T2", "start": "12:30"}, "T2 is off shift or on a break at Mon 2 Mar 12:30"),
        ("A", {"start": "07:00"}, "Mon 2 Mar 07:00 is in the past"),
        ("A", {"to": ["T1", "T2"]}, "A has a crew of 1, not 2"),
        ("B", {"start": "08:30"}, "B cannot start then: it comes after A"),
        ("A", {"to": "T9"}, 'there is no technician "T9"'),
        ("Z", {"to": "T1"}, 'there is no task "Z"'),
    ],
)
def test_a_move_that_cannot_work_is_refused_and_names_the_clash(day, task, place, clash):
    before = day.schedule

    reply = day.move(task, **place)

    assert reply.verdict != "ok"
    assert reply.reason.startswith(clash)
    assert (day.schedule, day.news()) == (before, [])


def test_a_move_onto_another_pin_names_it(day):
    day.report("task.requested", task="C", skill="electrical", duration=60)
    day.move("B", start="10:00")

    assert "B" in day.move("C", start="10:30").reason


def test_started_work_cannot_be_moved(day):
    day.report("task.started", task="A")

    assert day.move("A", to="T2").reason == "A is being worked on by T1; pause it first"


def test_reasons_say_why_this_technician_what_it_waits_for_and_what_the_next_best_would_cost(day):
    first, second = day.inquire("A")["reasons"], day.inquire("B")["reasons"]

    assert first["technician"] == "of the 2 who have mechanical, T1 can fit it in at the lowest cost"
    assert first["next_best"].startswith("T2 would finish it 30 min later, and the plan would cost 165.")
    assert second["technician"] == "only T1 can do it: it needs electrical at level 2"
    assert second["waits_for"] == "it comes after A, and can start at Mon 2 Mar 09:00"


def test_what_if_gives_promise_dates_and_who_is_disturbed_and_changes_nothing(day):
    before = day.schedule

    answer = day.what_if(
        day.event("breakdown.reported", task="X", skill="electrical", duration=[30, 60, 120], weight=50)
    )

    best = answer["options"][0]
    (promise,) = best["promises"]
    assert "2026-03-02T09:00" < promise["p50"] < "2026-03-02T09:15" < promise["p90"] < "2026-03-02T10:00"
    assert "T1" in best["disturbed"]
    assert (day.schedule, day.news(), day.state.record("X")) == (before, [], None)


def test_what_if_somebody_is_away(day):
    answer = day.what_if(day.event("technician.absent", technician="T1", to="+1d"))

    assert "A moves from T1 to T2" in answer["options"][0]["changes"]
    assert {each["task"] for each in answer["options"][0]["promises"]} == {"A", "B"}
    assert day.crew("A") == "T1"


def test_a_pinned_start_that_the_calendar_holds_back_leaves_the_work_before_it_alone():
    pinned = {"id": "P", "duration": 200, "split": "never", "pin": {"start": 600}}
    day = Day("08:00", technicians=TEAM[:1], tasks=[pinned, {"id": "A", "duration": 60, "release": 590, "due": 700}])

    day.at("08:30").report("task.updated", task="A", title="Retimed")

    assert (day.slot("A"), day.slot("P"), day.task("P").pin_missed) == ("T1 09:50-10:50", "T1 13:00-16:20", True)


def test_a_move_that_started_work_could_overrun_stands_and_is_flagged(day):
    day.report("task.updated", task="A", duration=[30, 60, 180])
    day.report("task.started", task="A")

    assert (day.move("B", start="10:00").verdict, day.task("B").pin_missed) == ("ok", True)
