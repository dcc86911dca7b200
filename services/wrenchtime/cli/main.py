"""Reads the command line. What a command needs is imported only when it runs, so that `--help` is quick."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from wrenchtime.cli import arguments, importing

BAD_INPUT, INTERRUPTED = 2, 130
GC_THRESHOLDS = (50_000, 20, 20)
"""Imports and plans make thousands of small objects, which would otherwise set off one collection after another."""

_COMMANDS = {
    "up": ("Run the whole center.", arguments.for_up, "up:run"),
    "serve": ("Run one service.", arguments.for_serve, "serve:run"),
    "plan": ("Plan a site file.", arguments.for_plan, "offline:plan"),
    "score": ("Score a site file's plan as it stands.", arguments.for_score, "offline:score"),
    "workload": ("Chart the load on each skill and kind of equipment.", arguments.for_workload, "workload:run"),
    "simulate": ("Replay a period on a virtual clock.", arguments.for_simulate, "simulate:run"),
    "import": ("Turn a CMMS export or a roster into a site file.", importing.add_arguments, "importing:run"),
    "status": ("Show a center's health at a glance.", arguments.for_status, "status:run"),
    "token": ("Create, list and revoke access tokens.", arguments.for_token, "tokens:run"),
    "parked": ("List, send again or drop parked messages.", arguments.for_parked, "parked:run"),
    "export": ("Write one running site out as a site file.", arguments.for_export, "backups:export"),
    "backup": ("Write every site to one file.", arguments.for_backup, "backups:backup"),
    "restore": ("Load a backup into a server.", arguments.for_restore, "backups:restore"),
}


def main(argv: Sequence[str] | None = None) -> int:
    given = _parser().parse_args(argv)
    gc.set_threshold(*GC_THRESHOLDS)
    # Python would spend a third of a second on collecting numba's objects as it exits.
    atexit.register(gc.freeze)
    from wrenchtime.domain.errors import InputError

    module, function = _COMMANDS[given.command][2].split(":")
    try:
        status: int = getattr(import_module(f"wrenchtime.cli.{module}"), function)(given)
        sys.stdout.flush()
    except InputError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="wrenchtime", description="A live scheduler for maintenance teams.")
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (summary, add_arguments, _) in _COMMANDS.items():
        add_arguments(commands.add_parser(name, help=summary, description=summary))
    return parser


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"wrenchtime {version('wrenchtime')}")
        parser.exit()
