"""The counts of many small circuits in Stim text, whose qubit numbers are all read in one step."""

from collections.abc import Sequence
from itertools import accumulate, repeat

import numpy as np
from numpy.typing import NDArray

from stabenc.circuits.counts import QUBITS_COUNTED
from stabenc.circuits.steps import PLAIN_KINDS, kinds_by_line
from stabenc.gf2.bits import Ints

QUBITS_BELOW = 100  # Only the last two digits of a number are read.

_SIZE_OF_KIND = {kind: QUBITS_COUNTED[kind.decode()] for kind in PLAIN_KINDS if kind}
_NEW_LINE, _ZERO = b"\n0"
_BASE = 10


def tally_texts(texts: Sequence[str]) -> list[tuple[int, int, int]]:
    """Returns what `tally_parts` does, for each text. Stim must have parsed it, and it has no comments, blocks or tags.

    Lines that are not plain gates, such as resets, are not counted.
    """
    whole = "\n".join(["", *texts, ""])
    line_sizes = np.frombuffer(bytes(map(_SIZE_OF_KIND.get, kinds_by_line(whole), repeat(0))), np.uint8)
    characters = np.frombuffer(whole.encode("ascii", "replace"), np.uint8)
    digits = characters - np.uint8(_ZERO)  # What is below "0" wraps round.
    is_digit = digits < _BASE
    ends = np.flatnonzero(is_digit[:-1] & ~is_digit[1:])
    qubits = digits[ends] + _BASE * (digits * is_digit)[ends - 1]

    numbers_before_line = np.searchsorted(ends, np.flatnonzero(characters == _NEW_LINE))
    sizes = np.repeat(line_sizes[1:-1], np.diff(numbers_before_line))
    singles, paired = np.flatnonzero(sizes == 1), np.flatnonzero(sizes == 2)

    numbers_before_text = np.searchsorted(ends, list(accumulate((len(text) + 1 for text in texts), initial=0)))
    one_qubit = np.diff(np.searchsorted(singles, numbers_before_text))
    two_qubit = np.diff(np.searchsorted(paired, numbers_before_text)) // 2
    depths = _depths(qubits[paired].reshape(-1, 2), two_qubit)
    return list(zip(one_qubit.tolist(), two_qubit.tolist(), depths.tolist(), strict=True))


def _depths(pairs: NDArray[np.uint8], lengths: Ints) -> Ints:
    """Returns each circuit's two-qubit depth.

    The circuits each take one gate at a time. One that has run out goes on with a spare qubit.
    """
    count, longest = len(lengths), lengths.max(initial=0)
    places = np.full((2, count, longest), QUBITS_BELOW, np.uint8)
    has_gate = np.arange(longest) < lengths[:, None]
    places[0][has_gate], places[1][has_gate] = pairs.T
    layer_of = np.zeros(count * (QUBITS_BELOW + 1), np.int64)
    starts = np.arange(count) * (QUBITS_BELOW + 1)
    for firsts, seconds in zip(*np.add(places.transpose(0, 2, 1), starts, order="C"), strict=True):
        layer_of[firsts] = layer_of[seconds] = np.maximum(layer_of[firsts], layer_of[seconds]) + 1
    return layer_of.reshape(count, QUBITS_BELOW + 1)[:, :QUBITS_BELOW].max(axis=1)
