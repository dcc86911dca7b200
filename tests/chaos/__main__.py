"""`make chaos`: the long storm. It exits with 1 if the audit finds a fault."""

import argparse
import sys
import tempfile
from pathlib import Path

from tests.chaos.storm import storm

parser = argparse.ArgumentParser(prog="python -m tests.chaos", description=__doc__)
for name, default in {"events": 100_000, "sites": 50, "kills": 30, "seed": 1}.items():
    parser.add_argument(f"--{name}", type=int, default=default)

with tempfile.TemporaryDirectory() as folder:
    report = storm(Path(folder), **vars(parser.parse_args()))
print(f"{report.events:,} events and {report.repeats:,} repeats; kills: {dict(report.kills)}")
print(f"{report.plans:,} plans checked; {report.orders:,} orders delivered, and {report.redeliveries:,} redeliveries")
print(*report.faults[:50], f"{len(report.faults)} faults", sep="\n")
sys.exit(bool(report.faults))
