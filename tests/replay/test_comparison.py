import pytest

from tests.support.generated_sites import site_of
from wrenchtime.replay.comparison import compare, interval
from wrenchtime.replay.scenario import Scenario
from wrenchtime.replay.strategy import simulate


@pytest.mark.parametrize(("count", "quantile"), [(2, 12.706), (4, 3.182), (6, 2.571), (10, 2.262), (62, 2.0)])
def test_intervals_are_students(count, quantile):
    found = interval([9, 11] * (count // 2))
    assert (found.mean, found.high - 10) == pytest.approx((10, quantile / (count - 1) ** 0.5), rel=2e-3)


def contenders(tasks, runs):
    for size in (1, 2):
        scenario = Scenario(site_of(technicians=[{"id": number} for number in range(size)], tasks=tasks))
        yield str(size), scenario, [simulate(scenario.next_draw(turn), "atc") for turn in range(runs)]


def test_savings_are_paired_so_that_shared_luck_drops_out():
    tasks = [{"id": "A", "duration": 10, "due": 10, "weight": 99}, {"id": "B", "duration": [100, 900], "due": 0}]
    comparison = compare(list(contenders(tasks, runs=4)))
    paid, saved = comparison.entries[1].weighted_tardiness, comparison.entries[1].saved
    assert comparison.intervals_over == "runs"
    assert paid.high - paid.low > 100
    assert (saved.low, saved.high) == pytest.approx((10, 10), abs=1e-4)


def test_a_recorded_period_takes_its_days_as_samples():
    tasks = [
        {"id": f"{name}{day}", "duration": length, "reported": 1440 * day, "due": 1440 * day + length}
        for day, length in enumerate((10, 20, 30))
        for name in "AB"
    ]
    comparison = compare(list(contenders(tasks, runs=2)))
    assert comparison.intervals_over == "days"
    assert comparison.entries[1].saved == interval([30, 60, 90])
