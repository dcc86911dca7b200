"""The files and streams of `wrenchtime import`."""

import argparse
import gc
import json
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, TextIO

import yaml

from wrenchtime.cli.import_report import describe
from wrenchtime.domain import InputError
from wrenchtime.domain.documents import parse_document
from wrenchtime.importing import LARGEST_FILE, ImportOptions, Report, SiteError, import_file, read_options, template
from wrenchtime.importing.options import TableKind
from wrenchtime.importing.report import UnsettledError
from wrenchtime.importing.vocabulary import vocabulary_text

NO_ANSWER, BAD_INPUT, NEW_DOUBT = 1, 2, 3


class _RefusedError(Exception):
    """Bad input, with its file named."""


def run_import(arguments: argparse.Namespace) -> int:
    # An import makes millions of objects and no cycles: looking for those took a quarter of its time.
    gc.disable()
    try:
        if arguments.template:
            _give_template(arguments.template, arguments.output)
        elif arguments.to:
            return _send(arguments)
        else:
            _import(arguments)
    except _RefusedError as refusal:
        _say(str(refusal), sys.stderr)
        return BAD_INPUT
    finally:
        gc.enable()
    return 0


def _send(arguments: argparse.Namespace) -> int:
    # Imported here, as httpx would add a tenth of a second to every other import.
    from wrenchtime.cli.import_upload import CenterError, upload

    if arguments.output:
        raise _RefusedError("--output cannot go with --to; `wrenchtime export` writes a running site out")
    if arguments.site and arguments.site.is_file():
        raise _RefusedError(f"{arguments.site}: with --to, the file is merged into the running site; leave --site out")
    _refuse_overwriting(arguments)
    options, site = _options(arguments), arguments.site and str(arguments.site)
    token = arguments.token or os.environ.get("WRENCHTIME_TOKEN") or os.environ.get("WRENCHTIME_ADMIN_TOKEN")
    with _naming(arguments.file), arguments.file.open("rb") as stream:
        content = stream.read(LARGEST_FILE + 1)
    try:
        name = arguments.file.name.encode(errors="replace").decode()
        reply = upload(content, name, options, url=arguments.to, site=site, token=token, preview=arguments.preview)
    except CenterError as error:
        _say(str(error), sys.stderr)
        return BAD_INPUT if error.is_bad_input else NO_ANSWER

    report, new = Report.model_validate(reply["report"]), reply.get("new_doubts", ())
    if arguments.save_mapping:
        _save(arguments.save_mapping, report.mapping)
    outcome = "Nothing was changed." if arguments.preview else f"Updated the site {reply['site']}."
    lines = [*describe(report, str(arguments.file), changes=True), "", *reply["warnings"], outcome]
    _say("\n".join(lines), sys.stderr if arguments.json else sys.stdout)
    if arguments.json:
        print(json.dumps(reply))
    for doubt in (doubt for doubt in report.doubts if doubt.option in new):
        _say(f"{arguments.file}: new doubt: {doubt.question}; settle it with {doubt.flag}", sys.stderr)
    return NEW_DOUBT if new else 0


def _import(arguments: argparse.Namespace) -> None:
    if arguments.preview or arguments.token:
        raise _RefusedError("--preview and --token go with --to; without --output, nothing is written anyway")
    _refuse_overwriting(arguments)
    options = _options(arguments)
    with _naming(arguments.site):
        site = arguments.site and arguments.site.read_bytes()
    with _naming(arguments.file, site=arguments.site), arguments.file.open("rb") as stream:
        values, report = import_file(stream.read(LARGEST_FILE + 1), options, site=site, now=datetime.now(UTC))

    if arguments.save_mapping:
        _save(arguments.save_mapping, report.mapping)
    if arguments.output:
        _save(arguments.output, values)
    lines = describe(report, str(arguments.file), changes=bool(arguments.site))
    if arguments.output:
        lines += ["", f"Wrote {arguments.output}."]
    elif not arguments.json:
        lines += ["", "Nothing was written. Add --output FILE to save the result, or --json to print it."]
    _say("\n".join(lines), sys.stderr if arguments.json else sys.stdout)
    if arguments.json:
        sys.stdout.write(_as_json(values, escaped=True))


