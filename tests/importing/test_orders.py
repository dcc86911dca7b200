import pytest

from tests.importing.exports import column, doubts_of, field_of, imported, tasks_of
from wrenchtime.domain import InputError

STATUSES = {
    "open": (
        "APPR|WSCH|INPRG|CRTD MANC NMAT|REL PCNF PRT|Work In Progress|Not completed|Not started|Incomplete|"
        "2 - Assigned|inProgress|Parts received|Waiting to be scheduled|En curso|Em andamento|In behandeling|"
        "Niet gereed|Da fare"
    ),
    "held": (
        "WMATL|WAPPR|WPCOND|HOLD|onHold|ON_HOLD|On hold - vendor|Waiting for parts|Awaiting Approval|"
        "REL MSPT|REL LKD|Deferred|In Progress - Paused|Pendiente de material|Aguardando peças|In attesa|"
        "Wacht op onderdelen"
    ),
    "done": (
        "COMP|CMPLT|CLSD|TECO CNF MSPT|Closed, Completed|Technically complete|Completed - awaiting invoice|"
        "90 Closed|Closed - no fault found|Cerrada|Encerrada|Chiuso|Afgerond|100% complete"
    ),
    "cancelled": (
        "CAN|CANCL|Canceled|CNCL|REL DLFL|TECO NCMP|Closed, Incomplete|Rejected|Not required|Geannuleerd|Annullato"
    ),
}


def states(content, site=None, **options):
    return ["held" if task.get("hold") else task.get("status", "open") for task in tasks_of(content, site, **options)]


@pytest.mark.parametrize("state", STATUSES)
def test_the_statuses_of_each_system_and_language_are_known(state):
    words = STATUSES[state].split("|")
    content = column("Status", *words)
    assert dict(zip(words, states(content), strict=True)) == dict.fromkeys(words, state)
    assert not doubts_of(content)


@pytest.mark.parametrize(
    "word", ["ZQ7", "40", "C", "REL ZQ7", "Cannot complete", "Can start", "50% complete", "Waiting to complete"]
)
def test_a_status_that_is_not_understood_holds_its_orders_until_it_is_settled(word):
    held = imported(column("Status", word))
    assert (states(column("Status", word)), held.report.doubts[0].words) == (["held"], [word])
    assert states(column("Status", word), held.values, values={"status": {word: "open"}}) == ["open"]


def test_single_letters_count_only_in_the_system_that_uses_them():
    assert states("EVT_CODE,EVT_DESC,EVT_STATUS\n1,Seal,R\n2,Belt,C\n") == ["open", "done"]


def test_the_stricter_of_two_statuses_counts():
    rows = ("TECO\tZZ", "REL\tZZ", "REL\tCANC", "CRTD\t", "TECO\tWMAT")
    assert states(column("System status\tUser status", *rows)) == ["done", "held", "cancelled", "open", "done"]
    assert states(column("Status\tOn hold", "open\tyes", "open\tno")) == ["held", "open"]


def test_an_export_with_no_status_lifts_no_hold():
    site = imported(column("Status", "WMATL")).values
    assert states(column("Hours", 1), site) == ["held"]


def test_only_the_word_or_the_option_reopens_an_order():
    site = imported(column("Status\tActual hours", "done\t1")).values
    assert "actual" not in tasks_of(column("Status", "Re-opened"), site)[0]
    assert states(column("Status", "Re-opened"), site) == ["open"]
    assert list(doubts_of(column("Status", "APPR"), site=site)) == ["reopen"]
    assert states(column("Status", "APPR"), site, reopen="yes") == ["open"]


def test_orders_that_have_gone_are_closed_only_on_request_and_never_by_an_empty_file():
    site = imported(column("Hours", 1, 1)).values
    assert imported(column("Hours", 1), site).report.missing == ["W2"]
    assert states(column("Hours", 1), site, missing="cancelled") == ["open", "cancelled"]
    assert states(column("Hours"), site, missing="done") == ["open", "open"]


def test_a_repair_is_planned_unless_its_type_or_priority_says_emergency():
    rows = ("CM\tHigh", "EM\t", "Breakdown\t", "Reactive\t1 - Emergency", "Non-emergency\t", "PM\tEmergency")
    urgencies = ["planned", "emergency", "emergency", "emergency", "planned", None]
    assert field_of("urgency", column("Work type\tPriority", *rows)) == urgencies


def test_a_full_column_beats_a_sparse_one():
    assert field_of("duration", column("Estimated hours\tLabor hours", "\t1", "0\t2", "9\t3")) == [60, 120, 180]


def test_a_date_is_no_duration_and_a_duration_no_date():
    report = imported(column("Duration\tHours\tDate completed", "2027-02-01\t2\t1:30")).report
    assert report.unused_columns == ["Duration", "Date completed"]


def test_hours_under_a_heading_that_is_not_known_are_a_doubt():
    assert doubts_of(column("Spanner time\tDowntime", "2\t5"))["columns.duration"].choices == ["Spanner time"]


def test_operations_follow_their_numbers_and_wait_past_one_that_is_cancelled():
    content = "Order,Activity,Title,Status\n7,30,Test,REL\n7,10,Drain,REL\n,20,Paint,DLFL\n"
    assert field_of("after", content) == [["7/0010", "7/0020"], None, ["7/0010"]]


