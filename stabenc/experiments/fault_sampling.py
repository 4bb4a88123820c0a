"""Estimating logical error rates that are too small to sample, from runs with a fixed number of faults.

The rate is a sum over the number of faults. Small numbers are listed in full, or are proved to be safe. For the others,
all the faults but one are drawn freely. The last is drawn from those that make the checks hold, and the run is weighed
by how likely that was.
"""

import math
import sys
from collections.abc import Callable, Iterator
from itertools import count

import numpy as np
import stim
from scipy.special import pdtrc

from stabenc.circuits.chunk import Chunk
from stabenc.experiments.correction import Corrector
from stabenc.experiments.error_estimate import SampledRate
from stabenc.experiments.fault_table import FaultTable, Floats
from stabenc.experiments.intervals import WeightedCount
from stabenc.experiments.safe_faults import SafeFaults
from stabenc.experiments.sampling_tasks import SamplingTask, sampling_task_for
from stabenc.gf2.bits import Bits, Words, unpack

_RUNS_AT_ONCE = 2**16
_FEWEST_LISTED, _MOST_LISTED = 2**14, 2**20  # Between these, as many runs are listed as would have been drawn.
_FEWEST_LISTED_BY_BPOSD = 2**11  # It is slow.
# More faults are not tried once all their kept runs are below one of these shares: of the failures, of their standard
# deviation, or of one failure that the sample could have missed.
_SHARE_OF_FAILURES, _SHARE_OF_DEVIATION, _SHARE_OF_UNSEEN = 1e-3, 0.1, 1e-6
# Stim's error model rounds chances to about 1e-16. Weaker noise than this is modelled at this strength and scaled down.
_WEAKEST_MODELLED = 1e-7
_ROUNDING = 1e-4  # A share of the rate, which covers that rounding and that scaling.


