"""ECT and the lower-bound heuristic, on cases worked out step by step."""

import pytest

from tests.support.generated_sites import site_of
from wrenchtime.domain.plans import Situation
from wrenchtime.strategies import static
from wrenchtime.strategies.shop import Shop


def shop_of(paces, *tasks):
    """`paces` gives each technician's in the skills a and b. A task is (skill, duration), with more fields if any."""
    team = [{"id": name, "skills": {"a": {"pace": a}, "b": {"pace": b}}} for name, (a, b) in paces.items()]
    work = [
        {"id": number, "skill": skill, "duration": duration} | (more[0] if more else {})
        for number, (skill, duration, *more) in enumerate(tasks)
    ]
    return Shop(site_of(technicians=team, tasks=work), Situation())


def queues(shop, order):
    found = {}
    for step in shop.plan_of(order):
        found.setdefault(step.technicians[0], []).append(int(step.task))
    return found


def test_the_lower_bound_is_the_evenly_shared_best_work_or_the_longest_task():
    team = {"X": (1, 2), "Y": (2, 1)}
    shops = shop_of(team, ("a", 10), ("b", 10), ("a", 5)), shop_of(team, ("a", 30), ("b", 2))
    assert [static.lower_bound(shop, shop.tasks) for shop in shops] == [13, 30]


def test_ect_gives_the_longest_task_left_to_whoever_ends_it_soonest():
    shop = shop_of({"X": (1, 1), "Y": (1.5, 1.5)}, ("a", 10), ("a", 2), ("a", 8))
    # 10 ends at 10 on X; 8 at 12 on Y, against 18 on X; 2 at 12 on X, against 15 on Y.
    assert queues(shop, static.earliest_completion(shop)) == {"X": [0, 1], "Y": [2]}


def test_past_the_bound_a_task_goes_to_the_next_fastest_who_is_not_the_worst():
    shop = shop_of({"X": (1, 1), "Y": (1.1, 1), "Z": (1.2, 1)}, ("a", 10), ("a", 9), ("b", 10))
    assert queues(shop, static.by_lower_bound(shop, static.longest_first)) == {"X": [0], "Y": [1], "Z": [2]}


def test_the_exception_rule_lets_a_task_pass_that_would_not_go_to_its_worst_technician():
    shop = shop_of({"X": (1, 1.2), "Y": (1.5, 1)}, ("a", 10), ("a", 8), ("b", 7))
    # The bound is 13. Task 1 would go to Y, who is worst at it; once 2 has passed, X ends it sooner: 18 against 19.
    assert queues(shop, static.by_lower_bound(shop, static.longest_first)) == {"X": [0, 1], "Y": [2]}


def test_when_no_task_can_pass_the_worst_technician_gets_it():
    shop = shop_of({"X": (1, 1), "Y": (1.5, 1)}, ("a", 10), ("a", 8))
    assert queues(shop, static.by_lower_bound(shop, static.longest_first)) == {"X": [0], "Y": [1]}


@pytest.mark.parametrize(
    ("presort", "first"), [(static.longest_first, 0), (static.earliest_due, 1), (static.weighted_shortest, 2)]
)
def test_the_presort_decides_who_gets_the_fastest_technician(presort, first):
    tasks = ("a", 11, {"due": 90}), ("a", 10, {"due": 50}), ("a", 10, {"due": 70, "weight": 5})
    shop = shop_of({"X": (1, 1), "Y": (1.1, 1), "Z": (1.2, 1)}, *tasks)
    assert queues(shop, static.by_lower_bound(shop, presort))["X"] == [first]


def test_each_queue_ends_up_by_due_date_as_far_as_precedence_allows():
    shop = shop_of({"X": (1, 1)}, ("a", 9, {"due": 30}), ("a", 5, {"due": 20}), ("a", 1, {"due": 10, "after": [0]}))
    assert queues(shop, static.by_lower_bound(shop, static.longest_first)) == {"X": [1, 0, 2]}
