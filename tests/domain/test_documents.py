import codecs

import pytest

from wrenchtime.domain.documents import parse_document
from wrenchtime.domain.errors import InputError

VALUES = {"tasks": [{"id": "WO-1", "title": "Pompe à eau", "notes": "one\ntwo\n"}]}
DOCUMENTS = {
    "json": '{\n "tasks": [\n  {"id": "WO-1", "title": "Pompe à eau", "notes": "one\\ntwo\\n"}]\n}\n',
    "yaml": "# north\ntasks:\n  - id: WO-1\n    title: Pompe à eau\n    notes: |\n      one\n      two\n",
}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("language", DOCUMENTS)
def test_a_document_reads_the_same_however_it_was_saved(language, mark, encoding, line_end):
    assert parse_document((mark + DOCUMENTS[language]).replace("\n", line_end).encode(encoding)) == VALUES


@pytest.mark.parametrize("mark", [b"", codecs.BOM_UTF8])
def test_a_code_page_is_refused_with_its_line(mark):
    with pytest.raises(InputError, match="line 4 is not UTF-8 text; save the file as UTF-8"):
        parse_document(mark + DOCUMENTS["yaml"].encode("cp1252"))


def test_json_may_have_comments_and_trailing_commas():
    text = '// north\n{"url": "http://a/*b*/", /* two\nlines */ "tasks": [1, 2, ], # last\n}'
    assert parse_document(text) == {"url": "http://a/*b*/", "tasks": [1, 2]}
    with pytest.raises(InputError, match="line 3, column 22 is not valid JSON"):
        parse_document(text.replace("[1", "[ x").replace('"tasks": ', '"tasks":  '))


def test_no_break_spaces_are_spaces_except_within_text():
    text = 'tasks:\n  - id: A \n    due: 2026-03-02 12:00\n    after: [B, C] # why\n    title: "a, b"\n    notes: 5 m\n'
    task = {"id": "A", "due": "2026-03-02 12:00", "after": ["B", "C"], "title": "a,\xa0b", "notes": "5\xa0m"}
    assert parse_document(text.replace(" ", "\xa0")) == {"tasks": [task]}
    assert parse_document('{"a":\xa01}') == {"a": 1}
