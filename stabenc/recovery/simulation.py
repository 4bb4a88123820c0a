"""`simulate`: sampling the round trip to find the logical error rate."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from numbers import Integral
from statistics import NormalDist

import numpy as np

from stabenc.circuits.encoder import Encoder
from stabenc.circuits.given import as_built
from stabenc.codes.code import StabilizerCode
from stabenc.errors import StabencError
from stabenc.gf2.bits import from_paulis, product, unpack_halves
from stabenc.recovery.circuits import check_rate, round_trip_circuit
from stabenc.recovery.correction import correct_many, corrector
from stabenc.synthesis.encode import encode
from stabenc.verifier.judgement import certify

_Z_95 = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True)
class ErrorRate:
    """How often any logical qubit came back wrong. `low` and `high` are Wilson's 95% confidence interval."""

    p: float
    shots: int
    failures: int
    rate: float
    low: float
    high: float
    decoder: str


def wilson_interval(failures: int, shots: int) -> tuple[float, float]:
    centre = failures + _Z_95**2 / 2
    spread = _Z_95 * math.sqrt(failures * (shots - failures) / shots + _Z_95**2 / 4)
    scale = shots + _Z_95**2
    return (centre - spread) / scale if failures else 0.0, (centre + spread) / scale if failures < shots else 1.0


def simulate(
    encoder: Encoder | StabilizerCode,
    p: float | Iterable[float],
    *,
    shots: int = 100_000,
    seed: int = 0,
    noise: str = "channel",
    decoder: str = "auto",
    progress: Callable[[int], object] | None = None,
) -> list[ErrorRate]:
    """The logical error rate at each depolarizing rate in `p`, for an encoder, or for a code with the paper's.

    `noise` is as in `round_trip_circuit`, and `decoder` a method of `corrector`. A seed repeats its result with one
    version of Stim on one kind of processor. `progress` is called with each number of shots done.
    """
    if not isinstance(shots, Integral) or shots < 1 or not isinstance(seed, Integral) or seed < 0:
        raise StabencError(f"shots must be a whole number from 1 and seed one from 0, not {shots!r} and {seed!r}")
    shots, seed = int(shots), int(seed)
    encoder = encoder if isinstance(encoder, Encoder) else encode(encoder, "packed")
    code = encoder.code
    if code.k == 0:
        raise StabencError("the code has k = 0, so there is no message to lose")
    certify(code, as_built(encoder))
    rates = [check_rate(rate) for rate in (p if isinstance(p, Iterable) else [p])]
    circuits = [round_trip_circuit(encoder, rate, noise=noise) for rate in rates]
    logical_x, logical_z = unpack_halves(from_paulis(encoder.logical_x + encoder.logical_z, code.n)[0], code.n)
    flipped_by = np.vstack([logical_z.T, logical_x.T])
    results, correct = [], None
    for rate, circuit in zip(rates, circuits, strict=True):
        if correct is None or correct.method == "bposd":
            correct = corrector(code, decoder, p=rate)
        # Each rate has a stream of its own, whichever others are asked for.
        stream = np.random.SeedSequence([seed, int(rate * 2**60)]).generate_state(1, np.uint64)[0]
        sampler, failures = circuit.compile_detector_sampler(seed=int(stream)), 0
        batch = 1024 if correct.method == "bposd" else max(256, 2**22 // code.n)
        for start in range(0, shots, batch):
            syndromes, flips = sampler.sample(min(batch, shots - start), separate_observables=True)
            letters = correct_many(correct, syndromes.astype(np.uint8))
            failures += int((product(np.hstack([letters & 1, letters >> 1]), flipped_by) != flips).any(axis=1).sum())
            if progress:
                progress(len(flips))
        results.append(
            ErrorRate(rate, shots, failures, failures / shots, *wilson_interval(failures, shots), correct.method)
        )
    return results
