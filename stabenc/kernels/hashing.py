"""SplitMix64, as a hash and as a random generator for kernels. Its numbers decide which circuit a seed gives."""

import numpy as np
from numpy.typing import NDArray

from stabenc.kernels.jit import helper, wide

# They have no sign, since the compiler takes signed sums not to overflow, and three steps in a row always do.
GOLDEN_RATIO, FIRST_MIXER, SECOND_MIXER = map(np.uint64, (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB))
HASH_BITS = 62  # What `mix` and `random_word` give.


@helper
def _finalized(value: np.uint64) -> int:
    value = (value ^ (value >> np.uint64(30))) * FIRST_MIXER
    value = (value ^ (value >> np.uint64(27))) * SECOND_MIXER
    return wide((value ^ (value >> np.uint64(31))) >> np.uint64(64 - HASH_BITS))


@helper
def mix(left: int, right: int) -> int:
    """Returns a non-negative hash of two integers."""
    return _finalized((np.uint64(left) + np.uint64(1)) * GOLDEN_RATIO + np.uint64(right))


@helper
def random_word(state: NDArray[np.signedinteger]) -> int:
    """Returns 62 random bits, and advances the generator's one word of state."""
    value = np.uint64(state[0]) + GOLDEN_RATIO
    state[0] = wide(value)
    return _finalized(value)


@helper
def below(state: NDArray[np.signedinteger], bound: int) -> int:
    """Returns a random number from 0 to just below the bound."""
    return ((random_word(state) >> 31) * bound) >> 31


@helper
def slot_of(word: int, size: int) -> int:
    """Returns the word's place in a hash table whose size is a power of two."""
    mixed = (np.uint64(word) ^ (np.uint64(word) >> np.uint64(29))) * GOLDEN_RATIO
    return wide(mixed >> np.uint64(36)) & (size - 1)
