"""Rotas, call-outs, access, holds, whole days and intervals, as plain functions of a site."""

from datetime import UTC, date, datetime, timedelta
from random import Random

import pytest

from benchmarks.generated_plant import real_plant
from wrenchtime.domain import InputError, read_site
from wrenchtime.domain.holds import holds_of
from wrenchtime.domain.intervals import Months, parse_interval
from wrenchtime.domain.site import Site
from wrenchtime.domain.times import DAY

NOW = datetime(2027, 3, 1, tzinfo=UTC)
TYPES = {"D": {"from": "06:00", "to": "18:00"}, "N": {"from": "18:00", "to": "06:00"}}
DAYS = {"from": "06:00", "to": "14:00"}
SATURDAY = [{"days": ["sat"], "from": "06:00", "to": "14:00"}]
JOB = {"id": "A", "duration": 60}


def site_of(**document):
    return read_site({"timezone": "Europe/Paris", "origin": "2027-03-01 00:00"} | document, now=NOW)


def spoken(site, spans):
    return [f"{site.clock.spoken(start)} to {site.clock.spoken(end)[-5:]}".replace(" Mar", "") for start, end in spans]


def hours(days=3, *, holidays=(), **technician):
    site = site_of(shift_types=TYPES, holidays=list(holidays), technicians=[{"id": "T"} | technician])
    return spoken(site, site.working_time(site.technicians[0], (0, days * DAY)))


def test_a_rota_runs_through_holidays_and_gives_way_to_the_roster():
    rota = {"start": "2027-03-04", "days": ["D", "N", None]}

    found = hours(5, holidays=["2027-03-01"], rota=rota, roster={"2027-03-04": None, "2027-03-05": DAYS})

    assert found == ["Mon 1 06:00 to 18:00", "Tue 2 18:00 to 06:00", "Fri 5 06:00 to 14:00"]


def test_a_roster_alone_means_that_the_other_dates_are_off():
    assert (hours(roster={"2027-03-02": "D"}), hours(roster={})) == (["Tue 2 06:00 to 18:00"], [])


@pytest.mark.parametrize("roster", [None, {"2027-04-01": None}])
@pytest.mark.parametrize(("on_holidays", "shifts"), [(False, 2), (True, 3)])
def test_a_holiday_closes_a_weekly_shift_unless_it_says_otherwise(on_holidays, shifts, roster):
    assert len(hours(holidays=["2027-03-02"], shifts=[DAYS | {"on_holidays": on_holidays}], roster=roster)) == shifts


@pytest.mark.parametrize("seed", range(10))
def test_a_roster_that_spells_out_weekly_shifts_gives_the_same_hours_across_a_clock_change(seed):
    random = Random(seed)
    start = random.randrange(24)
    pause = {"from": f"{(start + 2) % 24}:00", "to": f"{(start + 2) % 24}:30"}
    shift = {"from": f"{start}:00", "to": f"{(start + random.randint(4, 12)) % 24}:00", "breaks": [pause]}
    roster = {str(date(2027, 2, 28) + timedelta(days=count)): shift for count in range(41)}

    assert (
        hours(40, roster=roster)
        == hours(40, shifts=[shift])
        == hours(40, rota={"start": "2020-01-01", "days": [shift]})
    )


def test_a_contractor_has_no_shift_and_is_on_call_in_weekly_and_dated_windows_unless_absent():
    windows = [
        {"days": ["mon", "tue"], "from": "08:00", "to": "16:00"},
        {"from": "2027-03-03 20:00", "to": "2027-03-03"},
    ]
    absences = [{"from": "2027-03-02", "to": "2027-03-02"}]
    site = site_of(technicians=[{"id": "T", "shifts": None, "on_call": {"windows": windows}, "absences": absences}])

    assert site.working_time(site.technicians[0], (0, 7 * DAY)) == []
    assert spoken(site, site.on_call_time(site.technicians[0], (0, 7 * DAY))) == [
        "Mon 1 08:00 to 16:00",
        "Wed 3 20:00 to 00:00",
    ]


def test_null_shifts_alone_still_mean_always_at_work():
    assert site_of(technicians=[{"id": "T", "shifts": None}]).technicians[0].always_at_work


