"""Seeded random days, with the rules checked after every turn."""

import pytest

from tests.support.day import Day
from tests.support.random_days import RandomDay
from tests.support.random_plants import RandomPlantDay
from tests.support.random_workforces import RandomWorkforceDay
from tests.support.rules import check_rules


@pytest.mark.parametrize(
    ("kind", "seed"),
    # Seeds 6 and 20 have a call-out that uses up promised time off, and a trainee on a site that does not train.
    [
        *((RandomDay, seed) for seed in range(7)),
        *((RandomWorkforceDay, seed) for seed in (0, 1, 2, 3, 6, 20)),
        *((RandomPlantDay, seed) for seed in range(4)),
    ],
)
def test_no_task_is_lost_or_doubled_every_plan_is_feasible_and_the_orders_match_it(kind, seed):
    story = kind(seed)
    day = Day("07:00", iterations=200, watch=check_rules, **story.site())

    for _ in range(40):
        story.next_step(day)
    day.at(day.now + 1)

    assert day.state.open.keys() | day.state.closed.keys() >= story.reported
    assert story.finished <= day.state.closed.keys()
    assert {outcome.status for outcome in day.outcomes.values()} <= {"applied", "waiting", "refused"}
    assert len(day.outcomes) == story.events
    assert len({notice.id for notice in day.notices}) == len(day.notices)
