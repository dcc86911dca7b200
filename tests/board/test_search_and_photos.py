"""The search over all tasks, and tasks' photos."""

from datetime import UTC, datetime

import pytest

from tests.board.screens import workshop
from tests.support.center import event
from wrenchtime.intake.routes.photos import Photo, crowded_out

JPEG = b"\xff\xd8\xff\xe0 the rest of a picture"


@pytest.fixture
def site(new_site):
    assets = [{"id": "L1", "name": "Füllstraße"}, {"id": "press", "name": "Capper", "parent": "L1"}]
    site = new_site(workshop(assets=[*assets, {"id": "old", "retired": True}]))
    site.report("task.requested", task="WO-10", title="Réviser", asset="press", skill="welding", duration=30)
    site.wait_until_planned("WO-1", "WO-2")
    return site


def found(site, words, **more):
    return [task["id"] for task in site.get("search", words=words, **more)["tasks"]]


def test_the_search_finds_unplanned_and_closed_tasks_by_their_words_their_assets_and_their_crew(site):
    assert found(site, "REVISER") == found(site, "capper") == found(site, "fullstrasse wo") == ["WO-10"]
    assert found(site, "electrician") == ["WO-2"]
    assert found(site, "WO-1") == ["WO-1", "WO-10"]
    assert found(site, "seal guard") == []

    site.report("task.cancelled", task="WO-1")
    assert found(site, "seal", status="cancelled") == ["WO-1"]
    assert found(site, "") == ["WO-10", "WO-2", "WO-1"]
    assert found(site, "", skip=1, limit=1) == ["WO-2"]
    site.report("task.reopened", task="WO-1")
    assert found(site, "seal", status="cancelled") == []
    assert site.get("search", limit=1)["total"] == 3
    assert [each["id"] for each in site.get("asset-names")["assets"]] == ["L1", "press"]


def test_a_photo_is_stored_once_for_a_task_that_exists_and_only_if_it_is_a_picture(site):
    def put(photo, task, content=JPEG):
        return site.http.put(f"{site.path}/photos/{photo}", params={"task": task}, content=content).status_code

    assert [put("a", "WO-1"), put("a", "WO-1"), put("a", "WO-2"), put("b", "WO-9")] == [200, 200, 409, 404]
    assert put("c", "WO-1", b"<svg onload=alert(1)>") == 415
    assert [each["id"] for each in site.get("photos", task="WO-1")["photos"]] == ["a"]
    assert site.get("photos", task="WO-2")["photos"] == []
    picture = site.http.get(f"{site.path}/photos/a")
    assert (picture.content, picture.headers["content-type"]) == (JPEG, "image/jpeg")


def test_a_technician_has_photos_only_of_their_own_jobs_and_reports(guarded, new_token):
    site = guarded.site("photos", workshop())
    site.wait_until_planned("WO-1", "WO-2")
    theirs = {"Authorization": f"Bearer {new_token('technician', 'photos', 'E1')['token']}"}
    report = event("breakdown.reported", task="BD-1", title="Leak") | {"source": "board"}
    site.put({"policy": {"approval": "manual"}}).http.post(f"{site.path}/events", json=report, headers=theirs)

    def put(task, headers):
        return site.http.put(f"{site.path}/photos/{task}", params={"task": task}, content=JPEG, headers=headers)

    assert [put(task, theirs).status_code for task in ("WO-1", "WO-2", "BD-1")] == [403, 200, 200]
    assert put("WO-1", {}).is_success
    assert [site.http.get(f"{site.path}/photos/{task}", headers=theirs).status_code for task in ("WO-1", "WO-2")] == [
        404,
        200,
    ]
    assert site.http.get(f"{site.path}/photos?task=WO-1", headers=theirs).json() == {"photos": []}


def test_the_oldest_photos_make_room():
    photos = [Photo(id=name, task="WO-1", at=datetime.now(UTC), by=None, size=40) for name in "abcd"]
    assert crowded_out(photos, 160) == []
    assert crowded_out(photos, 100) == photos[:2]
