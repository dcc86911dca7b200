"""Tests of what a cell holds, by which a column is told from another with a like heading."""

import re

from wrenchtime.importing import dates
from wrenchtime.importing.cells import NO, YES, key_of
from wrenchtime.importing.durations import UNITS
from wrenchtime.importing.vocabulary import Vocabulary


def is_code(text: str, _: Vocabulary) -> object:
    return re.fullmatch(r"(?:[^\W\d]{1,4} )?(?=\S*\d)\S+|[\d ]+", text)


def is_whole(text: str, _: Vocabulary) -> object:
    return re.fullmatch(r"\d{1,4}(?:[.,]0+)?", text)


def is_few(text: str, _: Vocabulary) -> object:
    return re.fullmatch(r"1?\d(?:[.,]0+)?", text)


def is_amount(text: str, _: Vocabulary) -> object:
    """A number or a duration, as against a date or a word."""
    return re.match(r"[-+]?[.,]?\d|P[T\d]", text) and not re.search(r"\d[-/.](?:\d\d?|[^\W\d]{3})[-/.]\d\d", text)


def is_date(text: str, _: Vocabulary) -> object:
    return dates.is_date(text)


def is_flag(text: str, _: Vocabulary) -> object:
    return key_of(text) in YES | NO


def is_words(text: str, _: Vocabulary) -> object:
    return re.search(r"[^\W\d]{3}", text)


def is_unit(text: str, _: Vocabulary) -> object:
    return key_of(text) in UNITS


def is_period(text: str, vocabulary: Vocabulary) -> object:
    return vocabulary.words("period").whole(text)


def is_status(text: str, vocabulary: Vocabulary) -> object:
    return set(vocabulary.words("status").each(text)) - {None, "filler", "negation"}


def is_kind(text: str, vocabulary: Vocabulary) -> object:
    return set(vocabulary.words("kind").each(text)) - {None, "negation"}
