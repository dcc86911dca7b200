"""Projects, wages, the levelling index, and the goals that choose among plans."""

import pytest

from tests.support.small_sites import DAY, DAYS, best, crews, options, person, scored, step, task, times

PAIR = [person("T1", "welding"), person("T2", "welding")]
PRICED = [
    {"id": name, "skills": {"welding": {"pace": pace}}, "hourly_cost": wage}
    for name, pace, wage in (("quick", 1, 100), ("middling", 1.5, 40), ("cheap", 3, 10))
]
"""An hour's welding takes them 60, 90 and 180 minutes, and costs 100, 60 and 30."""
WELD = [task("A", skill="welding")]


def test_a_task_is_released_at_the_later_and_due_at_the_earlier_of_its_own_date_and_its_projects():
    tasks = [task("A", project="visit", release=10, due=500), task("B", project="visit", release=200, due=140)]
    projects = [{"id": "visit", "release": 100, "due": 150}]
    option = scored(step("A", "T1"), step("B", "T2"), technicians=PAIR, tasks=tasks, projects=projects)
    assert [(each.likely_start, each.late_by) for each in option.assignments] == [(100, 10), (200, 120)]


def test_a_project_runs_from_its_first_start_to_its_last_finish_in_each_corner():
    tasks = [task(name, duration, project="visit") for name, duration in (("A", [10, 10, 10, 90]), ("B", 50), ("C", 5))]
    sections = {"technicians": PAIR, "tasks": tasks, "projects": [{"id": "visit", "release": 10, "due": 90}]}
    (visit,) = scored(step("A", "T1"), step("B", "T2"), **sections).projects
    assert (visit.start, visit.finish) == ((10, 10, 10, 10), (60, 60, 60, 100))
    assert (visit.on_time, visit.late_by, visit.unplanned) == (0.75, 0, 1)


def test_labour_cost_is_wages_times_the_mean_working_hours():
    option = scored(step("A", "middling"), technicians=PRICED, tasks=[task("A", [60, 180], skill="welding")])
    assert option.scores.labour_cost == 3 * 40


def test_the_objective_labour_cost_takes_the_cheapest_hands_from_the_flag_or_the_policy():
    assert crews(best("labour_cost", technicians=PRICED, tasks=WELD)) == {"A": {"cheap"}}
    assert crews(best(technicians=PRICED, tasks=WELD, policy={"objective": "labour_cost"})) == {"A": {"cheap"}}


def test_with_wages_the_options_trade_duration_against_labour_cost():
    found = [(each.scores.makespan[0], each.scores.labour_cost) for each in options(technicians=PRICED, tasks=WELD)]
    assert found[0] == (60, 100)
    assert (180, 30) in found


@pytest.mark.parametrize(("objective", "training_time"), [("cost", 0), ("training_time", 60)])
def test_the_objective_training_time_waits_for_the_trainee(objective, training_time):
    pupil = person("pupil", levels={"welding": 1}, absences=[{"from": 0, "to": 30}])
    sections = {"technicians": [person("T", levels={"welding": 3}), pupil], "policy": {"training": True}}
    option = best(objective, tasks=[task("A", skill="welding", due=60)], **sections)
    assert option.scores.training_time == training_time


@pytest.mark.parametrize(
    ("weight", "chosen", "desirability"), [(1, "middling", (0.8 * 0.625) ** (1 / 2)), (9, "quick", 0.125 ** (1 / 10))]
)
def test_goals_recommend_the_highest_weighted_geometric_mean(weight, chosen, desirability):
    goals = {"makespan": {"target": "1h", "limit": 210, "weight": weight}, "labour_cost": {"target": 30, "limit": 110}}
    option = best(technicians=PRICED, tasks=WELD, policy={"goals": goals})
    assert (crews(option), option.scores.desirability) == ({"A": {chosen}}, pytest.approx(desirability, abs=1e-6))


def test_if_no_plan_is_within_the_limits_the_one_least_far_past_them_wins():
    option = best(technicians=PRICED, tasks=WELD, policy={"goals": {"labour_cost": {"target": 0, "limit": 20}}})
    assert (crews(option), option.scores.desirability) == ({"A": {"cheap"}}, 0)


@pytest.mark.parametrize(("held_start", "index"), [(None, 1), (60, 0)])
def test_the_levelling_index_is_the_variance_of_the_load_up_to_the_last_due_date(held_start, index):
    steps = step("A", "T1"), step("B", "T2", held_start=held_start)
    option = scored(*steps, technicians=PAIR, tasks=[task(name, skill="welding", due=120) for name in "AB"])
    assert option.scores.levelling_index == index


def test_the_levelling_index_sums_skills_and_equipment_over_working_time_only():
    """Each is loaded for one shift in two: welding by 2, which has variance 1, and the crane by 1, which has 1/4."""
    tasks = [task("A", 480, needs={"skill": "welding", "count": 2}, equipment={"crane": 1}, due=2 * DAY)]
    technicians = [each | {"shifts": DAYS} for each in PAIR]
    option = scored(step("A", "T1", "T2"), technicians=technicians, equipment=[{"id": "crane"}], tasks=tasks)
    assert option.scores.levelling_index == 1.25


@pytest.mark.parametrize(("due", "starts"), [(120, [0, 60]), (60, [0, 0])])
def test_levelling_spreads_the_work_but_makes_none_late(due, starts):
    option = best("levelling", technicians=PAIR, tasks=[task(name, skill="welding", due=due) for name in "AB"])
    assert (sorted(start for start, _ in times(option).values()), option.scores.cost) == (starts, 0)
