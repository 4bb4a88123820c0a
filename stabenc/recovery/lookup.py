"""A table with a lightest error for every syndrome, by breadth-first search from the trivial one."""

import numpy as np

from stabenc.gf2.bits import Bits, Ints
from stabenc.gf2.jit import kernel

LARGEST_RANK = 24


@kernel
def build_table(effects: Ints, rank: int) -> Ints:
    """For each syndrome, the last of the one-qubit errors that lead to it. `effects` are their syndromes."""
    last_error = np.full(1 << rank, -1, np.int32)
    queue = np.zeros(1 << rank, np.int32)
    last_error[0], reached, head = 0, 1, 0
    while reached < len(queue):
        for error in range(len(effects)):
            syndrome = queue[head] ^ effects[error]
            if last_error[syndrome] < 0:
                last_error[syndrome], queue[reached] = error, syndrome
                reached += 1
        head += 1
    return last_error  # type: ignore[return-value]


@kernel
def look_up(last_error: Ints, effects: Ints, syndromes: Ints, n: int) -> Bits:
    """Letters of the correction for each syndrome. Error e is letter 1 + e // n on qubit e % n."""
    letters = np.zeros((len(syndromes), n), np.uint8)
    for shot in range(len(syndromes)):
        syndrome = syndromes[shot]
        while syndrome:
            error = last_error[syndrome]
            letters[shot, error % n] ^= 1 + error // n
            syndrome ^= effects[error]
    return letters
