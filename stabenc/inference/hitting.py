"""Choosing inputs so that the stabilizers which do not rest on them are as many, of each kind, as the code has."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stabenc.gf2.bits import Bits, Ints
from stabenc.symmetry.meter import CALL, Meter

_DEEPEST_RECURSION = 250


class Quotas(NamedTuple):
    """How many of the state's stabilizers of each kind must be left by a choice of inputs, from `least` to `most`.

    Each has a kind, and a row in `rests_on` of the qubits whose |0> it needs. It is left if it rests on no input.
    """

    rests_on: Bits
    kinds: Ints
    least: Ints
    most: Ints


def choices(quotas: Quotas, may_be_input: Bits, count: int, meter: Meter) -> Iterator[list[int]]:
    """Every set of so many inputs that meets the quotas."""
    if count > _DEEPEST_RECURSION:
        return
    rests_on, kinds, least, most = quotas
    surviving = np.bincount(kinds, minlength=len(most))
    meter.spend(30 * CALL + rests_on.size / 2)
    if (surviving < least).any() or (count == 0 and (surviving > most).any()):
        return
    if count == 0:
        yield []
        return
    is_open = may_be_input.copy()
    for kind in np.flatnonzero(least).tolist():
        is_open &= surviving[kind] - rests_on[kinds == kind].sum(axis=0) >= least[kind]
    while is_open.sum() >= count:
        meter.spend(20 * CALL + rests_on.size / 2)
        ways_to_fall = rests_on[:, is_open].sum(axis=1)
        safe = np.bincount(kinds[ways_to_fall == 0], minlength=len(most))
        if (safe > most).any():
            return
        qubit = _most_needed(quotas, is_open, ways_to_fall, (safe == most)[kinds] & (ways_to_fall > 0))
        is_open[qubit] = False
        survives = ~rests_on[:, qubit]
        rest = Quotas(rests_on[survives], kinds[survives], least, most)
        for others in choices(rest, is_open, count - 1, meter):
            yield [qubit, *others]


def _most_needed(quotas: Quotas, is_open: Bits, ways_to_fall: Ints, must_fall: Bits) -> int:
    """Returns the qubit to try next: the one that removes most stabilizers, of those that remove the hardest one."""
    if not must_fall.any():
        return int(is_open.argmax())
    doomed = quotas.rests_on[must_fall]
    options = np.flatnonzero(doomed[ways_to_fall[must_fall].argmin()] & is_open)
    return int(options[doomed[:, options].sum(axis=0).argmax()])
