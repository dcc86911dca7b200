"""Each search is chosen by structure, and keeps a running price that the plain scorer bears out."""

import numpy as np
import pytest

from tests.support.feasibility import violations
from tests.support.generated_sites import FEATURES, generated_site, generated_situation, random_plan, site_of
from tests.support.plain_scorer import plain_scores
from wrenchtime.domain.plans import Situation
from wrenchtime.engine import plan
from wrenchtime.engine.arrays import Draft
from wrenchtime.engine.carrying import carry
from wrenchtime.engine.exchanges.search import ExchangeSearch
from wrenchtime.engine.graph.search import GraphSearch
from wrenchtime.engine.layout import Layout
from wrenchtime.engine.methods import phases_for
from wrenchtime.engine.prices import Stance, prices_for
from wrenchtime.engine.projects.search import ProjectSearch
from wrenchtime.engine.queues.search import QueueSearch
from wrenchtime.engine.randomness import generator
from wrenchtime.engine.scores import score_draft
from wrenchtime.engine.shops.search import ShopSearch
from wrenchtime.engine.steps import plan_of
from wrenchtime.engine.turns import TurnSearch

LONE = ("estimates", "shifts", "absences", "split")


def without_skills(site):
    return site.with_(tasks=tuple(task.model_copy(update={"skill": None}) for task in site.tasks))


def method_for(site, objective):
    return phases_for(Layout(site, Situation()), objective)[0].method


@pytest.mark.parametrize(
    ("features", "objective", "method"),
    [
        (LONE, "cost", QueueSearch),
        (FEATURES, "cost", ExchangeSearch),
        (LONE, "robustness", GraphSearch),
        (("after",), "makespan", ShopSearch),
        (("after", "crews", "equipment"), "makespan", ProjectSearch),
        (("after", "shifts"), "makespan", GraphSearch),
    ],
)
def test_the_structure_of_a_site_chooses_the_search(features, objective, method):
    assert method_for(without_skills(generated_site(4, tasks=60, features=features)), objective) is method


@pytest.mark.parametrize(
    ("count", "coupled", "method"),
    [(30, 3, TurnSearch), (30, 10, ExchangeSearch), (1000, 330, TurnSearch), (1000, 700, ExchangeSearch)],
)
def test_the_queues_get_a_turn_if_few_tasks_are_coupled_or_the_site_is_large(count, coupled, method):
    tasks = [{"id": number, "duration": 10, "crew": 1 + (number < coupled)} for number in range(count)]
    assert method_for(site_of(technicians=[{"id": "A"}, {"id": "B"}], tasks=tasks), "cost") is method


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize(
    ("method", "features"), [(QueueSearch, LONE), (GraphSearch, FEATURES), (ExchangeSearch, FEATURES)]
)
def test_the_price_kept_move_by_move_is_the_plain_scorers(method, features, seed):
    site = generated_site(seed, tasks=20, features=features)
    day = generated_situation(seed, site)
    situation = Situation(now=day.now, held=day.held, time_values={"T0": 0.5}, haste=0.25)
    layout = Layout(site, situation)
    draft = carry(layout, random_plan(seed, site)).draft
    prices = prices_for(layout, Stance(), score_draft(layout, draft))
    prices.terms["haste"], prices.terms["pin"] = situation.haste, 0
    search = method(layout, prices._replace(makespan=0.0), generator(seed))
    search.start(draft, 1.0)

    for share in (0.0, 0.3, 0.9):
        search.advance(3000, share)
        steps = plan_of(layout, search.current())
        scores, passes = plain_scores(site, steps, situation)
        timed = [(step, times[step.task]) for times in passes[:4] for step in steps]
        extra = sum(
            0.25 * (each.finish - day.now) + 0.5 * each.work * ("T0" in step.technicians) for step, each in timed
        )
        assert search.price == pytest.approx(scores["cost"] + extra / 4, rel=1e-9, abs=1e-3)
    assert steps != plan_of(layout, draft)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    ("features", "method"), [(("after",), ShopSearch), (("after", "crews", "equipment"), ProjectSearch)]
)
def test_the_searches_for_a_short_makespan_give_feasible_plans_that_the_graph_does_not_beat(features, method, seed):
    site = generated_site(seed, tasks=16, features=features)
    site = without_skills(site) if method is ProjectSearch else site
    assert method_for(site, "makespan") is method
    layout = Layout(site, Situation())
    draft = carry(layout, plan(site, iterations=0).options[0].plan()).draft
    prices, makespans = prices_for(layout, Stance(leads="makespan"), score_draft(layout, draft)), []
    for each in (method, GraphSearch):
        search = each(layout, prices, generator(seed))
        search.start(draft, 1.0)
        for step in range(10):
            search.advance(10_000, step / 10)
        makespans.append(score_draft(layout, search.best()).makespan[0])

    assert makespans[0] <= 1.02 * makespans[1]
    assert violations(site, plan(site, iterations=20_000, objective="makespan").options[0]) == []


def test_the_graph_does_not_search_from_a_plan_that_cannot_be_finished():
    technicians = [{"id": "leaving", "absences": [{"from": 90}]}, {"id": "staying"}]
    layout = Layout(site_of(technicians=technicians, tasks=[{"id": n, "duration": 60} for n in "AB"]), Situation())
    both_to_the_leaver = Draft(np.array([0, 1], np.int32), np.zeros(2, np.int32))
    search = GraphSearch(layout, prices_for(layout, Stance(), score_draft(layout, carry(layout, ()).draft)))
    search.start(both_to_the_leaver, 1.0)
    assert search.advance(100, 0.0) == 0
