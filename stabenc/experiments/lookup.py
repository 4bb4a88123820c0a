"""A table with a lightest error for every syndrome, by breadth-first search from the trivial one."""

import numpy as np

from stabenc.gf2.bits import Bits, Ints
from stabenc.kernels.jit import kernel

LARGEST_RANK = 24
_UNREACHED = -1


@kernel
def build_table(effects: Ints, rank: int, avoids_y: bool) -> Ints:
    """For each syndrome, the last of the fewest one-qubit errors that lead to it. `effects` are their syndromes.

    With `avoids_y`, ties go to the fewest Ys, so that in a CSS code one X and one Z are each corrected as if alone.
    """
    first_y = 2 * len(effects) // 3
    last_error = np.zeros(1 << rank, np.int32)
    queue = np.zeros(1 << rank, np.int32)
    weight = np.full(1 << rank, _UNREACHED, np.int8)
    ys = np.zeros(1 << rank, np.int8)
    weight[0] = 0
    head, reached = 0, 1
    while reached < len(queue) or (avoids_y and weight[queue[head]] < weight[queue[-1]]):
        start = queue[head]
        for error in range(len(effects)):
            syndrome = start ^ effects[error]
            own_ys = ys[start] + (error >= first_y)  # Without a branch, in the innermost loop.
            if weight[syndrome] == _UNREACHED:
                weight[syndrome] = weight[start] + 1
                queue[reached] = syndrome
                last_error[syndrome], ys[syndrome] = error, own_ys
                reached += 1
            elif avoids_y and weight[syndrome] > weight[start] and own_ys < ys[syndrome]:
                last_error[syndrome], ys[syndrome] = error, own_ys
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
