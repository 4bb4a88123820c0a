"""`ErrorRate`, and the two ways to sample one."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

from stabenc.base.errors import StabencWarning
from stabenc.experiments.correction import Corrector
from stabenc.experiments.fault_sampling import FaultSampler
from stabenc.experiments.intervals import binomial_interval
from stabenc.experiments.sampling_tasks import SamplingTask

_LETTERS_PER_BATCH = 2**22
_SMALLEST_BATCH = 256
_BPOSD_BATCH = 1024  # It is slow, and progress is shown only between batches.


@dataclass(frozen=True)
class ErrorRate:
    """How often any logical qubit came back wrong, as `simulate` found it.

    Attributes:
        p: The depolarizing rate; on a device, the factor on its own rates.
        shots: The runs that were sampled. Where all runs with some number of faults were listed instead, each distinct
            effect counts as a run, here and in `failures`, and that number has at least the runs that were asked for.
        failures: The kept runs that ended with a logical error.
        rate: The share of failures among kept runs. It is 0 if none was kept. Where runs had a fixed number of faults,
            each is weighed by how likely it is, here and in `discarded`.
        low: The lower end of a 95% confidence interval, which allows for failures that were too rare to be seen.
        high: Its upper end.
        decoder: The method of `corrector` that was used.
        discarded: The runs in which a check broke, which were not kept. Where a device misreads 0 and 1 with different
            chances, it is the number that the device would discard, and not quite that of the sample.

    Examples:
        >>> import stabenc
        >>> (found,) = stabenc.simulate(stabenc.named_code("five"), 0, shots=1000)
        >>> found.failures, round(found.high, 4), found.decoder
        (0, 0.0038, 'lookup')
    """

    p: float
    shots: int
    failures: int
    rate: float
    low: float
    high: float
    decoder: str
    discarded: int = 0

    @property
    def kept_share(self) -> float:
        """The share of runs in which every check held."""
        return 1 - self.discarded / self.shots


def rate_by_faults(
    sampler: FaultSampler, correct: Corrector, p: float, shots: int, seed: int, progress: Callable[[int], object] | None
) -> ErrorRate:
    """Returns the rate from so many runs for each number of faults, and warns if that is only rough."""
    found = sampler.estimate(shots, seed, progress)
    if found.is_rough:
        message = f"at p = {p:g}, too few runs failed to give the logical error rate, so use only its interval"
        warnings.warn(f"{message}: {found.low:.1e} to {found.high:.1e}", StabencWarning, stacklevel=3)
    runs = found.runs or shots
    return ErrorRate(
        p=p,
        shots=runs,
        failures=found.failures,
        rate=found.rate,
        low=found.low,
        high=found.high,
        decoder=correct.method,
        discarded=round(runs * (1 - found.kept_share)),
    )


def rate_by_runs(
    task: SamplingTask, correct: Corrector, p: float, shots: int, seed: int, progress: Callable[[int], object] | None
) -> ErrorRate:
    """Returns the rate among so many runs that Stim samples."""
    sampler, checks = task.circuit.compile_detector_sampler(seed=seed), task.checks
    failures = kept = 0
    batch = _BPOSD_BATCH if correct.method == "bposd" else max(_SMALLEST_BATCH, _LETTERS_PER_BATCH // task.decoded.n)
    for start in range(0, shots, batch):
        detectors, flips = sampler.sample(min(batch, shots - start), separate_observables=True)
        is_kept = ~detectors[:, :checks].any(axis=1)
        is_disturbed = is_kept & (detectors.any(axis=1) | flips.any(axis=1))
        kept += int(is_kept.sum())
        failures += int(task.fails(correct, detectors[is_disturbed, checks:], flips[is_disturbed]).sum())
        if progress is not None:
            progress(len(flips))
    low, high = binomial_interval(failures, kept)
    return ErrorRate(
        p=p,
        shots=shots,
        failures=failures,
        rate=failures / max(kept, 1),
        low=low,
        high=high,
        decoder=correct.method,
        discarded=max(shots - round(kept * task.kept_factor), 0),
    )
