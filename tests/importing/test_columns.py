import pytest

from tests.importing import right_results
from tests.importing.exports import column, doubts_of, field_of, imported, tasks_of
from wrenchtime.domain import InputError
from wrenchtime.importing import read_options

SEAL = {
    "title": "Replace the seal",
    "asset": "P3",
    "kind": "corrective",
    "urgency": "planned",
    "duration": 90,
    "reported": "2026-03-02 06:10",
    "status": "done",
}
EXPORTS = {
    "Maximo attributes": (
        "WORKORDERID,WONUM,DESCRIPTION,LOCATION,ASSETNUM,WORKTYPE,STATUS,STATUSDATE,REPORTDATE,TARGCOMPDATE,ESTDUR,ACTLABHRS",
        "88,1041,Replace the seal,HALL,P3,EM,CLOSE,2026-03-09,2026-03-02T06:10:00,2026-03-03 12:00,1.5,2",
        {"due": "2026-03-03 12:00", "actual": 120, "urgency": "emergency", "location": "HALL"},
    ),
    "Maximo labels": (
        "Work Order,Description,Asset,Work Type,Status,Reported Date,Target Start,Target Finish,Duration",
        "1041,Replace the seal,P3,CM,COMP,3/2/26 6:10 AM,3/3/26 1:00 PM,3/13/26 12:00 PM,1:30",
        {"release": "2026-03-03 13:00", "due": "2026-03-13 12:00"},
    ),
    "SAP PM": (
        "Order;Activity;Order Type;Description;Opr. short text;Functional Loc.;Equipment;Main WorkCtr;System status;"
        "Created on;Bas. start date;Basic start time;Basic fin. date;Work;Unit for work;Priority",
        "1041;0020;PM01;Press leaks;Replace the seal;N-1;P3;MECH;TECO CNF PRC;02.03.2026 06:10;"
        "03.03.2026;07:00:00;13.03.2026;90,0;MIN;2",
        {
            "id": "1041/0020",
            "notes": "Press leaks",
            "skill": "MECH",
            "weight": 2,
            "work_order": "1041",
            "location": "N-1",
        }
        | {"release": "2026-03-03 07:00", "due": "2026-03-13 23:59"},
    ),
    "Odoo labels": (
        "ID,Subjects,Equipment,Maintenance Type,Kanban State,Stage,Request Date,Duration,Priority,Description",
        "1041,Replace the seal,P3,Corrective,In Progress,Repaired,2026-03-02 06:10:00,1.5,High,<p>Oil &amp; rags</p>",
        {"weight": 2, "notes": "Oil & rags"},
    ),
    "Odoo fields": (
        "id,name,equipment_id/name,maintenance_type,stage_id,request_date,schedule_date,duration,priority",
        "1041,Replace the seal,P3,corrective,Repaired,2026-03-02 06:10:00,2026-03-03 08:00:00,1.5,3",
        {"weight": 2, "release": "2026-03-03 08:00"},
    ),
    "Atlas": (
        "ID,Title,Status,Priority,Description,Due Date,Estimated Duration,Category,Location Name,Primary User Email,"
        "Asset Name,Completed By Email,Completed On,Created At",
        "1041,Replace the seal,Complete,None,Leaks,2026-03-03 12:00:00.0,1.5,Corrective,Hall,,P3,,,2026-03-02 06:10",
        {"notes": "Leaks", "due": "2026-03-03 12:00", "location": "Hall"},
    ),
    "UpKeep": (
        "ID,Work Order #,Work Order Title,Work Order Description,Due Date,Status,Estimated Hours,Priority,Category,"
        "Asset Name,Created On,Additional Cost",
        "aB3x9,1041,Replace the seal,Leaks,03/13/2026,Complete,1.5,1,Damage,P3,03/02/2026 06:10,0",
        {"notes": "Leaks", "due": "2026-03-13 23:59", "weight": 0.5},
    ),
    "MaintainX": (
        "ID,Title,Status,Priority,Work Type,Asset,Categories,Created on,Due date,Estimated Time,Total Time Hours",
        "1041,Replace the seal,DONE,LOW,REACTIVE,P3,Safety,2026-03-02 06:10:00,2026-03-03 12:00:00,01:30:00,2",
        {"due": "2026-03-03 12:00", "weight": 0.5, "actual": 120},
    ),
}


