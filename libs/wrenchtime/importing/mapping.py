"""Chooses the column for each field."""

from itertools import islice

from wrenchtime.domain.errors import Fault, InputError, shown, suggestion
from wrenchtime.importing.cells import key_of
from wrenchtime.importing.headings import Name
from wrenchtime.importing.options import ImportOptions
from wrenchtime.importing.report import Findings, some_of
from wrenchtime.importing.tables import VOCABULARIES, Table

_VALUES_SAMPLED = 200
_NAMING_FIELDS = {"orders": ("title", "id", "problem", "asset", "location"), "roster": ("id", "name")}


def choose_columns(table: Table, options: ImportOptions, findings: Findings) -> dict[str, int]:
    """The index of each field's column. What the options name comes first; no other column serves two fields."""
    vocabulary = VOCABULARIES[table.kind]
    for field in options.columns:
        if field not in vocabulary:
            hint = suggestion(field, vocabulary) or f"; the fields are {', '.join(vocabulary)}"
            raise InputError(Fault(f"--column {shown(field)}", f"is not a field of the {table.kind}{hint}"))
    chosen = {field: _column_named(heading, table) for field, heading in options.columns.items() if heading}
    for field, names in vocabulary.items():
        if field not in options.columns and (index := _best_column(names, table, set(chosen.values()))) is not None:
            chosen[field] = index
    if table.kind == "orders" and not {"title", "problem"} & {*chosen, *options.columns}:
        chosen |= _wordiest_as_title(table, set(chosen.values()), findings)

    naming = _NAMING_FIELDS[table.kind]
    if not chosen.keys() & naming:
        cause = f"has no column for the {naming[0]} or the {naming[1]} among {some_of(table.headings, 12)}"
        raise InputError(Fault(f"line {table.header.line}", f"{cause}; name one, as in --column {naming[0]}=NAME"))
    return dict(sorted(chosen.items(), key=lambda item: item[1]))


def _column_named(wanted: str, table: Table) -> int:
    if wanted in table.headings:
        return table.headings.index(wanted)
    for index, heading in enumerate(table.headings):
        if key_of(wanted) in (key_of(heading), f"column{index + 1}"):
            return index
    hint = suggestion(wanted, table.headings) or f"; the columns are {some_of(table.headings, 30)}"
    raise InputError(Fault(f"line {table.header.line}", f"has no column {shown(wanted)}{hint}"))


def _best_column(names: list[Name], table: Table, taken: set[int]) -> int | None:
    """The column with the best name. One that holds nothing is the last resort."""
    empty = None
    for name in names:
        for index, heading in enumerate(table.headings):
            if index not in taken and name.matches(heading):
                values = _sample(table, index)
                if values and name.suits(values):
                    return index
                if not values and empty is None:
                    empty = index
    return empty


def _wordiest_as_title(table: Table, taken: set[int], findings: Findings) -> dict[str, int]:
    def phrases(index: int) -> int:
        return sum(len(value) for value in set(_sample(table, index)) if " " in value and value[0].isalpha())

    best = max((index for index in range(len(table.headings)) if index not in taken), key=phrases, default=None)
    if best is None or not phrases(best):
        return {}
    assumed = f"{shown(table.headings[best])} is taken, as it has the most text"
    findings.doubt("No heading is known as a title", assumed, "columns.title", table.headings)
    return {"title": best}


def _sample(table: Table, index: int) -> list[str]:
    """A column's first values. Notes and totals, which fill few cells of their row, would mislead."""
    least = min(3, len(table.headings) - 1)
    rows = (cells for _, cells in table.rows if index < len(cells) and cells[index])
    values = list(islice(rows, _VALUES_SAMPLED))
    full = [cells for cells in values if len(cells) - cells.count("") >= least]
    return [cells[index] for cells in full or values if cells[index] != table.headings[index]]
