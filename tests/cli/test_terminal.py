"""A long table is drawn by a quicker way, which must look the same."""

import pytest

from wrenchtime.cli.terminal import console, table

HEADINGS = ("who", ">share", "")


def lines_of(rows, capsys):
    console().print(table("", HEADINGS, rows))
    return [line for line in capsys.readouterr().out.splitlines() if line.strip()]


@pytest.mark.parametrize("words", [1, 29, 30, 60])
def test_a_long_table_is_a_short_one_over_and_over_whether_or_not_it_wraps(words, capsys):
    rows = [("T1", "5%", ""), ("", "100%", "late " * words), ("日本", "", "x")]
    heading, rule, *body = lines_of(rows, capsys)
    assert lines_of(rows * 40, capsys) == [heading, rule, *body * 40]
