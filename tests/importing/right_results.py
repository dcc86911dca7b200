"""For each file in `cases`, what must be true of the site that it makes, and the doubts that it must raise."""

from datetime import date, datetime
from pathlib import Path

from wrenchtime.domain.intervals import Months
from wrenchtime.domain.series import Series

CASES = Path(__file__).with_name("cases")


def files_of(case):
    return sorted(CASES.glob(f"{case}-?.csv")) or [CASES / f"{case}.csv"]


def states(site):
    return {task.id: "held" if task.hold else task.status for task in site.tasks}


def wall(site, minute):
    return f"{site.clock.instant(minute):%m-%d %H:%M}"


def at_work(site, technician, first, days):
    start = site.clock.minutes(datetime.fromisoformat(first).replace(tzinfo=site.clock.zone))
    spans = site.working_time(site.technician_by_id[technician], (start, start + days * 1440))
    return [f"{wall(site, begin)} to {wall(site, end)[6:]}" for begin, end in spans]


def dates_of(site, routine, count):
    series = Series.of(routine, site.clock)
    dates = series.dates_from(series.first())
    return [site.clock.instant(next(dates)).date() for _ in range(count)]


def statuses(site):
    found = [state for _, state in sorted(states(site).items())]
    assert found == ["open", "held", "held", "cancelled", "done", "open", "open", "held"]
    assert [task.id for task in site.tasks if task.emergency] == ["1007"]
    assert next(task for task in site.tasks if task.id == "1001").corrective
    return {"values.status"}


def reopened(site):
    assert states(site) == {"2001": "open"}


def user_status(site):
    assert states(site) == {"4001": "open", "4002": "held", "4003": "cancelled"}
    return {"unit"}


def rival_columns(site):
    reported = sorted(wall(site, task.reported) for task in site.tasks)
    assert reported == ["02-01 08:00", "02-03 09:00", "02-04 07:00", "02-05 11:00"]
    assert [(task.id, task.actual) for task in site.tasks if task.status == "done"] == [("1", 90)]


def sap_operations(site):
    first, second, third = site.tasks
    assert {task.work_order for task in site.tasks} == {"5001"}
    assert (first.after, second.after, third.after) == ((), (first.id,), (second.id,))
    assert (second.crew, second.duration.mean) == (2, 180)


def maximo_tasks(site):
    found = [(task.id, task.work_order, task.after, task.crew, task.duration.mean) for task in site.tasks]
    assert found == [("6002", "6001", ("6003",), 2, 180), ("6003", "6001", (), 1, 60)]


def locations(site):
    assert {asset.id: asset.location for asset in site.assets} == {"H-1": "Bay 2", "PR-4": "Bay 5"}
    assert list(map(site.location_of, site.tasks)) == ["Bay 2", "Bay 5"]


def open_and_done(first, *minutes):
    def check(site):
        assert states(site) == {str(first): "open", str(first + 1): "done"}
        assert tuple(task.duration.mean for task in site.tasks) == minutes

    return check


def second_header(site):
    assert [(task.id, task.duration.mean) for task in site.tasks] == [("8001", 60)]


def total_row(site):
    assert states(site) == {"8101": "open", "8102": "open"}


def assets(site):
    assert ({asset.id: asset.parent for asset in site.assets}, site.tasks) == ({"L1": None, "M1": "L1"}, ())


def pm_list(site):
    assert [routine.every for routine in site.routines] == [Months(1), Months(6)]
    assert [dates_of(site, routine, 1) for routine in site.routines] == [[date(2027, 4, 5)], [date(2027, 6, 1)]]


def pm_calendar(site):
    months = {each.task.asset: {day.month for day in dates_of(site, each, 8)} for each in site.routines}
    assert months == {"Boiler": {1, 4, 7, 10}, "Chiller": {5, 11}}


def roster_grid(site):
    early, night = "06:00 to 14:00", "22:00 to 06:00"
    shifts = [f"03-01 {early}", f"03-02 {early}", f"03-05 {night}", f"03-06 {night}", "03-08 14:00 to 22:00"]
    assert at_work(site, "Tech A", "2027-02-20", 30) == shifts
    assert at_work(site, "Tech B", "2027-02-20", 30) == [f"03-04 {early}", f"03-05 {early}", f"03-08 {early}"]
    (leave,) = site.technician_by_id["Tech B"].absences
    assert (wall(site, leave.start), wall(site, leave.end), site.tasks) == ("03-02 00:00", "03-04 00:00", ())


def roster_weeks(site):
    rotas = {each.id: "".join(day or "-" for day in each.rota.days) for each in site.technicians}
    assert rotas == {"Tech A": "DDNN----DDNN--", "Tech B": "--DDNN----DDNN"}
    return {"values.shift", "start"}


def roster_short(site):
    assert at_work(site, "Tech A", "2027-03-01", 7) == [f"03-0{day} 08:00 to 16:00" for day in range(1, 6)]
    assert list(site.technicians[0].skills) == ["Mechanical", "Welding"]
    assert at_work(site, "Tech B", "2027-03-01", 7) == []


def skill_matrix(site):
    skilled = {each.id: [skill for skill in each.skills if each.has(skill, 2)] for each in site.technicians}
    assert skilled == {"Tech A": ["Welding"], "Tech B": ["Hydraulics", "PLC"]}
    return {"values.level"}


RIGHT_RESULTS = {
    "dutch": open_and_done(7001, 90, 30),
    "spanish": open_and_done(7101, 120, 60),
    "portuguese": open_and_done(7201, 180, 60),
} | {
    check.__name__.replace("_", "-"): check
    for check in (
        *(statuses, reopened, user_status, rival_columns, sap_operations, maximo_tasks, locations, second_header),
        *(total_row, assets, pm_list, pm_calendar, roster_grid, roster_weeks, roster_short, skill_matrix),
    )
}


def check(case, site, doubts):
    assert set(doubts) - {"timezone"} == (RIGHT_RESULTS[case](site) or set())
