"""Creating, changing and finding tasks on the board, in Chromium against the real services."""

from playwright.sync_api import expect

from tests.support.waiting import until


def test_a_task_is_created_edited_held_closed_found_and_reopened(center, planned_site, visit):
    site = planned_site(assets=[{"id": "press", "name": "Baling press"}], parts=[{"id": "seal", "stock": 4}])
    board = visit(center, site=site.name, view="tasks")
    page = board.page

    board.button("New task").click()
    board.fill({"Title": "Grease the ram", "Asset": "baling press", "Task number": "WO-1", "Likely": "2 days"})
    expect(board.dialog).to_contain_text("That is 48 h of work")
    board.fill({"Likely": "1,5 h", "Due": "2031-03-04"})
    board.dialog.get_by_text("Parts, equipment and order").click()
    board.press("Add a part")
    board.fill({"Which": "seal", "How many": "2"})
    board.press("Create")
    expect(board.dialog.get_by_role("alert")).to_contain_text("already a task with that number")
    board.submit("Create", {"Task number": "WO-3"})
    task = site.get("tasks/WO-3")
    assert (task["asset"], task["duration"], task["parts"]) == ("press", 90, {"seal": 2})
    assert task["due"] == "2031-03-05T00:00:00+05:30"

    board.button("Grease the ram").click()
    board.button("Edit").click()
    expect(board.dialog.get_by_label("Due", exact=True)).to_have_value("2031-03-04")
    site.report("task.updated", task="WO-3", notes="a colleague's note")
    board.submit("Save", {"Due": "2031-03-06", "Due, time of day": "14:30", "Kind": "planned", "Crew size": "2"})
    task = site.get("tasks/WO-3")
    assert (task["due"], task["notes"]) == ("2031-03-06T14:30:00+05:30", "a colleague's note")
    page.locator(".toast", has_text="is saved").get_by_role("button", name="Undo").click()
    until(lambda: site.get("tasks/WO-3")["due"] == "2031-03-05T00:00:00+05:30")
    assert [site.get("tasks/WO-3")[field] for field in ("kind", "crew")] == ["preventive", 1]

    board.button("Hold").click()
    board.submit("Hold", {"Reason": "permit"})
    expect(page.get_by_role("row", name="Grease the ram")).to_contain_text("Waiting for a permit")
    board.button("Release").click()
    expect(board.button("Hold")).to_be_visible()
    board.button("Close out").click()
    board.submit("Close out", {"What was done": "Two shots"})

    board.turn_to("Timeline")
    page.get_by_role("searchbox").fill("baling")
    board.region("Found").get_by_role("button", name="Grease the ram").click()
    expect(board.region("Task")).to_contain_text("Two shots")
    board.button("Reopen").click()
    board.submit("Reopen", {"Likely": "20"})
    site.wait_until_planned("WO-3")


def test_a_diagnosis_keeps_what_is_not_retyped(center, planned_site, visit):
    site = planned_site()
    site.report("task.updated", task="WO-1", duration=[60, 90, 120, 180], notes="Mind the oil")
    board = visit(center, site=site.name)
    board.bar("WO-1").click()
    expect(board.region("Task")).to_contain_text("Mind the oil")

    board.button("Diagnosis").click()
    board.fill({"At worst": "100"})
    expect(board.dialog.locator("input:invalid")).to_have_count(1)
    board.submit("Report", {"At worst": "4 h"})

    task = site.get("tasks/WO-1")
    assert (task["duration"], task["skill"], task["notes"]) == ([60, 90, 120, 240], "mechanical", "Mind the oil")


def test_a_refusal_has_names_and_no_internals(center, planned_site, visit):
    site = planned_site()
    site.report("task.updated", task="WO-2", after=["WO-1"])
    board = visit(center, site=site.name).expects_failed_requests("422")
    board.bar("WO-1").click()

    board.button("Edit").click()
    board.dialog.get_by_text("Parts, equipment and order").click()
    board.press("Add a task that comes first")
    board.fill({"Task": "WO-2"})
    board.press("Save")
    expect(board.dialog.get_by_role("alert")).to_contain_text("Test the guard")
    board.press("Cancel")

    board.button("Absence").click()
    board.fill({"Technician": "E1", "From": "2031-03-04", "Until": "2031-03-01"})
    board.press("Report")
    expect(board.dialog.get_by_role("alert")).to_have_text("To: must be after “from”")


def test_a_german_browser_gets_german_words_dates_and_numbers(center, planned_site, visit):
    site = planned_site()
    site.report("task.updated", task="WO-2", due="2031-03-04 14:30")
    board = visit(center, locale="de-AT", site=site.name)

    board.bar("WO-2").click()
    expect(board.region("Aufgabe")).to_contain_text("4. März 2031 14:30")
    expect(board.region("Kennzahlen")).to_contain_text("von 24,0 h")
    board.button("Einstellungen").click()
    board.fill({"Sprache": "en"})
    expect(board.button("Breakdown")).to_be_visible()
