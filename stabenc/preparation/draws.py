"""Random numbers for kernels that draw several in a row."""

import numpy as np

from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import helper, wide


@helper
def below(state: Ints, bound: int) -> int:
    """A random number from 0 to just below the bound, from SplitMix64.

    The state is advanced without a sign. The compiler takes signed sums not to overflow, and three steps always do.
    """
    value = np.uint64(state[0]) + np.uint64(0x9E3779B97F4A7C15)
    state[0] = wide(value)
    value = (value ^ (value >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    value = (value ^ (value >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return (wide(value >> np.uint64(33)) * bound) >> 31