def _refuse_overwriting(arguments: argparse.Namespace) -> None:
    """Only the site file and the mapping may be written over, and each only by its own kind."""
    others = {
        "output": ("file", "mapping", "save_mapping", "vocabulary"),
        "save_mapping": ("file", "site", "vocabulary"),
    }
    for written, names in others.items():
        for name in names:
            path, other = getattr(arguments, written), getattr(arguments, name)
            if path and other and os.path.realpath(path) == os.path.realpath(other):
                raise _RefusedError(f"{path}: this import needs that file for something else; write to another")
    if arguments.output and arguments.output.is_file() and arguments.output.stat().st_size and not arguments.site:
        raise _RefusedError(f"{arguments.output}: the file exists; give it as --site too to update it, or delete it")


def _options(arguments: argparse.Namespace) -> ImportOptions:
    flags = {name: value for name in ImportOptions.model_fields if (value := getattr(arguments, name, None))}
    flags |= {"columns": dict(arguments.column or ()), "values": {}, "vocabulary": {}}
    for field, word, meaning in arguments.value or ():
        flags["values"].setdefault(field, {})[word] = meaning
    # "1,5h" has a decimal comma; "1h,2h" and "30,60" are estimates.
    if (duration := flags.get("default_duration")) and not re.fullmatch(r"\d+,\d+ ?[a-z]+", duration):
        flags["default_duration"] = duration.split(",") if "," in duration else duration
    try:
        options = read_options(flags)
    except InputError as error:
        flag = re.compile(r"^(\w+?)(?:(?<=value)s\.|\b)", re.MULTILINE)
        raise _RefusedError(
            flag.sub(lambda name: f"--{name[1].replace('_', '-')} ", str(error)).replace("  ", " ")
        ) from None
    if arguments.vocabulary:
        with _naming(arguments.vocabulary):
            options = options.overridden_by(
                read_options({"vocabulary": parse_document(arguments.vocabulary.read_bytes())})
            )
    if arguments.mapping is None:
        return options
    with _naming(arguments.mapping):
        return read_options(arguments.mapping.read_bytes()).overridden_by(options)


@contextmanager
def _naming(path: Path | None, site: Path | None = None) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        culprit = site if isinstance(error, SiteError) else path
        lines = [f"{culprit}: {line}" for line in str(error).split("\n")]
        lines += [f"Settle it with {error.doubt.flag}"] if isinstance(error, UnsettledError) else []
        raise _RefusedError("\n".join(lines)) from None
    except OSError as error:
        raise _RefusedError(f"{path}: {error.strerror}") from None


def _give_template(name: TableKind | Literal["vocabulary"], path: Path | None) -> None:
    text = vocabulary_text() if name == "vocabulary" else template(name)
    if path is None:
        sys.stdout.write(text)
        return
    with _naming(path), path.open("x", encoding="utf-8") as stream:
        stream.write(text)


def _save(path: Path, values: dict[str, Any]) -> None:
    """Replaces a file in one step, so that a full disk cannot cost the site."""
    if path.suffix.lower() in (".yaml", ".yml"):
        text = yaml.dump(values, Dumper=_Dumper, sort_keys=False, allow_unicode=True)
    else:
        text = _as_json(values, escaped=False)
    with _naming(path):
        if path.exists() and not path.is_file():
            path.write_text(text, encoding="utf-8")
            return
        real = Path(os.path.realpath(path))
        draft = real.with_name(f".{real.name}.{os.getpid()}")
        try:
            draft.touch()
            if real.exists():
                # A site file can hold secrets.
                shutil.copymode(real, draft)
            draft.write_text(text, encoding="utf-8")
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


# Site files read 1.5e3 as a number, and PyYAML would not quote it.
_Dumper.add_implicit_resolver("tag:yaml.org,2002:float", re.compile(r"[-+]?[\d.]+[eE][-+]?\d+$"), "-+.0123456789")


def _as_json(values: dict[str, Any], *, escaped: bool) -> str:
    """One task or technician to a line, so that two versions of a site compare well."""
    encode = json.JSONEncoder(ensure_ascii=escaped).encode

    def section(value: Any) -> str:
        if value and isinstance(value, list) and isinstance(value[0], dict):
            return "[\n    " + ",\n    ".join(map(encode, value)) + "\n  ]"
        return encode(value)

    return "{\n" + ",\n".join(f"  {encode(name)}: {section(value)}" for name, value in values.items()) + "\n}\n"


def _say(text: str, stream: TextIO) -> None:
    encoding = stream.encoding or "utf-8"
    print(text.encode(encoding, errors="backslashreplace").decode(encoding), file=stream)
