import contextlib
import csv
import io
import zipfile
from datetime import date, datetime, time, timedelta

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.importing import right_results
from tests.importing.exports import doubts_of, field_of, imported, tasks_of, warned_lines, workbook
from wrenchtime.domain import InputError
from wrenchtime.importing import workbooks

CLEAN = "Work order,Title,Due,Hours\n7,Pompe à eau,2026-03-02 14:30,1.5\n8,Belt,2026-03-14,26\n"
TASKS = [
    {"id": "7", "title": "Pompe à eau", "due": "2026-03-02 14:30", "duration": 90},
    {"id": "8", "title": "Belt", "due": "2026-03-14 23:59", "duration": 1560},
]
HEADER = ["Work order", "Title", "Due", "Hours"]
ROWS = [HEADER, [7, "Pompe à eau", datetime.fromisoformat("2026-03-02 14:30"), 1.5], [8, "Belt", date(2026, 3, 14), 26]]
CELLS = [line.split(",") for line in CLEAN.splitlines()]


def marked_up(row, cell):
    return "".join(f"<{row}>{''.join(cell.format(each) for each in cells)}</{row}>\n" for cells in CELLS)


SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252")},
    "windows line ends": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";").replace("1.5", "1,5"),
    "tabs": CLEAN.replace(",", "\t"),
    "stated separator": "sep=^\n" + CLEAN.replace(",", "^"),
    "sap list": "-----\n" + "".join(f"|{'|'.join(cells)}|\n|-----|\n" for cells in CELLS),
    "padded": CLEAN.replace(",", " \xa0,  "),
    "padded quotes": "".join(" , ".join(f'"{cell}"' for cell in cells) + "\n" for cells in CELLS),
    "title rows": "Work orders\nStatus:,all\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "separate accents": CLEAN.replace("à", "a\u0300"),
    "numbers as formulas": CLEAN.replace("\n7,", '\n="7",').replace("\n8,", "\n8.0,"),
    "html": f"<html><body><table>{marked_up('tr', '<td>{}&nbsp;</td>')}</table></body></html>",
    "excel 2003 xml": f"<Workbook><Table>{marked_up('Row', '<Cell><Data>{}</Data></Cell>')}</Table></Workbook>",
    "workbook": workbook(Orders=ROWS),
    "workbook with a cover": workbook((3, 2), Cover=[["North plant"]], Empty=[], Orders=ROWS),
    "workbook with times": workbook(Orders=[HEADER, [*ROWS[1][:3], time(1, 30)], [*ROWS[2][:3], timedelta(hours=26)]]),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_gives_the_same_tasks_however_it_was_saved(form):
    assert tasks_of(SAVED[form]) == TASKS


@pytest.mark.parametrize(
    ("encoding", "titles"),
    [
        ("cp1252", ["Ölwechsel prüfen", "Graisser l'arbre à côté"]),
        ("cp1250", ["Wymiana łożyska silnika głównego", "Przegląd urządzeń dźwigowych", "Naprawić oświetlenie"]),
        ("cp1251", ["Замена подшипника насоса", "Проверка давления в системе", "Ремонт двигателя"]),
        ("gbk", ["更换水泵的轴承和密封件", "检查电机的温度是否正常", "对生产设备进行定期维护"]),
        ("cp932", ["ポンプの軸受を交換する", "モーターの温度を点検する"]),
    ],
)
def test_a_code_page_is_detected_and_stated_as_a_doubt(encoding, titles):
    content = ("WO,Title\n" + "".join(f"W{n},{title}\n" for n, title in enumerate(titles))).encode(encoding)
    assert field_of("title", content) == titles
    assert doubts_of(content)["encoding"].flag.startswith("--encoding")
    assert not doubts_of(content, encoding=encoding)


def test_a_stray_byte_does_not_spoil_a_utf8_file():
    result = imported("WO,Title\nW1,Pompe à eau\n".encode() + "W2,Café\n".encode("cp1252"))
    assert [task["title"] for task in result.values["tasks"]] == ["Pompe à eau", "Café"]
    assert warned_lines(result.report, "not UTF-8") == [3]


def test_an_unclosed_quote_swallows_no_row():
    content = 'WO,Title,Hours\nW1,"Big pump,1\nW2,Pipe 5" long,2\nW3,"Two\nlines",3\n'
    assert field_of("title", content) == ['"Big pump', 'Pipe 5" long', "Two\nlines"]


