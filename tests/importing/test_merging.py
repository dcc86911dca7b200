import copy

import pytest

from tests.importing.exports import column, imported, tasks_of, warned_lines
from wrenchtime.importing import SiteError


def after(*exports):
    """The site's tasks once each export has been imported in turn."""
    site = {}
    for export in exports:
        site = imported(export, site).values
    return site["tasks"]


def test_a_newer_export_updates_tasks_and_doubles_none():
    site = imported(column("Hours\tStatus", "1\topen", "2\topen", "3\topen")).values
    result = imported(column("Hours\tStatus", "1\tdone", "4\topen", "3\topen", "1\topen"), site)
    tasks = [(task["id"], task["duration"], task.get("status")) for task in result.values["tasks"]]
    assert tasks == [("W1", 60, "done"), ("W2", 240, None), ("W3", 180, None), ("W4", 60, None)]
    assert result.report.counts == {"open": 3, "done": 1, "cancelled": 0, "added": 1, "updated": 2, "unchanged": 1}


def test_a_task_is_updated_only_if_it_means_something_else():
    task = {"title": "Job 1", "duration": "1.5h", "due": 360}
    site = {"origin": "2026-03-02 06:00", "tasks": [task | {"id": "W1"}, task | {"id": "W2", "title": "Job 2"}]}
    result = imported(column("Hours\tDue", "1.5\t2026-03-02 12:00", "1.5\t2026-03-02 12:01"), site)
    assert (result.report.counts["unchanged"], result.report.counts["updated"]) == (1, 1)


def test_an_export_may_mend_a_faulty_task():
    site = {"tasks": [{"id": "W1", "title": "Job 1", "duration": "soon"}]}
    assert imported(column("Hours", "1"), site).report.counts["updated"] == 1


def test_what_the_export_does_not_speak_of_is_kept():
    task = {"id": "W1", "duration": [10, 20], "split": "never"}
    site = {"site": "north", "policy": {"notice": 60}, "tasks": [task, {"id": 7, "duration": 5}]}
    before = copy.deepcopy(site)
    result = imported(column("Hours", ""), site)
    assert result.values == site | {"tasks": [task | {"title": "Job 1"}, {"id": 7, "duration": 5}]}
    assert site == before
    assert any('stay open: "7"' in warning.text for warning in result.report.warnings)


def test_an_older_export_reopens_nothing():
    result = imported(column("Status", "open"), imported(column("Status", "done")).values)
    assert result.values["tasks"][0]["status"] == "done"
    assert warned_lines(result.report, "stays so") == [2]


def test_a_spreadsheet_that_drops_leading_zeros_doubles_nothing():
    assert [task["id"] for task in after("WO,Title\n000041,Belt\n", "WO,Title\n41,Belt\n")] == ["000041"]


def test_rows_that_share_a_number_keep_their_ids_in_any_order():
    header, drain, refill, test = "WO,Title,Hours\n", "W1,Drain,1\n", "W1,Refill,2\n", "W1,Test,3\n"
    first = after(header + drain + refill)
    assert len({task["id"] for task in first}) == 2
    assert after(header + drain + refill, header + refill + drain) == first
    assert after(header + drain + refill, header + refill) == first
    assert after(header + drain + refill, header + test + refill + drain)[:2] == first
    assert [task["title"] for task in after(header + drain, header + refill + drain)] == ["Drain", "Refill"]


def test_an_order_listed_twice_is_one_task():
    result = imported("WO,Title,Status\nW1,Belt,done\nW1,Belt,done\nW1,Belt,open\n")
    assert [task["status"] for task in result.values["tasks"]] == ["done"]
    assert [(row.line, row.reason[-6:]) for row in result.report.skipped] == [(3, "line 2"), (4, "line 2")]


