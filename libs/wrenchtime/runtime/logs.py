"""Logs as lines for people, or as JSON. The site and the ids of the causing events are fields of their own."""

import asyncio
import logging
import sys
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

import orjson

from wrenchtime.domain.plaintext import CONTROLS

MOST_EVENTS_SHOWN = 3

_ESCAPED = (*CONTROLS, 0x061C, 0x200E, 0x200F)
"""With the marks of direction, which ordinary text in Arabic or Hebrew may hold."""
_CONTROLS = {code: repr(chr(code))[1:-1] for code in _ESCAPED}
_CONTROLS_IN_A_TRACEBACK = _CONTROLS | {ord("\n"): "\n"}
_CONTROLS_IN_JSON = {code: f"\\u{code:04x}" for code in _ESCAPED}


def about(site: str, events: Iterable[str] = ()) -> dict[str, Any]:
    """The `extra` of a log call."""
    return {"site": site, "events": list(events)}


def configure(service: str, style: str, level: str) -> None:
    # No line shows its caller, thread or process, and finding them is half the cost of one.
    logging._srcfile = None
    logging.logThreads = logging.logProcesses = logging.logMultiprocessing = False
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(_JsonLines(service) if style == "json" else _TextLines(service))
    handler.addFilter(_is_news)
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("wrenchtime").setLevel(level.upper())


def _is_news(record: logging.LogRecord) -> bool:
    """FastStream logs as an error that a handler was cancelled, which is how a service lets a partition go."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))


def _escaped(text: str) -> str:
    return text if text.isprintable() else text.translate(_CONTROLS)


class _TextLines(logging.Formatter):
    def __init__(self, service: str) -> None:
        super().__init__()
        self.service = service

    def format(self, record: logging.LogRecord) -> str:
        site, events = getattr(record, "site", None), getattr(record, "events", [])
        text = f"{site}: {record.getMessage()}" if site else record.getMessage()
        if events:
            more = ", ..." if len(events) > MOST_EVENTS_SHOWN else ""
            text += f" [{', '.join(events[:MOST_EVENTS_SHOWN])}{more}]"
        level = "" if record.levelno == logging.INFO else f"{record.levelname} "
        # Users' text must not be able to begin a line of its own, or steer a terminal.
        line = f"{self.formatTime(record, '%H:%M:%S')} {self.service:<9} {level}{_escaped(text)}"
        if record.exc_info:
            return f"{line}\n{self.formatException(record.exc_info).translate(_CONTROLS_IN_A_TRACEBACK)}"
        return line


class _JsonLines(_TextLines):
    def format(self, record: logging.LogRecord) -> str:
        fields = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "service": self.service,
            "message": record.getMessage().encode(errors="backslashreplace").decode(),
        }
        fields |= {name: getattr(record, name) for name in ("site", "events") if hasattr(record, name)}
        if record.exc_info:
            fields["exception"] = self.formatException(record.exc_info).encode(errors="backslashreplace").decode()
        return orjson.dumps(fields).decode().translate(_CONTROLS_IN_JSON)
