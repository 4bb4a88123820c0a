"""The counts of many small circuits in Stim text, whose qubit numbers are all read in one step."""

from collections.abc import Sequence
from itertools import accumulate, pairwise, repeat

import numpy as np

from stabenc.circuits.counts import QUBITS_COUNTED, tally
from stabenc.circuits.gates import GATE
from stabenc.circuits.steps import PLAIN_KINDS, kinds_by_line

QUBITS_BELOW = 100  # Only the last two digits of a number are read.

_SIZE_OF_KIND = {kind: QUBITS_COUNTED[kind.decode()] for kind in PLAIN_KINDS if kind}
_NEW_LINE, _ZERO = b"\n0"
_BASE = 10


def tally_texts(texts: Sequence[str]) -> list[tuple[int, int, int]]:
    """`tally_parts` for each text. Stim must have parsed it, and it has no comments, blocks or tags.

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
    pairs = np.full((len(paired) // 2, 3), GATE["CZ"], np.int32)
    pairs[:, 1:] = qubits[paired].reshape(-1, 2)

    numbers_before_text = np.searchsorted(ends, list(accumulate((len(text) + 1 for text in texts), initial=0)))
    one_qubit = np.diff(np.searchsorted(singles, numbers_before_text)).tolist()
    spans = pairwise((np.searchsorted(paired, numbers_before_text) // 2).tolist())
    return [
        (singles_here, end - start, int(tally(pairs[start:end], QUBITS_BELOW)[2]))
        for singles_here, (start, end) in zip(one_qubit, spans, strict=True)
    ]