def test_orders_with_no_number_keep_their_ids():
    first = "Title,Asset,Reported,Hours\nBelt,C1,2026-03-02,1\nBelt,C1,2026-03-02,1\nFan,C1,2026-03-02,1\n"
    second = "Asset;Title;Reported;Hours\nC1;Belt;20.03.2026;1\nC1;FAN;02.03.2026;2\n" + "C1;Belt;02.03.2026;1\n" * 2
    ids = [task["id"] for task in tasks_of(first)]
    assert len(set(ids)) == 3
    assert set(ids) < {task["id"] for task in tasks_of(second)}
    assert [task["duration"] for task in after(first, second)] == [60, 60, 120, 60]


def test_made_up_ids_are_the_same_in_every_version():
    assert tasks_of("Title,Asset,Reported\nBelt,C1,2026-03-02\n")[0]["id"] == "row-9494e00c2f"


def test_an_order_with_no_number_is_followed_when_it_is_moved():
    def due(day):
        return f"Title,Asset,Due\nBelt,C1,{day}\n"

    assert [task["due"] for task in after(due("2026-03-02"), due("2026-03-09"))] == ["2026-03-09 23:59"]
    assert len(after(due("2026-03-02"), due("2027-03-02"))) == 2


def test_names_take_the_spelling_of_the_site_and_a_priority_multiplies_the_assets_weight():
    site = {
        "assets": [{"id": "press-3", "name": "Big press", "weight": 5}],
        "technicians": [{"id": "T1", "skills": ["mechanical"]}],
    }
    content = column("Asset\tCraft\tPriority", "PRESS-3\tMechanical\thigh", "big press\tELEC\t")
    result = imported(content, site)
    found = [(task["asset"], task["skill"], task.get("weight")) for task in result.values["tasks"]]
    assert found == [("press-3", "mechanical", 10), ("press-3", "ELEC", None)]
    assert any('No technician has the skill "ELEC"' in warning.text for warning in result.report.warnings)
    assert tasks_of(content, site, values={"skill": {"elec": "mechanical"}})[1]["skill"] == "mechanical"


def test_times_from_another_zone_keep_their_instant():
    content = column("Due", "2026-03-02 12:00")
    assert tasks_of(content, {"timezone": "Europe/Paris"}, timezone="UTC")[0]["due"] == "2026-03-02T12:00:00+00:00"
    assert imported(content, timezone="Europe/Paris").values["timezone"] == "Europe/Paris"


def test_links_that_cannot_hold_are_dropped_with_a_warning():
    result = imported(column("After", "W2", "W1", "W1; W9"))
    assert sum(len(task["after"]) for task in result.values["tasks"]) == 2
    assert warned_lines(result.report, 'not known: "W9"') == [4]
    assert len(warned_lines(result.report, "cycle")) == 1


@pytest.mark.parametrize(
    ("site", "cause"),
    [
        (b"[1]", "must be an object"),
        ({"technicans": []}, 'did you mean "technicians"'),
        ({"tasks": [{"id": "A", "duration": 1}] * 2}, r'tasks\[1\] repeats the id "A"'),
        ({"tasks": [{"id": "A", "duration": 1, "status": "done"}, {"id": "B"}]}, r"tasks\[1\] \(B\): duration"),
    ],
)
def test_a_fault_in_the_site_is_told_from_one_in_the_export(site, cause):
    with pytest.raises(SiteError, match=cause):
        imported(column("Hours", 1), site)


def test_an_export_keeps_the_overlaps_needs_and_modes_that_it_cannot_express():
    overlap = {"task": "W1", "done": 0.5}
    tasks = [
        {"id": "W1", "modes": [{"duration": 30}], "needs": ["welding", "rigging"]},
        {"id": "W2", "duration": 5, "after": overlap, "needs": ["welding"]},
    ]

    first, second = imported(column("Craft\tAfter", "welding\tW2", "painting\tW1"), {"tasks": tasks}).values["tasks"]

    assert (first["needs"], first.keys() & {"skill", "duration"}) == (["welding", "rigging"], set())
    assert (second["needs"], second["skill"]) == ([], "painting")
    assert (first["after"], second["after"]) in (([], [overlap]), (["W2"], []))
