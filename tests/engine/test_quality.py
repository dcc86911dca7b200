"""Guards the quality of plans, with fixed iterations and seeds.

A best cost is that of a run at least thirty times as long. The best makespans are proven optimal.
"""

from datetime import UTC, datetime
from pathlib import Path
from statistics import fmean

import pytest

from benchmarks import generated
from benchmarks.generated_plant import works
from tests.support.feasibility import violations
from tests.support.generated_sites import site_of
from wrenchtime.domain import read_site
from wrenchtime.engine import plan

PUMA = Path(__file__).parents[2] / "examples" / "puma.json"


def gap(site, best, iterations, objective="cost", seeds=3):
    """The mean over some seeds, as a share of the best value."""
    options = [plan(site, iterations=iterations, seed=seed, objective=objective).options[0] for seed in range(seeds)]
    assert violations(site, options[0]) == []
    assert not any(option.unplanned for option in options)
    values = [each.scores.cost if objective == "cost" else fmean(each.scores.makespan) for each in options]
    return fmean(values) / best - 1


def test_the_helicopter_visit_is_within_one_percent_of_its_proven_optimum():
    site = read_site(PUMA.read_bytes(), now=datetime.now(UTC))
    assert 0 <= gap(site, 3305.4, 500_000, "makespan") + 1e-9 <= 0.01


@pytest.mark.parametrize(
    ("document", "best", "iterations", "limit"),
    [
        pytest.param(generated.backlog(25, 500), 195_584, 5_000_000, 0.02, id="backlog"),
        pytest.param(generated.backlog(9, 150, shifts=True), 375_494, 2_000_000, 0.035, id="shifts"),
        pytest.param(generated.plant(12, 100), 165_744, 1_000_000, 0.06, id="plant"),
        pytest.param(works(12, 100), 219_650, 1_000_000, 0.10, id="works"),
    ],
)
def test_a_short_search_comes_near_the_best_known_cost(document, best, iterations, limit):
    assert gap(site_of(**document), best, iterations) <= limit


@pytest.mark.parametrize(
    ("document", "optimum", "iterations"),
    [
        pytest.param(generated.project(40), 52, 100_000, id="project"),
        pytest.param(generated.flexible_shop(10, 6), 201, 1_000_000, id="shop"),
    ],
)
def test_a_short_search_comes_within_one_percent_of_the_shortest_makespan(document, optimum, iterations):
    assert 0 <= gap(site_of(**document), optimum, iterations, "makespan") <= 0.01
