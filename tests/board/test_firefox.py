"""The main path, in Firefox against the real services."""

from tests.board.firefox import firefox
from tests.support.waiting import until


def test_a_breakdown_goes_through_approval_to_the_technicians_done(center, planned_site, tmp_path):
    site = planned_site(assets=[{"id": "press", "defaults": {"skill": "electrical", "duration": 40}}])
    site.put({"policy": {"approval": "manual"}})
    with firefox(tmp_path) as browser:
        board = browser.open(f"{center.url}/#site={site.name}")
        board.find("//button[@data-task='WO-1']")
        board.press("Breakdown")
        for label, text in {"What is wrong": "Motor trips", "Task number": "BD-1", "Asset": "press"}.items():
            board.type(label, text)
        board.press("Report")
        board.find("//body[not(//dialog)]//article[contains(., 'Motor trips goes to Electrician')]")
        board.press("Approve")
        site.wait_until_planned("BD-1")

        phone = browser.open(f"{center.url}/#site={site.name}&technician=E1")
        phone.find("//article[@aria-label='Motor trips']")
        phone.press("Start")
        phone.press("Done")
        until(lambda: site.get("tasks/BD-1")["status"] == "done")
        phone.find("//section[@aria-label='Lately done'][contains(., 'Motor trips')]")
        assert browser.errors == []
