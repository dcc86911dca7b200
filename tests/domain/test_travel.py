import pytest

from tests.support.generated_sites import site_of

LEGS = [("shop", "yard", 10), ("yard", "quay", 20), ("quay", "yard", 25), ("shop", "tower", 90), ("quay", "tower", 5)]
ROUTES = site_of(travel=[{"from": start, "to": end, "minutes": minutes} for start, end, minutes in LEGS]).routes


def test_a_leg_counts_both_ways_unless_both_are_given():
    assert (ROUTES.minutes("shop", "yard"), ROUTES.minutes("yard", "shop")) == (10, 10)
    assert (ROUTES.minutes("yard", "quay"), ROUTES.minutes("quay", "yard")) == (20, 25)


def test_the_quickest_chain_stands_in_for_a_missing_leg():
    assert (ROUTES.minutes("yard", "tower"), ROUTES.minutes("tower", "yard")) == (20 + 5, 5 + 25)


def test_a_leg_that_is_given_counts_though_a_chain_is_quicker():
    assert ROUTES.minutes("shop", "tower") == 90


@pytest.mark.parametrize(("start", "end"), [("shop", "shop"), ("shop", "island"), ("island", "shop"), (None, "shop")])
def test_it_takes_no_time_to_stay_or_where_no_way_is_known(start, end):
    assert ROUTES.minutes(start, end) == 0
