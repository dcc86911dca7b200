from datetime import date, time

import pytest

from tests.importing.exports import doubts_of, imported, workbook

EARLY, NIGHT = {"from": "06:00", "to": "14:00"}, {"from": "22:00", "to": "06:00"}
DAYS = "6-14,22-6,OFF,Sick"
DATED = {
    "dates": f"Name,2027-03-01,2027-03-02,2027-03-03,2027-03-04\nTech A,{DAYS}",
    "day first": f"Employee,01/03/2027,02/03/2027,03/03/2027,04/03/2027,Total\nTech A,{DAYS},16",
    "month first": f",3/1/27,3/2/27,3/3/27,3/4/27\nTech A,{DAYS}",
    "a year in the title": f"Roster 2027\nName,1-Mar,2-Mar,3-Mar,4-Mar\nTech A,{DAYS}",
    "weekdays for a year": f"Name,Mon 1 Mar,Tue 2 Mar,Wed 3 Mar,Thu 4 Mar\nTech A,{DAYS}",
    "weekdays above": f"Name,Mon,Tue,Wed,Thu\n,1.3.2027,2.3.2027,3.3.2027,4.3.2027\nTech A,{DAYS}",
    "weekdays below": f"Name,1.3.2027,2.3.2027,3.3.2027,4.3.2027\n,Mon,Tue,Wed,Thu\nTech A,{DAYS}",
    "a week's date": f"Week commencing 1 March 2027\nName,Mon,Tue,Wed,Thu\nTech A,{DAYS}",
    "a column of weeks": f"Week starting,Name,Mon,Tue,Wed,Thu\n2027-03-01,Tech A,{DAYS}",
    "stacked": "Name,2027-03-01,2027-03-02\nTech A,6-14,22-6\n\nName,2027-03-03,2027-03-04\nTech A,OFF,Sick",
    "a longer block": "Name,2027-02-27,2027-02-28\nName,2027-03-01,2027-03-02,2027-03-03,2027-03-04\nTech A," + DAYS,
    "a row for each date": "Date,Name,Start,End\n2027-03-01,Tech A,06:00,14:00\n2027-03-02,Tech A,22:00,06:00\n"
    "2027-03-03,Tech A,,\n2027-03-04,Tech A,Sick,",
    "people across": "Date,Day,Tech A\n2027-03-01,Mon,6-14\n2027-03-02,Tue,22-6\n"
    "2027-03-03,Wed,OFF\n2027-03-04,Thu,Sick",
    "shifts across": "Date,06:00-14:00,22:00-06:00,Leave\n2027-03-01,Tech A,,\n2027-03-02,,Tech A,\n2027-03-03,,,\n"
    "2027-03-04,,,Tech A",
    "two columns a day": workbook(
        March=[
            ["Name", *(cell for day in range(1, 5) for cell in (date(2027, 3, day), ""))],
            ["", *["In", "Out"] * 4],
            ["Tech A", time(6), time(14), time(22), time(6), "", "", "Training"],
        ]
    ),
}


def technicians_of(content, site=None, **options):
    return imported(content, site, timezone="UTC", **options).values["technicians"]


@pytest.mark.parametrize("layout", DATED)
def test_dated_shifts_are_read_however_they_are_laid_out(layout):
    roster = {"2027-03-01": EARLY, "2027-03-02": NIGHT, "2027-03-03": None, "2027-03-04": None}
    leave = {"from": "2027-03-04 00:00", "to": "2027-03-05 00:00"}
    assert technicians_of(DATED[layout]) == [{"id": "Tech A", "roster": roster, "absences": [leave]}]
    assert not doubts_of(DATED[layout], timezone="UTC")


def test_numbered_days_take_their_month_from_the_title_or_ask_for_it():
    grid = "Name," + ",".join(map(str, range(1, 32))) + "\nTech A" + ",6-14" * 31
    assert list(technicians_of(f"April 2027\n{grid}")[0]["roster"])[::29] == ["2027-04-01", "2027-04-30"]
    assert doubts_of(grid)["start"].answer == "date"
    assert next(iter(technicians_of(grid, start="2027-05-01")[0]["roster"])) == "2027-05-01"


WEEK = "Mon,Tue,Wed,Thu,Fri,Sat,Sun"
FIRST, SECOND = "D,D,N,N,O,O,O", "O,D,D,N,N,O,O"


@pytest.mark.parametrize(
    "content",
    [
        f"Name,{WEEK}\nTech A,{FIRST}\nName,{WEEK}\nTech A,{SECOND}",
        f"Week 1,{WEEK}\nTech A,{FIRST}\nWeek 2,{WEEK}\nTech A,{SECOND}",
        f"Name,{WEEK}\nWeek A\nTech A,{FIRST}\nWeek B\nTech A,{SECOND}",
        f"Name,Week,{WEEK}\nTech A,1,{FIRST}\nTech A,2,{SECOND}",
        f",Week 1,,,,,,,Week 2\nName,{WEEK},{WEEK}\nTech A,{FIRST},{SECOND}",
        f"Name,M,T,W,T,F,S,S,M,T,W,T,F,S,S\nTech A,{FIRST},{SECOND}",
        "Name," + ",".join(f"Day {day}" for day in range(1, 15)) + f"\nTech A,{FIRST},{SECOND}",
    ],
)
def test_several_weeks_make_a_rota(content):
    days = [None if code == "O" else code for code in f"{FIRST},{SECOND}".split(",")]
    assert technicians_of(content, start="2027-01-04") == [
        {"id": "Tech A", "rota": {"start": "2027-01-04", "days": days}}
    ]


