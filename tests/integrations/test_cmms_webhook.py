"""A CMMS's own webhook, through the worked example."""

import pytest

from tests.integrations.examples import values_of

REQUEST = values_of("odoo-request.json")


@pytest.fixture
def odoo(plant):
    plant.put(values_of("odoo.yaml"))
    return lambda **changes: plant.http.post(f"{plant.path}/sources/odoo", json=REQUEST | changes)


def test_a_request_becomes_a_breakdown_once_and_its_last_stage_completes_it(plant, odoo):
    assert [odoo().json(), odoo().json()] == [{"accepted": 2, "duplicates": 0}, {"accepted": 0, "duplicates": 2}]
    task = plant.get("tasks/MR-41")
    assert [task[name] for name in ("title", "asset", "weight", "duration")] == ["Hydraulic leak", "press-3", 10, 90]
    assert task["reported"] == "2026-03-02T07:10:00+01:00"

    odoo(stage_id=3, write_date="2026-03-02 09:00:00")

    assert plant.get("tasks/MR-41")["status"] == "done"


def test_an_older_change_that_arrives_late_undoes_nothing(plant, odoo):
    odoo(duration=3, write_date="2026-03-02 07:00:00")
    odoo()

    assert plant.get("tasks/MR-41")["duration"] == 180


def test_false_means_that_a_field_is_empty(plant, odoo):
    odoo(name=False, equipment_id=False, duration=0.0)

    assert [plant.get("tasks/MR-41")[name] for name in ("title", "asset")] == [None, None]


def test_a_message_that_fits_no_rule_is_passed_over_and_a_bad_one_is_refused(plant, odoo):
    assert odoo(maintenance_type="preventive").json() == {"accepted": 0, "duplicates": 0}

    refused = odoo(schedule_date="next week")

    assert (refused.status_code, plant.get("tasks")["tasks"]) == (422, [])
    assert 'data.release "next weekZ" is not a time' in refused.json()["detail"]


def test_an_unknown_source_is_named_with_the_nearest(plant, odoo):
    reply = plant.http.post(f"{plant.path}/sources/odo", json=REQUEST)

    assert (reply.status_code, reply.json()["detail"]) == (404, 'there is no source "odo"; did you mean "odoo"?')


def test_sources_outlast_a_file_that_leaves_them_out_and_can_be_filed_back(plant, odoo):
    plant.put({"technicians": [{"id": "T1"}]})
    plant.put(plant.get())

    assert odoo().json()["accepted"] == 2
    assert plant.get()["sources"][0]["rules"][0]["data"]["weight"] == {"from": "priority", "values": {"3": 10, "2": 5}}
