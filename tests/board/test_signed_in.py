"""The board at a center that asks for tokens: a first run, a technician's phone, a viewer, and a restart."""

import re
import signal
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import psutil
from playwright.sync_api import expect

from tests.board.screens import workshop
from tests.support.center import EXAMPLES
from tests.support.waiting import until


def test_a_first_run_leads_from_two_uploads_to_a_plan(guarded, visit):
    board = visit(guarded, view="new").expects_failed_requests("401")
    page = board.page
    page.get_by_label("Token").fill(_admin(guarded))
    board.button("Sign in").click()
    board.fill({"Name of the site": "North Mill", "Time zone": "Europe/Paris"}, page)
    board.button("Continue").click()

    page.get_by_label("Choose a file").set_input_files(EXAMPLES / "importing/roster.csv")
    expect(page.get_by_role("row", name="T3")).to_contain_text(re.compile("Tue.Sat 14:00.22:00"))
    assert not _site(guarded).get("technicians")
    board.button("Import 3 rows").click()

    board.button("Edit T1").click()
    board.submit("Save", {"Name": "Press fitter", "To": "15:00"})
    expect(page.get_by_role("row", name="Press fitter")).to_contain_text(re.compile("Mon.Fri 06:00.15:00"))
    page.get_by_role("link", name="Continue").click()

    expect(board.region("What is there to do?")).to_be_visible()
    page.get_by_label("Choose a file").set_input_files(EXAMPLES / "importing/monday.csv")
    with page.expect_response(lambda reply: "urgent" in reply.url):
        page.get_by_label("which end is urgent").select_option("low")
    board.button("Import 4 rows").click()
    expect(page.get_by_text("4 rows imported")).to_be_visible()
    page.get_by_role("link", name="Continue").click()
    page.get_by_label("Notice").fill("2h")
    board.button("Open the board").click()

    expect(board.nameplate("T1")).to_contain_text("Press fitter")
    expect(board.region("Late or at risk")).to_contain_text("Replace the seal")
    site = _site(guarded)
    weights = {task["id"]: task["weight"] for task in site["tasks"]}
    assert (site["title"], site["timezone"], site["policy"]["notice"]) == ("North Mill", "Europe/Paris", 120)
    assert site["technicians"][0]["shifts"][0]["breaks"] == [{"from": "10:00", "to": "10:30"}]
    assert weights["1041"] > weights["1042"]


def _site(center):
    return center.http.get("/v1/sites/north-mill").json()


def _admin(center):
    return center.http.headers["Authorization"].removeprefix("Bearer ")


def test_a_link_made_on_the_board_opens_a_phone_that_rings_and_keeps_nothing_once_it_is_revoked(
    guarded, new_token, visit
):
    site = guarded.site("links", workshop())
    board = visit(guarded, token=new_token("manager", "links")["token"], view="setup", part="people")
    board.button("Create a link").click()
    board.fill({"For": "E1"})
    board.press("Create")
    expect(board.dialog.get_by_role("img", name="QR code")).to_be_visible()
    token = board.dialog.get_by_label("Link", exact=True).input_value().removeprefix(f"{guarded.url}/#token=")
    board.submit("Close")

    phone = visit(guarded, phone=True, token=token).expects_failed_requests("401", "net::ERR")
    page, alarm = phone.page, phone.page.get_by_role("alertdialog")
    page.evaluate("window.vibrations = 0; navigator.vibrate = () => ++vibrations; null")
    page.get_by_role("heading", name="Test the guard").tap()
    site.report("breakdown.reported", task="BD-1", title="Motor trips", skill="electrical", duration=30)
    expect(alarm).to_contain_text("Motor trips is yours")
    until(lambda: page.evaluate("vibrations"))
    assert phone.serious_faults() == []
    alarm.get_by_role("button", name="Got it").tap()
    site.report("task.cancelled", task="BD-1")
    expect(alarm).to_contain_text("Motor trips is no longer on your list")
    phone.wait_until_kept_for_offline()

    board.button("Revoke the link of Electrician?").click()
    board.submit("Revoke")
    until(
        lambda: site.report("task.updated", task="WO-1", notes="news") and page.get_by_text("has been revoked").count()
    )
    page.context.set_offline(True)
    page.reload()
    expect(page.get_by_role("heading", name="No connection")).to_be_visible()
    assert "Test the guard" not in page.evaluate("JSON.stringify(localStorage)")


def test_taps_made_with_no_signal_are_sent_later_and_count_once(guarded, new_token, visit):
    site = guarded.site("cellar", workshop())
    token = new_token("technician", "cellar", "E1")["token"]
    phone = visit(guarded, phone=True, token=token).expects_failed_requests("net::ERR")
    page = phone.page
    expect(phone.button("Start")).to_be_visible()
    assert token not in page.url
    phone.wait_until_kept_for_offline()

    page.context.set_offline(True)
    phone.button("Start").tap()
    phone.button("Needs more time").tap()
    phone.button("30 min").tap()
    expect(page.get_by_role("alert")).to_contain_text("Connection lost")
    phone.button("Done").tap()
    expect(page.get_by_text("3 taps waiting")).to_be_visible()
    assert site.get("tasks/WO-2")["status"] == "sent"

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    signal_returned = datetime.now(UTC)
    page.context.route("**/events", lose_the_answer, times=1)
    page.context.set_offline(False)
    expect(page.locator(".unsent")).to_be_hidden()

    task = site.get("tasks/WO-2")
    taps = [line["type"] for line in task["history"] if line["type"].startswith("task.")]
    assert taps == ["task.started", "task.extended", "task.completed"]
    assert datetime.fromisoformat(task["started_at"]) < signal_returned
    assert guarded.metric("events_total", result="duplicate") == 1


