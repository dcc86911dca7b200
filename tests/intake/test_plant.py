"""Setup, stores, forecasts, work orders and the deletion of a site, on a running center."""

from datetime import UTC, datetime, timedelta

import pytest

from tests.support.center import event
from tests.support.waiting import until

TEAM = [{"id": "T1", "skills": {"m": {"until": "2099-12-31"}}}]


def test_a_section_is_put_back_only_if_nobody_has_changed_the_site(new_site):
    site = new_site({"title": "North", "technicians": TEAM, "tasks": [{"id": "A", "duration": 5}]})
    site.report("technician.absent", technician="T1")
    read = site.http.get(f"{site.path}/setup")
    assert "absences" not in read.json()["technicians"][0]

    def put(title):
        return site.http.put(site.path, json={"title": title}, headers={"If-Match": read.headers["etag"]}).status_code

    assert (put("South"), put("East")) == (202, 412)
    assert site.http.get("/v1/sites").json()["titles"][site.path.rpartition("/")[2]] == "South"
    assert site.get("skills")["technicians"][0]["skills"]["m"]["until"] == "2100-01-01T00:00:00+00:00"


def test_a_site_is_deleted_only_with_its_name_and_can_then_be_made_afresh(new_site):
    site = new_site({"technicians": TEAM, "tasks": [{"id": "old", "duration": 5}]})
    site.wait_until_planned("old")
    assert site.http.delete(site.path).status_code == 422

    assert site.http.delete(site.path, params={"confirm": site.path.rpartition("/")[2]}).status_code == 204

    assert site.http.post(f"{site.path}/events", json=event("task.completed", task="old")).status_code == 404
    site.put({"technicians": TEAM, "tasks": [{"id": "new", "duration": 5}]}).wait_until_planned("new")
    assert [each["id"] for each in site.get("tasks")["tasks"]] == ["new"]


def test_the_forecast_and_the_workload_count_every_occurrence(new_site):
    first = datetime.now(UTC) + timedelta(hours=1)
    routine = {"id": "R", "every": "1d", "first": first.isoformat(), "task": {"duration": 60, "skill": "m"}}
    tasks = [{"id": "A", "duration": 45, "skill": "welding", "due": 60}]
    site = new_site({"technicians": TEAM, "routines": [routine], "tasks": tasks})
    site.wait_until_planned("R-1")

    found = site.get("forecast", to=str((first + timedelta(days=2)).date()))["occurrences"]
    loads = {each["id"]: each for each in site.get("workload", hours=73, kind="skill")["loads"]}

    assert [(each["routine"], each["task"]) for each in found] == [("R", "R-1"), ("R", None), ("R", None)]
    assert (loads["m"]["work"], loads["m"]["forecast"]) == pytest.approx((180, 120), abs=1)
    assert (loads["welding"]["unplanned"], loads["welding"]["short"], loads["welding"]["available"]) == (45, 45, 0)
    assert site.http.get(f"{site.path}/forecast", params={"to": "soon"}).json()["errors"][0]["place"] == "to"


def test_stock_and_work_orders_are_stored_and_shown(new_site):
    operations = [{"id": name, "work_order": "WO/1", "duration": 5, "parts": {"seal": 2}} for name in "AB"]
    site = new_site({"technicians": TEAM, "parts": [{"id": "seal", "stock": 1}], "tasks": operations})

    site.report("part.received", part="seal", quantity=2)
    assert [(each["stock"], each["needed"], each["short"]) for each in site.get("parts")["parts"]] == [(3, 4, 1)]

    site.report("task.cancelled", task="WO/1")
    until(lambda: site.get("work-orders/WO/1")["status"] == "cancelled")
    assert site.get("work-orders") == {"work_orders": []}
