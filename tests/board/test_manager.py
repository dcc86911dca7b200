"""The manager's page, in Chromium against the real services."""

import re
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.board.screens import mechanics
from tests.support.waiting import until


def needing_approval(site):
    return site.put({"policy": {"approval": "manual"}})


def test_a_breakdown_goes_through_approval_to_the_technicians_done(center, planned_site, visit):
    site = needing_approval(planned_site())
    board = visit(center, site=site.name)
    phone = visit(center, phone=True, site=site.name, technician="E1")
    expect(phone.region("Up next")).to_contain_text("Test the guard")

    board.button("Breakdown").click()
    fields = {"Asset": "press", "Skill": "electrical", "What is wrong": "Motor trips", "Likely": "40"}
    board.submit("Report", fields | {"Task number": "BD-1"})

    recommended = board.region("Options").get_by_role("article").first
    expect(recommended).to_contain_text("Recommended")
    expect(recommended).to_contain_text("Motor trips goes to Electrician")
    expect(board.bar("BD-1", "E1")).to_contain_text("new")
    expect(board.page.get_by_role("button", name="Assets down")).to_contain_text("press")
    assert "BD-1" not in site.planned()
    board.button("Approve option 1").click()
    expect(board.region("Options")).to_be_hidden()

    expect(phone.region("Changes")).to_contain_text("Motor trips is yours")
    expect(phone.region("Up next")).to_contain_text("Motor trips")
    phone.region("Up next").get_by_role("button", name="Start").tap()
    expect(board.bar("BD-1")).to_have_attribute("title", re.compile("In progress"))
    phone.button("Done").tap()
    expect(board.page.get_by_role("button", name="Assets down")).to_contain_text("all running")
    assert site.get("tasks/BD-1")["status"] == "done"


def test_options_are_not_swapped_under_the_cursor(center, planned_site, visit):
    site = needing_approval(planned_site())
    site.report("breakdown.reported", task="BD-1", title="Leak", skill="mechanical", duration=30)
    board = visit(center, site=site.name)
    board.button("Approve option 1").hover()

    site.report("breakdown.reported", task="BD-2", title="Sparks", skill="electrical", duration=30)
    expect(board.button("Show newer options")).to_be_visible()
    expect(board.region("Options")).not_to_contain_text("Sparks")
    board.button("Approve option 1").click()

    assert "BD-2" not in site.wait_until_planned("BD-1")
    expect(board.region("Options")).to_contain_text("Sparks")


def test_a_drag_shows_its_effect_and_pins_only_once_confirmed(center, planned_site, visit):
    site = planned_site()
    busy, free = mechanics(site)
    board = visit(center, site=site.name)

    board.drag("WO-1", free, pixels_later=260)
    expect(board.region("Move")).to_contain_text("Replace the seal moves from")
    expect(board.bar("WO-1", free)).to_be_visible()
    assert site.planned()["WO-1"]["technicians"] == [busy]
    start = board.region("Move").get_by_label("Start time").input_value()
    board.button("Move and pin").click()

    expect(board.region("Task")).to_contain_text("Pinned")
    moved = site.planned()["WO-1"]
    assert moved["technicians"] == [free]
    assert moved["planned_start"] == f"{start}:00+05:30"
    assert 100 < moved["likely_start"] < 140

    board.button("Move").click()
    board.fill({"Technician": busy}, board.region("Move"))
    expect(board.region("Move")).to_contain_text("If you confirm")
    board.button("Move and pin").click()
    until(lambda: site.get("tasks/WO-1")["pin"] == {"technicians": [busy], "start": moved["planned_start"]})
    board.button("Unpin").click()
    until(lambda: site.get("tasks/WO-1")["pin"] is None)