def test_a_viewer_has_no_controls_and_is_signed_out_once_revoked(guarded, new_token, visit):
    site = guarded.site("lobby", workshop())
    site.wait_until_planned("WO-1")
    site.put({"policy": {"approval": "manual"}}).report("breakdown.reported", asset="press")
    token = new_token("viewer", "lobby")
    wall = visit(guarded, token=token["token"]).expects_failed_requests("401")

    wall.bar("WO-2").click()
    expect(wall.region("Task")).to_contain_text("Why this crew")
    expect(wall.region("Options")).to_be_visible()
    for control in ("Breakdown", "Edit", "Move", "Pin", "Decline", "Approve option 1"):
        expect(wall.button(control)).to_have_count(0)
    expect(wall.page.get_by_role("link", name="Setup")).to_have_count(0)
    expect(wall.page.locator(".movable")).to_have_count(0)

    with guarded.http.stream("GET", f"{site.path}/updates", headers=_bearer(token)) as stream:
        assert guarded.http.delete(f"{site.path}/tokens/{token['id']}").is_success
        for line in stream.iter_lines():
            assert line in ("event: changed", "data: {}", ": still here", "")
            if line:
                site.report("task.updated", task="WO-1", notes="news that the stream must not outlive")
    site.report("task.cancelled", task="WO-1")
    expect(wall.page.get_by_role("alert")).to_contain_text("has been revoked")
    expect(wall.bar("WO-2")).to_have_count(0)


def _bearer(token):
    return {"Authorization": f"Bearer {token['token']}"}


def test_board_and_phone_outlast_a_restart_of_the_center(guarded, visit):
    site = guarded.site("restart", workshop())
    admin = _admin(guarded)
    board = visit(guarded, token=admin, site="restart").expects_failed_requests("net::ERR", "503")
    phone = visit(guarded, phone=True, token=admin, site="restart", technician="E1").expects_failed_requests(
        "net::ERR", "503"
    )
    expect(board.bar("WO-1")).to_be_visible()
    expect(phone.button("Start")).to_be_visible()
    phone.wait_until_kept_for_offline()

    with guarded.http.stream("GET", f"{site.path}/updates") as stream:
        lines = stream.iter_lines()
        assert next(lines) == "event: changed"
        assert guarded.stop(signal.SIGTERM) == 0
        # A stream that had to be cut off would raise here.
        list(lines)
    try:
        expect(board.page.get_by_role("alert")).to_contain_text("Connection lost")
        expect(board.bar("WO-1")).to_be_visible()
        phone.button("Start").tap()
        phone.page.reload()
        expect(phone.region("Now")).to_contain_text("Test the guard")
    finally:
        guarded.start().wait_until_ready()

    site.report("breakdown.reported", task="BD-1", asset="press", duration=45)
    expect(board.bar("BD-1")).to_be_visible()
    expect(board.page.get_by_role("alert")).to_have_count(0)
    expect(board.bar("WO-2")).to_have_attribute("title", re.compile("In progress"))


def test_nothing_looks_counted_while_the_planner_is_away_and_a_page_opens_while_the_center_hangs(guarded, visit):
    site = guarded.site("stalled", workshop())
    board = visit(guarded, token=_admin(guarded), site="stalled")
    phone = visit(guarded, phone=True, token=_admin(guarded), site="stalled", technician="E1")
    phone.page.clock.set_system_time(datetime.now(UTC) - timedelta(hours=5))
    phone.page.reload()
    expect(phone.button("Start")).to_be_visible()
    phone.wait_until_kept_for_offline()
    board.bar("WO-1").click()
    board.button("Close out").click()

    with _stopped(guarded.child("planner")):
        board.press("Close out")
        phone.button("Start").tap()
        expect(phone.page.get_by_text("waiting for the planner's answer")).to_be_visible()
        expect(phone.region("Now")).to_contain_text("Not confirmed yet")
        expect(board.dialog).to_be_visible()
        assert board.page.locator(".toast").count() == 0
    expect(board.page.locator(".toast, dialog [role=alert]")).to_contain_text(re.compile("is closed|not answered yet"))
    expect(phone.region("Now")).not_to_contain_text("Not confirmed yet")

    with _stopped(psutil.Process(guarded.process.pid)):
        phone.page.reload()
        before = datetime.now(UTC)
        phone.button("Done").tap()
    until(lambda: site.get("tasks/WO-2")["closed_at"])
    assert datetime.fromisoformat(site.get("tasks/WO-2")["closed_at"]) > before - timedelta(minutes=1)


@contextmanager
def _stopped(process):
    """Its connections stay open, and nothing answers on them."""
    process.suspend()
    try:
        yield
    finally:
        process.resume()
