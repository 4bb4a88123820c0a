"""Choosing the gauge operators that a circuit sets to +1. Light ones tend to need few gates."""

from typing import NamedTuple

import numpy as np
import stim

from stabenc.build.encoders.moves import after_moves, lightened
from stabenc.build.search.portfolio import Effort
from stabenc.build.search.problem import pose_group
from stabenc.build.search.seeds import Draw
from stabenc.build.search.space import NOT_CSS
from stabenc.circuits.basis import basis_of
from stabenc.codes.code import StabilizerCode, independent_generators
from stabenc.codes.gauge import commuting_choice
from stabenc.gf2.bits import Bits, Ints, from_letters, from_paulis, pack, to_letters, to_paulis, unpack, word_count
from stabenc.gf2.span import as_integers, as_words

_WEIGHT_JITTER = 1.5  # What chance may add to an operator's weight. It decides ties, and now and then a close call.


class Parts(NamedTuple):
    """A subsystem code as letter matrices, with no signs."""

    stabilizers: Bits
    gauge: Bits
    logicals: Bits

    @classmethod
    def of(cls, code: StabilizerCode) -> "Parts":
        lists = independent_generators(code), code.gauge, [each for side in basis_of(code) for each in side.paulis()]
        return cls._make(to_letters(from_paulis(paulis, code.n)[0], code.n) for paulis in lists)

    def after(self, moves: Ints) -> "Parts":
        return Parts._make(after_moves(letters, moves) for letters in self)


def as_paulis(letters: Bits) -> list[stim.PauliString]:
    return to_paulis(from_letters(letters), letters.shape[1])


class Fixings:
    """Ways to fix a gauge, each as a letter matrix with a row for each gauge qubit."""

    def __init__(self, parts: Parts, effort: Effort, seed: int) -> None:
        stabilizers, gauge, logicals = parts
        group = pose_group(np.vstack([stabilizers, gauge]), np.vstack([stabilizers, logicals]))
        self._light = lightened(group, effort, seed)
        self._stabilizers = _as_vectors(stabilizers)
        self._rows = self._light.in_users_letters(self._light.letters)
        self._weights = np.count_nonzero(self._rows, axis=1)

    def of_one_kind(self) -> list[Bits]:
        """Returns the all-X and the all-Z gauge, if the group is CSS in some frame. People fix gauges so by hand."""
        if self._light.x_checks == NOT_CSS:
            return []
        is_x = np.arange(len(self._rows)) < self._light.x_checks
        return [self._in_order(np.lexsort((self._weights, is_last))) for is_last in (is_x, ~is_x)]

    def light(self, draw: Draw) -> Bits:
        """Returns a gauge in which each operator is about the lightest that commutes with those before it."""
        return self._in_order(np.argsort([weight + _WEIGHT_JITTER * draw() for weight in self._weights], kind="stable"))

    def _in_order(self, order: Ints) -> Bits:
        n = self._light.n
        chosen = commuting_choice(_as_vectors(self._rows[order]), self._stabilizers, n)
        bits = unpack(as_words(chosen, word_count(2 * n)), 2 * n)
        return bits[:, :n] | bits[:, n:] << 1


def _as_vectors(letters: Bits) -> list[int]:
    return as_integers(pack(np.hstack([letters & 1, letters >> 1])))
