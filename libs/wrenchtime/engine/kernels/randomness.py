"""Random numbers for kernels: SplitMix64, whose whole state is one counter."""

import numpy as np
from numpy.typing import NDArray

from wrenchtime.engine.kernels.jit import inlined, routine

Generator = NDArray[np.int64]

STRIDE = 0x9E3779B97F4A7C15 - 2**64


def generator(*seeds: int) -> Generator:
    state = np.random.SeedSequence([seed % 2**64 for seed in seeds]).generate_state(1, np.uint64)
    # The padding keeps two threads' counters out of one cache line.
    return np.repeat(state, 16).view(np.int64)


@inlined
def _mix(counter: int) -> np.uint64:
    bits = np.uint64(counter)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inlined
def uniform_at(counter: int) -> float:
    """The number in [0, 1) that belongs to a value of the counter."""
    return float(np.int64(_mix(counter) >> np.uint64(11))) * 2.0**-53


@routine
def uniform(random: Generator) -> float:
    random[0] += STRIDE
    return uniform_at(random[0])


@inlined
def bits(random: Generator) -> int:
    """63 of them, for a caller that cuts several numbers from one draw."""
    random[0] += STRIDE
    return int(np.int64(_mix(random[0]) >> np.uint64(1)))


@routine
def below(random: Generator, count: int) -> int:
    return ((bits(random) >> 32) * count) >> 31
