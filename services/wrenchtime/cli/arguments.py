"""Each command's flags. A service's setting can also be given as a `WRENCHTIME_*` variable."""

import os
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

SERVICES = ("intake", "planner", "evaluator", "notifier")
ROLES = ("admin", "manager", "publisher", "technician", "viewer")
LOAD_KINDS = ("team", "skill", "equipment", "technician")
DATA_FOLDER = "wrenchtime-data"

Number = TypeVar("Number", int, float)


def for_up(parser: ArgumentParser) -> None:
    _add_service_settings(parser, port=8400)
    _add_storage(parser)
    _setting(parser, "--backups", None, "a folder for scheduled backups", type=Path, metavar="DIR")
    _setting(parser, "--backup-every", "1d", "the time between them", metavar="DURATION")
    _setting(parser, "--backups-kept", 7, "how many of them are kept", type=_within(int, 1, 10_000), metavar="N")
    _setting(parser, "--workers", 1, "evaluator processes", type=_within(int, 1, 64), metavar="N")
    demo = os.environ.get("WRENCHTIME_DEMO", "").lower() in ("1", "true", "yes")
    parser.add_argument("--demo", action="store_true", default=demo, help="load a small plant, and keep it busy")


def for_serve(parser: ArgumentParser) -> None:
    parser.add_argument("service", choices=SERVICES)
    _setting(parser, "--redis", None, "the server", metavar="URL", required=not os.environ.get("WRENCHTIME_REDIS"))
    _add_replicas(parser)
    _add_service_settings(parser, port=8400)
    _setting(parser, "--name", None, "what the process is called among its kind; by default, host:port")
    # How `up` hands over a listening socket, and tells intake whom it speaks for.
    parser.add_argument("--listener", type=int, help=SUPPRESS)
    parser.add_argument("--peer", action="append", default=[], help=SUPPRESS)


def for_plan(parser: ArgumentParser) -> None:
    for_score(parser)
    budget = parser.add_mutually_exclusive_group()
    budget.add_argument("--seconds", type=_within(float, 0, 86_400), metavar="S", help="how long to search")
    budget.add_argument(
        "--iterations", type=_within(int, 0, 10**13), metavar="N", help="how many moves to try, for a plan that repeats"
    )
    parser.add_argument("--threads", type=_within(int, 1, 256), default=1, metavar="N")
    objectives = "cost, makespan, robustness, labour_cost, training_time or levelling; by default, the site's policy"
    parser.add_argument("--objective", metavar="NAME", help=objectives)
    parser.add_argument("--strategy", metavar="NAME", help="in place of the engine: kangaroo, h-edd, parallel and more")


def for_workload(parser: ArgumentParser) -> None:
    for_plan(parser)
    add = parser.add_argument
    add("--as-filed", action="store_true", help="take the file's plan as it stands, and do not search")
    kinds = "team, skill, equipment or technician; may be repeated; by default, all but the last"
    add("--kind", action="append", type=_one_of(*LOAD_KINDS), metavar="KIND", help=kinds)
    add("--step", metavar="DURATION", help="the length of the periods in the JSON, such as 30m")
    add("--svg", type=Path, metavar="FILE", help="write the chart as a picture")
    add("--html", type=Path, metavar="FILE", help="write a page with the chart and its figures")


