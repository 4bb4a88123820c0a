"""The estimated error of a fault-tolerant state, beside that of the same state with no protection."""

import warnings
from collections.abc import Iterable

from stabenc.base.errors import StabencError, StabencWarning
from stabenc.circuits.chunk import Chunk
from stabenc.experiments.correction import Corrector, corrector
from stabenc.experiments.error_estimate import ErrorEstimate, SampledRate
from stabenc.experiments.fault_sampling import FaultSampler
from stabenc.experiments.sampling_tasks import sampling_task_for

USUAL_RATE = 1e-3
# Runs for each number of faults. More are taken until the estimate is close enough.
_RUNS = (10_000, 100_000, 500_000)
# bposd is slow, so it is the runs that it decodes that are limited. A tolerant circuit's are mostly in its table.
_DECODED_BY_BPOSD, _DECODED_IF_TOLERANT, _MOST_RUNS_BY_BPOSD = 1000, 5000, 100_000
_CLOSE_ENOUGH = 0.2  # The margin, as a share of the rate.
_HOPELESS_SHARE = 1e-3


def _rate_for(chunk: Chunk) -> float:
    return USUAL_RATE if chunk.placement is None else 1.0


def corrector_for(chunk: Chunk) -> Corrector:
    """Returns the decoder for a circuit's runs. Raises `StabencError` if it needs one that is not installed."""
    return corrector(sampling_task_for(chunk, _rate_for(chunk), "channel").decoded, p=USUAL_RATE)


def _sampled_rate(chunk: Chunk, correct: Corrector, idle: float) -> SampledRate:
    """Returns a circuit's logical error: on a device under its own rates, and otherwise at the usual rate."""
    sampler = FaultSampler(chunk, _rate_for(chunk), "channel", idle, correct)
    if correct.method == "bposd":
        decoded = _DECODED_IF_TOLERANT if chunk.faults else _DECODED_BY_BPOSD
        return sampler.estimate(decoded, seed=0, most_runs=_MOST_RUNS_BY_BPOSD)
    for runs in _RUNS:
        found = sampler.estimate(runs, seed=0)
        if found.kept_share < _HOPELESS_SHARE or found.margin <= _CLOSE_ENOUGH * found.rate:
            break
    return found


def estimate_error(chunk: Chunk, unprotected: Iterable[Chunk], idle: float) -> ErrorEstimate:
    """Returns a circuit's error estimate, beside the best unprotected circuit's. Warns if that has less error."""
    noise = f"at p = {USUAL_RATE:g} and idle = {idle:g}" if chunk.placement is None else "at the device's rates"
    if chunk.code.k == 0:
        return ErrorEstimate(noise, reason="the code has k = 0")
    try:
        correct = corrector_for(chunk)
        ours = _sampled_rate(chunk, correct, idle)
        theirs = min((_sampled_rate(each, correct, idle) for each in unprotected), key=lambda each: each.high)
    except StabencError as error:
        return ErrorEstimate(noise, reason=str(error))
    estimate = ErrorEstimate(noise, ours, theirs)
    if estimate.is_worse_than_unprotected:
        finding = "protection makes this state worse" if chunk.faults else "another circuit has less error"
        warnings.warn(f"{finding}: {estimate}", StabencWarning, stacklevel=3)
    return estimate
