"""Turns the bytes of a JSON or YAML document into plain values, however it was saved."""

import codecs
import json
import re
from collections import Counter
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from typing import Any, ClassVar

import yaml

from wrenchtime.domain.errors import Fault, InputError, shown

DEEPEST_NESTING = 32
LARGEST_YAML = 5_000_000
"""Values, with each alias counted as all that it stands for."""
LONGEST_YAML = 64_000_000
"""Characters, counted likewise."""

_TOO_DEEP = Fault("the document", f"is nested more than {DEEPEST_NESTING} deep")

_WIDE_SPACES = "\xa0\u2007\u202f"
_COMMENT = r"(?://|#)[^\r\n]*+|/\*(?s:.*?)(?:\*/|\Z)"
_OPENS_AS_JSON = re.compile(rf"(?>\s|{_COMMENT})*+[\[{{]")
_LENIENT_JSON = re.compile(
    rf'(?P<text>"(?:[^"\\\r\n]|\\.)*+"?)|{_COMMENT}|[{_WIDE_SPACES}]|,(?=(?>\s|{_COMMENT})*+[\]}}])'
)
"""Text, which stays, and what is blanked so that an error still names the right line and column."""
_YAML_SPACING = re.compile(
    rf"""(?P<text>"(?:[^"\\\r\n]|\\.)*+"|'[^'\r\n]*+')
    | (?:^|(?<=[\r:,\[{{]))[- {_WIDE_SPACES}]++ | [ {_WIDE_SPACES}]++(?:(?=[\#\]}}\r]|\d\d?:\d\d)|$)
    | [ {_WIDE_SPACES}]++(?P<within>)""",
    re.MULTILINE | re.VERBOSE,
)
"""Where a space is part of the layout, as against the text."""


def parse_document(content: bytes | str) -> Any:
    """Reads JSON, which may have comments and trailing commas, or YAML."""
    text = _text(content)
    if not _OPENS_AS_JSON.match(text):
        return _yaml(text)
    with suppress(InputError):
        return parse_json(text)
    strict = _LENIENT_JSON.sub(lambda found: found["text"] or re.sub(r"[^\r\n]", " ", found[0]), text)
    try:
        return parse_json(strict)
    except InputError as error:
        # YAML's flow style opens with a bracket too. Quoted keys show that JSON was meant.
        if re.match(r'[\s\[{]*"', strict) and not text.lstrip().startswith("#"):
            raise
        try:
            return _yaml(text)
        except InputError:
            raise error from None


def parse_json(content: bytes | str) -> Any:
    """Reads JSON. NaN passes here, so that the field that holds it can be named later."""
    try:
        document = json.loads(_text(content), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            Fault(f"line {error.lineno}, column {error.colno}", f"is not valid JSON: {error.msg}")
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(Fault("the document", "is nested too deeply or holds an endless number")) from None
    level = [document]
    for _ in range(DEEPEST_NESTING + 1):
        insides = (each.values() if type(each) is dict else each for each in level if type(each) in (dict, list))
        if not (level := list(chain.from_iterable(insides))):
            return document
    raise InputError(_TOO_DEEP)


def _text(content: bytes | str) -> str:
    if isinstance(content, bytes):
        encoding = json.detect_encoding(content)
        try:
            content = content.decode(encoding)
        except UnicodeDecodeError as error:
            line = error.object.count(b"\n", 0, error.start) + 1
            name = "UTF-8" if encoding.startswith("utf-8") else encoding.upper()
            raise InputError(Fault(f"line {line}", f"is not {name} text; save the file as UTF-8")) from None
    # Some Windows tools end a file with Ctrl-Z.
    text = content.lstrip(codecs.BOM_UTF8.decode()).rstrip("\x1a\x00")
    if not text.strip():
        raise InputError(Fault("the document", "is empty"))
    return text


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        place = f"the object with id {shown(fields['id'])}" if "id" in fields else "an object"
        raise InputError(Fault(place, f"gives {shown(repeated)} twice; keep one"))
    return fields


class _Loader(yaml.CSafeLoader if yaml.__with_libyaml__ else yaml.SafeLoader):  # type: ignore[misc]
    """YAML with JSON's plain values: `14:00`, `007`, `no` and dates all stay text."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value != "<<":
                if key.value in seen:
                    raise InputError(Fault(f"line {key.start_mark.line + 1}", f"gives {shown(key.value)} twice"))
                seen.add(key.value)
        mapping: dict[Hashable, Any] = super().construct_mapping(node, deep)
        return mapping


for _tag, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9][0-9]{0,30})",
    "float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN)",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), None)


def _with_plain_spaces(text: str) -> str:
    """Web pages and mail programs hand over no-break spaces, which YAML takes for letters."""
    if not any(space in text for space in _WIDE_SPACES):
        return text
    plain = str.maketrans(dict.fromkeys(_WIDE_SPACES, " "))
    return _YAML_SPACING.sub(lambda found: found[0] if found.lastgroup else found[0].translate(plain), text)


def _yaml(text: str) -> Any:
    text = _with_plain_spaces(text)
    try:
        _measure_yaml(text)
        return yaml.load(text, _Loader)
    except InputError:
        raise
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark
        place = f"line {mark.line + 1}, column {mark.column + 1}" if mark else "the document"
        raise InputError(Fault(place, f"is not valid YAML: {error.problem}")) from None
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise InputError(Fault("the document", f"is not valid YAML: {str(error).splitlines()[0]}")) from None


@dataclass
class _Size:
    values: int = 1
    characters: int = 0
    depth: int = 0


def _measure_yaml(text: str) -> None:
    """Before anything is built, as a few aliases can stand for more than any memory holds."""
    anchors: dict[str | None, _Size] = {}
    unfinished: list[tuple[str | None, _Size]] = [(None, _Size())]
    for event in yaml.parse(text, _Loader):
        if isinstance(event, yaml.CollectionStartEvent):
            anchors.pop(event.anchor, None)
            unfinished.append((event.anchor, _Size()))
            if len(unfinished) > DEEPEST_NESTING + 1:
                raise InputError(_TOO_DEEP)
            continue
        if isinstance(event, yaml.CollectionEndEvent):
            anchor, size = unfinished.pop()
            anchors[anchor] = size
        elif isinstance(event, yaml.ScalarEvent):
            size = anchors[event.anchor] = _Size(characters=len(event.value))
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise InputError(Fault(f"the alias *{event.anchor}", "stands for nothing that ends before it"))
            size = anchors[event.anchor]
        else:
            continue
        outer = unfinished[-1][1]
        outer.values += size.values
        outer.characters += size.characters
        outer.depth = max(outer.depth, size.depth + 1)
        if outer.depth > DEEPEST_NESTING + 1:
            raise InputError(_TOO_DEEP)
        if outer.values > LARGEST_YAML or outer.characters > LONGEST_YAML:
            limit = f"{LARGEST_YAML:,} values or {LONGEST_YAML:,} characters"
            raise InputError(Fault("the document", f"unpacks to more than {limit}"))
