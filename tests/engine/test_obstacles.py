"""Tasks that cannot be done at all are named, with what is missing, and the rest is planned."""

import pytest

from tests.support.generated_sites import site_of
from wrenchtime.domain.plans import Situation
from wrenchtime.engine import plan
from wrenchtime.engine.solver import Budget, Problem

TECHNICIANS = [
    {"id": "day", "skills": ["welding"], "shifts": [{"from": "08:00", "to": "16:00"}]},
    {"id": "night", "skills": ["welding"], "shifts": [{"from": "22:00", "to": "06:00"}]},
    {"id": "gone", "skills": ["painting"], "absences": [{"from": 0}]},
    {"id": "leaving", "skills": ["wiring"], "absences": [{"from": 30}]},
]


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"skill": "hydraulics"}, "nobody has hydraulics at level 2"),
        ({"skill": "welding", "level": 3}, "nobody has welding at level 3"),
        ({"skill": "welding", "crew": 3}, "needs 3 with welding at level 2, and only 2 have it"),
        ({"skill": "welding", "crew": 2}, "no crew of 2 with welding at level 2 is ever at work together"),
        ({"skill": "painting"}, "everybody with painting at level 2 is away with no return date"),
        ({"skill": "wiring"}, "all who could do it are away with no return date, or leave before they could finish it"),
        ({"equipment": {"crane": 2}}, "needs 2 of crane, and the site has 1"),
        ({"pin": {"technicians": ["gone"]}}, "is pinned to gone, who is away with no return date"),
    ],
)
def test_an_impossible_task_is_unplanned_with_its_reason_and_so_is_what_waits_for_it(fields, reason):
    tasks = [{"id": "A", "duration": 60} | fields, {"id": "B", "duration": 5, "after": "A"}, {"id": "C", "duration": 5}]
    option = plan(site_of(technicians=TECHNICIANS, equipment=[{"id": "crane"}], tasks=tasks), iterations=100).options[0]
    assert {each.task: each.reason for each in option.unplanned} == {
        "A": reason,
        "B": "waits for A, which cannot be planned",
    }
    assert [each.task for each in option.assignments] == ["C"]


def test_the_last_hours_of_somebody_who_is_leaving_go_to_what_only_they_can_do():
    tasks = [{"id": "any", "duration": 20, "due": 20}, {"id": "wire", "skill": "wiring", "duration": 20}]
    technicians = [TECHNICIANS[1], TECHNICIANS[3]]
    assert plan(site_of(technicians=technicians, tasks=tasks), iterations=1000).options[0].unplanned == ()


def test_dangling_ids_are_obstacles_and_not_errors():
    site = site_of(technicians=[{"id": "T"}], tasks=[{"id": "A", "duration": 5}])
    changes = {"after": {"after": ("X",)}, "equipment": {"equipment": {"Y": 1}}}
    tasks = tuple(site.tasks[0].model_copy(update=fields | {"id": name}) for name, fields in changes.items())
    problem = Problem(site.with_(tasks=tasks), Situation(held={"after": ("Z",)}, underway={"gone": ("T",)}))
    assert problem.obstacles == {
        "after": "waits for X, which is not known",
        "equipment": "needs 1 of Y, and the site has none",
    }
    assert problem.search((), Budget(iterations=10)) == [()]


@pytest.mark.parametrize("sections", [{}, {"technicians": [{"id": "T"}]}, {"tasks": [{"id": "A", "duration": 5}]}])
def test_a_site_without_tasks_or_technicians_has_one_empty_option(sections):
    (option,) = plan(site_of(**sections), iterations=10).options
    assert (option.assignments, option.scores.cost, option.scores.robustness) == ((), 0, 1)
