"""`wrenchtime import`: turns a CMMS export, a roster or a list into a site file, or sends it to a center."""

import argparse
from pathlib import Path

_TABLES = ("orders", "roster", "assets", "routines", "parts")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "file", nargs="?", type=Path, metavar="FILE", help="work orders, a roster or a list: CSV or Excel"
    )
    source.add_argument(
        "--template", choices=(*_TABLES, "vocabulary"), help="print a sheet to fill in, or the vocabulary"
    )
    add = parser.add_argument
    add("--site", type=Path, metavar="SITE_FILE", help="merge into this site file, and give the whole site")
    add("--output", type=Path, metavar="FILE", help="write the result here, which may be the site file itself")
    add("--json", action="store_true", help="print the result as JSON, and the report on standard error")
    add(
        "--close-missing",
        dest="missing",
        nargs="?",
        const="done",
        choices=("done", "cancelled"),
        help="the file is a full export: close the open orders that have gone from it (default: as done)",
    )

    add = parser.add_argument_group(
        "a running center", "Exits with 3 on a doubt that no earlier import has raised, and 1 if there is no answer."
    ).add_argument
    add("--to", metavar="URL", help="update this site, such as http://127.0.0.1:8400/v1/sites/plant")
    add("--token", help="a manager's; or set WRENCHTIME_TOKEN")
    add("--preview", action="store_true", help="report what would change, and change nothing")

    add = parser.add_argument_group(
        "how to read the file", "The report names the flag where one is needed."
    ).add_argument
    add("--mapping", type=Path, metavar="FILE", help="take the options below from a saved mapping")
    add("--save-mapping", type=Path, metavar="FILE", help="save the columns and options of this import")
    add("--column", action="append", type=_column, metavar="FIELD=NAME", help="a field's column; no NAME leaves it out")
    add("--value", action="append", type=_value, metavar="FIELD:WORD=MEANING", help="such as status:FERTIG=done")
    add("--dates", choices=("day-first", "month-first", "year-first"), help="how to read 03/04/26")
    add("--unit", choices=("hours", "minutes", "seconds", "days"), help="of durations whose heading names none")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, where 1,250 leaves it open")
    add("--urgent", choices=("low", "high"), help="which end of the priority numbers is urgent")
    add("--default-duration", metavar="DURATION", help="for orders with none: 90m, or an estimate such as 1h,2h,4h")
    add("--timezone", metavar="ZONE", help="of the file's times, such as Europe/Paris; a site with none takes it")
    add("--start", metavar="DATE", help="the first date of a rota, or of a grid that does not give its year")
    add("--assignees", choices=("plan", "pin"), help="whether an order's assignee starts the plan, or is binding")
    add("--reopen", choices=("yes", "no"), help="whether a finished order reopens when it is merely listed as open")
    add("--vocabulary", type=Path, metavar="FILE", help="your own headings and words, on top of those built in")
    add("--encoding", metavar="NAME", help="such as cp1252")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--table", choices=_TABLES, help="what the file lists")


def run(arguments: argparse.Namespace) -> int:
    # Imported here, so that --help does not wait for pydantic.
    from wrenchtime.cli.import_run import run_import

    return run_import(arguments)


def _column(text: str) -> tuple[str, str]:
    field, equals, heading = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f'write FIELD=NAME, such as "due=Target date", not {text!r}')
    return field.strip().lower(), heading.strip()


def _value(text: str) -> tuple[str, str, str]:
    field, _, rest = text.partition(":")
    word, equals, meaning = rest.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f'write FIELD:WORD=MEANING, such as "status:FERTIG=done", not {text!r}')
    return field.strip().lower(), word.strip(), meaning.strip()
