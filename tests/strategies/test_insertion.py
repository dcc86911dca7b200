"""Windows, the kangaroo search and partial rescheduling."""

from itertools import permutations
from random import Random

import numpy as np
import pytest

from tests.support.generated_sites import generated_site, site_of
from wrenchtime.domain.plans import Situation
from wrenchtime.strategies import kangaroo, static, windows
from wrenchtime.strategies.shop import Job, Shop

TWO = [{"id": "X"}, {"id": "Y"}]


def insert(method, technicians, queues, new):
    """Returns the new task's technician and what they have before it."""
    tasks = [task for queue in queues for task in queue]
    shop = Shop(site_of(technicians=technicians, tasks=[*tasks, {"id": "new"} | new]), Situation())
    current = [Job(tasks.index(task), (number,)) for number, queue in enumerate(queues) for task in queue]
    plan = shop.plan_of(method(shop, current, len(tasks), np.random.default_rng(0))[0])
    place, step = next((place, step) for place, step in enumerate(plan) if step.task == "new")
    return *step.technicians, [each.task for each in plan[:place] if each.technicians == step.technicians]


def test_the_classical_window_evens_the_loads_and_the_robust_one_leaves_a_margin():
    queues = [[{"id": "A", "duration": 50, "due": 51}], [{"id": "B", "duration": 200, "due": 900}]]
    new = {"duration": 50, "due": 101}
    assert insert(windows.classical, TWO, queues, new) == ("X", ["A"])
    assert insert(windows.robust, TWO, queues, new) == ("Y", [])


def test_with_no_window_a_task_goes_where_it_adds_least_tardiness():
    queues = [[{"id": "A", "duration": 50, "due": 50, "weight": 9}], [{"id": "B", "duration": 80, "due": 80}]]
    assert insert(windows.classical, TWO, queues, {"duration": 30, "due": 30, "weight": 3}) == ("Y", [])


def test_the_window_is_the_first_that_earliest_and_latest_starts_leave_open():
    checked = 0
    for random in map(Random, range(60)):
        queue = [
            {
                "id": str(n),
                "duration": random.randint(10, 40),
                "release": 45 * n,
                "due": 45 * n + random.randint(30, 99),
            }
            for n in range(5)
        ]
        new = {"duration": random.randint(10, 50), "release": random.randint(0, 150), "due": random.randint(150, 280)}
        finishes, latest = [0], [np.inf]
        for task in queue:
            finishes.append(max(finishes[-1], task["release"]) + task["duration"])
        for task, finish in zip(queue[::-1], finishes[:0:-1], strict=True):
            latest.insert(0, max(finish, min(task["due"], latest[0])) - task["duration"])
        room = [min(new["due"], end) - max(new["release"], begin) for begin, end in zip(finishes, latest, strict=True)]
        if fitting := [place for place, minutes in enumerate(room) if minutes >= new["duration"]]:
            checked += 1
            assert len(insert(windows.classical, TWO[:1], [queue], new)[1]) == fitting[0]
    assert checked > 30


def test_disturbances_move_35_percent_of_a_duration_by_30_percent():
    factors = windows.disturbances(
        Shop(generated_site(1, tasks=99, features=()), Situation()), np.random.default_rng(0)
    )
    assert (factors.mean(), factors.std()) == pytest.approx((1, 0.105), abs=0.005)


@pytest.fixture
def busy():
    """A shop, a plan of all its tasks but the last, and that one."""
    shop = Shop(generated_site(3, tasks=24, technicians=3, features=["estimates"]), Situation())
    return shop, static.by_lower_bound(shop, static.longest_first, shop.tasks[:-1]), shop.tasks[-1]


def test_kangaroo_offers_plans_of_which_none_dominates_another_the_most_robust_first(busy):
    shop = busy[0]
    front = [kangaroo.four_criteria(shop.score(each)) for each in kangaroo.kangaroo(*busy, np.random.default_rng(0))]
    assert len(front) > 1
    assert front[0][0] == pytest.approx(min(each[0] for each in front))
    assert all(any(a < b for a, b in zip(one, other, strict=True)) for one, other in permutations(front, 2))


def test_partial_rescheduling_improves_on_the_best_insertion_and_only_by_exchanges(busy):
    shop, current, new = busy
    inserted = min((order for _, order in shop.insertions(current, new)), key=lambda order: shop.score(order).cost)
    (found,) = kangaroo.partial_rescheduling(*busy, np.random.default_rng(0))
    assert shop.score(found).cost < shop.score(inserted).cost
    assert [job.crew for job in found] == [job.crew for job in inserted]
