"""Estimating logical error rates that are too small to sample, from runs with a fixed number of faults.

Each way to fail strikes a Poisson number of times, which has the same effect as the circuit's own noise. The rate is
then a sum over the number of faults. For each number, all the faults but one are drawn freely. The last is drawn from
those that make the checks hold, and the run is weighed by how likely that was.
"""

import math
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from stabenc.errors import StabencError
from stabenc.gf2.bits import Bits, Words, pack, seeded_bytes, unpack
from stabenc.recovery.correction import Corrector
from stabenc.recovery.trials import Trial

Floats = NDArray[np.float64]

_MOST_EXPECTED_FAULTS = 200
_NEGLIGIBLE_SHARE = 1e-3  # Of the failures, for all the kept runs that have more faults than were tried.
_NEGLIGIBLE_CHANCE = 1e-30
_RUNS_AT_ONCE = 2**16
_STANDARD_DEVIATIONS = 1.96  # For 95% confidence.


class Estimate(NamedTuple):
    """`rate` is among kept runs, and is within `margin` at 95% confidence."""

    rate: float
    margin: float
    kept_share: float
    runs: int
    failures: int


class _Faults:
    """The circuit's independent ways to fail, sorted by a hash of the checks that they break."""

    def __init__(self, trial: Trial) -> None:
        model = trial.circuit.detector_error_model(approximate_disjoint_errors=True).flattened()
        errors = [each for each in model if each.type == "error"]
        detectors, checks = trial.circuit.num_detectors, trial.checks
        flips = np.zeros((len(errors), detectors + len(trial.observables)), np.uint8)
        for row, error in enumerate(errors):
            targets = error.targets_copy()
            flips[row, [each.val + (detectors if each.is_logical_observable_id() else 0) for each in targets]] = 1
        chances = np.array([error.args_copy()[0] for error in errors], float)
        means = -np.log1p(-2 * chances) / 2 if (chances < 0.5).all() else np.full(len(errors), math.inf)
        self.expected = float(means.sum())
        if self.expected > _MOST_EXPECTED_FAULTS:
            raise StabencError("at this rate faults are common, so sample runs instead of a fixed number of faults")
        keys = np.bitwise_xor.reduce(flips[:, :checks] * seeded_bytes("checks", 8 * checks).view(np.int64), axis=1)
        order = np.argsort(keys, kind="stable")
        self.keys, self.effects = keys[order], pack(flips[order, checks:])
        self.ends = np.concatenate([[0], np.cumsum(means[order])]) / (self.expected or 1)

    def _drawn(self, marks: Floats) -> Words:
        return np.searchsorted(self.ends[1:-1], marks, side="right")

    def kept_runs(self, faults: int, runs: int, rng: np.random.Generator) -> tuple[Floats, Words]:
        """The weights and the effects of those runs that one last fault can make pass."""
        drawn = self._drawn(rng.random((faults - 1, runs)))
        keys = np.bitwise_xor.reduce(self.keys[drawn], axis=0)
        low, high = (self.ends[np.searchsorted(self.keys, keys, side=side)] for side in ("left", "right"))  # type: ignore[call-overload]
        can_pass = high > low
        weights = (high - low)[can_pass]
        last = self._drawn(low[can_pass] + weights * rng.random(len(weights)))
        return weights, np.bitwise_xor.reduce(self.effects[drawn[:, can_pass]], axis=0) ^ self.effects[last]


def estimate(
    trial: Trial, correct: Corrector, runs: int, seed: int, progress: Callable[[int], object] | None = None
) -> Estimate:
    """From so many runs for each number of faults that matters."""
    table, rng = _Faults(trial), np.random.default_rng(seed)
    chance = kept = math.exp(-table.expected)
    failing = variance = 0.0
    total_runs = failures = 0
    for faults in count(1) if table.expected else ():
        chance *= table.expected / faults
        weights, fails = _sampled(table, trial, correct, faults, runs, rng)
        own_kept, harm = chance * weights.sum() / runs, chance * weights[fails] / runs
        kept, failing, variance = kept + own_kept, failing + harm.sum(), variance + (harm**2).sum()
        total_runs, failures = total_runs + runs, failures + len(harm)
        if progress is not None:
            progress(runs)
        if faults > table.expected and own_kept <= max(_NEGLIGIBLE_SHARE * failing, _NEGLIGIBLE_CHANCE):
            break
    margin = _STANDARD_DEVIATIONS * math.sqrt(variance) / kept
    return Estimate(float(failing / kept), margin, float(kept), total_runs, failures)


def chances(trial: Trial, correct: Corrector, faults: int, runs: int, seed: int) -> tuple[float, float]:
    """Of being kept and wrong with just so many faults, and of a discard by one, each against that of no fault."""
    table = _Faults(trial)
    if not table.expected:
        return 0.0, 0.0
    weights, fails = _sampled(table, trial, correct, faults, runs, np.random.default_rng(seed))
    seen = table.expected * float(np.diff(table.ends)[table.keys != 0].sum())
    return table.expected**faults / math.factorial(faults) * float(weights[fails].sum()) / runs, seen


def _sampled(
    table: _Faults, trial: Trial, correct: Corrector, faults: int, runs: int, rng: np.random.Generator
) -> tuple[Floats, Bits]:
    """The weights of the runs that are kept, and which of them fail."""
    all_weights, all_fails = [], []
    generators = len(trial.decoded.generators)
    for start in range(0, runs, _RUNS_AT_ONCE):
        weights, effects = table.kept_runs(faults, min(_RUNS_AT_ONCE, runs - start), rng)
        bits = unpack(effects, generators + len(trial.observables))
        all_weights.append(weights)
        all_fails.append(trial.fails(correct, bits[:, :generators], bits[:, generators:]))
    return np.concatenate(all_weights), np.concatenate(all_fails)
