"""A service's Prometheus metrics. Every name starts with `wrenchtime_`, and no label names a task."""

from collections.abc import Iterable, Mapping, Sequence

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Histogram,
    Metric,
    ProcessCollector,
    disable_created_metrics,
    generate_latest,
)
from prometheus_client.core import GaugeMetricFamily

NAMESPACE = "wrenchtime"

_SECONDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.6, 1, 2.5, 5, 10, 30, 60, 300)

disable_created_metrics()  # type: ignore[no-untyped-call]


class Meters:
    def __init__(self) -> None:
        self.registry = CollectorRegistry()
        ProcessCollector(namespace=NAMESPACE, registry=self.registry)

    def counter(self, name: str, meaning: str, **labels: Sequence[str]) -> Counter:
        """With at most one label, whose values are given so that each series starts at 0."""
        counter = Counter(name, meaning, list(labels), namespace=NAMESPACE, registry=self.registry)
        for values in labels.values():
            for value in values:
                counter.labels(value)
        return counter

    def timer(self, name: str, meaning: str) -> Histogram:
        return Histogram(name, meaning, namespace=NAMESPACE, unit="seconds", buckets=_SECONDS, registry=self.registry)


def gauge(name: str, meaning: str, labels: Sequence[str], values: Mapping[tuple[str, ...], float]) -> Metric:
    """A gauge that is worked out when it is scraped."""
    family = GaugeMetricFamily(f"{NAMESPACE}_{name}", meaning, labels=labels)
    for label_values, value in values.items():
        family.add_metric(label_values, value)
    return family


def exposition(families: Iterable[Metric]) -> bytes:
    return generate_latest(_Fixed(list(families)))


class _Fixed:
    def __init__(self, families: list[Metric]) -> None:
        self._families = families

    def collect(self) -> list[Metric]:
        return self._families