def test_every_row_left_out_is_listed_with_its_line():
    content = (
        'WO,Title,Hours\nW1,"Two\nlines",1\nWO,Title,Hours\nW2,Belt, long,2\nW3,Total overhaul,8\n'
        "Page 1 of 2\n,,4\nNULL,N/A,NULL\nTotal,,13\n"
    )
    result = imported(content)
    assert [task["id"] for task in result.values["tasks"]] == ["W1", "W3"]
    assert [(row.line, row.reason[:18]) for row in result.report.skipped] == [
        (4, "repeats the header"),
        (5, "has 4 cells under "),
        (7, "is a note, not a r"),
        (8, "has no id, title o"),
        (9, "holds no value"),
        (10, "is a total"),
    ]


def test_lines_in_a_workbook_are_its_row_numbers():
    report = imported(workbook((4, 1), Orders=[*ROWS, [], ["Total", "", "", 27.5]])).report
    assert (report.header_line, report.skipped[0].line) == (5, 9)


def test_a_second_sheet_with_a_table_is_not_passed_over_silently():
    content = workbook(March=ROWS, April=[HEADER, [9, "Fan", "", 1]])
    assert doubts_of(content)["sheet"].choices == ["March", "April"]
    assert field_of("id", content, sheet="april") == ["9"]
    with pytest.raises(InputError, match='no sheet "May"; its sheets are "March", "April"'):
        imported(content, sheet="May")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b'{"tasks": []}', "is JSON"),
        (SAVED["workbook"][:900], "is damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "is damaged"),
        (b"foo,bar\n1,2\n", 'line 1 has no heading that is known: "foo", "bar"; say which column'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_table_is_refused_with_the_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        imported(content)


def test_a_workbook_that_unpacks_too_large_is_refused(monkeypatch):
    stream = io.BytesIO(SAVED["workbook"])
    with zipfile.ZipFile(stream, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/picture.bmp", bytes(3_000_000))
    monkeypatch.setattr(workbooks, "LARGEST_UNPACKED", 2_000_000)
    with pytest.raises(InputError, match="unpacks to 3 MB, and the most is 2 MB"):
        imported(stream.getvalue())


def test_a_far_cell_is_refused_only_if_it_holds_something():
    def with_far_cell(value):
        stream = io.BytesIO()
        with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            sheet.write_column(0, 0, ["Title", "Belt"])
            sheet.write("ZZ20000", value, book.add_format({"bold": True}))
        return stream.getvalue()

    assert field_of("title", with_far_cell(None)) == ["Belt"]
    with pytest.raises(InputError, match="reaches column ZZ and row 20000"):
        imported(with_far_cell("x"))


ODD_CELLS = st.sampled_from(
    [
        "",
        "W1",
        "W2",
        "0",
        "-1",
        "1e99",
        "9" * 400,
        "1,5",
        "31/02/26",
        "1/2/26 25:00",
        "1970-01-02",
        "done",
        "²",
        "٣",
        '"',
    ]
) | st.text("0123456789-:/., hTZ+é", max_size=20)


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.lists(ODD_CELLS, min_size=13, max_size=13), max_size=4))
def test_odd_cells_still_give_a_sound_site(rows):
    header = (
        "WO number|Title|Asset|Craft|Crew size|Hours|Actual hours|Due date|Closed date|Priority|Status|After|Start date"
    )
    assert tasks_of("\n".join([header, "W0|Belt", *map("|".join, rows)]))[0]["id"] == "W0"


@pytest.mark.parametrize("file", sorted(right_results.CASES.iterdir()), ids=lambda file: file.stem)
def test_each_case_reads_the_same_once_a_spreadsheet_has_typed_its_cells(file):
    def typed(cell):
        for parse in (lambda text: float(text.replace(",", ".")), datetime.fromisoformat):
            with contextlib.suppress(ValueError):
                return parse(cell)
        return cell

    text = file.read_text(encoding="utf-8")
    rows = csv.reader(text.splitlines(), delimiter=";" if ";" in text else ",")
    assert imported(workbook(Sheet1=[list(map(typed, row)) for row in rows])).values == imported(text).values
