import pytest

from tests.importing.exports import doubts_of, imported
from wrenchtime.importing import template

TABLES = {
    "assets": [
        "ASSETNUM,DESCRIPTION,PARENT,LOCATION,STATUS\nM1,Motor,L1,Hall,OPERATING",
        "Asset ID,Asset Name,Location\nM1,Motor,Hall",
        "Equipment,Description,Functional Loc.,Superord.Equip.,Manufacturer\n100,Motor,N-1,99,Acme",
        "Asset Tag,Name,Serial No,Model,Next maintenance,PM frequency\nM1,Motor,1,X2,2027-01-01,Monthly",
        "Código;Nombre;Equipo padre;Ubicación\nM1;Motor;L1;Nave",
    ],
    "roster": ["Technician,Name\nT1,Tech A", "Employee,Craft,Location,Status\nT1,MECH,Hall,Active"],
    "parts": [
        "Part,Stock\nseal,3",
        "Part Number,Description,Qty on hand,Bin\nS1,Seal,3,A",
        "SKU,Name,Quantity,Manufacturer\nS1,Seal,3,Acme",
    ],
    "routines": [
        "Task,Equipment,Interval,Unit,Work order\nOil,M1,3,Months,",
        "Equipo;Tarea;Ene;Feb;Mar;Abr\nM1;Purga;M;M;T;M",
        "PMNUM,DESCRIPTION,ASSETNUM,FREQUENCY,FREQUNIT\n1,Oil,M1,3,MONTHS",
        "Equipment,Task,Frequency\nM1,Oil,Weekly",
    ],
    "orders": [
        "Work order,Title,Asset,Serial number,Manufacturer,Model\n1,Seal,M1,7,Acme,X2",
        "ID,Title,Status,Recurrence,Created on,Completed on\n1,Oil,Done,Monthly,2027-01-01,2027-01-02",
        "Technician,Description\nT1,Replace the seal",
        "Asset,Description,Hours\nM1,Replace the seal,1",
        "ID,Title,Asset,Quantity,Hours\n1,Seal,M1,2,1",
        "Title,Reported,Start date,Due\nSeal,2027-03-01,2027-03-02,2027-03-03",
    ],
}


@pytest.mark.parametrize(
    ("table", "content"), [(table, each) for table, contents in TABLES.items() for each in contents]
)
def test_a_table_comes_in_as_what_it_is(table, content):
    report = imported(content).report
    assert (report.table, report.imported) == (table, 1)


def test_a_table_that_may_be_either_is_a_doubt():
    assert doubts_of("Name,Location\nTech A,Hall\n")["table"].choices == ["orders", "roster"]


@pytest.mark.parametrize("table", ["assets", "routines", "parts"])
def test_a_template_comes_in_with_no_doubt_and_changes_nothing_the_second_time(table):
    first = imported(template(table))
    assert (first.report.table, first.report.doubts, first.report.unused_columns) == (table, [], [])
    assert imported(template(table), first.values).values == first.values


def test_a_parent_goes_by_id_or_name_and_the_hierarchy_stays_sound():
    content = "Asset ID,Name,Parent\nM1,Motor,Line one\nL1,Line one,PLANT\nA1,A,B1\nB1,B,A1\n"
    parents = {asset["id"]: asset.get("parent") for asset in imported(content).values["assets"]}
    assert (parents["M1"], parents["L1"], parents["PLANT"]) == ("L1", "PLANT", None)
    assert [parents["A1"], parents["B1"]].count(None) == 1


def test_a_list_of_assets_keeps_what_it_does_not_speak_of():
    site = {"assets": [{"id": "m1", "availability": 0.9}]}
    assets = imported("Asset ID,Name,Model,Status\nM1,Motor,X,Decommissioned\n", site).values["assets"]
    assert assets == [{"id": "m1", "availability": 0.9, "name": "Motor", "retired": True}]


def routines_of(content, **options):
    return imported(content, **options).values["routines"]


@pytest.mark.parametrize(
    ("text", "every"),
    [("Semi-Annual", "6mo"), ("6M", "6mo"), ("3 monthly", "3mo"), ("every two weeks", "2w"), ("cada 30 días", "30d")],
)
def test_a_frequency_is_read_however_it_is_written(text, every):
    assert routines_of(f"Asset,Task,Frequency\nM1,Oil,{text}\n")[0]["every"] == every


@pytest.mark.parametrize("text", ["Bi-monthly", "30", "As needed"])
def test_a_frequency_that_is_not_clear_is_asked_about(text):
    content = f"Asset,Task,Frequency\nM1,Oil,{text}\n"
    assert (routines_of(content), doubts_of(content)["values.every"].words) == ([], [text])
    assert routines_of(content, values={"every": {text: "2 months"}})[0]["every"] == "2mo"


def test_a_routine_counts_from_its_last_date_or_on_a_meter():
    first, second = routines_of("Asset,Task,Interval (days),Last done\nM1,Oil,30,2026-03-01\nM1,Belt,500 hours,\n")
    assert (first["first"], second["meter"]) == ("2026-03-31 00:00", {"id": "M1/hours", "every": 500})


def test_a_calendar_of_weeks_begins_with_this_month():
    content = (
        "Plan 2026\nAsset,Task," + ",".join(f"W{week}" for week in range(1, 14)) + "\nM1,Oil," + "x,,,," * 3 + "x\n"
    )
    assert routines_of(content)[0].items() >= {"every": "4w", "from": "schedule", "first": "2026-03-23 00:00"}.items()


def test_a_part_has_the_stock_of_all_its_bins_and_its_deliveries():
    content = "Part no,Bin,In stock,On order,ETA\nS1,A,2,5,2026-03-20\nS1,B,3 pcs,,\nS2,A,-1,4,\n"
    delivery = {"at": "2026-03-20 00:00", "quantity": 5}
    assert imported(content).values["parts"] == [
        {"id": "S1", "stock": 5, "deliveries": [delivery]},
        {"id": "S2", "stock": 0},
    ]
