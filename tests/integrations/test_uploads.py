"""The upload route of a real center."""

import itertools
import json
import re
from datetime import UTC, datetime

import pytest

from tests.importing import right_results
from tests.integrations.examples import run
from tests.support.center import SiteClient
from tests.support.programs import need
from wrenchtime.cli.main import main
from wrenchtime.domain import read_site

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


def states(site):
    return {each["id"]: "held" if each.get("hold") else each.get("status", "open") for each in site.get()["tasks"]}


def undo(site, reply, status=202):
    answer = site.http.post(f"{site.path}/imports/{reply['id']}/undo")
    assert answer.status_code == status, answer.text
    return answer.json()


@pytest.mark.parametrize("case", right_results.RIGHT_RESULTS)
def test_each_case_comes_in_right_and_no_message_names_a_flag(site, case):
    for file in right_results.files_of(case):
        report = upload(site, file.read_bytes())["report"]
    doubts = [doubt["option"] for doubt in report["doubts"] if doubt.pop("flag")]

    right_results.check(case, read_site(site.get(), now=datetime.now(UTC)), doubts)
    assert not re.search(r"--[a-z]", json.dumps(report))
    again = upload(site, file.read_bytes())
    assert (again["report"]["counts"]["added"], again["report"]["counts"]["updated"], again["new_doubts"]) == (0, 0, [])


def test_a_file_with_no_known_heading_is_answered_with_the_question_to_ask(site):
    (doubt,) = upload(site, "foo,bar\nA1,Seal\n", 422, preview=True)["doubts"]

    assert (doubt["option"], doubt["choices"]) == ("columns.title", ["foo", "bar"])


def test_an_answer_is_remembered_until_it_is_changed(site):
    export = "Nr,Was,Status\nA1,Seal,ZZ\n"
    upload(site, export, **{"columns.id": "Nr", "columns.title": "Was", "values.status.ZZ": "open"})

    assert (upload(site, export)["report"]["doubts"], states(site)) == ([], {"A1": "open"})
    assert upload(site, ORDERS)["report"]["columns"]["id"] == "Work order"

    choices = site.get("import-choices")["choices"]["orders"] | {"values": {"status": {"ZZ": "held"}}}
    assert site.http.put(f"{site.path}/import-choices/orders", json=choices).status_code == 200
    upload(site, ORDERS.replace("1,open", "1,ZZ"))
    assert states(site) == {"A1": "held", "B1": "open"}


def test_a_hold_ends_with_the_export_that_lifts_it(site):
    upload(site, ROSTER)
    upload(site, ORDERS.replace("1,open", "1,WMATL"))
    assert site.get("tasks/A1")["status"] == "held"

    upload(site, ORDERS)

    assert "A1" in site.wait_until_planned("A1")


def test_an_order_that_is_still_marked_reopened_stays_done_once_its_crew_has_finished_it(site):
    upload(site, ORDERS.replace("1,open", "1,done"))
    upload(site, ORDERS.replace("1,open", "1,reopened"))
    site.report("task.completed", task="A1")

    upload(site, ORDERS.replace("1,open", "1,reopened"))

    assert states(site)["A1"] == "done"


def test_an_export_with_news_reopens_what_an_export_had_closed(site):
    upload(site, ORDERS.replace("1,open", "1,done"))

    assert upload(site, ORDERS)["new_doubts"] == ["reopen"]
    assert upload(site, ORDERS + "C1,Pump,1,open\n")["report"]["changes"]["reopened"] == ["A1"]
    assert states(site)["A1"] == "open"


def test_a_reported_breakdown_stays_an_emergency(site):
    upload(site, ROSTER)
    site.report("breakdown.reported", task="A1", duration=10)

    upload(site, "Work order,Title,Type\nA1,Seal,CM\n")

    assert site.get()["tasks"][0]["urgency"] == "emergency"


def test_an_undo_restores_the_orders_and_the_same_file_can_come_again(site):
    first = upload(site, ORDERS)
    newer = (
        ORDERS.replace("Seal,1,open", "Shaft,1,hold").replace("2,open", "2,done") + "C1,Pump,1,open\nD1,Fan,1,open\n"
    )
    second = upload(site, newer, name="monday.csv")
    site.put({"technicians": [{"id": "T1"}]})
    site.report("task.started", task="D1", technicians=["T1"])
    undo(site, first, 409)

    assert undo(site, second)["kept"] == ["D1"]

    assert states(site) == {"A1": "open", "B1": "open", "C1": "cancelled", "D1": "open"}
    assert site.get()["tasks"][0]["title"] == "Seal"
    listed = [(each["name"], each["undone"], each["can_undo"]) for each in site.get("imports")["imports"]]
    assert listed == [("monday.csv", True, False), (None, False, True)]
    upload(site, newer)
    assert states(site) == {"A1": "held", "B1": "done", "C1": "open", "D1": "open"}


def test_an_undo_restores_the_team(site):
    upload(site, "Technician,Days,Shift\nTech A,Mon-Fri,6-14\n")
    before = site.get()["technicians"]

    undo(site, upload(site, (right_results.CASES / "roster-weeks.csv").read_bytes()))

    assert (site.get()["technicians"], site.get()["shift_types"]) == (before, {})


def test_a_nightly_import_reports_changes_and_fails_once_on_a_new_doubt(center, site, tmp_path, capsys):
    def nightly(export, *flags):
        (tmp_path / "export.csv").write_text(export)
        code = main(["import", str(tmp_path / "export.csv"), "--to", center.url + site.path, *flags])
        return code, *capsys.readouterr()

    assert nightly(ORDERS)[0] == 0
    site.report("breakdown.reported", task="sensor", duration=10)
    newer = ORDERS.replace("B1,Belt,2,open", "C1,Pump,1,ZZ")

    code, output, errors = nightly(newer)
    assert (code, 'added: "C1"' in output, 'gone from the export: "B1";' in output) == (3, True, True)
    assert 'new doubt: The meaning of status "ZZ"' in errors
    assert nightly(newer, "--close-missing", "--preview")[0] == 0
    assert states(site)["B1"] == "open"
    assert nightly(newer, "--close-missing", "--value", "status:ZZ=open")[0] == 0
    assert states(site) == {"A1": "open", "B1": "done", "sensor": "open", "C1": "open"}
    assert nightly("%PDF-1.7")[0] == 2


def test_the_first_orders_start_with_their_assignees(site):
    upload(site, "Technician,Name\nT1,Tech A\nT2,Tech B\n")

    upload(site, "Work order,Title,Hours,Assigned to\nA1,Seal,1,Tech B\nB1,Belt,1,T1\n")

    crews = {task: each["technicians"] for task, each in site.wait_until_planned("A1", "B1").items()}
    assert crews == {"A1": ["T2"], "B1": ["T1"]}
