"""The compiled scorer, held against the worked example and against the plain scorer."""

import json
from datetime import UTC, datetime
from pathlib import Path

import pytest

from tests.support.feasibility import violations
from tests.support.generated_sites import generated_site, generated_situation, random_plan
from tests.support.plain_scorer import plain_scores
from wrenchtime.domain import read_site
from wrenchtime.domain.plans import Situation
from wrenchtime.engine import score
from wrenchtime.engine.solver import Problem

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_the_worked_example_gives_its_published_scores():
    site = read_site((EXAMPLES / "worked-example.json").read_bytes(), now=datetime.now(UTC))
    expected = json.loads((EXAMPLES / "worked-example.scores.json").read_text())
    (option,) = score(site).model_dump(mode="json")["options"]

    assert expected["scores"].items() <= option["scores"].items()
    assert option["unplanned"] == expected["unplanned"]
    for wanted, given in zip(expected["assignments"], option["assignments"], strict=True):
        assert wanted.items() <= given.items()


@pytest.mark.parametrize("seed", range(80))
def test_any_plan_is_timed_and_scored_as_the_plain_scorer_does(seed):
    site = generated_site(seed)
    situation = generated_situation(seed, site) if seed % 2 else Situation()
    (option,) = Problem(site, situation).evaluate([random_plan(seed, site)], runs=0)
    scores, passes = plain_scores(site, option.plan(), situation)

    assert violations(site, option, situation) == []
    for name, value in scores.items():
        assert getattr(option.scores, name) == pytest.approx(value, abs=1e-4), name
    for each in option.assignments:
        assert [*each.start, each.likely_start] == pytest.approx([x[each.task].start for x in passes], abs=1e-5)
        assert [*each.finish, each.likely_finish] == pytest.approx([x[each.task].finish for x in passes], abs=1e-5)


def test_the_checker_finds_what_is_wrong_with_a_plan():
    site = read_site((EXAMPLES / "worked-example.json").read_bytes(), now=datetime.now(UTC))
    (option,) = score(site).options

    def faults_with(task, **changes):
        assignments = [each.model_copy(update=changes) if each.task == task else each for each in option.assignments]
        return " | ".join(violations(site, option.model_copy(update={"assignments": tuple(assignments)})))

    assert faults_with("A") == ""
    assert "B is given to T1, who cannot do it" in faults_with("B", technicians=("T1",))
    assert "C needs a crew of 2" in faults_with("C", technicians=("T1",))
    assert "C starts before A is done in corner 4" in faults_with("C", start=(100, 120, 132, 200))
    assert "B starts before its release in corner 2" in faults_with("B", start=(0, 0, 20, 60))
    assert "D takes 150 minutes and gets 90 in corner 1" in faults_with("D", finish=(310, 390, 432, 1494))
    assert "C and D overlap on T2" in faults_with("D", start=(150, 180, 222, 384))
