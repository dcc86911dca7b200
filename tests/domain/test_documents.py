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