def test_a_date_alone_is_the_whole_day_even_a_short_one():
    site = site_of(
        tasks=[JOB | {"release": "2027-03-28", "due": "2027-03-28"}, JOB | {"id": "B", "due": "2027-03-02 00:00"}]
    )

    assert (site.tasks[0].due.mean - site.tasks[0].release.mean, site.tasks[1].due.mean) == (23 * 60, DAY)


def test_working_time_skips_nights_weekends_and_holidays():
    office = [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "08:00", "to": "16:00"}]
    task = JOB | {"reported": "2027-03-05 15:00", "due": {"working": "8h"}}
    site = site_of(office_hours=office, holidays=["2027-03-08"], tasks=[task])

    assert site.clock.spoken(site.due_of(site.tasks[0]).mean) == "Tue 9 Mar 15:00"


def test_a_child_inherits_its_place_access_wait_and_stops():
    line = {"id": "line", "location": "hall", "access": SATURDAY, "wait": 20, "stops": [{"from": 600, "to": 660}]}
    assets = [line, {"id": "drive", "parent": "LINE"}, {"id": "motor", "parent": "drive"}]
    site = site_of(
        assets=assets, tasks=[JOB | {"asset": "motor"}, JOB | {"id": "B", "asset": "motor", "needs_access": False}]
    )

    access = site.access_of(site.tasks[0])

    assert spoken(site, access.time(site.clock, (0, 7 * DAY))) == ["Mon 1 10:00 to 11:00", "Sat 6 06:00 to 14:00"]
    assert (site.location_of(site.tasks[0]), access.wait.mean, site.access_of(site.tasks[1])) == ("hall", 20, None)


@pytest.mark.parametrize(
    ("repair", "opens"),
    [
        ({}, "Mon 1 00:00 to 02:00"),
        ({"hold": "parts"}, "Mon 1 00:00 to 00:00"),
        ({"urgency": "planned"}, "Sat 6 06:00 to 14:00"),
        ({"stops_asset": False}, "Sat 6 06:00 to 14:00"),
    ],
)
def test_other_work_has_access_for_as_long_as_a_breakdown_is_sure_to_last(repair, opens):
    assets = [{"id": "oven", "access": SATURDAY, "open_when_down": True}, {"id": "fan", "parent": "oven"}]
    breakdown = {"id": "X", "asset": "oven", "kind": "corrective", "duration": [120, 300]} | repair
    site = site_of(assets=assets, tasks=[JOB | {"asset": "fan"}, breakdown])

    assert spoken(site, site.access_time(site.tasks[0], (0, 7 * DAY)))[0] == opens


def test_a_breakdown_is_sure_to_last_until_somebody_has_come_and_mended_it():
    assets = [{"id": "oven", "access": SATURDAY, "open_when_down": True}]
    breakdown = {"id": "X", "asset": "oven", "kind": "corrective", "duration": 120}
    site = site_of(
        technicians=[{"id": "T", "shifts": [DAYS]}], assets=assets, tasks=[JOB | {"asset": "oven"}, breakdown]
    )

    assert spoken(site, site.access_time(site.tasks[0], (0, DAY))) == ["Mon 1 00:00 to 08:00"]


def test_held_work_takes_no_stock_and_a_hold_with_an_end_is_a_release():
    seal = {"parts": {"seal": 1}}
    tasks = [
        JOB | {"id": "permit", "hold": "permit"},
        JOB | seal | {"id": "behind", "after": "permit", "due": 1},
        JOB | {"id": "two", "parts": {"seal": 1, "shaft": 1}, "due": 2},
        JOB | seal | {"id": "until", "hold": "access", "hold_until": "2027-03-01", "due": 3},
        JOB | seal | {"id": "last", "due": 4},
    ]

    holds = holds_of(site_of(parts=[{"id": "seal", "stock": 1}, {"id": "shaft"}], tasks=tasks))

    assert holds.releases == {"until": DAY}
    assert holds.reasons == {
        "permit": "held: permit",
        "behind": "comes after permit, which is held",
        "two": "held for parts: no stock or delivery covers shaft",
        "last": "held for parts: no stock or delivery covers seal",
    }


@pytest.mark.parametrize("seed", range(20))
def test_no_part_is_promised_before_it_is_there(seed):
    site = read_site(real_plant(6, 120, seed=seed), now=NOW)
    holds = holds_of(site)
    going = [task for task in site.tasks if task.id not in holds.reasons]

    assert all(name not in holds.reasons for task in going for name in task.predecessors)
    for part in site.parts:
        takers = sorted(holds.releases.get(task.id, 0) for task in going if part.id in task.parts)
        for count, at in enumerate(takers, 1):
            assert count <= part.stock + sum(each.quantity for each in part.deliveries if each.at <= at)