def for_simulate(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a site file; several are compared, such as with one more technician")
    strategies = "proactive (the default), priority, atc, kangaroo and more; several, with commas, are compared"
    add("--strategy", action="append", metavar="NAME", help=strategies)
    add("--iterations", type=_within(int, 0, 10**13), metavar="N", help="moves that the planner tries at each decision")
    add("--seed", type=_within(int, 0, 2**63 - 1), default=0, metavar="N")
    add("--runs", type=_within(int, 1, 1000), metavar="N", help="replays of each, with the seeds from --seed on")
    add("--workers", type=_within(int, 1, 256), metavar="N", help="processes; by default, one for each core")
    add("--from", dest="start", metavar="TIME", help="when the period begins; by default, at the origin")
    add("--to", dest="end", metavar="TIME", help="leave out what is reported later, and let routines recur until then")
    add("--report", type=Path, metavar="FILE", help="write an HTML page with charts")
    _add_json(parser)


def for_score(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a site file, in JSON or YAML; - for standard input")
    parser.add_argument("--seed", type=_within(int, 0, 2**63 - 1), default=0, metavar="N")
    _add_json(parser)


def for_status(parser: ArgumentParser) -> None:
    _add_storage(parser)
    _add_json(parser)


def for_token(parser: ArgumentParser) -> None:
    create, listing, revoke = _actions(
        parser, create="Print a new token.", list="List the tokens.", revoke="Revoke a token."
    )
    create.add_argument("--role", choices=ROLES, required=True)
    create.add_argument("--site", help="the one site that it is for; only an admin's is for all")
    create.add_argument("--technician", metavar="ID", help="whose orders a technician's token is for")
    create.add_argument("--name", help="what the history calls its holder")
    create.add_argument("--expires", metavar="DURATION", help="how long it lasts, such as 90d; by default, for ever")
    revoke.add_argument("id", metavar="ID", help="as `token list` shows it")
    _add_json(create)
    _add_json(listing)


def for_parked(parser: ArgumentParser) -> None:
    listing, *others = _actions(
        parser, list="List them.", resend="Put them back on their queues.", drop="Delete them for good."
    )
    _add_json(listing)
    for action in others:
        action.add_argument("ids", nargs="*", metavar="ID", help="as `parked list` shows them")
        action.add_argument("--all", action="store_true", help="every parked message")
    for action in (listing, *others):
        action.add_argument("--site", help="only those of one site")


def for_export(parser: ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE")
    _add_storage(parser)


def for_backup(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="where to write it; it holds the channels' secrets")
    every = "keep running, and write one this often; FILE is then a folder"
    parser.add_argument("--every", metavar="DURATION", help=every)
    kept = "with --every, how many are kept; default 7"
    parser.add_argument("--keep", type=_within(int, 1, 10_000), default=7, metavar="N", help=kept)
    _add_storage(parser)


def for_restore(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="what `backup` wrote")
    _add_storage(parser)


def _actions(parser: ArgumentParser, **summaries: str) -> list[ArgumentParser]:
    chooser = parser.add_subparsers(dest="action", required=True, metavar="ACTION")
    actions = [chooser.add_parser(name, help=summary, description=summary) for name, summary in summaries.items()]
    for action in actions:
        _add_storage(action)
    return actions


def _add_service_settings(parser: ArgumentParser, port: int) -> None:
    _setting(parser, "--port", port, "the port to listen on", type=_within(int, 0, 65_535), metavar="N")
    _setting(parser, "--host", "127.0.0.1", "the address; any but loopback needs WRENCHTIME_ADMIN_TOKEN")
    _setting(parser, "--tls-cert", None, "a certificate chain in PEM form, to speak HTTPS", type=Path, metavar="FILE")
    _setting(parser, "--tls-key", None, "its key, unless that is in the same file", type=Path, metavar="FILE")
    partitions = "how many planners a new center can use; 16 unless given, and fixed from then on"
    _setting(parser, "--partitions", None, partitions, type=_within(int, 1, 256), metavar="N")
    _setting(parser, "--mqtt", None, "the broker that intake hears sensors through", metavar="URL")
    _setting(parser, "--mqtt-ca", None, "the authority of the broker's certificate", type=Path, metavar="FILE")
    seconds = _within(float, 0, 60)
    _setting(parser, "--search-seconds", 0.025, "the planner's search for one new task", type=seconds, metavar="S")
    _setting(parser, "--log-format", "text", "text or json", type=_one_of("text", "json"), metavar="FORMAT")
    levels = _one_of("debug", "info", "warning", "error")
    _setting(parser, "--log-level", "info", "info, warning or error", type=levels, metavar="LEVEL")


def _add_storage(parser: ArgumentParser) -> None:
    _setting(parser, "--data", DATA_FOLDER, "the embedded server's folder", type=Path, metavar="DIR")
    program = "the embedded server's program; by default valkey-server or redis-server, else the one that pip brought"
    _setting(parser, "--server", None, program, metavar="PROGRAM")
    _setting(parser, "--redis", None, "an outside server, in place of the embedded one", metavar="URL")
    _add_replicas(parser)


def _add_replicas(parser: ArgumentParser) -> None:
    meaning = "how many replicas must have a write before it is acknowledged, and before an order leaves"
    _setting(parser, "--replicas", 0, meaning, type=_within(int, 0, 16), metavar="N")


def _add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="write JSON, and nothing else, to standard output")


def _setting(parser: ArgumentParser, flag: str, default: object, meaning: str, **options: Any) -> None:
    variable = f"WRENCHTIME_{flag.removeprefix('--').replace('-', '_').upper()}"
    usual = "" if default is None else f"; default {default}"
    parser.add_argument(
        flag, default=os.environ.get(variable) or default, help=f"{meaning} ({variable}{usual})", **options
    )


def _within(kind: Callable[[str], Number], least: float, most: float) -> Callable[[str], Number]:
    def parse(text: str) -> Number:
        try:
            if least <= (number := kind(text)) <= most:
                return number
        except ValueError:
            pass
        raise ArgumentTypeError(f"{text!r} must be a {'whole ' * (kind is int)}number from {least:,} to {most:,}")

    return parse


def _one_of(*words: str) -> Callable[[str], str]:
    """Unlike `choices`, it also checks a value that came from a variable."""

    def parse(text: str) -> str:
        if text.lower() not in words:
            raise ArgumentTypeError(f"{text!r} must be one of {', '.join(words)}")
        return text.lower()

    return parse
