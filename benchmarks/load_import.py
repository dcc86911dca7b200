"""How long `wrenchtime import` takes on a large export, and how much memory, beside plain readers.

Run as `python -m benchmarks.load_import`. Each case is a process of its own, start-up included.
"""

import argparse
import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

import xlsxwriter

HEADER = [
    "Work Order",
    "Description",
    "Asset",
    "Location",
    "Work Type",
    "Craft",
    "Priority",
    "Status",
    "Reported Date",
    "Target Finish",
    "Actual Finish",
    "Estimated Hours",
    "Actual Hours",
    "Cost",
]
IMPORT = "import sys; from wrenchtime.cli.main import main; sys.exit(main(['import', *sys.argv[1:]]))"
PLAIN_CSV = """
import csv, json, sys
print(json.dumps({"tasks": list(csv.DictReader(open(sys.argv[1], newline="")))}))
"""
PLAIN_WORKBOOK = """
import json, sys, python_calamine
rows = python_calamine.load_workbook(sys.argv[1]).get_sheet_by_index(0).to_python()
print(json.dumps({"tasks": rows[1:]}, default=str))
"""
COUNT = "import json, sys; print(len(json.load(open(sys.argv[1]))['tasks']))"


def orders(count: int) -> Iterator[list[object]]:
    """Ten years of orders. Titles and times hardly repeat, which is the slow case."""
    draw = random.Random(0)
    for number in range(count):
        reported = datetime.fromisoformat("2016-01-01") + timedelta(minutes=draw.randrange(5_000_000))
        done = draw.random() < 0.9
        yield [
            f"WO-{number}",
            f"{draw.choice(['Replace', 'Inspect', 'Clean'])} part {draw.randrange(10**6)} on the drive side",
            f"asset-{draw.randrange(2000)}",
            f"hall {draw.randrange(20)}",
            draw.choice(["PM", "CM"]),
            draw.choice(["MECH", "ELEC"]),
            draw.randint(1, 4),
            "COMP" if done else "APPR",
            reported,
            reported + timedelta(days=7),
            reported + timedelta(minutes=draw.randrange(20_000)) if done else None,
            draw.randint(1, 32) / 4,
            draw.randint(1, 800) / 100 if done else None,
            draw.randrange(10**6) / 100,
        ]


def write_csv(path: Path, count: int, first_column: int = 0) -> None:
    with path.open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(HEADER[first_column:])
        for row in orders(count):
            cells = [f"{cell:%d/%m/%Y %H:%M}" if isinstance(cell, datetime) else cell for cell in row]
            writer.writerow(cells[first_column:])


def write_workbook(path: Path, count: int) -> None:
    with xlsxwriter.Workbook(path, {"constant_memory": True, "default_date_format": "dd/mm/yyyy hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        for number, row in enumerate(orders(count), 1):
            sheet.write_row(number, 0, row)


def measure(name: str, program: str, *arguments: object, output: Path) -> None:
    with output.open("wb") as stream:
        start = time.perf_counter()
        command = [sys.executable, "-c", program, *map(str, arguments)]
        child = subprocess.Popen(command, stdout=stream, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
    if status:
        raise SystemExit(f"{name} failed")
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    # Counted in another process, as a child's peak starts from the size of its parent.
    tasks = json.loads(subprocess.check_output([sys.executable, "-c", COUNT, output]))
    print(f"| {name} | {tasks} | {seconds:.1f} | {usage.ru_utime + usage.ru_stime:.1f} | {megabytes:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    rows = parser.parse_args().rows
    with tempfile.TemporaryDirectory() as folder:
        export, unnumbered, book, site, result = (
            Path(folder, name) for name in ("export.csv", "unnumbered.csv", "export.xlsx", "site.json", "result.json")
        )
        write_csv(export, rows)
        write_csv(unnumbered, rows, first_column=1)
        write_workbook(book, rows)
        print(f"{rows} rows of {len(HEADER)} columns; {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}\n")
        print("| case | tasks | seconds | CPU seconds | peak MB |\n|---|---|---|---|---|")
        measure("`csv` module to JSON", PLAIN_CSV, export, output=result)
        measure("import CSV", IMPORT, export, "--json", output=site)
        measure("import CSV with no id column", IMPORT, unnumbered, "--json", output=result)
        measure("import CSV into a site that has every task", IMPORT, export, "--json", "--site", site, output=result)
        measure("python-calamine to JSON", PLAIN_WORKBOOK, book, output=result)
        measure("import .xlsx", IMPORT, book, "--json", output=result)


if __name__ == "__main__":
    main()
