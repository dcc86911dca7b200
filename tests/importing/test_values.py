import io
import zipfile

import pytest
import xlsxwriter

from tests.importing.exports import column, doubts_of, field_of, imported, warned_lines, workbook

HALF_PAST_TWO = [
    "2026-03-24T14:30:00.000",
    "24/03/2026 14:30",
    "3/24/26 2:30 PM",
    "3/24/2026, 2:30:00 p.m.",
    "24.03.2026 14.30",
    "24/03/26 14h30",
    "2026/3/24 14:30",
    "24 Mar 2026 14:30",
    "Tuesday, March 24th, 2026 at 2:30pm",
    "24. März 2026 14:30",
    "24-MAR-26 02.30.00.000000 PM",
    "20260324143000",
    "46105.604166667",
    "46105,604166667",
]


@pytest.mark.parametrize("text", HALF_PAST_TWO)
def test_a_time_is_read_however_it_is_written(text):
    assert field_of("due", column("Due", text)) == ["2026-03-24 14:30"]
    assert not doubts_of(column("Due", text))


@pytest.mark.parametrize(
    "text", ["2026-03-24", "24.03.26", "24.03.2026", "24-Mar-26", "Mar 24, 2026", "20260324", "46105"]
)
def test_work_due_on_a_day_has_the_whole_day(text):
    content = column("Earliest start\tDue", f"{text}\t{text}")
    assert (field_of("release", content), field_of("due", content)) == (["2026-03-24 00:00"], ["2026-03-24 23:59"])


@pytest.mark.parametrize(
    ("text", "instant"),
    [
        ("2026-03-24T14:30:00Z", "2026-03-24T14:30:00+00:00"),
        ("03/24/2026 02:30:00 PM -0500", "2026-03-24T14:30:00-05:00"),
        ("Tue Mar 24 14:30:00 CET 2026", "2026-03-24T14:30:00+01:00"),
        ("1774362600000", "2026-03-24T14:30:00+00:00"),
    ],
)
def test_a_time_keeps_its_zone(text, instant):
    assert field_of("due", column("Due", text)) == [instant]


def test_a_stand_in_for_no_date_does_not_finish_an_order():
    content = column("Actual finish", "00.00.0000", "1900-01-01 00:00:00", "9999-12-31", "N/A", "2026-03-02")
    assert field_of("status", content) == [None, None, None, None, "done"]


def test_one_date_settles_the_order_of_day_and_month_for_all_columns():
    content = column("Reported\tDue", "03/04/2026\t03/13/2026")
    assert field_of("reported", content) == ["2026-03-04 00:00"]
    assert not doubts_of(content)


def test_day_and_month_are_never_guessed_silently():
    content = column("Reported", "03/04/2026")
    assert doubts_of(content)["dates"].flag == "--dates day-first|month-first"
    assert field_of("reported", content, dates="month-first") == ["2026-03-04 00:00"]
    assert field_of("reported", content, dates="day-first") == ["2026-04-03 00:00"]
    assert "both ways" in doubts_of(column("Reported", "13/04/2026", "04/13/2026"))["dates"].question


def test_an_unreadable_cell_costs_the_field_and_not_the_row():
    result = imported(column("Due\tHours", "31/02/2026\t1", "2026-03-02\t-1", "soon\t#VALUE!"))
    assert len(result.values["tasks"]) == 3
    assert warned_lines(result.report, 'not a date: "31/02/2026", "soon"') == [2, 4]
    assert warned_lines(result.report, "not a duration") == [3, 4]


@pytest.mark.parametrize("text", ["1.5", "1,5", "1:30", "01:30:00", "1h30", "1h 30m", "90 min", "1,5 Std.", "PT1H30M"])
def test_an_hour_and_a_half_is_read_however_it_is_written(text):
    assert field_of("duration", column("Hours", text)) == [90]


def test_a_range_is_an_estimate():
    assert field_of("duration", column("Hours", "1-2", "30 to 45 min")) == [[60, 120], [30, 45]]


def test_a_unit_is_never_guessed_silently():
    assert doubts_of(column("Duration", 2))["unit"].flag.startswith("--unit hours|minutes")
    assert field_of("duration", column("Duration", 2), unit="days") == [2880]
    assert field_of("duration", column("Duration", 45, 90)) == [45, 90]
    assert not doubts_of(column("Duration", "1:30", "2h", 0))


def test_a_unit_in_the_file_outranks_the_option():
    assert field_of("duration", column("Duration (min)", 5), unit="hours") == [5]
    assert field_of("duration", "WO,Title,Duration\n,,min\nW1,Belt,5\n", unit="hours") == [5]


def test_a_mark_before_three_digits_is_a_doubt_unless_the_file_settles_it():
    assert "decimal" in doubts_of(column("Minutes", "1,250"))
    assert field_of("duration", column("Minutes", "1,250"), decimal="comma") == [1.25]
    assert field_of("duration", column("Minutes", "1.250", "7,5")) == [1250, 7.5]
    assert not doubts_of(column("Minutes", "1.250", "7,5"))
    assert field_of("duration", workbook(Orders=[["Title", "Minutes"], ["Belt", 1.125]]), decimal="comma") == [1.125]


