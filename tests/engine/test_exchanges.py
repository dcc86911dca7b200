"""Exchanges go through many worse plans, and every one of them must be able to stand."""

import pytest

from tests.support.generated_sites import FEATURES, generated_site, generated_situation, random_plan, site_of
from wrenchtime.domain.plans import Situation, Step
from wrenchtime.engine.carrying import carry
from wrenchtime.engine.exchanges.search import ExchangeSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.prices import Stance, prices_for
from wrenchtime.engine.randomness import generator
from wrenchtime.engine.scores import score_draft
from wrenchtime.engine.steps import plan_of


def started(layout, steps, seed=0):
    draft = carry(layout, steps).draft
    layout.reach(3 * score_draft(layout, draft).times.last_finish)
    search = ExchangeSearch(layout, prices_for(layout, Stance(), score_draft(layout, draft)), generator(seed))
    search.start(draft, 1.0)
    return search


def plans_on_the_way(layout, search, count=20):
    for _ in range(count):
        search.advance(200, 0.0)
        yield plan_of(layout, search.current())


@pytest.mark.parametrize("seed", range(25))
def test_every_plan_on_the_way_can_be_carried_out_as_it_is(seed):
    site = generated_site(seed, tasks=20, features=FEATURES)
    layout = Layout(site, generated_situation(seed, site))
    for steps in plans_on_the_way(layout, started(layout, random_plan(seed, site), seed)):
        assert plan_of(layout, carry(layout, steps).draft) == steps


def test_a_pinned_technician_stays_in_a_crew_whose_other_member_changes():
    tasks = [{"id": "pinned", "duration": 60, "due": 0, "crew": 2, "pin": {"technicians": ["A"]}}]
    tasks += [{"id": f"W{number}", "duration": 30, "due": 0} for number in range(6)]
    layout = Layout(site_of(technicians=[{"id": name} for name in "ABC"], tasks=tasks), Situation())
    first = [Step(task=task["id"], technicians=("A", "B")[: task.get("crew", 1)]) for task in tasks]
    plans = plans_on_the_way(layout, started(layout, tuple(first)), count=100)
    crews = {"".join(sorted(step.technicians)) for steps in plans for step in steps if step.task == "pinned"}
    assert crews == {"AB", "AC"}


def test_three_who_meet_only_in_pairs_are_never_a_crew():
    hours = {"A": ("00:00", "16:00"), "B": ("08:00", "24:00"), "C": ("16:00", "08:00"), "D": ("08:00", "16:00")}
    technicians = [{"id": name, "shifts": [{"from": start, "to": end}]} for name, (start, end) in hours.items()]
    tasks = [{"id": f"W{number}", "duration": 200, "due": 0, "crew": 3} for number in range(4)]
    layout = Layout(site_of(technicians=technicians, tasks=tasks), Situation())
    first = tuple(Step(task=task["id"], technicians=("A", "B", "D")) for task in tasks)
    plans = plans_on_the_way(layout, started(layout, first))
    assert {"".join(sorted(step.technicians)) for steps in plans for step in steps} == {"ABD"}


@pytest.mark.parametrize("tasks", [20, 250])
def test_the_best_plan_is_no_dearer_than_any_that_was_seen(tasks):
    site = generated_site(3, tasks=tasks, features=("estimates", "shifts", "crews", "equipment", "after"))
    layout = Layout(site, Situation())
    search = started(layout, random_plan(3, site))
    first = score_draft(layout, search.current()).cost
    seen = [score_draft(layout, carry(layout, steps).draft).cost for steps in plans_on_the_way(layout, search)]
    assert score_draft(layout, search.best()).cost <= min(seen) + 1 < first
