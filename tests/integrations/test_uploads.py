"""The upload route of a real center."""

import itertools
import json

import pytest

from tests.integrations.examples import run
from tests.support.center import SiteClient
from tests.support.programs import need

ORDERS = "Work order,Title,Estimated hours,Status\nA1,Seal,1,open\nB1,Belt,2,open\n"
ROSTER = "Technician,Skills\nT1,mechanical\n"

_numbers = itertools.count(1)


@pytest.fixture
def site(center):
    """One that does not exist yet."""
    return SiteClient(center.http, f"upload-{next(_numbers)}")


def upload(site, content, status=202, **query):
    reply = site.http.post(f"{site.path}/import", content=content, params=query)
    assert reply.status_code == status, reply.text
    return reply.json()


def test_a_preview_shows_the_reading_and_changes_nothing(site):
    seen = upload(site, ORDERS, 200, preview=True)

    assert (seen["created"], seen["report"]["columns"]["duration"]) == (True, "Estimated hours")
    assert [(each["id"], each["duration"]) for each in seen["sample"]] == [("A1", 60), ("B1", 120)]
    assert site.http.get(site.path).status_code == 404


def test_the_example_makes_a_planned_site_of_the_two_templates(center, site, tmp_path):
    need("curl")

    run(["sh", "-e"], "upload.sh", folder=tmp_path, CENTER=center.url, SITE=center.url + site.path)

    assert site.wait_until_planned("WO-1", "WO-2", "WO-3")["WO-2"]["technicians"] in (["T2"], ["T3"])


def test_a_site_that_began_with_orders_takes_the_zone_that_comes_with_its_roster(site):
    orders, roster = (site.http.get(f"/v1/templates/{name}.csv").content for name in ("orders", "roster"))

    assert upload(site, orders)["created"]
    assert not upload(site, roster, timezone="Europe/Paris")["created"]

    assert site.wait_until_planned("WO-1", "WO-2", "WO-3").keys() == {"WO-1", "WO-2", "WO-3"}
    assert site.get()["timezone"] == "Europe/Paris"


@pytest.mark.parametrize("table", ["orders", "roster"])
def test_the_same_file_again_changes_nothing(site, table):
    content = site.http.get(f"/v1/templates/{table}.csv").content
    first, again = (upload(site, content, timezone="Europe/Paris")["report"]["counts"] for _ in range(2))

    assert (again["added"], again["updated"], again["unchanged"]) == (0, 0, first["added"])


def test_a_newer_export_updates_tasks_and_undoes_no_diagnosis_or_completion(site):
    upload(site, ROSTER)
    upload(site, ORDERS)
    site.report("diagnosis.completed", task="A1", duration="5h")
    site.report("task.completed", task="B1")

    counts = upload(site, ORDERS.replace("Seal", "Shaft seal") + "C1,Pump,1,open\n")["report"]["counts"]

    assert (counts["added"], counts["updated"], counts["unchanged"]) == (1, 1, 1)
    tasks = {each["id"]: each for each in site.get()["tasks"]}
    assert (tasks["A1"]["title"], tasks["A1"]["duration"], tasks["B1"]["status"]) == ("Shaft seal", 300, "done")


def test_a_roster_does_not_make_a_reported_absence_its_own(site):
    upload(site, ROSTER)
    site.report("technician.absent", technician="T1", to="+30d")

    upload(site, ROSTER + "T2,electrical\n")
    site.report("technician.returned", technician="T1")
    site.report("breakdown.reported", task="A1", skill="mechanical", duration=10)

    assert site.wait_until_planned("A1")["A1"]["likely_start"] < 60


def test_a_pin_to_somebody_who_has_left_stops_no_import(site):
    site.put({"technicians": [{"id": "T9"}], "tasks": [{"id": "P", "duration": 5, "pin": {"technicians": ["T9"]}}]})
    site.put({"technicians": [{"id": "T1"}]})

    assert upload(site, ORDERS)["report"]["imported"] == 2


def test_options_come_as_a_mapping_and_one_by_one(site):
    export = "Nr,Was,Estimated hours,Status,Due\nA1,Seal,1,ZZ,03/04/2031\n"
    mapping = json.dumps({"columns": {"id": "Nr"}, "dates": "month-first"})
    single = {"dates": "day-first", "columns.title": "Was", "values.status.ZZ": "done"}

    (task,) = upload(site, export, 200, preview=True, options=mapping, **single)["sample"]

    assert (task["id"], task["title"], task["status"], task["due"][:10]) == ("A1", "Seal", "done", "2031-04-03")


@pytest.mark.parametrize(
    ("content", "query", "words"),
    [(b"", {}, "empty"), (ORDERS, {"date": "day-first"}, 'did you mean "dates"'), (ORDERS, {"options": "{"}, "line 1")],
)
def test_a_bad_upload_is_refused_with_its_cause_and_creates_no_site(site, content, query, words):
    assert words in upload(site, content, 422, **query)["detail"]
    assert site.http.get(site.path).status_code == 404


def test_a_form_is_refused_with_the_way_to_send_a_file(site):
    reply = site.http.post(f"{site.path}/import", files={"file": ORDERS.encode()})

    assert (reply.status_code, "--data-binary" in reply.json()["detail"]) == (415, True)


def test_an_upload_leaves_a_tasks_overlap_modes_and_project(site):
    overlap = {"task": "A1", "done": 0.5}
    kept = {"after": [overlap], "project": "visit", "modes": [{"equipment": {"hoist": 1}}]}
    tasks = [{"id": "A1", "duration": 5}, {"id": "B1", "duration": 5} | kept]
    site.put(
        {"technicians": [{"id": "T1"}], "equipment": [{"id": "hoist"}], "projects": [{"id": "visit"}], "tasks": tasks}
    )

    upload(site, ORDERS)

    assert site.get()["tasks"][1].items() >= (kept | {"duration": 120}).items()