def test_a_missing_duration_gets_the_stated_default():
    content = column("Hours", 1, "NULL", 0)
    assert field_of("duration", content, default_duration="45m") == [60, 45, 45]
    assert warned_lines(imported(content).report, "default of 30 min to 4 h") == [3, 4]


def test_a_crew_shares_labour_hours_but_not_a_duration():
    assert field_of("duration", column("Labor hours\tCrew size", "6\t3")) == [120]
    assert field_of("duration", column("Duration (h)\tCrew size", "6\t3")) == [360]


def test_statuses_tell_history_from_open_work():
    content = column("Status", "CLOSE", "REL TECO", "Cancelled", "Not completed", "Incomplete", "REL PCNF", "On hold")
    assert field_of("status", content) == ["done", "done", "cancelled", None, None, None, None]
    assert not doubts_of(content)


def test_an_unknown_status_is_a_doubt_that_an_option_settles():
    content = column("Status", "FERTIG", "")
    assert doubts_of(content)["values.status"].words == ["FERTIG"]
    assert field_of("status", content, values={"status": {"fertig": "done", "": "cancelled"}}) == ["done", "cancelled"]


def test_history_has_what_a_replay_needs():
    content = column(
        "Actual start\tActual finish\tActual hours",
        "2026-03-02 08:00\t2026-03-02 09:15\t",
        "\t2026-03-02 12:00\t2",
        "2026-03-02 08:00\t2026-03-09 08:00\t",
        "2026-03-02 08:00\t\t1",
    )
    assert field_of("actual", content) == [75, 120, None, None]
    assert field_of("reported", content) == ["2026-03-02 08:00", "2026-03-02 10:00", "2026-03-02 08:00", None]


def test_the_urgent_end_of_a_scale_is_never_guessed_silently():
    content = column("Priority", 1, 3)
    assert doubts_of(content)["urgent"].flag == "--urgent low|high"
    assert field_of("weight", content) == [None, None]
    assert field_of("weight", content, urgent="low") == [4, 1]
    assert field_of("weight", content, urgent="high") == [0.5, 2]


def test_words_settle_a_priority():
    assert field_of("weight", column("Priority", "Very high", "HIGH.", "normal", "Not urgent")) == [4, 2, 1, 0.5]
    labelled = column("Priority", "1-Very high", "2", "4-Low")
    assert field_of("weight", labelled) == [4, 2, 0.5]
    assert not doubts_of(labelled)


def test_where_breakdowns_lie_on_a_scale_is_a_hint_and_still_a_doubt():
    content = column("Priority\tWork type", *["9\tCM", "1\tPM"] * 5)
    repair, routine = field_of("weight", content)[:2]
    assert repair > routine
    assert "high end" in doubts_of(content)["urgent"].assumed


@pytest.mark.parametrize(
    ("text", "zone", "offset"),
    [
        ("2026-07-01 12:00 CET", None, "+02:00"),
        ("2026-01-01 12:00 CEST", None, "+01:00"),
        ("7/1/2026 12:00 PM CST", None, "-05:00"),
        ("2026-07-01 12:00 CST", "Asia/Shanghai", "+08:00"),
        ("2026-07-01 12:00 MST", "America/Phoenix", "-07:00"),
        ("2026-07-01 12:00 GMT", "Europe/London", "+00:00"),
        ("2026-10-25 02:30 CET", None, "+01:00"),
    ],
)
def test_a_zones_abbreviation_stands_for_its_wall_clock(text, zone, offset):
    assert field_of("due", column("Due", text), timezone=zone)[0].endswith(offset)


def test_a_long_order_number_keeps_its_digits():
    numbers = [4000123456789012, 9999123456789013]
    stream = io.BytesIO()
    with zipfile.ZipFile(
        io.BytesIO(workbook((1, 1), Orders=[["Order", "Title"], [111, "Seal"], [222, "Belt"]]))
    ) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    with zipfile.ZipFile(stream, "w") as book:
        for name, part in parts.items():
            book.writestr(name, part.replace(b">111<", b">%d<" % numbers[0]).replace(b">222<", b">%d<" % numbers[1]))
    assert field_of("id", stream.getvalue()) == list(map(str, numbers))


@pytest.mark.parametrize("code", ["[h]:mm", "hh:mm"])
@pytest.mark.parametrize("from_1904", [False, True])
def test_a_cell_of_a_day_or_more_keeps_its_hours(code, from_1904):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "date_1904": from_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["Title", "Seal", "Belt", "Fan"])
        sheet.write_column(0, 1, ["Duration", 1.5, 1, 0.25], book.add_format({"num_format": code}))
    assert field_of("duration", stream.getvalue()) == [36 * 60, 24 * 60, 6 * 60]