class FaultSampler:
    """An estimator of a circuit's logical error, under the noise that `sampling_task_for` gives it."""

    def __init__(self, chunk: Chunk, p: float, noise: str, idle: float | None, correct: Corrector) -> None:
        task = sampling_task_for(chunk, p, noise, idle)
        scale = min(_strongest_noise(task.circuit) / _WEAKEST_MODELLED, 1) or 1
        self._table = FaultTable(task if scale == 1 else sampling_task_for(chunk, p / scale, noise, idle), scale)
        self._task, self._correct = task, correct
        self._safe = SafeFaults(chunk, noise, task, self._table.effects, correct)

    def estimate(
        self, runs: int, seed: int, progress: Callable[[int], object] | None = None, *, most_runs: int = 0
    ) -> SampledRate:
        """Returns the logical error from so many runs for each number of faults that matters.

        With `most_runs`, it takes up to that many, until about `runs` of them pass.
        """
        table, rng = self._table, np.random.default_rng(seed)
        if not table.expected:
            return SampledRate(0.0, 0.0, 0.0, 1.0, 0, 0)
        fewest = _FEWEST_LISTED_BY_BPOSD if self._correct.method == "bposd" else _FEWEST_LISTED
        listings = table.all_kept_runs(min(max(runs, fewest), _MOST_LISTED))
        kept, failing, heaviest = WeightedCount(), WeightedCount(), table.heaviest_weight
        chance = math.exp(-table.expected)
        kept.add_exact(chance)
        total_runs = failures = 0
        for faults in count(1):
            chance *= table.expected / faults
            if (listing := next(listings, None)) is not None:
                weights, effects = listing
                own_runs, failed = max(runs, len(weights)), weights[_fails(self._task, self._correct, effects)]
                kept.add_exact(chance * float(weights.sum()))
                failing.add_exact(chance * float(failed.sum()))
            else:
                own_runs = runs
                if most_runs:  # A pilot sample sets the number, which so cannot bias the real one.
                    passed = len(table.kept_runs(faults, runs, rng)[0])
                    own_runs = min(runs * runs // max(passed, 1), most_runs)
                weights, failed = self._sampled(faults, own_runs, rng)
                if self._task.checks:
                    kept.add_sample(weights, heaviest, chance / own_runs)
                else:
                    kept.add_exact(chance)
                if faults not in self._safe:
                    failing.add_sample(failed, heaviest, chance / own_runs)
            total_runs, failures = total_runs + own_runs, failures + len(failed)
            if progress is not None:
                progress(own_runs)
            untried = heaviest * float(pdtrc(faults, table.expected))
            if untried <= _negligible_beside(failing):
                break
        low, high = _ratio_interval(failing, kept, untried)
        kept_share = min(kept.total * self._task.kept_factor, 1.0)
        return SampledRate(failing.total / kept.total, low, high, kept_share, total_runs, failures)

    def _sampled(self, faults: int, runs: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """The weights of the runs that are kept, and of those that fail."""
        if faults not in self._safe:
            weights, fails = _decoded(self._table, self._task, self._correct, faults, runs, rng)
            return weights, weights[fails]
        batches = _batches(self._table, faults, runs, rng) if self._task.checks else ()
        return np.concatenate([np.zeros(0), *(weights for weights, _ in batches)]), np.zeros(0)


def _strongest_noise(circuit: stim.Circuit) -> float:
    kinds = stim.gate_data()
    noisy = (each for each in circuit.flattened() if kinds[each.name].is_noisy_gate)
    return max((chance for each in noisy for chance in each.gate_args_copy()), default=0.0)  # type: ignore[union-attr]


def _negligible_beside(failing: WeightedCount) -> float:
    return max(
        _SHARE_OF_FAILURES * failing.total,
        _SHARE_OF_DEVIATION * failing.deviation,
        _SHARE_OF_UNSEEN * failing.heaviest,
        sys.float_info.min,
    )


def _ratio_interval(failing: WeightedCount, kept: WeightedCount, untried: float) -> tuple[float, float]:
    """Returns the interval for the share of failures among kept runs. Untried runs may all fail, or all be right."""
    (least_failing, most_failing), (least_kept, most_kept) = failing.interval(), kept.interval()
    low = (1 - _ROUNDING) * least_failing / (most_kept + untried)
    high = (1 + _ROUNDING) * (most_failing + untried) / least_kept
    return low, min(max(high, sys.float_info.min), 1.0)


def chances(task: SamplingTask, correct: Corrector, faults: int, runs: int, seed: int) -> tuple[float, float]:
    """Returns the chance of being kept and wrong with just so many faults, and that of a discard by one fault.

    Each is relative to the chance of no fault.
    """
    table = FaultTable(task)
    if not table.expected:
        return 0.0, 0.0
    weights, fails = _decoded(table, task, correct, faults, runs, np.random.default_rng(seed))
    seen = table.expected * float(np.diff(table.ends)[table.signatures != 0].sum())
    return table.expected**faults / math.factorial(faults) * float(weights[fails].sum()) / runs, seen


def _batches(table: FaultTable, faults: int, runs: int, rng: np.random.Generator) -> Iterator[tuple[Floats, Words]]:
    return (table.kept_runs(faults, min(_RUNS_AT_ONCE, runs - start), rng) for start in range(0, runs, _RUNS_AT_ONCE))


def _decoded(
    table: FaultTable, task: SamplingTask, correct: Corrector, faults: int, runs: int, rng: np.random.Generator
) -> tuple[Floats, Bits]:
    """The weights of the sampled runs that are kept, and which of them fail."""
    batches = [(weights, _fails(task, correct, effects)) for weights, effects in _batches(table, faults, runs, rng)]
    return np.concatenate([weights for weights, _ in batches]), np.concatenate([fails for _, fails in batches])


def _fails(task: SamplingTask, correct: Corrector, effects: Words) -> Bits:
    generators, fails = len(task.decoded.generators), np.zeros(len(effects), bool)
    for start in range(0, len(effects), _RUNS_AT_ONCE):
        batch = slice(start, start + _RUNS_AT_ONCE)
        bits = unpack(effects[batch], generators + len(task.observables))
        fails[batch] = task.fails(correct, bits[:, :generators], bits[:, generators:])
    return fails
