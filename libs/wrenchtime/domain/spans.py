"""Sets of time, as sorted lists of stretches that do not touch."""

from collections.abc import Iterable, Sequence

Span = tuple[float, float]


def union(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        elif start < end:
            merged.append((start, end))
    return merged


def intersection(first: Sequence[Span], second: Sequence[Span]) -> list[Span]:
    shared: list[Span] = []
    i = j = 0
    while i < len(first) and j < len(second):
        start, end = max(first[i][0], second[j][0]), min(first[i][1], second[j][1])
        if start < end:
            shared.append((start, end))
        if first[i][1] < second[j][1]:
            i += 1
        else:
            j += 1
    return shared


def without(spans: Sequence[Span], holes: Iterable[Span]) -> list[Span]:
    edges = [float("-inf"), *(edge for hole in union(holes) for edge in hole), float("inf")]
    return intersection(spans, list(zip(edges[::2], edges[1::2], strict=True)))


def length(spans: Iterable[Span]) -> float:
    return sum(end - start for start, end in spans)


def reach(spans: Iterable[Span], minutes: float) -> float | None:
    """When `minutes` of the spans have gone by; None if they hold fewer."""
    for start, end in spans:
        if minutes <= end - start:
            return start + minutes
        minutes -= end - start
    return None
