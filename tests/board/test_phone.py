"""The technician's page, in Chromium against the real services."""

from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.support.center import ROOT, event
from tests.support.waiting import until

PICTURE = ROOT / "docs/images/phone.png"


def test_a_breakdown_is_reported_with_a_photo_and_no_signal_and_a_done_is_noted_and_undone(center, planned_site, visit):
    site = planned_site(assets=[{"id": "press", "name": "Baling press", "defaults": {"skill": "mechanical"}}])
    phone = visit(center, phone=True, site=site.name, technician="E1").expects_failed_requests("net::ERR")
    phone.button("Report a breakdown").tap()
    expect(phone.dialog.locator("option")).to_have_text("Baling press")

    phone.page.context.set_offline(True)
    phone.dialog.get_by_label("Add a photo").set_input_files(PICTURE)
    expect(phone.dialog.get_by_role("img", name="What you took")).to_be_visible()
    phone.submit("Report", {"Asset": "Baling press", "What is wrong": "Oil on the floor"})
    expect(phone.page.get_by_text("1 tap waiting to be sent")).to_be_visible()
    phone.page.context.set_offline(False)
    expect(phone.page.get_by_text("The breakdown is reported")).to_be_visible()
    board = visit(center, site=site.name, view="tasks")
    board.button("Oil on the floor").click()
    until(lambda: board.region("Task").get_by_role("img", name="Photo").evaluate("photo => photo.naturalWidth"))

    phone.button("Start").tap()
    phone.button("Done, with a note").tap()
    phone.submit("Done", {"What was done": "Switch adjusted"})
    until(lambda: site.get("tasks/WO-2")["work_done"] == "Switch adjusted")
    phone.button("Undo Done for Test the guard").tap()
    until(lambda: site.get("tasks/WO-2")["status"] != "done")
    phone.button("Hold").tap()
    phone.submit("Hold")
    until(lambda: site.get("tasks/WO-2")["hold"] == "parts")
    expect(phone.page.get_by_text("Nothing to do for now")).to_be_visible()


def test_a_tap_that_the_planner_refuses_is_said_not_to_count(center, planned_site, visit):
    site = planned_site()
    phone = visit(center, phone=True, site=site.name, technician="E1").expects_failed_requests("net::ERR")
    expect(phone.button("Hold")).to_be_visible()

    phone.page.context.set_offline(True)
    site.report("task.completed", task="WO-2")
    phone.button("Hold").tap()
    phone.submit("Hold")
    phone.page.context.set_offline(False)

    refusal = phone.page.get_by_role("alert").filter(has_text="This did not count")
    expect(refusal).to_contain_text("Test the guard")
    phone.page.reload()
    expect(refusal).to_be_visible()


def test_more_time_counts_from_now_for_a_slow_technician_after_a_pause_and_in_an_overrun(center, new_site, visit):
    slow = {"id": "T1", "skills": {"mechanical": {"pace": 2}}}
    site = new_site({"technicians": [slow]})
    steps = {
        300: event("task.requested", task="WO-1", skill="mechanical", duration=30),
        290: event("task.started", task="WO-1", technicians=["T1"]),
        270: event("task.paused", task="WO-1"),
        120: event("task.started", task="WO-1", technicians=["T1"]),
    }
    site.post(
        [step | {"time": (datetime.now(UTC) - timedelta(minutes=ago)).isoformat()} for ago, step in steps.items()]
    )
    phone = visit(center, phone=True, site=site.name, technician="T1")

    phone.button("Needs more time").tap()
    phone.submit("2 h")

    def minutes_left():
        return (
            datetime.fromisoformat(site.planned()["WO-1"]["planned_finish"]) - datetime.now(UTC)
        ).total_seconds() / 60

    until(lambda: 118 < minutes_left() < 121)


def test_a_start_pauses_a_colleagues_job_only_if_that_is_asked_for(center, planned_site, visit):
    site = planned_site()
    site.report("task.started", task="WO-1", technicians=["M1"])
    site.report("task.requested", task="WO-3", title="Lift the motor", skill="mechanical", crew=2, duration=30)
    site.wait_until_planned("WO-3")
    phone = visit(center, phone=True, site=site.name, technician="M2")

    phone.button("Start").tap()
    expect(phone.dialog).to_contain_text("First mechanic is still working on “Replace the seal”")
    phone.submit("Wait")
    assert site.get("tasks/WO-1")["status"] == "started"

    phone.button("Start").tap()
    phone.submit("Start with First mechanic, and pause that job")
    until(lambda: site.get("tasks/WO-3")["status"] == "started")
    assert site.get("tasks/WO-1")["status"] == "paused"
