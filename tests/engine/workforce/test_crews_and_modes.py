"""Needs, modes, overlaps and fixed teams."""

import pytest

from tests.support.generated_sites import site_of
from tests.support.small_sites import DAY, DAYS, MIDNIGHT, best, crews, hours, person, scored, step, task, times
from wrenchtime.domain.plans import Situation, Step, Team
from wrenchtime.engine.solver import Problem

TRADES = [person("welder", "welding"), person("rigger", "rigging"), person("both", "welding", "rigging")]
PAIR = [person("T1", shifts=DAYS), person("T2", shifts=DAYS)]
FIXED = {"fixed_teams": True}


def test_one_member_may_cover_several_needs():
    assert crews(best(technicians=TRADES, tasks=[task("A", needs=["welding", "rigging"])])) == {"A": {"both"}}


def test_with_one_skill_each_a_member_covers_one_need():
    needs = [{"skill": "welding", "count": 2}, "rigging"]
    found = [best(technicians=TRADES, tasks=[task("A", needs=needs, one_skill_each=each)]) for each in (False, True)]
    assert [crews(each)["A"] for each in found] == [{"welder", "both"}, {"welder", "both", "rigger"}]


def test_a_need_asks_for_its_own_level():
    technicians = [*TRADES, person("master", levels={"welding": 3})]
    option = best(technicians=technicians, tasks=[task("A", needs={"skill": "welding", "level": 3})])
    assert crews(option) == {"A": {"master"}}


def test_a_given_crew_size_is_made_up_with_anybody():
    option = best(technicians=TRADES[:2], tasks=[task("A", needs="welding", crew=2)])
    assert crews(option) == {"A": {"welder", "rigger"}}


def test_a_crew_for_needs_works_at_pace_one():
    slow = {"id": "slow", "skills": {"welding": {"pace": 3}}}
    assert times(best(technicians=[slow], tasks=[task("A", needs="welding")])) == {"A": (0, 60)}


def test_a_pinned_technician_joins_the_crew_that_meets_the_needs():
    option = best(technicians=TRADES[:2], tasks=[task("A", needs="welding", pin={"technicians": ["rigger"]})])
    assert crews(option) == {"A": {"welder", "rigger"}}


@pytest.mark.parametrize(("others", "mode", "finish"), [([], 1, 150), ([task("B", 240)], 0, 240)])
def test_a_larger_crew_is_used_when_it_gets_all_the_work_done_sooner(others, mode, finish):
    modes = [{"crew": 1, "duration": 240}, {"crew": 2, "duration": 150}]
    option = best("makespan", technicians=PAIR, tasks=[{"id": "A", "modes": modes}, *others])
    assert ({each.task: each.mode for each in option.assignments}["A"], option.scores.makespan[0]) == (mode, finish)


def test_a_mode_that_nobody_can_do_is_passed_over():
    modes = [
        {"skill": "diving", "duration": 5},
        {"equipment": {"crane": 2}, "duration": 10},
        {"equipment": {"crane": 1}},
    ]
    (only,) = best(technicians=PAIR, equipment=[{"id": "crane"}], tasks=[task("A", modes=modes)]).assignments
    assert (only.mode, only.equipment, only.likely_finish) == (2, {"crane": (1,)}, 60)


def test_a_step_that_names_no_mode_gets_one_that_its_crew_can_do():
    tasks = [task("A", modes=[{"crew": 1}, {"crew": 2, "duration": 40}])]
    (only,) = scored(step("A", "T1", "T2"), technicians=PAIR, tasks=tasks).assignments
    assert (only.mode, only.likely_finish) == (1, 40)


def test_an_overlap_starts_when_that_share_is_done_in_each_corner():
    tasks = [task("A", [100, 200]), task("B", 100, after={"task": "A", "done": 0.8})]
    _, second = scored(step("A", "T1"), step("B", "T2"), technicians=PAIR, tasks=tasks).assignments
    assert (second.start, second.likely_start) == ((80, 80, 160, 160), 120)


