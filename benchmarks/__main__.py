"""Measures the engine beside CP-SAT and Timefold, and prints the tables of docs/benchmarks.md."""

import argparse
import os
from collections.abc import Iterable
from pathlib import Path

from benchmarks import cliffs, papers, quality, speed, timefold
from wrenchtime.engine.warmup import warm_up


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--data", type=Path, metavar="DIR", help="public instances; without it they are left out")
    parser.add_argument("--sites", type=Path, metavar="DIR", help="sample sites, in place of generated ones")
    parser.add_argument("--only", nargs="+", metavar="WORD", help="only suites and measures with such a name")
    parser.add_argument("--full", action="store_true", help="every public instance, three seeds each: some hours")
    parser.add_argument("--cores", type=int, default=min(2, os.cpu_count() or 1), help="runs side by side")
    parser.add_argument("--peer-workers", type=int, default=8, metavar="N", help="CP-SAT's; 0 leaves it out")
    given = parser.parse_args()
    for folder in (given.data, given.sites):
        if folder and not folder.is_dir():
            parser.error(f"{folder} is not a folder")

    def wanted(name: str) -> bool:
        return not given.only or any(word in name for word in given.only)

    warm_up(makespan=True)
    yardstick = quality.Yardstick(given.cores)
    suites = (suite for suite in quality.suites(given.data, given.sites, given.full) if wanted(suite.name))
    _print_table(quality.HEADER, (quality.measure(each, yardstick, given.cores, given.peer_workers) for each in suites))
    _print_table(cliffs.HEADER, cliffs.rows(given.sites, given.cores) if wanted("cliffs") else ())
    _print_table(cliffs.EXTREMES_HEADER, cliffs.extremes(given.sites) if wanted("extremes") else ())
    _print_table(timefold.HEADER, timefold.rows(given.sites, given.cores) if wanted("timefold") else ())
    _print_table(papers.HEADER, papers.rows(given.sites) if wanted("papers") else ())
    _print_table(speed.HEADER, (row for name, measure in speed.MEASURES.items() if wanted(name) for row in measure()))


def _print_table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> None:
    """In Markdown, each row as soon as it is measured."""
    for number, row in enumerate(rows):
        if number == 0:
            print(f"\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
        print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
