"""A noisy circuit's faults, and the runs with a fixed number of them that pass the checks: drawn, or all listed.

Each way to fail strikes a Poisson number of times, which has the same effect as the circuit's own noise.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from stabenc.base.errors import StabencError
from stabenc.experiments.sampling_tasks import SamplingTask
from stabenc.gf2.bits import Words, pack, seeded_bytes

Floats = NDArray[np.float64]

_MOST_EXPECTED_FAULTS = 200
_GUIDE_STEPS = 2**15  # A power of 2, so that a mark finds its step with no rounding.


class FaultTable:
    """The circuit's independent ways to fail, sorted by a hash of their detector signatures: the checks they break.

    `expected` is the mean number of faults in a run, once the circuit's noise is multiplied by `scale`.
    """

    def __init__(self, task: SamplingTask, scale: float = 1) -> None:
        model = task.circuit.detector_error_model(approximate_disjoint_errors=True).flattened()
        errors = [each for each in model if each.type == "error"]
        detectors, checks = task.circuit.num_detectors, task.checks
        flips = np.zeros((len(errors), detectors + len(task.observables)), np.uint8)
        for row, error in enumerate(errors):
            targets = error.targets_copy()
            flips[row, [each.val + (detectors if each.is_logical_observable_id() else 0) for each in targets]] = 1
        chances = np.array([error.args_copy()[0] for error in errors], float)
        means = -np.log1p(-2 * chances) / 2 if (chances < 0.5).all() else np.full(len(errors), math.inf)
        total = float(means.sum())
        self.expected = scale * total
        if self.expected > _MOST_EXPECTED_FAULTS:
            raise StabencError("at this rate faults are common, so sample runs instead of a fixed number of faults")
        hashes = seeded_bytes("checks", 8 * checks).view(np.int64)
        signatures = np.bitwise_xor.reduce(flips[:, :checks] * hashes, axis=1)
        order = np.argsort(signatures, kind="stable")
        self.signatures, self.effects = signatures[order], pack(flips[order, checks:])
        self.ends = np.concatenate([[0], np.cumsum(means[order])]) / (total or 1)
        self._shares = means[order] / (total or 1)
        self._guide = np.searchsorted(self.ends[1:-1], np.arange(_GUIDE_STEPS + 2) / _GUIDE_STEPS, side="right")

    @property
    def heaviest_weight(self) -> float:
        """The most that a run can weigh, which is also a bound on the chance that any number of faults pass."""
        return float(np.bincount(np.unique(self.signatures, return_inverse=True)[1], self._shares).max())

    def _drawn(self, marks: Floats) -> Words:
        """The fault at each mark from 0 to 1. Most steps of the guide hold one fault, and need no search."""
        steps = (marks * _GUIDE_STEPS).astype(np.int64)
        drawn = self._guide[steps]
        is_unsure = drawn != self._guide[1:][steps]
        drawn[is_unsure] = np.searchsorted(self.ends[1:-1], marks[is_unsure], side="right")
        return drawn

    def kept_runs(self, faults: int, runs: int, rng: np.random.Generator) -> tuple[Floats, Words]:
        """The weights and the effects of those runs that one last fault can make pass."""
        drawn = self._drawn(rng.random((faults - 1, runs)))
        signatures = np.bitwise_xor.reduce(self.signatures[drawn], axis=0)
        low = self.ends[np.searchsorted(self.signatures, signatures, side="left")]
        high = self.ends[np.searchsorted(self.signatures, signatures, side="right")]
        can_pass = high > low
        weights = (high - low)[can_pass]
        last = self._drawn(low[can_pass] + weights * rng.random(len(weights)))
        return weights, np.bitwise_xor.reduce(self.effects[drawn[:, can_pass]], axis=0) ^ self.effects[last]

    def all_kept_runs(self, most: int) -> Iterator[tuple[Floats, Words]]:
        """Yields the exact chance of passing with each effect, and those effects: for one fault, then two and so on.

        It ends at the first number of faults for which more than `most` products would have to be made.
        """
        singles = np.column_stack([self.signatures, self.effects])
        weights, earlier = np.ones(1), np.zeros((1, singles.shape[1]), np.int64)
        while True:
            low = np.searchsorted(self.signatures, earlier[:, 0], side="left")
            counts = np.searchsorted(self.signatures, earlier[:, 0], side="right") - low
            if counts.sum() > most:
                return
            rows = np.repeat(np.arange(len(earlier)), counts)
            last = np.arange(len(rows)) + (low + counts - np.cumsum(counts))[rows]
            yield _merged(weights[rows] * self._shares[last], earlier[rows, 1:] ^ self.effects[last])
            if len(earlier) * len(singles) > most:
                return
            products = np.bitwise_xor(earlier[:, None], singles).reshape(-1, singles.shape[1])
            weights, earlier = _merged(np.outer(weights, self._shares).ravel(), products)


def _merged(weights: Floats, rows: Words) -> tuple[Floats, Words]:
    """The total weight of each distinct row, and those rows."""
    order = np.lexsort(rows.T)
    rows, is_first = rows[order], np.ones(len(rows), bool)
    is_first[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    return np.add.reduceat(weights[order], np.flatnonzero(is_first)), rows[is_first]
