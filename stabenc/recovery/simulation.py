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


@dataclass(frozen=True)
class ErrorRate:
    """How often any logical qubit came back wrong. `low` and `high` are Wilson's 95% confidence interval.

    Runs in which a check broke are `discarded`, and the rate is among the others. It is 0 if there are none.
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
        return 1 - self.discarded / self.shots


def wilson_interval(failures: int, shots: int) -> tuple[float, float]:
    low, high = binomtest(failures, shots).proportion_ci(method="wilson") if shots else (0, 1)
    return float(low), float(high)


def check_factor(factor: float) -> float:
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
    """The logical error rate at each depolarizing rate in `p`, for an encoder, or for a code with the paper's.

    `noise` is as in `round_trip_circuit`, and `decoder` a method of `corrector`. A state's circuit always gets noise on
    every gate, reset and measurement. A DeviceEncoder gets its device's rates times `p`, by default 1. A seed repeats
    its result with one version of Stim on one kind of processor. `progress` is called with each number of shots done.
    """
    if not isinstance(shots, Integral) or shots < 1 or not isinstance(seed, Integral) or seed < 0:
        raise StabencError(f"shots must be a whole number from 1 and seed one from 0, not {shots!r} and {seed!r}")
    shots, seed = int(shots), int(seed)
    if not isinstance(encoder, Built):
        check_is_code(encoder)
        encoder = encode(encoder, "packed")
    code, is_placed = encoder.code, not isinstance(encoder, AllToAll)
    if code.k == 0:
        raise StabencError("the code has k = 0, so there is no message to lose")
    encoder._certified()
    listed = p if isinstance(p, Iterable) else [1 if p is None and is_placed else p]
    rates = list(map(check_factor if is_placed else check_rate, listed))  # type: ignore[arg-type]
    results, correct = [], None
    for rate, trial in [(rate, trial_for(encoder, rate, noise)) for rate in rates]:
        if correct is None or correct.method == "bposd":
            correct = corrector(trial.decoded, decoder, p=_RATE_ON_DEVICES if is_placed else rate)
        # Each rate has a stream of its own, whichever others are asked for.
        stream = np.random.SeedSequence([seed, int(rate * 2**60)]).generate_state(1, np.uint64)[0]
        failures, kept = _sample(trial, correct, shots, int(stream), progress)
        found = failures, failures / max(kept, 1), *wilson_interval(failures, kept)
        results.append(ErrorRate(rate, shots, *found, correct.method, shots - kept))
    return results


def _sample(
    trial: Trial, correct: Corrector, shots: int, seed: int, progress: Callable[[int], object] | None
) -> tuple[int, int]:
    """Failures, and runs kept."""
    n, checks = trial.decoded.n, trial.circuit.num_detectors - len(trial.decoded.generators)
    logical_x, logical_z = unpack_halves(from_paulis(trial.observables, n)[0], n)
    flipped_by = np.vstack([logical_z.T, logical_x.T])
    sampler, failures, kept = trial.circuit.compile_detector_sampler(seed=seed), 0, 0
    batch = 1024 if correct.method == "bposd" else max(256, 2**22 // n)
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
