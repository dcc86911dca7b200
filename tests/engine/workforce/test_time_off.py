"""Leave that must be placed, and wishes that may be granted."""

import pytest

from tests.support.generated_sites import site_of
from tests.support.small_sites import DAY, DAYS, best, crews, dates, person, scored, step, task, times
from wrenchtime.domain.plans import Situation
from wrenchtime.domain.time_off import TimeOff
from wrenchtime.engine import plan
from wrenchtime.engine.solver import Budget, Problem


def leave(duration, start, end, name="L"):
    return dates(start, end, id=name, duration=duration)


def wish(*choices):
    return {"id": "W", "choices": [dates(*each) for each in choices]}


def periods(option):
    return {each.id: (each.start, each.end) for each in option.time_off if each.granted}


def test_leave_goes_where_it_hurts_least():
    tasks = [task("A", due=60), task("B", release=180, due=240)]
    option = best(technicians=[person("T", leave=[leave(120, 0, 240)])], tasks=tasks)
    assert (periods(option), option.scores.cost) == ({"L": (60, 180)}, 0)


def test_leave_is_placed_even_if_work_is_late_for_it():
    option = best(technicians=[person("T", leave=[leave(120, 0, 120)])], tasks=[task("A", due=60, weight=1000)])
    assert (periods(option), times(option), option.scores.time_off) == ({"L": (0, 120)}, {"A": (120, 180)}, 1)


def test_leave_lasts_until_that_much_working_time_has_passed():
    technicians = [person("T", shifts=DAYS, leave=[leave(120, 0, 2 * DAY)])]
    option = scored(technicians=technicians, time_off=[{"technician": "T", "id": "L", "start": 420}])
    assert periods(option) == {"L": (420, DAY + 60)}


def test_work_pauses_for_time_off_at_the_same_times_in_every_corner():
    sections = {"technicians": [person("T", leave=[leave(100, 0, DAY)])], "tasks": [task("A", [30, 90])]}
    option = scored(step("A", "T"), time_off=[{"technician": "T", "id": "L", "start": 60}], **sections)
    assert option.assignments[0].finish == (30, 30, 190, 190)


def test_the_time_off_of_one_technician_never_overlaps():
    technicians = [person("T", leave=[leave(60, 0, 120, "loose"), leave(60, 0, 60, "tight")], wishes=[wish((30, 90))])]
    assert periods(best(technicians=technicians)) == {"tight": (0, 60), "loose": (60, 120)}


def test_a_wish_gets_the_best_choice_that_costs_nothing():
    technicians = [person("T", wishes=[wish((0, 60), (30, 90), (60, 120), (120, 180))])]
    option = best(technicians=technicians, tasks=[task("A", due=60)])
    assert (option.time_off[0].choice, option.scores.time_off, option.scores.cost) == (2, 2 / 4, 0)


@pytest.mark.parametrize(("objective", "granted"), [("cost", True), ("makespan", False)])
def test_a_wish_is_refused_if_it_costs_something_on_the_objective(objective, granted):
    option = best(objective, technicians=[person("T", wishes=[wish((0, 60))])], tasks=[task("A")])
    assert (option.time_off[0].granted, option.scores.time_off) == (granted, granted)


def test_work_goes_to_a_colleague_so_that_a_wish_is_granted():
    technicians = [person("T", "welding", wishes=[wish((0, 60))]), {"id": "slow", "skills": {"welding": {"pace": 2}}}]
    option = best(technicians=technicians, tasks=[task("A", 30, skill="welding", due=60)])
    assert (crews(option), periods(option)) == ({"A": {"slow"}}, {"W": (0, 60)})


def test_a_choice_that_has_begun_cannot_be_granted():
    assert periods(best(technicians=[person("T", wishes=[wish((-10, 60), (100, 160))])])) == {"W": (100, 160)}


def test_scoring_a_plan_places_no_time_off():
    option = scored(technicians=[person("T", leave=[leave(60, 0, DAY)], wishes=[wish((100, 160))])])
    assert (periods(option), len(option.time_off), option.scores.time_off) == ({}, 2, 0)


def test_time_off_that_was_promised_stands_whatever_it_costs():
    site = site_of(technicians=[person("T", wishes=[wish((0, 60), (500, 560))])], tasks=[task("A", due=70, weight=99)])
    promised = TimeOff(technician="T", id="W", kind="wish", granted=True, choice=0, start=0, end=60)
    problem = Problem(site, Situation(now=10, promised=(promised,)))
    option = problem.evaluate(problem.search((), Budget(iterations=1000)), runs=0)[0]
    assert (periods(option), times(option)) == ({"W": (0, 60)}, {"A": (60, 120)})


def test_every_wish_that_is_clear_of_work_is_granted_however_short_the_search():
    wishes = [wish((0, 60), (day * DAY, day * DAY + 60)) | {"id": f"W{day}"} for day in range(1, 100)]
    site = site_of(technicians=[person("T", wishes=wishes)], tasks=[task("A", due=60)])
    option = plan(site, iterations=1).options[0]
    assert ({each.choice for each in option.time_off}, option.scores.cost) == ({1}, 0)


def test_the_assignments_alone_give_a_plan_back_with_its_time_off():
    technicians = [person("T", "welding", leave=[leave(60, 30, 90)]), person("idle", wishes=[wish((0, 9), (20, 30))])]
    sections = {"technicians": technicians, "tasks": [task("A", [20, 80], skill="welding")]}
    option = best(**sections)
    again = scored(*option.model_dump(mode="json")["assignments"], **sections)
    assert (again, periods(again)) == (option, {"L": (30, 90), "W": (0, 9)})


def test_a_time_off_section_overrules_what_the_assignments_carry():
    sections = {"technicians": [person("T", leave=[leave(60, 0, DAY)])], "tasks": [task("A")]}
    steps = best(**sections).model_dump(mode="json")["assignments"]
    assert periods(scored(*steps, time_off=[{"technician": "T", "id": "L", "start": 5}], **sections)) == {"L": (5, 65)}


def test_assignments_may_carry_time_off_that_is_no_longer_asked_for():
    option = best(technicians=[person("T", leave=[leave(60, 0, 60)])], tasks=[task("A")])
    again = scored(*option.model_dump(mode="json")["assignments"], technicians=[person("T")], tasks=[task("A")])
    assert times(again) == {"A": (0, 60)}


def test_a_refusal_gives_its_true_cause():
    technicians = [person("T", leave=[leave(60, 0, 60), leave(40 * 60, 0, 30 * 60, "long")], wishes=[wish((30, 90))])]
    assert {each.id: each.reason for each in best(technicians=technicians).time_off} == {
        "L": None,
        "long": "it takes 40 h of working time, and its dates hold 30 h",
        "W": "every choice clashes with their other time off",
    }
    assert scored(technicians=technicians).time_off[-1].reason == "it is not in the plan"