def test_a_refused_drag_names_the_clash_and_keeps_the_choice(center, planned_site, visit):
    site = planned_site()
    busy, free = mechanics(site)
    board = visit(center, site=site.name).expects_failed_requests("409")

    board.drag("WO-1", "E1", pixels_later=260)
    move = board.region("Move")
    expect(move.get_by_role("alert")).to_contain_text("Electrician does not have mechanical at level 2")
    start = move.get_by_label("Start time").input_value()
    board.button("Move and pin").click()

    expect(move.get_by_role("alert")).to_contain_text("does not have mechanical")
    expect(move.get_by_label("Technician")).to_have_value("E1")
    expect(board.bar("WO-1", busy)).to_be_visible()
    assert site.get("tasks/WO-1")["pin"] is None
    move.get_by_label("Technician").select_option(free)
    expect(move).to_contain_text("If you confirm")
    expect(move).to_contain_text(start[-5:])


def test_a_task_is_reached_and_explained_by_keyboard_in_the_sites_zone(center, planned_site, visit):
    site = planned_site()
    site.report("task.updated", task="WO-2", release="+1h", due="+90m")
    until(lambda: site.planned()["WO-2"]["late_by"])
    board = visit(center, site=site.name)
    expect(board.region("Late or at risk")).to_contain_text("30 min late")

    board.page.get_by_role("group", name="Timeline").focus()
    for key in ("ArrowRight", "ArrowDown", "Enter"):
        board.page.keyboard.press(key)

    expect(board.region("Task")).to_contain_text("Only Electrician can do it")
    expect(board.region("Task")).to_contain_text("9 times in 10")
    start = datetime.fromisoformat(site.planned()["WO-2"]["planned_start"])
    expect(board.region("Task")).to_contain_text(f"{start:%H:%M} \N{EN DASH}")
    board.page.keyboard.press("Escape")
    expect(board.bar("WO-2")).to_be_focused()
    board.page.keyboard.press("/")
    board.page.keyboard.type("seal")
    expect(board.row("E1")).to_be_hidden()
    expect(board.bar("WO-1")).to_be_visible()


def test_a_what_if_changes_nothing_and_hides_no_real_work(center, planned_site, visit):
    site = planned_site()
    busy, free = mechanics(site)
    board = visit(center, site=site.name)

    board.button("What if…").click()
    board.submit("Try it", {"Technician": busy})
    expect(board.region("Options")).to_contain_text("Replace the seal moves from")
    board.bar("WO-1", free).click()
    expect(board.region("Task")).to_contain_text(re.compile("In the preview: (First|Second) mechanic"))

    site.report("breakdown.reported", task="BD-1", skill="electrical", duration=30)
    expect(board.bar("BD-1", "E1")).to_be_visible()
    expect(board.region("Options")).to_contain_text("The real plan has changed")
    needing_approval(site).report("breakdown.reported", task="BD-2", title="Sparks", duration=30)
    board.button("Leave the trial").click()
    board.button("Decline").click()
    expect(board.page.get_by_text("The proposal is declined")).to_be_visible()
    assert site.planned()["WO-1"]["technicians"] == [busy]


def test_a_job_that_is_pinned_to_somebody_who_goes_absent_is_flagged(center, planned_site, visit):
    board = visit(center, site=planned_site().name)
    board.bar("WO-2").click()
    board.button("Pin").click()
    expect(board.button("Unpin")).to_be_visible()
    board.page.keyboard.press("Escape")

    board.button("Absence").click()
    board.submit("Report", {"Technician": "E1"})
    expect(board.row("E1")).to_contain_text("Away")
    expect(board.region("Pinned to somebody who is away")).to_contain_text("Electrician, who is away until further")
    board.turn_to("Workload")
    expect(board.page.get_by_role("row", name="electrical")).to_contain_text("1.0 h not planned")
    board.button("Absence").click()
    board.submit("Electrician is back")
    expect(board.page.get_by_role("row", name="electrical")).not_to_contain_text("not planned")


def test_the_day_sheet_has_its_year_and_leaves_out_those_who_are_off(center, new_site, visit):
    today = datetime.now(UTC).date()
    long_days = {str(today + timedelta(days)): {"from": "00:00", "to": "23:59"} for days in (0, 2, 3)}
    team = [{"id": "T1", "name": "Fitter", "roster": long_days}]
    site = new_site({"technicians": team, "tasks": [{"id": "WO-1", "duration": "40h"}]})
    site.wait_until_planned("WO-1")
    board = visit(center, site=site.name, view="sheet")

    expect(board.page.get_by_role("heading", name="Day sheet for")).to_contain_text(str(today.year))
    expect(board.page.get_by_role("heading", name="Fitter")).to_be_visible()
    board.page.get_by_role("group", name="Day").get_by_role("button").nth(1).click()
    expect(board.page.get_by_text("No work is planned for this day")).to_be_visible()


