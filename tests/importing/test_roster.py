from datetime import time

import pytest

from tests.importing.exports import doubts_of, imported, workbook
from wrenchtime.importing import template

WEEK = ["mon", "tue", "wed", "thu", "fri"]
T1 = {
    "id": "T1",
    "skills": {"mechanical": {"level": 3}, "electrical": {"level": 2}},
    "shifts": [{"days": WEEK, "from": "06:00", "to": "14:00"}],
}
LAYOUTS = {
    "lists": "Technician,Skills,Days,From,To\nT1,mechanical:3; electrical,Mon-Fri,06:00,14:00\n",
    "words": 'Name,Trades,Work days,Shift\nT1,"mechanical (3), electrical",Monday to Friday,6am - 2pm\n',
    "skill rows": "Employee ID;Skill;Level;Days;Shift\nT1;mechanical;3;weekdays;6-14\nt1;electrical;;Mo-Fr;6-14\n",
    "a matrix": "Technician,mechanical,electrical,Mon,Tue,Wed,Thu,Fri,Sat\nT1,3,x" + ",06:00-14:00" * 5 + ",off\n",
    "a workbook": workbook(
        Team=[
            ["Technician", "Skills", "Days", "Start", "End"],
            ["T1", "mechanical:3, electrical", "M-F", time(6), time(14)],
        ]
    ),
}


def technicians_of(content, site=None, **options):
    return imported(content, site, **options).values["technicians"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_roster_is_read_however_it_is_laid_out(layout):
    assert technicians_of(LAYOUTS[layout]) == [T1]


def test_the_templates_make_a_site_with_no_doubt_or_warning():
    roster = imported(template("roster"), timezone="Europe/Paris")
    orders = imported(template("orders"), roster.values)
    for report in (roster.report, orders.report):
        assert (report.doubts, report.warnings, report.skipped, report.unused_columns) == ([], [], [], [])
    assert [len(technician["shifts"]) for technician in orders.values["technicians"]] == [1, 2, 1]
    assert len(orders.values["tasks"]) == 4


def test_a_night_shift_keeps_its_break_and_its_days_wrap():
    shifts = technicians_of("Technician,Days,Shift,Break\nT1,Sat-Mon,22:00-06:00,02:00-02:30\n")[0]["shifts"]
    pause = {"from": "02:00", "to": "02:30"}
    assert shifts == [{"days": ["mon", "sat", "sun"], "from": "22:00", "to": "06:00", "breaks": [pause]}]


def test_an_absence_includes_its_last_day():
    absences = technicians_of("Technician,Absent from,Absent to\nT1,03.08.2026,14.08.2026\n")[0]["absences"]
    assert absences == [{"from": "2026-08-03 00:00", "to": "2026-08-15 00:00"}]


def test_a_named_shift_needs_its_hours():
    content = "Technician,Days,Shift\nT1,Mon-Fri,Early\n"
    assert technicians_of(content) == []
    assert doubts_of(content)["values.shift"].flag.startswith('--value "shift:Early=06:00-14:00"')
    assert technicians_of(content, values={"shift": {"early": "6-14"}})[0]["shifts"] == T1["shifts"]


def test_a_row_with_a_fault_is_listed_and_makes_nobody_work_day_and_night():
    content = (
        "Technician,Skills,Days,From,To,Breaks\nT1,a,Mon,6,14,\nT2,a,Funday,6,14,\nT3,a,Mon,6,,\n"
        "T4,a:7,Mon,6,14,\nT5,a,Mon,6,14,15-16\n"
    )
    result = imported(content)
    assert [technician["id"] for technician in result.values["technicians"]] == ["T1"]
    causes = ["not a list of days", "only one of", "not a level", "not inside a shift"]
    assert [row.line for row, cause in zip(result.report.skipped, causes, strict=True) if cause in row.reason] == [
        3,
        4,
        5,
        6,
    ]


def test_shifts_with_no_time_zone_are_a_doubt():
    assert "timezone" in doubts_of(LAYOUTS["lists"])
    assert not doubts_of(LAYOUTS["lists"], site={"timezone": "Europe/Paris"})


def test_a_newer_roster_keeps_paces_and_the_people_that_it_omits():
    site = {"technicians": [{"id": "T1", "skills": {"mechanical": {"pace": 1.2}, "welding": 2}}, {"id": "T2"}]}
    skills = {"mechanical": {"pace": 1.2, "level": 3}, "electrical": {"level": 2}}
    assert technicians_of(LAYOUTS["lists"], site) == [T1 | {"skills": skills}, {"id": "T2"}]
