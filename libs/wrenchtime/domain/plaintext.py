"""Makes users' text fit for places in which a line break or a control character would mean something."""

import re

CONTROLS = (*range(32), *range(127, 160), *range(0x2028, 0x202F), *range(0x2066, 0x206A), 0xFFFE, 0xFFFF)
"""The characters that break a line, steer a terminal or turn the direction of what follows."""

_UNPRINTABLE = re.compile(f"[{''.join(map(chr, CONTROLS))}]")


def one_line(text: str | None, longest: int | None = None) -> str:
    return _cut(" ".join(_UNPRINTABLE.sub(" ", text or "").split()), longest)


def lines(text: str | None, longest: int | None = None) -> str:
    """With `\\n` as its only control character, and no empty line."""
    return _cut("\n".join(filter(None, map(one_line, (text or "").splitlines()))), longest)


def web_links(links: object) -> list[str]:
    """The http and https addresses among a task's links, which are addresses or objects with a `url`."""
    listed = links if isinstance(links, list) else [links]
    given = (each.get("url") if isinstance(each, dict) else each for each in listed)
    return [
        each for each in given if isinstance(each, str) and each.isprintable() and re.fullmatch(r"https?://\S+", each)
    ]


def _cut(text: str, longest: int | None) -> str:
    return text if longest is None or len(text) <= longest else f"{text[: longest - 3].rstrip()}..."
