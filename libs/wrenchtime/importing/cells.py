"""Tidies a cell's text, and reduces words to a form in which spellings compare equal."""

import re
import unicodedata
from functools import lru_cache

# fmt: off
_NOTHING = frozenset({
    "null", "(null)", "<null>", "[null]", "\\n", "n/a", "#n/a", "#nv", "n.a.", "na", "<na>", "none",
    "nil", "undefined", "(blank)", "(empty)", "-", "--", "\N{EN DASH}", "\N{EM DASH}",
})
# fmt: on
_NOTHING_AS_SPELLED = frozenset({"nan", "NaN", "NaT"})
"""Spelled any other way, these are people's names."""
_NAMES = frozenset({"Na", "Nil"})
_UNSEEN = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u200b\ufeff\ud800-\udfff]")
_SPACES = re.compile("[\xa0\u2007\u202f]")
_WORD = re.compile(r"[^\W_]+")
_ACCENTS = re.compile("[\u0300-\u036f]")

YES = frozenset({"true", "yes", "y", "x", "1", "oui", "vrai", "ja", "wahr", "si", "sim", "verdadero"})
NO = frozenset({"false", "no", "n", "0", "non", "faux", "nein", "falsch", "nao", "falso"})


class TidyCells(dict[str, str]):
    """Tidy text by raw text. Exports repeat themselves, so this saves both time and memory."""

    def __missing__(self, raw: str) -> str:
        self[raw] = text = tidy(raw)
        return text


def tidy(text: str) -> str:
    """A cell without padding or invisible characters; empty if it is a way of writing "nothing"."""
    if not (text.isascii() and text.isprintable()):
        text = _SPACES.sub(" ", _UNSEEN.sub("", text)).replace("\r\n", "\n").replace("\r", "\n")
        text = unicodedata.normalize("NFC", text)
    text = text.strip()
    # Exports write ="007" to make a spreadsheet keep the zeros.
    if text.startswith('="') and text.endswith('"'):
        text = text[2:-1].strip()
    if len(text) < 10 and (text in _NOTHING_AS_SPELLED or (text.lower() in _NOTHING and text not in _NAMES)):
        return ""
    return text


def plain(text: str) -> str:
    """In lower case, without accents or full-width forms."""
    return text.lower() if text.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold()


def words_of(text: str) -> list[str]:
    return _WORD.findall(plain(text))


@lru_cache(maxsize=16_384)
def key_of(text: str) -> str:
    """The same for `Due date`, `DUE_DATE` and `dueDate`."""
    return "".join(words_of(text))
