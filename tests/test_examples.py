"""The sites that docs/examples.md walks through do what it says."""

from datetime import UTC, datetime

import yaml

from tests.support.center import ROOT
from tests.support.feasibility import violations
from wrenchtime.domain import read_site
from wrenchtime.engine import plan

SHUTDOWN = (150, 390)
"""00:30 to 04:30, in minutes after the railway's origin."""


def example(name):
    return read_site((ROOT / "examples" / name).read_bytes(), now=datetime(2026, 3, 2, tzinfo=UTC))


def best(site, **how):
    option = plan(site, **how).options[0]
    assert violations(site, option) == []
    return option


def test_levelling_the_helicopter_visit_halves_its_index_within_the_ten_days(compiled):
    site = example("puma.json")

    before, after = (best(site, iterations=200_000, objective=each) for each in ("cost", "levelling"))

    assert after.scores.levelling_index < 0.55 * before.scores.levelling_index
    assert (after.scores.cost, after.scores.late_tasks) == (before.scores.cost, 0)
    assert max(each.likely_finish for each in after.assignments) <= 4200


def test_the_switch_is_renewed_within_the_shutdown_however_long_it_takes(compiled):
    site = example("railway.yaml")

    option = best(site, iterations=100_000)

    on_the_track = {task.id for task in site.tasks if task.asset in ("switch-41", "overhead-line")}
    times = [(each.start[0], each.finish[3]) for each in option.assignments if each.task in on_the_track]
    assert len(times) == 6
    assert all(SHUTDOWN[0] <= start <= finish <= SHUTDOWN[1] for start, finish in times)
    assert [(each.id, each.on_time) for each in option.projects] == [("switch-renewal", 1)]
    assert [(each.granted, each.choice) for each in option.time_off] == [(True, 0)]
    assert [(each.task, "access window" in each.reason) for each in option.unplanned] == [("grind", True)]


def test_training_shortens_the_workshops_makespan_against_fixed_skills(compiled):
    site, document = example("workshop.yaml"), yaml.safe_load((ROOT / "examples" / "workshop.yaml").read_text())
    document["policy"]["training"] = False
    untrained = read_site(yaml.safe_dump(document), now=site.origin)

    trained, fixed = (best(each, iterations=200_000) for each in (site, untrained))

    machining = sum(task.duration.mean for task in site.tasks if task.skill == "machining")
    assert machining <= fixed.scores.makespan[0] <= 1.02 * machining
    assert trained.scores.makespan[0] < 0.86 * fixed.scores.makespan[0]
    assert trained.levels["O3"]["machining"] >= 2
