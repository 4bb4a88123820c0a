"""A table with a lightest error for every syndrome, by breadth-first search from the trivial one."""

import numpy as np

from stabenc.gf2.bits import Bits, Ints
from stabenc.gf2.jit import kernel

LARGEST_RANK = 24
_QUBIT_COST = 1
_PART_COST = 32  # Of each X or Z in an error. No lightest error has so many qubits, so those only break ties.
_UNREACHED = 2**15 - 1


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
def build_css_table(effects: Ints, rank: int) -> Ints:
    """The same for errors whose X part and Z part are each lightest. Of those, it takes one on the fewest qubits."""
    n = len(effects) // 3
    last_error = np.zeros(1 << rank, np.int32)
    cost = np.full(1 << rank, _UNREACHED, np.int16)
    is_queued = np.zeros(1 << rank, np.bool_)
    queue = np.zeros(1 << rank, np.int32)
    cost[0], is_queued[0], reached = 0, True, 1
    # Only X and Z add to the queue, so it is in the order of the parts' total weight.
    for head in range(len(queue)):
        start = queue[head]
        if reached == len(queue) and cost[start] // _PART_COST == cost[queue[-1]] // _PART_COST:
            break
        for error in range(len(effects)):
            syndrome, is_y = start ^ effects[error], error >= 2 * n
            total = cost[start] + _QUBIT_COST + (2 * _PART_COST if is_y else _PART_COST)
            if total < cost[syndrome]:
                cost[syndrome], last_error[syndrome] = total, error
            if not is_y and not is_queued[syndrome]:
                is_queued[syndrome], queue[reached] = True, syndrome
                reached += 1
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
