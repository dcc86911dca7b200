"""`GET /v1/sites/{site}/workload`, on a running center."""

from datetime import UTC, datetime, timedelta

import pytest

from tests.support.waiting import until

SITE = {
    "technicians": [{"id": "T1", "skills": ["welding"]}, {"id": "T2", "skills": ["rigging"]}],
    "equipment": [{"id": "crane", "units": 2}],
    "tasks": [{"id": "A", "skill": "welding", "duration": [60, 90, 120, 210], "equipment": {"crane": 1}}],
}


def loads(site, **query):
    return {(each["kind"], each["id"]): each for each in site.get("workload", **query)["loads"]}


@pytest.fixture
def site(new_site):
    site = new_site(SITE)
    site.wait_until_planned("A")
    return site


def test_each_skill_and_kind_of_equipment_has_its_load_beside_its_capacity(site):
    found = loads(site, hours=8)

    assert list(found) == [("team", None), ("skill", "rigging"), ("skill", "welding"), ("equipment", "crane")]
    assert [each["work"] for each in found.values()] == pytest.approx([120, 0, 120, 120], abs=1.5)
    assert [each["available"] for each in found.values()] == pytest.approx([960, 480, 480, 960])
    assert list(loads(site, kind="technician")) == [("technician", "T1"), ("technician", "T2")]


def test_the_load_follows_breakdowns_absences_and_work_in_progress(site):
    site.report("breakdown.reported", task="B", skill="rigging", duration=30)
    until(lambda: loads(site)["skill", "rigging"]["corrective"] == pytest.approx(30, abs=1.5))

    site.report("task.completed", task="B")
    site.report("technician.absent", technician="T2")
    site.report("task.started", task="A", technicians=["T1"])

    until(lambda: loads(site)["skill", "rigging"]["available"] < 1.5)
    assert loads(site)["team", None]["work"] == pytest.approx(120, abs=3)


def test_a_call_out_is_a_load_with_no_capacity(new_site):
    later = [f"{datetime.now(UTC) + timedelta(hours=hours):%H:%M}" for hours in (5, 9)]
    night = [{"id": "T1", "shifts": [{"from": later[0], "to": later[1]}]}]
    site = new_site({"technicians": night, "tasks": [{"id": "A", "duration": 60}]})
    site.wait_until_planned("A")

    site.report("task.started", task="A", technicians=["T1"])

    until(lambda: loads(site, hours=2)["team", None]["work"] == pytest.approx(60, abs=3))
    assert loads(site, hours=2)["team", None]["available"] == 0


@pytest.mark.parametrize("query", ["hours=0", "hours=3000", "step=0", "kind=asset", "hours=2000&step=1"])
def test_a_question_out_of_bounds_is_refused(center, site, query):
    assert center.http.get(f"/v1/sites/{site.name}/workload?{query}").status_code == 422
