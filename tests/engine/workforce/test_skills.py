"""Levels that rise and fade, and trainees."""

import pytest

from tests.support.small_sites import MIDNIGHT, best, crews, person, reasons, scored, step, task, times
from wrenchtime.domain.plans import Situation

TRAINING = {"training": True}
MASTER = person("master", levels={"welding": 3})
PUPIL = person("pupil", levels={"welding": 1.5}, learning={"gain": 0.5})
"""An hour of practice makes them autonomous."""


def weld(name, duration=60, **fields):
    return task(name, duration, skill="welding", **fields)


def test_a_skill_rises_with_practice_and_fades_without_between_0_and_3():
    levels = {"welding": 2, "rigging": 2, "diving": 0.1}
    technicians = [person("T", levels=levels, learning={"gain": 0.75, "loss": 0.1})]
    option = scored(step("A", "T"), technicians=technicians, tasks=[weld("A", 120)])
    assert option.levels == {"T": {"welding": 3, "rigging": 1.8, "diving": 0}}


def test_a_pause_counts_as_time_away_from_the_skill():
    technicians = [person("T", "welding", learning={"gain": 0.5, "loss": 0.1}, absences=[{"from": 30, "to": 150}])]
    option = scored(step("A", "T"), technicians=technicians, tasks=[weld("A")])
    assert option.levels["T"]["welding"] == pytest.approx(2 - 0.2 + 0.5)


def test_a_member_practises_only_the_needs_for_which_they_are_qualified():
    technicians = [MASTER, person("T", levels={"rigging": 2, "welding": 1}, learning={"gain": 0.5})]
    option = scored(step("A", "master", "T"), technicians=technicians, tasks=[task("A", needs=["welding", "rigging"])])
    assert option.levels == {"T": {"rigging": 2.5, "welding": 1}}


@pytest.mark.parametrize(("release", "stand", "planned"), [(59, False, True), (61, False, False), (61, True, True)])
def test_a_level_is_lost_once_it_has_faded_by_a_tenth_unless_levels_stand(release, stand, planned):
    sections = {"technicians": [person("T", "welding", learning={"loss": 0.1})], "tasks": [weld("A", release=release)]}
    option = scored(step("A", "T"), situation=Situation(levels_stand=stand), **sections)
    assert bool(option.assignments) == planned


def test_somebody_who_has_faded_is_passed_over():
    technicians = [
        person("rusty", "welding", learning={"loss": 0.1}),
        {"id": "slow", "skills": {"welding": {"pace": 2}}},
    ]
    option = best(technicians=technicians, tasks=[weld("A", release=120, due=180)])
    assert crews(option) == {"A": {"slow"}}


def test_a_trainee_is_occupied_and_paid_but_does_not_change_the_pace():
    pupil = {"id": "pupil", "skills": {"welding": {"level": 1, "pace": 4}}, "hourly_cost": 6}
    steps = step("A", "master", trainees=["pupil"]), step("B", "pupil")
    option = scored(*steps, technicians=[MASTER, pupil], tasks=[weld("A"), task("B", 10)], policy=TRAINING)
    assert times(option) == {"A": (0, 60), "B": (60, 70)}
    assert (option.scores.training_time, option.scores.labour_cost, option.scores.load_deviation) == (60, 7, 5)


@pytest.mark.parametrize(
    ("teacher", "pupil", "training", "joins"),
    [(3, 1, True, True), (3, 1, False, False), (2.9, 1, True, False), (3, 0.9, True, False), (3, 2, True, False)],
)
def test_a_trainee_is_at_level_1_and_needs_a_trainer_and_the_policy(teacher, pupil, training, joins):
    technicians = [person("teacher", levels={"welding": teacher}), person("pupil", levels={"welding": pupil})]
    sections = {"technicians": technicians, "tasks": [weld("A")], "policy": {"training": training}}
    (only,) = scored(step("A", "teacher", trainees=["pupil"]), **sections).assignments
    assert only.trainees == (("pupil",) if joins else ())


def test_a_task_takes_one_trainee_at_most():
    sections = {"technicians": [MASTER, PUPIL, PUPIL | {"id": "other"}], "tasks": [weld("A")], "policy": TRAINING}
    assert len(scored(step("A", "master", trainees=["pupil", "other"]), **sections).assignments[0].trainees) == 1


@pytest.mark.parametrize(("training", "makespan"), [(False, 300), (True, 180)])
def test_a_trainee_who_reaches_level_2_works_alone_later_in_the_plan(training, makespan):
    tasks = [weld(name) for name in "ABCDE"]
    option = best("makespan", technicians=[MASTER, PUPIL], tasks=tasks, policy={"training": training})
    assert (option.scores.makespan[0], option.scores.training_time) == (makespan, 60 * training)


def test_a_task_that_needs_two_waits_until_the_second_is_trained():
    option = best(technicians=[MASTER, PUPIL], tasks=[weld("pair", crew=2, due=0), weld("lesson")], policy=TRAINING)
    assert times(option) == {"lesson": (0, 60), "pair": (60, 120)}


def test_where_levels_stand_training_certifies_nobody():
    sections = {"technicians": [MASTER, PUPIL], "tasks": [weld("A"), weld("B")], "policy": TRAINING}
    steps = step("A", "master", trainees=["pupil"]), step("B", "pupil")
    assert reasons(scored(*steps, **sections)) == {}
    assert reasons(scored(*steps, situation=Situation(levels_stand=True), **sections)).keys() == {"B"}


def test_among_plans_that_are_otherwise_equal_the_one_with_more_training_wins():
    option = best(technicians=[person("T", "welding"), MASTER, PUPIL], tasks=[weld("A")], policy=TRAINING)
    assert option.assignments[0].people == ("master", "pupil")


def test_a_trainee_is_one_of_a_fixed_team():
    sections = {"technicians": [MASTER, PUPIL], "tasks": [weld("A"), weld("B")]}
    steps = step("A", "master", trainees=["pupil"]), step("B", "master")
    assert times(scored(*steps, policy=TRAINING | {"fixed_teams": True}, **sections))["B"][0] == MIDNIGHT


def test_a_score_says_where_it_departs_from_the_filed_trainees_and_modes():
    tasks = [weld("A", modes=[{"crew": 1}, {"crew": 2}])]
    steps = [step("A", "master", mode=1, trainees=["other"])]
    option = scored(*steps, technicians=[MASTER, person("other")], tasks=tasks, policy=TRAINING)
    assert option.warnings == (
        "A is scored in mode 0, as its crew cannot do it in mode 1",
        "A is scored without other, who may not join it as a trainee",
    )
