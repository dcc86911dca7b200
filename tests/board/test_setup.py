"""Setting a site up on the board, in Chromium against the real services."""

from playwright.sync_api import expect

from tests.board.test_workforce import depot
from tests.support.waiting import until


def save(board):
    board.button("Save").click()
    expect(board.button("Cancel")).to_have_count(0)


def test_a_plant_is_set_up_with_rotas_assets_routines_and_parts(center, new_site, visit):
    site = new_site({"timezone": "Europe/Paris"})
    board = visit(center, site=site.name, view="setup", part="calendar")
    page = board.page

    board.button("Add a shift type").click()
    board.button("Add a holiday").click()
    board.fill({"Name": "N", "From": "18:00", "To": "06:00", "Date": "2031-12-25"}, page)
    save(board)

    board.turn_to("Team", "Setup")
    board.button("Add a technician").click()
    board.press("Add a skill")
    board.fill({"Name": "Night fitter", "Id": "T1", "Skill": "mechanical", "Pattern": "rota"})
    board.press("Add a day")
    board.dialog.get_by_text("Single dates, on-call and overtime").click()
    board.fill({"Day 3": "N", "Can be called in": True})
    board.submit("Save", {"Arrives after": "45"})

    board.turn_to("Assets", "Setup")
    board.button("Add an asset").click()
    board.press("Add a stop")
    board.fill({"Name": "Line 1", "Id": "L1", "From": "2031-03-04", "To": "2031-03-04"})
    board.dialog.get_by_text("Contract", exact=True).click()
    board.submit("Save", {"Availability, in %": "97.5"})
    expect(page.get_by_role("row", name="Line 1")).to_contain_text("1 stop")
    board.button("Add an asset").click()
    board.submit("Save", {"Id": "filler", "Part of": "Line 1"})

    board.turn_to("Routines", "Setup")
    board.button("Add a routine").click()
    board.fill(
        {"Title": "Grease", "Id": "R1", "Asset": "filler", "Every": "3", "Or by a meter, if that is sooner": True}
    )
    board.submit("Save", {"Meter": "hours", "Advance between services": "500", "Likely": "30"})
    expect(page.get_by_role("row", name="Grease")).to_contain_text("Every 3 months")
    board.button("Read the meter").click()
    board.submit("Save", {"It shows": "120"})

    board.turn_to("Parts", "Setup")
    board.button("Add a part").click()
    board.submit("Save", {"Id": "seal", "In stock": "2"})
    board.button("Book stock").click()
    board.submit("Save", {"How many": "5"})
    expect(page.get_by_role("row", name="seal").get_by_role("cell").first).to_have_text("7")

    setup = site.get("setup")
    [fitter], [line, filler], [routine] = setup["technicians"], setup["assets"], setup["routines"]
    assert (setup["shift_types"], setup["holidays"]) == ({"N": {"from": "18:00", "to": "06:00"}}, ["2031-12-25"])
    assert (fitter["rota"]["days"], fitter["on_call"], "shifts" in fitter) == (["N", None, "N"], {"notice": 45}, False)
    assert line["stops"] == [{"from": "2031-03-04T00:00:00+01:00", "to": "2031-03-05T00:00:00+01:00"}]
    assert (line["availability"], filler["parent"]) == (0.975, "L1")
    assert (routine["every"], routine["meter"]) == ("3mo", {"id": "hours", "every": 500})
    site.wait_until_planned("R1-1")


def test_a_form_that_is_left_open_erases_neither_a_colleagues_edit_nor_a_corrected_absence(center, new_site, visit):
    site = new_site(depot())
    site.report("technician.absent", technician="W1", to="+5d")
    board, before = visit(center, site=site.name, view="setup").expects_failed_requests("412"), site.get("setup")
    apprentice, *others = before["technicians"]

    board.button("Edit Apprentice").click()
    site.put({"technicians": [apprentice | {"hourly_cost": 20}, *others]})
    board.submit("Save", {"Name": "Learner"})
    assert site.get("setup")["technicians"] == [apprentice | {"name": "Learner", "hourly_cost": 20}, *others]
    site.report("technician.returned", technician="W1")
    site.wait_until_planned("WO-1")
    until(lambda: site.planned()["WO-1"]["likely_start"] < 60)

    board.turn_to("Policy", "Setup")
    board.fill({"Notice": "600"}, board.page)
    site.put({"policy": before["policy"] | {"tolerance": 5}})
    save(board)
    assert site.get("setup")["policy"] == before["policy"] | {"tolerance": 5, "notice": 600}

    expect(board.page.get_by_label("Tolerance")).to_have_value("5 min")
    board.fill({"Tolerance": "10"}, board.page)
    site.put({"policy": before["policy"] | {"tolerance": 20}})
    board.button("Save").click()
    expect(board.page.get_by_role("alert")).to_contain_text("Somebody else has just changed the same thing")
    assert site.get("setup")["policy"]["tolerance"] == 20


def test_an_import_has_its_columns_chosen_is_undone_and_its_choice_forgotten(center, planned_site, visit):
    site = planned_site()
    board = visit(center, site=site.name, view="setup", part="import")
    content = b"Work order,Description,Blurb,Duration (min)\nA-1,Ignore me,Grease the ram,30\n"

    board.page.get_by_label("Choose a file").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": content}
    )
    expect(board.region("Import")).to_contain_text("1 new")
    board.page.get_by_text("Choose the columns").click()
    board.fill({"Title": "Blurb"}, board.page)
    expect(board.page.get_by_role("row", name="A-1")).to_contain_text("Grease the ram")
    board.button("Import 1 row").click()
    site.wait_until_planned("A-1")
    assert site.get("tasks/A-1")["title"] == "Grease the ram"

    board.button("Forget Columns: title").click()
    expect(board.button("Forget Columns: title")).to_have_count(0)
    board.region("Earlier imports").get_by_role("button", name="Undo").click()
    board.submit("Undo")
    until(lambda: "A-1" not in site.planned())


def test_a_channel_is_tested_and_a_site_renamed_rezoned_and_deleted(center, planned_site, receiver, visit):
    site = planned_site()
    board = visit(center, site=site.name, view="setup", part="channels").expects_failed_requests("404")

    board.button("Add a channel").click()
    board.submit("Save", {"Id": "cmms", "Address": receiver.url, "Secret": receiver.secret})
    board.button("Send a test").click()
    expect(board.page.get_by_text("The test message was delivered")).to_be_visible()
    receiver.answer = lambda event: 500
    board.button("Send a test").click()
    expect(board.page.get_by_text("The test message did not arrive")).to_contain_text("500")

    board.turn_to("Site", "Setup")
    board.fill({"Name of the site": "South Mill", "Time zone": "Europe/Paris"}, board.page)
    board.button("Save").click()
    expect(board.page.get_by_role("heading", level=1)).to_have_text("South Mill")
    assert site.get("setup")["timezone"] == "Europe/Paris"
    board.button("Delete the site").click()
    board.submit("Delete the site", {"Type its name to confirm": "South Mill"})
    assert center.http.get(site.path).status_code == 404
