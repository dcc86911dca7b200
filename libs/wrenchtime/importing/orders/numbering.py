"""Reads the numbers of orders, of their operations and of their parents."""

from collections import Counter

from wrenchtime.domain.errors import shown
from wrenchtime.importing.columns import Columns
from wrenchtime.importing.names import SHORT_ID, has_lost_digits, parse_id
from wrenchtime.importing.numbers import parse_whole


def read_numbers(columns: Columns) -> tuple[list[str], list[str], list[int | None]]:
    """Each row's number, the work order that it is part of, and its place in that."""
    numbers = [number or "" for number in columns.read("id", parse_id, SHORT_ID)]
    text = f"A spreadsheet has rounded the numbers in {shown(columns.heading('id'))}; export them again as text"
    columns.findings.warn_of(columns.lines_where(map(has_lost_digits, numbers)), text)
    operations, sequence = (
        columns.read(field, lambda cell: parse_whole(cell, 999_999), "an operation's number")
        for field in ("operation", "sequence")
    )
    steps = [place if step is None else step for step, place in zip(operations, sequence, strict=True)]
    parents = [parent or "" for parent in columns.read("parent", parse_id, SHORT_ID)]
    if not {"operation", "sequence", "parent"} & columns.chosen.keys():
        return numbers, parents, steps

    for index in range(1, len(numbers)):
        # A report prints an order's number only beside its first operation.
        if not numbers[index] and not parents[index] and operations[index] is not None:
            numbers[index] = numbers[index - 1]
    rows = Counter(numbers)
    for index, (number, step) in enumerate(zip(numbers, steps, strict=True)):
        parent = "" if parents[index] == number else parents[index]
        if (
            step is not None
            and (number or parent)
            and (operations[index] is not None or rows[number] > 1 or not number)
        ):
            numbers[index], parent = f"{number or parent}/{step:04}", number or parent
        parents[index] = parent
    return numbers, parents, steps