@pytest.mark.parametrize(
    ("text", "interval"),
    [
        *[(text, Months(1)) for text in ("1mo", "1M", "P1M", "monthly", " 1 Month ")],
        *[(text, Months(18)) for text in ("1.5y", "P1Y6M", "18 months")],
        *[("2y", Months(24)), ("1m", 1), ("PT1M", 1), ("1H30M", 90), ("Weekly", 7 * DAY), (90, 90)],
    ],
)
def test_intervals(text, interval):
    assert parse_interval(text) == interval


def test_a_site_with_every_rule_survives_storage_and_export():
    site = read_site(real_plant(24, 300), now=NOW)

    stored = Site.model_validate_json(site.model_dump_json(exclude_unset=True))
    exported = read_site(site.model_dump(mode="json", exclude_unset=True, context=site.clock), now=NOW)

    assert (
        stored.model_dump(exclude_unset=True)
        == exported.model_dump(exclude_unset=True)
        == site.model_dump(exclude_unset=True)
    )


def person(**fields):
    return {"shift_types": TYPES, "technicians": [{"id": "T"} | fields]}


def routine(**fields):
    return {"routines": [{"id": "R", "task": {"duration": 5}} | fields]}


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (
            person(rota={"start": "2027-03-01", "days": ["d"]}),
            '(T): rota names the unknown shift type "d"; did you mean "D"?',
        ),
        (person(rota={"start": "2027-03-01", "days": []}), "(T): rota.days must not be empty"),
        (person(rota={"start": "2027-03-01", "days": ["D"]}, shifts=[DAYS]), '(T) has both "shifts" and a "rota"'),
        (person(roster={"2027-02-30": "D"}), '(T): roster.2027-02-30 "2027-02-30" is not a date'),
        (person(roster={"2027-03-01": {"from": "06:00"}}), "(T): roster.2027-03-01.to is required"),
        (person(on_call={"for": "all"}), "(T): on_call.for must be 'emergency' or 'any'"),
        (
            person(on_call={"windows": [{"from": "25:00", "to": "06:00"}]}),
            'windows[0]: from "25:00" is not a time of day',
        ),
        ({"assets": [{"id": "a", "parent": "b"}, {"id": "b", "parent": "a"}]}, "parent forms a cycle: a is part of b"),
        ({"assets": [{"id": "a", "parent": "b"}]}, '(a): parent names the unknown asset "b"'),
        ({"assets": [{"id": "a", "stops": [{"from": 60, "to": 30}]}]}, 'stops[0] must have its "to" after its "from"'),
        ({"tasks": [JOB | {"parts": {"seal": 1}}]}, '(A): parts names the unknown part "seal"'),
        (
            {"tasks": [JOB | {"due": {"working": "8h"}}]},
            '(A): due counts working time, but the site has no "office_hours"',
        ),
        ({"tasks": [JOB | {"due": {"working": "soon"}}]}, '"soon" is not a duration'),
        ({"tasks": [JOB | {"hold": ""}]}, "(A): hold must not be empty"),
        (routine(), '(R) must give "every", "rule" or "meter"'),
        (routine(every="1d", rule="FREQ=DAILY"), '(R) has both "every" and "rule"'),
        (routine(every="1.5mo"), '(R): every "1.5mo" must be whole months'),
        (routine(rule="every Monday"), '(R): rule "every Monday" is not a recurrence rule'),
        (routine(rule="FREQ=DAILY;INTERVAL=0"), "must have an INTERVAL and a COUNT of at least 1"),
        (routine(rule="FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30"), "never falls on any date"),
        (routine(every="1d", covers=["R"]), "(R): covers forms a cycle: R covers R"),
        (routine(rule="FREQ=DAILY;UNTIL=20270101", first="2027-03-01"), "(R): rule has an UNTIL before"),
        (routine(meter={"id": "hours", "every": 0}), "(R): meter.every must be more than 0"),
    ],
)
def test_contradictions_are_refused_with_their_place_and_cause(document, message):
    with pytest.raises(InputError) as refused:
        site_of(**document)

    assert message in str(refused.value)
