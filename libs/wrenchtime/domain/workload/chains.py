"""Successive tasks: a chain is never in two of them at once, and is surely in one where it has no gap."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from wrenchtime.domain.site import Site
from wrenchtime.domain.workload import presence
from wrenchtime.domain.workload.curves import Curve, envelope, highest, total
from wrenchtime.domain.workload.hours import WorkClock
from wrenchtime.domain.workload.jobs import ROUNDING, Job
from wrenchtime.domain.workload.presence import Moment

Chain = tuple[Job, ...]
"""Each of its tasks finishes before the next starts, however long the work takes."""


class Bounds:
    """The necessary and the possible load of a plan's chains."""

    def __init__(self, site: Site, jobs: Sequence[Job]) -> None:
        self._site = site
        self._known: dict[Chain, dict[WorkClock, tuple[Curve, Curve]]] = {}
        self._ancestors: list[int] = []
        """By job, a bit for each that must finish before it starts."""
        for job in jobs:
            bits = 0
            for other in job.follows:
                bits |= self._ancestors[other.number] | 1 << other.number
            self._ancestors.append(bits)

    def of(self, by_holder: Sequence[Chain]) -> tuple[Curve, Curve]:
        """For the tasks of some technicians or units, of which each is a chain.

        Any way of sharing the load out among chains gives true bounds. A second way, which follows the work from one
        holder to another, often gives closer ones, and at each moment the closer counts.
        """
        necessary, possible = self._summed(by_holder)
        if len(by_holder) > 1 and set(by_order := self._across_holders(by_holder)) != set(by_holder):
            least, most = self._summed(by_order)
            return envelope(max, necessary, least), envelope(min, possible, most)
        return necessary, possible

    def _across_holders(self, by_holder: Iterable[Chain]) -> list[Chain]:
        """Each task joins the chain that ends last among those that it must follow."""
        ending_in: dict[int, list[list[Job]]] = defaultdict(list)
        ends = 0
        for job in sorted((job for chain in by_holder for job in chain), key=_by_start):
            fitting = (ending_in[number][-1][-1] for number in _set_bits(ends & self._ancestors[job.number]))
            last = max(fitting, key=lambda each: each.assignment.likely_finish, default=None)
            chain = ending_in[last.number].pop() if last else []
            if last and not ending_in[last.number]:
                ends ^= 1 << last.number
            chain.append(job)
            ending_in[job.number].append(chain)
            ends |= 1 << job.number
        return [tuple(chain) for chains in ending_in.values() for chain in chains]

    def _summed(self, chains: Iterable[Chain]) -> tuple[Curve, Curve]:
        """Chains that keep to the same hours are summed first, so that their pauses are cut out only once."""
        alike: dict[WorkClock, list[tuple[Curve, Curve]]] = defaultdict(list)
        on_the_clock: tuple[list[Curve], list[Curve]] = ([], [])
        for parts in map(self._bounds, chains):
            if len(parts) == 1:
                ((hours, pair),) = parts.items()
                alike[hours].append(pair)
                continue
            for side, curves in enumerate(on_the_clock):
                curves.append(highest([hours.load_on_the_clock(pair[side]) for hours, pair in parts.items()]))
        for side, curves in enumerate(on_the_clock):
            for hours, pairs in alike.items():
                curves.append(hours.load_on_the_clock(total((1, pair[side]) for pair in pairs)))
        necessary, possible = (total((1, curve) for curve in curves) for curves in on_the_clock)
        return necessary, possible

    def _bounds(self, chain: Chain) -> dict[WorkClock, tuple[Curve, Curve]]:
        if chain not in self._known:
            parts: dict[WorkClock, tuple[list[Curve], list[Curve]]] = defaultdict(lambda: ([], []))
            for job, busy_since in zip(chain, self._busy_since(chain), strict=True):
                if job.work > 0:
                    parts[job.hours][0].append(presence.necessary(busy_since, job.finish))
                    parts[job.hours][1].append(presence.possible(job.start, job.finish))
            self._known[chain] = {hours: (highest(least), highest(most)) for hours, (least, most) in parts.items()}
        return self._known[chain]

    def _busy_since(self, chain: Chain) -> Iterator[Curve]:
        """For each task, the necessity that the run of work which leads up to it has begun, and has no gap left."""
        members, since = set(chain), chain[0].start.must
        for before, job in zip((None, *chain), chain, strict=False):
            if before is None or not self._takes_over(job, before):
                since = job.start.must
            elif hindrances := list(self._hindrances(job, before, members)):
                for ramp in hindrances:
                    since = envelope(min, since, ramp)
                since = envelope(max, since, job.start.must)
            yield since

    def _takes_over(self, job: Job, before: Job) -> bool:
        """Whether it starts the moment that the other ends, at least when things run late."""
        if before not in job.waits_for or before.hours is not job.hours:
            return False
        access = self._site.access_of(job.task)
        may_idle = (
            any(job.assignment.travel.values())
            or (access is not None and access.wait is not None)
            or (job.task.split != "any" and len(job.hours.spans) > 1)
            or any(each.task.overlaps for each in (job, *job.waits_for))
        )
        return not may_idle and all(job.starts[k] - before.finishes[k] <= ROUNDING for k in (2, 3))

    def _hindrances(self, job: Job, before: Job, members: set[Job]) -> Iterator[Curve]:
        """The necessity that each thing outside the chain has stopped holding a task back."""
        yield from (ramp for other, ramp in job.waits_for.items() if other not in members)
        if (release := self._site.release_of(job.task)) and release.most > job.assignment.start[0]:
            least, low, high, most = map(job.hours.worked_by, release)
            yield Moment.of((least, low, high, most)).must
        if any(job.starts[k] - before.finishes[k] > ROUNDING for k in (0, 1)):
            yield [(job.starts[1], 0.0), (job.starts[1], 1.0)]


def _by_start(job: Job) -> tuple[float, int]:
    return job.assignment.likely_start, job.number


def _set_bits(bits: int) -> Iterator[int]:
    while bits:
        yield (place := bits.bit_length() - 1)
        bits ^= 1 << place