def test_the_share_counts_work_and_not_pauses():
    technicians = [person("T1", absences=[{"from": 20, "to": 120}]), person("T2")]
    tasks = [task("A", 100), task("B", 100, after={"task": "A", "done": 0.5})]
    assert times(scored(step("A", "T1"), step("B", "T2"), technicians=technicians, tasks=tasks))["B"] == (150, 250)


def test_an_overlap_that_would_finish_first_keeps_its_crew_but_is_not_paid_for_it():
    technicians = [person("T1"), person("T2", hourly_cost=60)]
    tasks = [task("A", 100), task("B", 10, after={"task": "A", "done": 0.5}), task("C", 5)]
    option = scored(step("A", "T1"), step("B", "T2"), step("C", "T2"), technicians=technicians, tasks=tasks)
    assert (times(option), option.scores.labour_cost) == ({"A": (0, 100), "B": (50, 100), "C": (100, 105)}, 15)


@pytest.mark.parametrize(
    ("shifts", "holidays", "start"), [(DAYS, [], DAY), (DAYS, ["2026-03-03"], 2 * DAY), ([], [], MIDNIGHT)]
)
def test_a_task_for_other_people_waits_for_the_next_shift(shifts, holidays, start):
    technicians = [person(name, shifts=shifts) for name in ("T1", "T2")]
    tasks = [task("A", crew=2), task("B", crew=2), task("C")]
    steps = step("A", "T1", "T2"), step("B", "T2", "T1"), step("C", "T1")
    option = scored(*steps, technicians=technicians, tasks=tasks, holidays=holidays, policy=FIXED)
    assert times(option) == {"A": (0, 60), "B": (60, 120), "C": (start, start + 60)}


def test_a_team_hold_is_judged_in_the_likely_times_and_holds_in_every_corner():
    technicians = [person("T1", shifts=DAYS), person("T2", shifts=hours("08:00", "20:00"))]
    tasks = [task("A", [60, 60, 60, 500], crew=2), task("B")]
    _, second = scored(
        step("A", "T1", "T2"), step("B", "T2"), technicians=technicians, tasks=tasks, policy=FIXED
    ).assignments
    assert second.start == (DAY, DAY, DAY, DAY + 20)


def test_a_team_takes_on_a_smaller_job_that_has_needs():
    technicians = [person(name, "welding", shifts=DAYS) for name in ("T1", "T2")]
    option = best(technicians=technicians, tasks=[task("A", crew=2), task("B", needs="welding")], policy=FIXED)
    assert (crews(option)["B"], option.scores.makespan[0]) == ({"T1", "T2"}, 120)


def test_a_team_that_has_already_formed_binds_its_members():
    situation = Situation(now=100, teams=dict.fromkeys(("T1", "T2"), Team(members=("T1", "T2"), until=DAY)))
    option = scored(step("A", "T1"), situation=situation, technicians=PAIR, tasks=[task("A")], policy=FIXED)
    assert times(option) == {"A": (DAY, DAY + 60)}


def test_work_goes_to_a_team_that_can_do_it_before_any_is_broken_up():
    """The pair of a welder and a helper is free first, but only the pair of welders can weld today."""
    welders = [person(name, "welding", shifts=DAYS) for name in ("W1", "W2", "W3")]
    tasks = [task("short", 30, crew=2), task("long", 90, crew=2), task("weld", skill="welding", crew=2)]
    site = site_of(technicians=[*welders, person("H", shifts=DAYS)], tasks=tasks, policy=FIXED)
    begun = (Step(task="short", technicians=("W1", "H")), Step(task="long", technicians=("W2", "W3")))

    fitted = Problem(site, Situation()).fit(begun, insert=["weld"])

    assert {step.task: set(step.technicians) for step in fitted}["weld"] == {"W2", "W3"}