def test_operations_take_on_what_their_work_order_says():
    content = (
        "WONUM,TASKID,Description,Asset,Status,Work type,ESTDUR\n"
        "7,,Overhaul,F1,WMATL,CM,5\n7,10,Strip,,APPR,,1\n7,20,Rebuild,,,,\n"
    )
    shared = {"work_order": "7", "asset": "F1", "hold": "parts", "urgency": "planned", "notes": "Overhaul"}
    first, second = tasks_of(content)
    assert first.items() >= (shared | {"id": "7/0010", "duration": 60}).items()
    assert second.items() >= (shared | {"id": "7/0020", "duration": 240, "after": ["7/0010"]}).items()


def test_operations_replace_the_task_that_their_order_was():
    site = imported("WO,Title\n7,Overhaul\n").values
    assert states("WO,Parent,Title\n7,,Overhaul\n8,7,Strip\n", site) == ["cancelled", "open"]


def test_a_parent_that_is_no_order_links_nothing():
    assert tasks_of(column("Parent\tHours", "Line 1\t1", "Line 1\t1"))[1].keys() == {"id", "title", "duration"}


def test_assignees_start_the_plan_in_the_order_of_the_operations():
    site = {"technicians": [{"id": "T1", "name": "Tech A"}, {"id": "T2"}]}
    content = 'Order,Step,Title,Assigned to\n7,2,Fit,"A, Tech"\n7,1,Strip,t1\n8,1,Oil,T2\n9,1,Look,Nobody\n'
    assert imported(content, site).values["plan"] == {"T1": ["7/0001", "7/0002"], "T2": ["8/0001"]}
    assert tasks_of(content, site, assignees="pin")[2]["pin"] == {"technicians": ["T2"]}


def test_a_place_that_travel_does_not_know_hides_none_that_it_does():
    site = {"assets": [{"id": "P3", "location": "hall"}], "travel": [{"from": "hall", "to": "roof", "minutes": 5}]}
    assert field_of("location", column("Asset\tLocation", "P3\tN-1-20", "P3\tROOF"), site=site) == [None, "roof"]


@pytest.mark.parametrize(
    "header",
    [
        "Numero OdL;Descrizione;Stato;Durata prevista (ore)",
        "werkorder_nr;omschrijving;status;geschatte_duur_in_uren",
        "N.º OT;Descripción de la falla;Estado;Horas estimadas",
        "nº_os;descrição_do_serviço;situação;tempo_estimado_h",
        "OT_ID;Tarea;Estado_OT;Horas",
        "F1;F2;F3;F4\nWork order;Description;Status;Hours",
        "Order;;;Estimated\nNumber;Description;Status;Hours",
        "Work order;Description;Status;Duration\nWONUM;DESCRIPTION;STATUS;ESTDUR",
    ],
)
def test_headings_are_known_in_each_language_and_over_two_rows(header):
    assert tasks_of(f"{header}\n71;Seal;Closed;1,5\n") == [
        {"id": "71", "title": "Seal", "duration": 90, "status": "done"}
    ]


@pytest.mark.parametrize(
    "total", [",Total,3", "Grand Total,2 orders,3", "MECH Total,,3", "Totaal:,,3", ",Subtotal MECH,3"]
)
@pytest.mark.parametrize("place", [0, 1, 2])
def test_a_total_is_no_order_wherever_it_stands(total, place):
    rows = ["W1,Total overhaul,1", "W2,Count,2"]
    assert field_of("id", "\n".join(["WO,Title,Hours", *rows[:place], total, *rows[place:]])) == ["W1", "W2"]


def test_a_users_vocabulary_adds_headings_and_words_and_outranks_ours():
    ours = {
        "columns": {"orders": {"id": "Bon", "title": "Klus"}},
        "values": {"status": {"open": "WAPPR", "held for crane": ["KR"]}},
    }
    tasks = tasks_of("Bon,Klus,Status\n1,Seal,WAPPR\n2,Belt,kr\n", vocabulary={"Ours": ours})
    assert [(task["id"], task.get("hold")) for task in tasks] == [("1", None), ("2", "crane")]
    with pytest.raises(InputError, match='gives status the meaning "finished"'):
        imported(column("Status", "x"), vocabulary={"Ours": {"values": {"status": {"finished": "x"}}}})


def test_a_reason_alone_holds_no_order_that_is_under_way():
    assert field_of("hold", column("Status\tHold reason", "On hold\tcrane", "In progress\tcrane")) == ["crane", None]


def test_each_of_saps_durations_has_its_own_unit():
    assert field_of("duration", column("Work\tUn.\tNormal duration\tNorm.duratn un.", "30\tMIN\t0.5\tH")) == [30]


def test_a_number_is_a_crew_only_beside_an_operation():
    assert field_of("crew", column("Task\tNumber", "10\t3")) == [3]
    assert field_of("crew", column("Number", "3")) == [None]


def test_statuses_under_a_heading_that_is_not_known_are_taken_with_a_doubt():
    content = column("Where it stands", "Open", "Cancelled", "On hold")
    assert (states(content), list(doubts_of(content))) == (["open", "cancelled", "held"], ["columns.status"])
