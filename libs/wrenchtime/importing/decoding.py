"""Finds the encoding of a text file."""

import codecs
import re

import charset_normalizer

from wrenchtime.domain.errors import Fault, shown
from wrenchtime.importing.report import Findings, UnsettledError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    *(f"cp{number}" for number in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 949, 950, 850)),
    "gb18030",
    "mac_roman",
]
_SAMPLE = 200_000
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_NOT_WESTERN = re.compile(r"[^\x00-\x7fÀ-ÿœŒ€°µ²±§ºª«»‘’“”–—…•®™½¼¿¡£´·\xa0]|[À-ÿ]{4}|[a-z][‘“…•£][a-z]")  # noqa: RUF001


def decode(content: bytes, stated: str | None, findings: Findings) -> tuple[str, str]:
    """The text, and the name of its encoding. A byte-order mark outranks what is stated."""
    encoding = _wide_encoding(content) or (None if content.startswith(codecs.BOM_UTF8) else stated)
    if encoding:
        return _decoded_as(content, encoding), encoding
    text = content.decode("utf-8-sig", errors="surrogateescape")
    strays = len(_STRAY_BYTE.findall(text))
    if not strays:
        return text, "utf-8"
    # Other encodings form valid UTF-8 only by chance, so this much of it means a UTF-8 file with bytes pasted in.
    if content.startswith(codecs.BOM_UTF8) or len(re.findall("[\x80-\ud7ff]", text)) >= strays:
        lines = (number for number, line in enumerate(re.split("\r\n?|\n", text), 1) if _STRAY_BYTE.search(line))
        findings.warn_of(lines, "Bytes that are not UTF-8 like the rest are read as cp1252")
        return _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text), "utf-8"

    encoding = _code_page(content)
    text = content.decode(encoding, errors="replace")
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text)
    assumed = f"It is read as {encoding}, which gives {shown(example[0] if example else '')}"
    findings.doubt("The file is not UTF-8 and does not name its encoding", assumed, "encoding", (), encoding)
    return text, encoding


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > len(content[:2000]) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decoded_as(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"is not {encoding} text; save the file as UTF-8, or name its encoding"
        raise UnsettledError(Fault(f"line {line}", cause), "encoding", ()) from None


def _code_page(content: bytes) -> str:
    """The likeliest code page, judged on the cells that are not plain ASCII."""
    cells = dict.fromkeys(cell for cell in re.split(rb"[\r\n,;\t]", content) if not cell.isascii())
    sample = b" ".join(cells)[:_SAMPLE].rpartition(b" ")[0] if len(cells) > 2000 else b" ".join(cells)
    # A few accents are too little for statistics, which then pick any Latin code page.
    if not _NOT_WESTERN.search(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    best = charset_normalizer.from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
