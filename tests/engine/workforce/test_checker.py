"""The feasibility checker catches a break of each workforce rule.

Each case scores a sound plan, and then changes the site or the option so that one rule no longer holds.
"""

import pytest

from tests.support.feasibility import violations
from tests.support.generated_sites import site_of
from tests.support.small_sites import dates, hours, person, scored, step, task
from wrenchtime.domain.plans import Position, Situation, Team

PEOPLE = {
    "T1": person(
        "T1",
        levels={"welding": 3, "rigging": 2},
        leave=[dates(500, 900, id="L", duration=60)],
        wishes=[{"id": "W", "choices": [dates(600, 660), dates(0, 30)]}],
    ),
    "T2": person("T2", "welding"),
    "T3": person("T3", levels={"welding": 1}),
    "T4": person("T4", levels={"welding": 1}),
}
TASKS = {
    "A": task("A", skill="welding", asset="X", project="P", location="yard"),
    "B": task("B", needs=["welding", "rigging"], modes=[{}, {"duration": 90}], asset="Y"),
    "C": task("C", 30, skill="welding", release=15),
}
SECTIONS = {
    "equipment": [{"id": "crane"}],
    "projects": [{"id": "P"}],
    "travel": [{"from": "shop", "to": "yard", "minutes": 20}],
    "policy": {"training": True},
}
LATER = hours("10:00", "12:00")


def sections_with(**changes):
    technicians, tasks = ([each | changes.pop(name, {}) for name, each in x.items()] for x in (PEOPLE, TASKS))
    return SECTIONS | {"technicians": technicians, "tasks": tasks} | changes


@pytest.fixture(scope="module")
def option():
    """T1 does A from 0 to 60 with the trainee T3, then B until 120. T2 does C from 15 to 45."""
    time_off = [{"technician": "T1", "id": "L", "start": 500}, {"technician": "T1", "id": "W", "choice": 0}]
    steps = step("A", "T1", trainees=["T3"]), step("B", "T1", mode=0), step("C", "T2")
    return scored(*steps, time_off=time_off, **sections_with())


def faults(option, situation=None, **changes):
    return " | ".join(violations(site_of(**sections_with(**changes)), option, situation))


def changed(option, section, name, **fields):
    entries = getattr(option, section)
    key = "task" if section == "assignments" else "id"
    entries = tuple(each.model_copy(update=fields) if getattr(each, key) == name else each for each in entries)
    return option.model_copy(update={section: entries})


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"B": {"needs": {"skill": "welding", "count": 2}}}, "B needs 2 with welding at level 2"),
        ({"B": {"needs": {"skill": "rigging", "level": 3}}}, "B needs 1 with rigging at level 3"),
        ({"B": {"one_skill_each": True}}, "B needs 1 with welding at level 2 and 1 with rigging at level 2"),
        ({"B": {"crew": 2}}, "B needs a crew of 2"),
        ({"B": {"modes": [{"equipment": {"crane": 1}}]}}, "B needs 1 of crane"),
        ({"C": {"after": {"task": "A", "done": 0.5}}}, "C starts before 50% of A is done in corner 1"),
        ({"C": {"after": {"task": "A", "done": 0.25}}}, "C finishes before A in corner 1"),
        (
            {"policy": {"training": True, "fixed_teams": True}},
            "B starts before its people may change teams in corner 4",
        ),
        ({"assets": [{"id": "X", "access": LATER}]}, "A takes 60 minutes and gets 0"),
        ({"assets": [{"id": "Y", "access": LATER, "wait": [0, 0, 0, 1]}]}, "without waiting in corner 4"),
        ({"assets": [{"id": "X", "access": hours("08:00", "08:30")}], "A": {"split": "never"}}, "every access window"),
        ({"T1": {"base": "shop"}}, "A starts before T1 arrives"),
        ({"T3": {"base": "shop"}}, "A starts before T3 arrives"),
        ({"B": {"location": "shop"}}, "B is 20 minutes away for T1, not 0"),
        ({"projects": [{"id": "P", "release": 5}]}, "A starts before its release"),
        ({"T2": {"learning": {"loss": 0.5}}}, "C is given to T2, who cannot do it"),
        ({"policy": {}}, "A has a trainee, though the site does no training"),
        ({"T1": {"skills": ["welding", "rigging"]}}, "A has the trainee T3, who may not join it"),
        ({"T3": {"skills": ["welding"]}}, "A has the trainee T3, who may not join it"),
        ({"T3": {"absences": [dates(10, 20)]}}, "A takes 60 minutes and gets 50"),
        ({"T1": {"absences": [dates(510, 520)]}}, "T1's L does not end when 60 working minutes have passed"),
        ({"T1": {"leave": [dates(0, 550, id="L", duration=60)]}}, "T1's L is outside its dates"),
        ({"T1": {"leave": []}}, "T1's L was not asked for"),
        ({"T2": {"leave": [dates(0, 60, id="L", duration=60)]}}, "T2's L is listed 0 times"),
    ],
)
def test_a_plan_that_ignores_a_field_is_caught(option, changes, fault):
    assert fault in faults(option, **changes)


@pytest.mark.parametrize(
    ("section", "name", "fields", "fault"),
    [
        ("assignments", "B", {"mode": 1}, "B takes 90 minutes and gets 60"),
        ("assignments", "B", {"mode": None}, "B has 2 modes, and is done in mode None"),
        ("assignments", "B", {"held_start": 70}, "B starts before its held start"),
        ("assignments", "A", {"trainees": ("T3", "T4")}, "A has more than one trainee"),
        ("assignments", "C", {"trainees": ("T3",)}, "A and C overlap on T3"),
        ("time_off", "W", {"choice": 1}, "T1's W is not its choice 1"),
        ("time_off", "W", {"choice": 1, "start": 0, "end": 30}, "A takes 60 minutes and gets 30"),
        ("time_off", "W", {"granted": False}, "T1's W is refused with no reason"),
        ("time_off", "L", {"start": 570, "end": 630}, "T1's L and W overlap"),
    ],
)
def test_a_choice_that_cannot_stand_is_caught(option, section, name, fields, fault):
    assert fault in faults(changed(option, section, name, **fields))


def test_a_plan_that_ignores_the_running_day_is_caught(option):
    moved = next(each for each in option.time_off if each.id == "L").model_copy(update={"start": 700, "end": 760})
    teams = {"T2": Team(members=("T2", "T4"), until=20)}

    assert "L is not as it was promised" in faults(option, Situation(promised=(moved,)))
    assert "T1's L begins before now" in faults(option, Situation(now=501))
    assert "A starts before T1 arrives" in faults(option, Situation(positions={"T1": Position(location="shop")}))
    assert "A has other trainees" in faults(option, Situation(underway={"A": ("T1",)}))
    assert "C starts before its people may" in faults(option, Situation(teams=teams), policy={"fixed_teams": True})


def test_what_a_running_day_excuses_is_no_fault(option):
    assets = [{"id": "Y", "access": LATER, "wait": 30}]
    on_the_spot = {"T1": Position(location="shop", bound_for="yard", travelled=20)}

    assert faults(option, Situation(waited={"B": 30}), assets=assets) == ""
    assert faults(option, Situation(positions=on_the_spot), T1={"base": "shop"}) == ""
    assert faults(option, Situation(levels_stand=True), T2={"learning": {"loss": 0.5}}) == ""
