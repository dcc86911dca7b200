"""A site learns at which hours of the week its breakdowns come."""

from random import Random
from statistics import fmean

import pytest

from tests.support.day import Day
from wrenchtime.domain.times import DAY, HOUR, WEEK
from wrenchtime.ledger.forecast import forecast, forecast_for_promises


def expected_after(reports, now):
    done = {"kind": "corrective", "duration": 30, "status": "done"}
    tasks = [done | {"id": f"B{number}", "reported": at} for number, at in enumerate(sorted(reports))]
    return forecast(Day(now, technicians=[{"id": "T1"}], tasks=tasks).state, now)


def test_breakdowns_that_come_on_weekday_mornings_are_expected_then():
    luck, days = Random(0), [day for day in range(28) if day % 7 < 5]
    reports = [day * DAY + luck.uniform(6, 12) * HOUR for day in days for _ in range(4)]

    expected = expected_after(reports, 4 * WEEK + 6 * HOUR)

    from_monday_at_six = expected[0].by_hour
    morning, night, saturday = (fmean(from_monday_at_six[hour : hour + 6]) for hour in (0, 18, 5 * 24))
    assert (morning > 4, night < 0.3, saturday < morning / 3) == (True, True, True)
    assert sum(each.rate for each in expected) * WEEK == pytest.approx(20, rel=0.1)


def test_chance_alone_makes_no_pattern():
    luck = Random(0)

    assert expected_after([luck.uniform(0, 4 * WEEK) for _ in range(80)], 4 * WEEK)[0].by_hour == ()


def test_a_young_site_allows_for_breakdowns_in_its_promises_and_not_in_its_plans():
    day = Day("08:00", technicians=[{"id": "T1"}], tasks=[{"id": f"W{n}", "duration": 60} for n in range(20)])

    share = sum(each.rate * each.breakdown.duration.mean for each in forecast_for_promises(day.state, day.now))

    assert (share, forecast(day.state, day.now)) == (pytest.approx(0.4), ())
    assert forecast_for_promises(day.state, day.now + 2 * DAY) == ()