def test_workload_skills_assets_and_the_printed_sheet_follow_the_plan(center, planned_site, visit):
    site = planned_site()
    board = visit(center, site=site.name)
    expect(board.bar("WO-1")).to_be_visible()

    board.page.evaluate("dispatchEvent(new Event('beforeprint'))")
    board.page.emulate_media(media="print")
    expect(board.page.get_by_role("row", name="Replace the seal")).to_be_visible()
    expect(board.bar("WO-1")).to_be_hidden()
    board.page.emulate_media(media="screen")

    board.turn_to("Workload")
    expect(board.page.get_by_role("row", name="electrical").get_by_role("cell")).to_contain_text(
        ["%", "1.0 h", "8.0 h"]
    )
    expect(board.region("Team").get_by_role("img")).to_have_accessible_name(re.compile("2 possible, of 3"))
    board.turn_to("Skills")
    expect(board.page.get_by_role("row", name="Can work alone").get_by_role("cell")).to_have_text(["Only one", "2"])
    board.turn_to("Assets")
    expect(board.page.get_by_role("row", name="press")).to_contain_text("Running")
    site.report("breakdown.reported", asset="press")
    expect(board.page.get_by_role("row", name="press")).to_contain_text("Down")


def test_users_text_is_never_markup_and_their_links_are_never_scripts(center, new_site, visit):
    markup = "<img src=x onerror=alert(1)>"
    links = ["javascript:alert(1)", {"title": "Manual", "url": "https://manuals.example/press"}]
    task = {"id": "WO/1?#%", "title": markup, "notes": markup, "asset": markup, "links": links, "duration": 90}
    site = new_site({"technicians": [{"id": "T/1", "name": markup}], "tasks": [task]})
    board = visit(center, site=site.name)

    board.bar(task["id"]).click()
    expect(board.region("Task")).to_contain_text("Why this crew")
    expect(board.region("Task").get_by_role("heading").first).to_have_text(markup)
    expect(board.region("Task").get_by_role("link")).to_have_text(["Manual"])
    expect(board.page.get_by_role("main").locator("img")).to_have_count(0)
    board.nameplate("T/1").get_by_role("link").click()
    expect(board.region("Up next")).to_contain_text("javascript:alert(1)")
    expect(board.region("Up next").get_by_role("link")).to_have_text(["Manual"])


def test_an_event_brings_the_board_only_the_task_that_it_changed(center, planned_site, visit):
    site = planned_site()
    board, answers = visit(center, site=site.name), []
    expect(board.bar("WO-2")).to_contain_text("Test the guard")
    board.page.on("response", lambda reply: "/changes" in reply.url and answers.append(reply))

    site.report("task.updated", task="WO-1", title="Renew the seal")

    expect(board.bar("WO-1")).to_contain_text("Renew the seal")
    [changes, *_] = (each for each in (reply.json() for reply in answers) if "Renew the seal" in str(each))
    assert (changes["whole"], [task["id"] for task in changes["tasks"]]) == (False, ["WO-1"])
    expect(board.bar("WO-2")).to_contain_text("Test the guard")


def test_only_the_rows_near_the_screen_are_drawn(center, new_site, visit):
    site = new_site({"technicians": [{"id": f"T{number}"} for number in range(100)]})
    board = visit(center, site=site.name)
    expect(board.row("T0")).to_be_visible()
    expect(board.row("T99")).to_have_count(0)

    board.page.get_by_role("group", name="Timeline").hover()
    board.page.mouse.wheel(0, 10_000)
    expect(board.nameplate("T99")).to_be_in_viewport()
    expect(board.row("T0")).to_have_count(0)
