"""`simulate`: sampling a noisy circuit to find the logical error rate."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np
from scipy.stats import binomtest

from stabenc.built.all_to_all import AllToAll
from stabenc.built.base import Built
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.errors import StabencError, check_idle
from stabenc.recovery.circuits import check_rate
from stabenc.recovery.correction import Corrector, corrector
from stabenc.recovery.fault_sampling import estimate
from stabenc.recovery.trials import Trial, trial_for
from stabenc.synthesis.encode import encode

_RATE_ON_DEVICES = 0.01  # What the decoder is told, where `p` is no rate.
_RATE_RESOLUTION = 2**60  # Makes a whole number of a rate, for its seed.
_LETTERS_PER_BATCH = 2**22
_SMALLEST_BATCH = 256
_BPOSD_BATCH = 1024  # It is slow, and progress is shown only between batches.


@dataclass(frozen=True)
class ErrorRate:
    """How often any logical qubit came back wrong, as `simulate` found it.

    Attributes:
        p: The depolarizing rate; on a device, the factor on its own rates.
        shots: The runs that were sampled.
        failures: The kept runs that ended with a logical error.
        rate: The share of failures among kept runs. It is 0 if none was kept. Where runs had a fixed number of faults,
            each is weighed by how likely it is, here and in `discarded`.
        low: The lower end of a 95% confidence interval: Wilson's, or for weighed runs the normal one.
        high: Its upper end.
        decoder: The method of `corrector` that was used.
        discarded: The runs in which a check broke, which were not kept.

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


def wilson_interval(failures: int, shots: int) -> tuple[float, float]:
    """At 95% confidence. With no shots, it is all of 0 to 1."""
    low, high = binomtest(failures, shots).proportion_ci(method="wilson") if shots else (0, 1)
    return float(low), float(high)


def check_factor(factor: float | None) -> float:
    """The factor on a device's rates, as a Python float."""
    if not isinstance(factor, Real) or not 0 <= factor < math.inf:
        raise StabencError(f"on a device, p is a factor on the device's own rates, from 0; not {factor!r}")
    return float(factor)


def simulate(
    encoder: Built | StabilizerCode,
    p: float | Iterable[float] | None = None,
    *,
    shots: int = 100_000,
    seed: int = 0,
    noise: str = "channel",
    decoder: str = "auto",
    progress: Callable[[int], object] | None = None,
    idle: float | None = None,
    by_faults: bool = False,
) -> list[ErrorRate]:
    """Samples the logical error rate at each depolarizing rate.

    Args:
        encoder: An Encoder, a Preparation or a DeviceEncoder; or a code, which gets the paper's encoder.
        p: One rate, or several. A DeviceEncoder gets its device's rates times `p`, by default 1.
        shots: The runs to sample at each rate.
        seed: A seed repeats its result with one version of Stim on one kind of processor.
        noise: As in `round_trip_circuit`. A state's circuit always gets noise on every gate, reset and measurement.
        decoder: A method of `corrector`.
        progress: Is called with each number of shots done.
        idle: For a state off a device, the error of a layer of waiting against that of a two-qubit gate. With it,
            one-qubit gates are free, and preparations and measurements depolarize.
        by_faults: Whether to take `shots` runs for each fixed number of faults, and add them up by how likely each
            number is. That reaches rates that are far too small to sample.

    Returns:
        An `ErrorRate` for each rate, in their order.

    Examples:
        The five-qubit code does better than a bare qubit only where errors are rare.

        >>> import stabenc
        >>> found = stabenc.simulate(stabenc.named_code("five"), [0.01, 0.3], shots=10_000)
        >>> [each.high < each.p for each in found]
        [True, False]
    """
    if not isinstance(shots, Integral) or shots < 1 or not isinstance(seed, Integral) or seed < 0:
        raise StabencError(f"shots must be a whole number from 1 and seed one from 0, not {shots!r} and {seed!r}")
    shots, seed = int(shots), int(seed)
    if not isinstance(encoder, Built):
        check_is_code(encoder)
        encoder = encode(encoder, "packed")
    if encoder.code.k == 0:
        raise StabencError("the code has k = 0, so there is no message to lose")
    encoder._certified()
    is_placed = not isinstance(encoder, AllToAll)
    if idle is not None:
        check_idle(idle)
        if is_placed or encoder.state is None:
            raise StabencError("idle goes with a state that is not on a device; a device has its own rates")
    if p is None and is_placed:
        p = 1
    check = check_factor if is_placed else check_rate
    rates = [check(each) for each in p] if isinstance(p, Iterable) else [check(p)]
    trials = [trial_for(encoder, rate, noise, idle) for rate in rates]
    results = []
    correct = None
    for rate, trial in zip(rates, trials, strict=True):
        if correct is None or correct.method == "bposd":  # No other method depends on the rate.
            correct = corrector(trial.decoded, decoder, p=_RATE_ON_DEVICES if is_placed else rate)
        sample = _by_faults if by_faults else _by_runs
        results.append(sample(trial, correct, rate, shots, _seed_for(rate, seed), progress))
    return results


def _seed_for(rate: float, seed: int) -> int:
    """Each rate has a stream of its own, whichever others are asked for."""
    return int(np.random.SeedSequence([seed, int(rate * _RATE_RESOLUTION)]).generate_state(1, np.uint64)[0])


def _by_faults(
    trial: Trial, correct: Corrector, p: float, shots: int, seed: int, progress: Callable[[int], object] | None
) -> ErrorRate:
    found = estimate(trial, correct, shots, seed, progress)
    runs = found.runs or shots
    return ErrorRate(
        p=p,
        shots=runs,
        failures=found.failures,
        rate=found.rate,
        low=max(0.0, found.rate - found.margin),
        # With no failure there is no spread to go by, and the bound is that of plain runs.
        high=min(1.0, found.rate + found.margin)
        if found.failures
        else wilson_interval(0, int(shots * found.kept_share))[1],
        decoder=correct.method,
        discarded=round(runs * (1 - found.kept_share)),
    )


def _by_runs(
    trial: Trial, correct: Corrector, p: float, shots: int, seed: int, progress: Callable[[int], object] | None
) -> ErrorRate:
    sampler, checks = trial.circuit.compile_detector_sampler(seed=seed), trial.checks
    failures = kept = 0
    batch = _BPOSD_BATCH if correct.method == "bposd" else max(_SMALLEST_BATCH, _LETTERS_PER_BATCH // trial.decoded.n)
    for start in range(0, shots, batch):
        detectors, flips = sampler.sample(min(batch, shots - start), separate_observables=True)
        is_kept = ~detectors[:, :checks].any(axis=1)
        is_disturbed = is_kept & (detectors.any(axis=1) | flips.any(axis=1))
        kept += int(is_kept.sum())
        failures += int(trial.fails(correct, detectors[is_disturbed, checks:], flips[is_disturbed]).sum())
        if progress:
            progress(len(flips))
    low, high = wilson_interval(failures, kept)
    return ErrorRate(
        p=p,
        shots=shots,
        failures=failures,
        rate=failures / max(kept, 1),
        low=low,
        high=high,
        decoder=correct.method,
        discarded=shots - kept,
    )
