"""`make chaos`: the long storm. It exits with 1 if the audit finds a fault."""

import argparse
import math
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from tests.chaos.servers import Embedded, Replicated
from tests.chaos.storm import storm

parser = argparse.ArgumentParser(prog="python -m tests.chaos", description=__doc__)
for name, default in {"events": 1_000_000, "sites": 20, "blows": 24, "seed": 1}.items():
    parser.add_argument(f"--{name}", type=int, default=default)
parser.add_argument("--embedded", action="store_true", help="on the embedded server, and not on a cluster")
parser.add_argument("--replicas", type=int, default=1, help="with 0, the audit shows what failovers then lose")
parser.add_argument("--only", dest="kinds", action="append", metavar="BLOW", help="such as failover; may be repeated")
parser.add_argument("--minutes", type=float, default=math.inf, help="after these, stop early and audit what has run")
parser.add_argument("--folder", type=Path, help="a new folder in which to keep the logs and the journal")
given, began = vars(parser.parse_args()), time.monotonic()
replicated = partial(Replicated, replicas=given.pop("replicas"))
server = Embedded if given.pop("embedded") else replicated


def say(words):
    print(f"{time.monotonic() - began:5.0f} s: {words}", flush=True)


with tempfile.TemporaryDirectory() as scratch:
    (folder := (given.pop("folder") or Path(scratch)).resolve()).mkdir(exist_ok=True)
    report = storm(folder, server=server, say=say, **given)
say(f"{report.events:,} events and {report.repeats:,} repeats; blows: {dict(report.blows)}")
print(f"{report.plans:,} plans checked; {report.orders:,} orders delivered, and {report.redeliveries:,} redeliveries")
print(*report.faults[:50], f"{len(report.faults)} faults", sep="\n")
sys.exit(bool(report.faults))