def test_the_pages_of_one_week_make_no_rota():
    team = technicians_of(f"Name,{WEEK}\nTech A,8-4\nName,{WEEK}\nTech B,,8-4")
    assert [each["shifts"][0]["days"] for each in team] == [["mon"], ["tue"]]


def test_a_code_is_asked_about_once_and_then_known_to_the_site():
    content = f"Name,{WEEK}\nTech A,D,Q,O,O,O,O,O"
    assert doubts_of(content)["values.shift"].guesses == {"D": "08:00-16:00", "Q": "off"}
    site = imported(content, timezone="UTC", values={"shift": {"d": "7-19", "Q": "6-14"}}).values
    assert site["shift_types"] == {"D": {"from": "07:00", "to": "19:00"}, "Q": EARLY}
    assert (imported(content, site).values, doubts_of(content, site=site)) == (site, {})


@pytest.mark.parametrize(
    "legend", ["E = 06:00-14:00, L = Leave", "E,06:00-14:00\nL,Annual leave", '"Key: E=6am-2pm; L=leave"']
)
def test_a_legend_explains_the_codes(legend):
    result = imported(f"Name,2027-03-01,2027-03-02,2027-03-03,2027-03-04\nTech A,E,L,E,E\n\n{legend}", timezone="UTC")
    (technician,) = result.values["technicians"]
    assert (result.values["shift_types"], len(technician["absences"]), result.report.doubts) == ({"E": EARLY}, 1, [])


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        *{"8-4": "08:00-16:00", "8:30 - 5": "08:30-17:00", "7-7": "07:00-19:00", "2-10": "14:00-22:00"}.items(),
        *{"12-8": "12:00-20:00", "9 to 5pm": "09:00-17:00", "10pm-6am": "22:00-06:00", "4-12": "04:00-12:00"}.items(),
        *{"0600-1800": "06:00-18:00", "18-6": "18:00-06:00", "8-12/1-5": "08:00-12:00 13:00-17:00"}.items(),
        ("Early (6-2)", "06:00-14:00"),
    ],
)
def test_hours_are_read_as_people_write_them(text, hours):
    shifts = technicians_of(f"Name,Mon,Tue\nTech A,{text},off")[0]["shifts"]
    assert " ".join("{from}-{to}".format_map(shift) for shift in shifts) == hours


def test_hours_that_may_be_a_day_or_a_night_are_a_doubt():
    assert doubts_of("Name,Mon,Tue\nTech A,10-6,8-4")["values.shift"].words == ["10-6"]


def test_leave_begins_when_the_night_shift_ends_and_a_newer_roster_can_take_it_back():
    site = imported("Name,2027-03-01,2027-03-02\nTech A,22-6,Leave", timezone="UTC").values
    assert site["technicians"][0]["absences"] == [{"from": "2027-03-02 06:00", "to": "2027-03-03 00:00"}]
    (newer,) = technicians_of("Name,2027-03-02,2027-03-03\nTech A,6-14,6-14", site)
    assert (newer["absences"], list(newer["roster"].values())) == ([], [NIGHT, EARLY, EARLY])


def test_somebody_who_is_off_every_day_loses_their_shifts():
    site = {"technicians": [{"id": "Tech A", "shifts": [EARLY]}]}
    assert technicians_of("Name,Mon,Tue\nTech A,OFF,", site) == [{"id": "Tech A", "roster": {}}]


@pytest.mark.parametrize(
    "content",
    [
        "Name,Skills\nTECH A,welding",
        'Technician,Skills\n"A, Tech",welding',
        "First name,Surname,Skills\nTech,A,welding",
    ],
)
def test_a_second_roster_with_no_ids_doubles_nobody(content):
    site = {"technicians": [{"id": "T1", "name": "Tech A"}]}
    assert technicians_of(content, site) == [{"id": "T1", "name": "Tech A", "skills": {"welding": {"level": 2}}}]


def test_ids_that_come_later_double_nobody_and_namesakes_stay_apart():
    site = {"technicians": [{"id": "Tech A"}]}
    team = technicians_of("Employee ID,Name\n1,Tech A\n2,Tech B\n3,Tech B", site)
    assert [each["id"] for each in team] == ["Tech A", "2", "3"]
    assert (
        "2 people called" in imported("Name,Skills\nTech A,a\nTech B,a", {"technicians": team}).report.skipped[0].reason
    )


def test_a_skill_matrix_may_have_its_people_across_the_top():
    team = technicians_of("Skill,Tech A,Tech B\nWelding,x,o\nPLC,,3", values={"level": {"o": "0"}})
    assert [each["skills"] for each in team] == [
        {"Welding": {"level": 2}},
        {"Welding": {"level": 0}, "PLC": {"level": 3}},
    ]


def test_people_called_nat_or_nan_exist():
    assert [each["id"] for each in technicians_of("Name,Skills\nNat,a\nNan,a\nNaN,a\nNAT,b")] == ["Nat", "Nan"]


def test_a_teams_name_and_a_head_count_are_nobody():
    content = "Name,Mon,Tue\nShift A,,\nTech A,8-4,8-4\nHeadcount,1,1\nCrew B,8-4,off\n"
    assert [each["id"] for each in technicians_of(content)] == ["Tech A", "Crew B"]


@pytest.mark.parametrize("layout", DATED)
def test_a_saved_mapping_reads_the_grid_as_before(layout):
    first = imported(DATED[layout])
    assert imported(DATED[layout], **first.report.mapping).values == first.values


def test_a_role_is_a_skill_only_for_somebody_who_has_none():
    team = technicians_of(
        "Name,Role\nTech A,Fitter\nTech B,Fitter", {"technicians": [{"id": "Tech A", "skills": "weld"}]}
    )
    assert [each["skills"] for each in team] == ["weld", {"Fitter": {"level": 2}}]
