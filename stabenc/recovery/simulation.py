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
from stabenc.errors import StabencError
from stabenc.gf2.bits import from_paulis, product, unpack_halves
from stabenc.recovery.circuits import check_rate
from stabenc.recovery.correction import Corrector, correct_many, corrector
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
        rate: The share of failures among kept runs. It is 0 if none was kept.
        low: The lower end of Wilson's 95% confidence interval.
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
    if p is None and is_placed:
        p = 1
    check = check_factor if is_placed else check_rate
    rates = [check(each) for each in p] if isinstance(p, Iterable) else [check(p)]
    trials = [trial_for(encoder, rate, noise) for rate in rates]
    results = []
    correct = None
    for rate, trial in zip(rates, trials, strict=True):
        if correct is None or correct.method == "bposd":  # No other method depends on the rate.
            correct = corrector(trial.decoded, decoder, p=_RATE_ON_DEVICES if is_placed else rate)
        failures, kept = _sample(trial, correct, shots, _seed_for(rate, seed), progress)
        low, high = wilson_interval(failures, kept)
        results.append(
            ErrorRate(
                p=rate,
                shots=shots,
                failures=failures,
                rate=failures / max(kept, 1),
                low=low,
                high=high,
                decoder=correct.method,
                discarded=shots - kept,
            )
        )
    return results


def _seed_for(rate: float, seed: int) -> int:
    """Each rate has a stream of its own, whichever others are asked for."""
    return int(np.random.SeedSequence([seed, int(rate * _RATE_RESOLUTION)]).generate_state(1, np.uint64)[0])


def _sample(
    trial: Trial, correct: Corrector, shots: int, seed: int, progress: Callable[[int], object] | None
) -> tuple[int, int]:
    """Failures, and runs kept."""
    n = trial.decoded.n
    checks = trial.circuit.num_detectors - len(trial.decoded.generators)
    logical_x, logical_z = unpack_halves(from_paulis(trial.observables, n)[0], n)
    flipped_by = np.vstack([logical_z.T, logical_x.T])
    sampler = trial.circuit.compile_detector_sampler(seed=seed)
    failures = kept = 0
    batch = _BPOSD_BATCH if correct.method == "bposd" else max(_SMALLEST_BATCH, _LETTERS_PER_BATCH // n)
    for start in range(0, shots, batch):
        detectors, flips = sampler.sample(min(batch, shots - start), separate_observables=True)
        is_kept = ~detectors[:, :checks].any(axis=1)
        is_disturbed = is_kept & (detectors.any(axis=1) | flips.any(axis=1))
        kept += int(is_kept.sum())
        if is_disturbed.any():
            letters = correct_many(correct, detectors[is_disturbed, checks:].astype(np.uint8))
            undone = product(np.hstack([letters & 1, letters >> 1]), flipped_by)
            failures += int((undone != flips[is_disturbed]).any(axis=1).sum())
        if progress:
            progress(len(flips))
    return failures, kept
