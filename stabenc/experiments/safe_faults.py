"""The numbers of faults that are proved never to cause a logical error, and so need no sample of failures.

If s faults leave an error of weight at most w, and its correction is no heavier, the two together have weight at most
2w and no syndrome. That is harmless if 2w is below the distance.
"""

import math
from functools import cached_property

import numpy as np
import stim

from stabenc.circuits.chunk import Chunk
from stabenc.experiments.correction import Corrector, correct_many, lightest_up_to, splits_into_graphs
from stabenc.experiments.sampling_tasks import SamplingTask, makes_a_round_trip
from stabenc.faults.distance import distance
from stabenc.faults.error_model import as_model
from stabenc.gf2.bits import Bits, Words, from_paulis, unpack, unpack_halves

_DISTANCE_WORK = 2e7  # A fifth of a second. A lower bound on the distance will do.
_FAULTS_AT_ONCE = 256  # Few, since most circuits soon show a fault that spreads too far.


class SafeFaults:
    """The set of the numbers of faults with which a run is sure to be discarded or corrected.

    `effects` are those of the sampling task's single faults.
    """

    def __init__(self, chunk: Chunk, noise: str, task: SamplingTask, effects: Words, correct: Corrector) -> None:
        self._code, self._task, self._effects, self._correct = chunk.code, task, effects, correct
        is_channel = makes_a_round_trip(chunk) and noise == "channel"
        self._tolerated = chunk.code.n if is_channel else chunk.faults or 0
        # A CSS state bounds the X part and the Z part of an error apart. If both are decoded, their weights can add.
        has_two_parts = not is_channel and task.decoded is chunk.code and chunk.code.is_css
        self._weight_per_tolerated = 2 if has_two_parts else 1

    def __contains__(self, faults: int) -> bool:
        weight = faults * (self._weight_per_tolerated if faults <= self._tolerated else self._weight_per_fault)
        return weight <= lightest_up_to(self._correct) and 2 * weight < self._least_distance

    @cached_property
    def _weight_per_fault(self) -> float:
        """A bound on the weight that one fault leaves, or infinity if some fault is not surely corrected.

        A fault that is corrected has the same effect as its correction, so the heaviest of those is a bound.
        """
        generators, heaviest = len(self._task.decoded.generators), 1
        for start in range(0, len(self._effects), _FAULTS_AT_ONCE):
            bits = unpack(self._effects[start : start + _FAULTS_AT_ONCE], generators + len(self._task.observables))
            syndromes, flips = np.hsplit(bits, [generators])
            heaviest = max(heaviest, int(np.count_nonzero(correct_many(self._correct, syndromes), axis=1).max()))
            if heaviest > lightest_up_to(self._correct) or self._task.fails(self._correct, syndromes, flips).any():
                return math.inf
        return heaviest

    @cached_property
    def _least_distance(self) -> int:
        """A lower bound on the weight of an error that flips an observable and leaves no syndrome.

        For graphs this is quick at any size.
        """
        n = self._code.n
        syndromes, flips = (
            _flipped_by_errors(each, n) for each in (self._task.decoded.generators, self._task.observables)
        )
        if not splits_into_graphs(syndromes):
            return distance(self._code, max_work=_DISTANCE_WORK).lower
        edges = [
            (*(-1 - np.flatnonzero(flipped)), *np.flatnonzero(syndrome))
            for syndrome, flipped in zip(syndromes.T, flips.T, strict=True)
        ]
        return len(as_model(filter(None, edges)).shortest_graphlike_error())


def _flipped_by_errors(operators: list[stim.PauliString], n: int) -> Bits:
    """A row for each operator, which says whether X on each qubit flips it, and then Z."""
    x, z = unpack_halves(from_paulis(operators, n)[0], n)
    return np.hstack([z, x])
