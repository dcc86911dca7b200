"""What every chart is made of: markup in which users' text stays text, and scales."""

import html
import math
from collections.abc import Callable

from wrenchtime.domain.spans import Span

Scale = Callable[[float], float]

_NOT_IN_XML = dict.fromkeys((*range(9), 11, 12, *range(14, 32), 0xFFFE, 0xFFFF), " ")


class Markup(str):
    """HTML that `tag` has made. Any other text is escaped."""


def tag(name: str, *content: object, **attributes: object) -> Markup:
    def written(value: object) -> str:
        return html.escape(f"{value:.1f}" if isinstance(value, float) else str(value).translate(_NOT_IN_XML))

    given = "".join(f' {key.strip("_").replace("_", "-")}="{written(value)}"' for key, value in attributes.items())
    return Markup(
        f"<{name}{given}>{''.join(each if isinstance(each, Markup) else written(each) for each in content)}</{name}>"
    )


def scale(given: Span, onto: Span) -> Scale:
    return lambda value: onto[0] + (value - given[0]) / (given[1] - given[0]) * (onto[1] - onto[0])


def round_steps(most: float) -> list[float]:
    """From 0 to `most` or just past it, in at most five steps."""
    most = max(most, 1.0)
    power = 10.0 ** math.floor(math.log10(most / 5))
    step = next(power * each for each in (1, 2, 5, 10) if 5 * power * each >= most)
    return [step * count for count in range(math.ceil(most / step) + 1)]
