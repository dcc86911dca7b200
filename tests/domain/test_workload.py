"""The workload of small plans, against the equations of Masmoudi and Haït and their PUMA visit."""

import json

import pytest

from tests.support.center import EXAMPLES
from tests.support.generated_sites import site_of
from wrenchtime import engine
from wrenchtime.domain.workload import in_periods, loads_of
from wrenchtime.domain.workload.curves import area, value_at

DAYS = [{"from": "08:00", "to": "16:00", "breaks": [{"from": "12:00", "to": "13:00"}]}]


def loads(tasks, plan, technicians=({"id": "T1"}, {"id": "T2"}), **sections):
    site = site_of(technicians=list(technicians), tasks=tasks, plan=plan, **sections)
    return {(each.kind, each.id): each for each in loads_of(site, engine.score(site).options[0])}


def one_task(start, duration):
    return loads([{"id": "A", "release": start, "duration": duration}], {"T1": ["A"]})["skill", None]


def values(curve, *times):
    return pytest.approx([value_at(curve, time) for time in times])


def test_without_overlap_the_areas_are_those_of_equations_13_to_15():
    load = one_task([0, 10, 20, 30], [50, 60, 70, 80])  # It finishes at (50, 70, 90, 110).

    assert area(load.necessary) == pytest.approx((70 - 20 + 50 - 30) / 2)
    assert area(load.possible) == pytest.approx((110 - 0 + 90 - 10) / 2)
    assert area(load.likely) == pytest.approx(65)
    assert values(load.likely, 5, 15, 25, 40, 60, 80, 100) == [0.25, 0.5, 0.75, 1, 0.75, 0.5, 0.25]


def test_with_small_overlap_the_peak_and_the_area_are_those_of_equations_24_to_26():
    load = one_task([0, 10, 20, 40], [30, 40, 50, 60])
    (c_start, d_start), (a_finish, b_finish) = (20, 40), (30, 50)
    width = (b_finish - c_start) + (d_start - a_finish)
    alpha = (d_start * b_finish - a_finish * c_start) / width
    least = (b_finish - c_start) ** 2 / (2 * width)
    share = (45 - least) / (area(load.possible) - least)

    assert area(load.necessary) == pytest.approx(least)
    assert values(load.necessary, alpha) == [(b_finish - c_start) / width]
    assert values(load.likely, alpha, 15) == [((b_finish - c_start) + share * (d_start - a_finish)) / width, share]


def test_with_large_overlap_nothing_is_necessary_and_the_likely_load_is_a_share_of_the_possible():
    load = one_task([0, 20, 80, 100], [10, 20, 30, 40])

    assert load.necessary == []
    assert area(load.possible) == pytest.approx((140 - 0 + 110 - 20) / 2)
    assert values(load.likely, 10, 30, 100) == [25 / 115 / 2, 25 / 115, 25 / 115]


def test_successive_tasks_load_what_equations_36_and_37_say():
    """The paper's figure 14: a task for two, and then one for one."""
    tasks = [{"id": "A", "crew": 2, "duration": [40, 50, 70, 80]}, {"id": "B", "duration": 100, "after": "A"}]
    staff = [{"id": name} for name in ("T1", "T2", "T3")]

    load = loads(tasks, {"T1": ["A"], "T2": ["A"], "T3": ["B"]}, staff)["skill", None]

    assert values(load.necessary, 20, 45, 60, 75, 120) == [2, 1.5, 1, 1, 1]
    assert values(load.possible, 20, 45, 60, 75, 120) == [2, 2, 2, 1.5, 1]


def test_a_technicians_gapless_queue_is_necessarily_there_and_never_counts_twice():
    tasks = [{"id": number, "duration": [10, 20, 40, 60]} for number in range(10)]

    load = loads(tasks, {"T1": list(range(10))})["skill", None]

    assert load.necessary == [(0, 0), (0, 1), (100, 1), (200, 0)]
    assert load.possible == [(0, 0), (0, 1), (400, 1), (600, 0)]


def test_tasks_on_one_unit_or_either_side_of_a_wait_never_coincide():
    tasks = [
        {"id": "A", "duration": [10, 100], "equipment": {"crane": 1}},
        {"id": "dry", "duration": 5, "crew": 0, "after": "A"},
        {"id": "B", "duration": [10, 100], "equipment": {"crane": 1}, "after": "dry"},
    ]

    found = loads(tasks, {"T1": ["A"], "T2": ["B"]}, equipment=[{"id": "crane", "units": 2}])

    assert [max(value for _, value in found[key].possible) for key in (("team", None), ("equipment", "crane"))] == [
        1,
        1,
    ]


def test_a_queue_is_not_necessarily_busy_while_something_else_could_hold_it_up():
    tasks = [
        {"id": "A", "duration": [20, 100]},
        {"id": "parts", "duration": [10, 60]},
        {"id": "B", "duration": 200, "after": "parts"},
    ]

    load = loads(tasks, {"T1": ["A", "B"], "T2": ["parts"]})["technician", "T1"]

    assert values(load.necessary, 10, 40, 80) == [1, 0, 1]


def test_load_and_capacity_stop_for_breaks_nights_and_absences():
    away = {"id": "T2", "shifts": DAYS, "absences": [{"from": 0, "to": 60}]}

    load = loads([{"id": "A", "duration": [400, 500]}], {"T1": ["A"]}, [{"id": "T1", "shifts": DAYS}, away])[
        "team", None
    ]

    assert values(load.possible, 30, 270, 470, 600, 1450) == [1, 0, 1, 0, 1]
    assert values(load.capacity, 30, 90, 270, 600) == [1, 2, 0, 0]
    assert area(load.likely) == pytest.approx(450)


def test_a_slow_technician_takes_more_of_the_skill():
    slow = {"id": "T1", "skills": {"welding": {"pace": 2}}}

    assert (
        loads([{"id": "A", "skill": "welding", "duration": 30}], {"T1": ["A"]}, [slow])["skill", "welding"].work == 60
    )


def test_the_puma_visit_takes_the_work_of_the_papers_table_3_from_at_most_three_experts():
    site = site_of(**json.loads((EXAMPLES / "puma.json").read_text()))
    found = {(each.kind, each.id): each for each in loads_of(site, engine.plan(site, iterations=500).options[0])}
    team = found["team", None]

    assert area(team.likely) == pytest.approx(sum(task.crew * task.duration.mean for task in site.tasks))
    assert max(value for _, value in team.possible) == 3
    for kind in site.equipment:
        assert max(value for _, value in found["equipment", kind.id].possible) == 1


def test_periods_begin_at_round_times_and_hold_exact_averages():
    site = site_of(technicians=[{"id": "T1"}], tasks=[{"id": "A", "duration": [60, 120]}], plan={"T1": ["A"]})

    workload = in_periods(site, loads_of(site, engine.score(site).options[0], now=15), (15, 120), 40, None)

    team = workload.loads[0]
    assert workload.edges == [15, 40, 80, 120]
    assert (team.necessary, team.likely, team.possible) == ([1, 0.5, 0], [1, 0.75, 0.5], [1, 1, 1])
    assert (team.work, team.available) == (75, 105)
