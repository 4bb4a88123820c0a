"""Numbering operators, qubits and letters by structure alone, so that the user's numbering cannot steer the search.

This is colour refinement, with one node singled out whenever it stalls. It is canonical when the nodes that
refinement cannot tell apart are in fact symmetric, which holds for most codes; otherwise it is merely some order.
"""

import numpy as np

from stabenc.build.search.space import SPARE_BITS
from stabenc.gf2.bits import Bits, Ints
from stabenc.kernels.hashing import mix
from stabenc.kernels.jit import leaf

_MOST_WORK = 3 * 10**8
_LEAST_ROUNDS = 4
_QUBIT, _LETTER, _OPERATOR = 1, 2, 3  # The first colours. An operator's kind is added to its own.


@leaf
def _spread(colours: Ints, sums: Ints, tails: Ints, heads: Ints) -> None:
    for edge in range(len(tails)):
        sums[tails[edge]] += colours[heads[edge]]
        sums[heads[edge]] += colours[tails[edge]]
    for node in range(len(colours)):
        colours[node], sums[node] = mix(colours[node], sums[node]) >> SPARE_BITS, 0


def structural_colours(letters: Bits, kinds: Ints) -> tuple[Ints, Ints, Ints]:
    """Returns colours for each operator, qubit, and letter of a qubit. Operators start with their kinds."""
    count, n = letters.shape
    operators, qubits = np.nonzero(letters)
    letter_nodes = count + n + np.arange(3 * n)
    tails = np.concatenate([operators, count + np.arange(3 * n) // 3])
    heads = np.concatenate([letter_nodes[3 * qubits + letters[operators, qubits] - 1], letter_nodes])
    colours = np.concatenate([kinds + _OPERATOR, np.full(n, _QUBIT), np.full(3 * n, _LETTER)])
    sums = np.zeros_like(colours)
    classes = 0
    round_work = len(tails) + 20 * len(colours)
    for _ in range(max(_LEAST_ROUNDS, _MOST_WORK // round_work)):
        _spread(colours, sums, tails, heads)
        values, first, sizes = np.unique(colours, return_index=True, return_counts=True)
        if len(values) == classes:
            # Letters that no operator uses are interchangeable, and need not be told apart.
            matters = (first < count) | np.isin(first, heads[: len(operators)])
            tied = np.flatnonzero((sizes > 1) & matters)
            if len(tied) == 0:
                break
            colours[first[tied[sizes[tied].argmin()]]] += 1
        classes = len(values)
    return colours[:count], colours[count : count + n], colours[count + n :].reshape(n, 3)