@pytest.mark.parametrize("spelled", [str, str.upper, lambda text: text.lower().replace(" ", "_")])
@pytest.mark.parametrize("system", EXPORTS)
def test_the_usual_columns_are_known_whatever_the_case_and_spacing(system, spelled):
    header, row, rest = EXPORTS[system]
    assert tasks_of(f"{spelled(header)}\n{row}\n") == [{"id": "1041"} | SEAL | rest]


def test_the_report_shows_the_mapping_and_the_unused_columns():
    report = imported("WO,Title,Cost,Title,\nW1,Belt,9,Conveyor,x\n").report
    assert report.columns == {"id": "WO", "title": "Title"}
    assert report.unused_columns == ["Cost", "Title (2)", "column 5"]


def test_an_option_overrides_a_column_or_leaves_it_out():
    content = "WO,Title,Craft,Title,\nW1,Belt,MECH,Conveyor,2h\n"
    tasks = tasks_of(content, columns={"title": "title (2)", "duration": "column 5", "skill": ""})
    assert tasks == [{"id": "W1", "title": "Conveyor", "duration": 120}]


def test_options_can_map_a_file_with_no_known_heading():
    content = "工单列表\n编号,内容\nW1,换皮带\n"
    assert field_of("title", content, columns={"id": "编号", "title": "内容"}) == ["换皮带"]


def test_a_name_with_two_meanings_is_judged_by_its_values():
    assert imported("Task,Completed,Hours\nOil the chain,2026-03-02,1\n").report.columns == {
        "title": "Task",
        "finished": "Completed",
        "duration": "Hours",
    }
    assert imported("Task,Completed,Category\nT-17,yes,Roof\n").report.columns == {"id": "Task", "status": "Completed"}


def test_the_location_stands_in_for_a_missing_asset():
    assert field_of("asset", column("Asset\tLocation", "P3\tHall", "NULL\tRoof")) == ["P3", "Roof"]


def test_dates_that_may_mean_two_things_are_pointed_out():
    result = imported(column("End date\tCost", "2026-03-02\t46105"))
    assert not {"due", "status"} & result.values["tasks"][0].keys()
    assert any('dates in "End date" are not used' in warning.text for warning in result.report.warnings)


def test_a_guessed_title_is_a_doubt():
    content = "WO number,Zone,Was ist zu tun\nW1,A,Oil the chain\n"
    assert field_of("title", content) == ["Oil the chain"]
    assert doubts_of(content)["columns.title"].flag == "--column title=NAME"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"columns": {"due": "Titel"}}, 'line 1 has no column "Titel"; did you mean "Title"'),
        ({"columns": {"titel": "Title"}}, 'not a field of the orders; did you mean "title"'),
        ({"values": {"status": {"X": "finished"}}}, 'must be done or open or cancelled .*, not "finished"'),
        ({"date": "day-first"}, 'unknown field "date"; did you mean "dates"'),
        ({"encoding": "base64"}, "is not an encoding"),
    ],
)
def test_a_wrong_option_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        imported(column("Hours", 1), **options)


def test_a_saved_mapping_keeps_what_the_file_proved_and_no_guess():
    mapping = imported(column("Due\tDuration", "3/31/2026\t2"), urgent="low").report.mapping
    assert read_options(mapping).urgent == "low"
    later = column("Due\tDuration", "04/05/2026\t2")
    assert field_of("due", later, **mapping) == ["2026-04-05 23:59"]
    assert list(doubts_of(later, **mapping)) == ["unit"]


@pytest.mark.parametrize("file", sorted(right_results.CASES.iterdir()), ids=lambda file: file.stem)
def test_a_saved_mapping_reads_the_same_file_as_before(file):
    first = imported(file.read_bytes())
    assert imported(file.read_bytes(), **first.report.mapping).values == first.values
