"""What holds for the workload of any plan."""

from collections import Counter
from itertools import pairwise
from random import Random
from statistics import fmean

import pytest

from tests.support.generated_sites import EVERYTHING, FEATURES, generated_site, generated_situation
from tests.support.plain_scorer import plain_scores
from wrenchtime.domain.estimates import Estimate
from wrenchtime.domain.plans import Situation
from wrenchtime.domain.workload import loads_of
from wrenchtime.domain.workload.curves import area, value_at
from wrenchtime.engine.solver import Problem

SLACK = 1e-4


def planned(site, situation, plan=()):
    problem = Problem(site, situation)
    return problem.evaluate([problem.fit(plan, insert=[task.id for task in site.tasks])], runs=0)[0]


def assert_rising(*curves):
    """The curves are straight between their points, so two moments in each such stretch stand for all."""
    times = sorted({time for curve in curves for time, _ in curve})
    for start, end in pairwise(times):
        for moment in (start + 0.1 * (end - start), end - 0.1 * (end - start)) if end - start > SLACK else ():
            values = [0, *(value_at(curve, moment) for curve in curves)]
            assert all(low <= high + SLACK for low, high in pairwise(values)), (moment, values)


def work_content(site, option, situation):
    """From the estimates and paces, by the scorer that shares no code with the workload."""
    corners, content = plain_scores(site, option.plan(), situation)[1][:4], Counter()
    tasks = {task.id: task for task in site.tasks}
    for each in option.assignments:
        work, way = fmean(times[each.task].work for times in corners), tasks[each.task].in_mode(each.mode)
        takes = Counter({("team", None): len(each.people)} | {("technician", name): 1 for name in each.people})
        takes.update({("equipment", kind): len(units) for kind, units in each.equipment.items()})
        for need in way.needs:
            so_far = takes["skill", need.skill]
            count = so_far + need.count if way.one_skill_each else max(so_far, need.count)
            takes["skill", need.skill] = min(count, len(each.technicians))
        takes["skill", way.skill] += 0 if way.needs else len(each.technicians)
        content.update({subject: count * work for subject, count in takes.items()})
    return content


@pytest.mark.parametrize("features", [FEATURES, EVERYTHING], ids=["plain", "workforce"])
@pytest.mark.parametrize("seed", range(40))
def test_the_likely_load_has_the_work_content_as_its_area_and_lies_between_necessary_and_possible(seed, features):
    site = generated_site(seed, tasks=16, features=features)
    situation = generated_situation(seed, site) if seed % 2 else Situation()
    option = planned(site, situation)

    loads, content = loads_of(site, option, situation.now), work_content(site, option, situation)

    assert {subject for subject in content if content[subject]} <= {(load.kind, load.id) for load in loads}
    for load in loads:
        assert (area(load.likely), load.work) == pytest.approx((content[load.kind, load.id],) * 2, abs=1e-3)
        # Only work in progress may go on outside its crew's hours.
        assert_rising(load.necessary, load.likely, load.possible, *([] if situation.underway else [load.capacity]))


@pytest.mark.parametrize("seed", range(3))
def test_the_same_holds_for_long_queues_of_crews_with_different_shifts(seed):
    site = generated_site(seed, tasks=150, features=("estimates", "shifts", "crews", "after", "equipment"))

    for load in loads_of(site, planned(site, Situation())):
        assert area(load.likely) == pytest.approx(load.work)
        assert_rising(load.necessary, load.likely, load.possible, load.capacity)


@pytest.mark.parametrize("seed", range(30))
def test_whatever_comes_true_between_the_inner_corners_lies_between_necessary_and_possible(seed):
    site, random = generated_site(seed, technicians=3, features=FEATURES[: 1 + seed % 8]), Random(seed)
    option = planned(site, Situation())

    def drawn(estimate):
        return estimate and Estimate.exactly(random.choice([estimate.low, estimate.high]))

    def as_it_turns_out(task):
        # A split rule goes by the least corner, which must therefore stay.
        duration = task.duration._replace(low=(true := drawn(task.duration).low), high=true)
        return task.model_copy(update={"duration": duration, "release": drawn(task.release)})

    for _ in range(3):
        real = site.with_(tasks=tuple(map(as_it_turns_out, site.tasks)))
        times = plain_scores(real, option.plan(), Situation())[1][random.choice([1, 2])]
        outcome = tuple(
            each.model_copy(update={"start": (times[each.task].start,) * 4, "finish": (times[each.task].finish,) * 4})
            for each in option.assignments
        )
        happened = loads_of(real, option.model_copy(update={"assignments": outcome}))
        for foreseen, load in zip(loads_of(site, option), happened, strict=True):
            assert_rising(foreseen.necessary, load.likely, foreseen.possible)
