"""Every view can be used: by a screen reader, in the dark, at 320 pixels, and on a low screen."""

import pytest
from playwright.sync_api import expect

from tests.board.test_workforce import depot

VIEWS = ("Tasks", "Workload", "Skills", "Assets", "Day sheet", "Setup")


@pytest.fixture
def site(new_site):
    site = new_site(depot() | {"assets": [{"id": "press", "availability": 0.97}]})
    site.wait_until_planned("WO-1", "WO-2")
    site.put({"policy": {"approval": "manual"}}).report("breakdown.reported", task="BD-1", asset="press", duration=30)
    site.wait_for_proposal()
    return site


@pytest.mark.parametrize(("theme", "width", "height"), [("light", 1366, 768), ("dark", 320, 640)])
def test_axe_finds_nothing_serious_and_no_text_is_cut_off(center, site, visit, theme, width, height):
    board, faults = visit(center, site=site.name), {}
    page = board.page
    page.emulate_media(color_scheme=theme)
    page.set_viewport_size({"width": width, "height": height})

    def look(name):
        expect(page.get_by_text("Loading")).to_have_count(0)
        if found := board.serious_faults() + board.cut_off():
            faults[name] = found

    expect(board.region("Options")).to_be_visible()
    look("timeline")
    assert page.get_by_role("group", name="Timeline").bounding_box()["height"] > 0.45 * height
    board.bar("WO-1", "W1").click()
    board.button("Edit").click()
    look("a task's form")
    board.press("Cancel")
    for view in VIEWS:
        board.turn_to(view)
        expect(page.locator(".page, .task-list")).to_be_visible()
        look(view)
    board.button("Edit Welder").click()
    look("a technician's form")
    board.open(site=site.name, technician="W1")
    expect(board.button("Start")).to_be_visible()
    look("phone")
    assert faults == {}
