"""The calendar and the tables, read back with other programs' readers."""

import csv
import io
import zipfile
from datetime import datetime

import pytest
from icalendar import Calendar
from python_calamine import CalamineWorkbook

from tests.integrations.examples import run
from tests.support.programs import need
from tests.support.waiting import until

NASTY = "=1+1;@SUM(A1)\r\nEND:VEVENT\rBEGIN:VEVENT\x00 Ünï"
NOTES = "See S:\\Notes; then, test\nATTENDEE:mailto:a@example.com"


@pytest.fixture
def busy(plant):
    plant.report("breakdown.reported", task="-WO/1", asset="press-3", title=NASTY, notes=NOTES, duration="1h")
    plant.report("task.requested", task="007", skill="mechanical", duration=30, release="+3d")
    plant.report("task.requested", task="C", skill="electrical", duration=30)
    plant.report("task.requested", task="D", skill="welding", duration=30)
    plant.wait_until_planned("-WO/1", "007", "C")
    until(lambda: plant.get("schedule")["unplanned"])
    return plant


def download(site, route):
    return site.http.get(f"{site.path}/{route}").raise_for_status().content


def events(site):
    return Calendar.from_ical(download(site, "technicians/T1/calendar.ics")).walk("VEVENT")


def test_the_example_fetches_all_three(center, busy, tmp_path):
    need("curl")

    run(["sh", "-e"], "download.sh", folder=tmp_path, SITE=center.url + busy.path)

    assert len(Calendar.from_ical((tmp_path / "T1.ics").read_bytes()).events) == 2
    assert len((tmp_path / "schedule.csv").read_text().splitlines()) == 5
    assert len(CalamineWorkbook.from_path(tmp_path / "schedule.xlsx").get_sheet_by_index(0).to_python()) == 5


def test_a_calendar_holds_the_technicians_own_work_and_users_text_stays_text(busy):
    sent, later = events(busy)

    assert (sent["status"], later["status"]) == ("CONFIRMED", "TENTATIVE")
    assert later.start == datetime.fromisoformat(busy.planned()["007"]["planned_start"])
    assert sent["summary"] == "-WO/1 =1+1;@SUM(A1) END:VEVENT BEGIN:VEVENT Ünï"
    assert "attendee" not in sent
    assert rb"See S:\\Notes\; then\, test\nATTENDEE" in download(busy, "technicians/T1/calendar.ics")


def test_a_moved_task_keeps_its_uid_with_a_higher_sequence_and_a_cancelled_one_goes(busy):
    _, before = events(busy)

    busy.report("task.cancelled", task="-WO/1")
    busy.report("task.updated", task="007", release="+4d")

    (after,) = until(lambda: (found := events(busy))[-1].start != before.start and found)
    assert (after["uid"], after["sequence"] > before["sequence"]) == (before["uid"], True)


def test_a_calendar_with_no_work_still_has_the_component_that_its_standard_asks_for(plant):
    feed = plant.http.get(f"{plant.path}/technicians/T1/calendar.ics").text

    assert ("BEGIN:VTIMEZONE" in feed, "BEGIN:STANDARD" in feed, "VEVENT" in feed) == (True, True, False)


def test_an_unknown_technician_has_no_calendar(plant):
    assert plant.http.get(f"{plant.path}/technicians/T9/calendar.ics").status_code == 404


def test_the_csv_lists_every_unfinished_task_and_holds_no_formula_under_either_separator(busy):
    text = download(busy, "schedule.csv").decode("utf-8-sig")

    rows = {row["Work order"]: row for row in csv.DictReader(io.StringIO(text))}
    cells = [cell for mark in ",;" for row in csv.reader(io.StringIO(text), delimiter=mark) for cell in row]
    assert list(rows)[2:] == ["007", "D"]
    assert (rows["C"]["Technicians"], "welding" in rows["D"]["Why not planned"]) == ("T2", True)
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]


def test_the_workbook_has_text_as_text_and_times_on_the_sites_clock(busy):
    content = download(busy, "schedule.xlsx")

    rows = {
        row[0]: row for row in CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    }
    planned = datetime.fromisoformat(busy.planned()["007"]["planned_start"]).replace(tzinfo=None)
    assert abs((datetime.fromisoformat(str(rows["007"][5])) - planned).total_seconds()) <= 31
    assert rows["-WO/1"][1].startswith("=1+1")
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
