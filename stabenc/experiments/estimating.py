"""The outlook of a fault-tolerant state, beside that of the same state with no protection."""

import warnings
from collections.abc import Iterable

from stabenc.base.errors import StabencError, StabencWarning
from stabenc.built.all_to_all import AllToAll
from stabenc.built.base import Built
from stabenc.built.error_estimate import ErrorEstimate, SampledRate
from stabenc.experiments.correction import Corrector, corrector
from stabenc.experiments.fault_sampling import FaultSampler
from stabenc.experiments.trials import trial_for

USUAL_RATE = 1e-3
# Runs for each number of faults. More are taken until the estimate is close enough.
_RUNS = (10_000, 100_000, 500_000)
# bposd is slow, so it is the runs that it decodes that are limited. A tolerant circuit's are mostly in its table.
_DECODED_BY_BPOSD, _DECODED_IF_TOLERANT, _MOST_RUNS_BY_BPOSD = 1000, 5000, 100_000
_CLOSE_ENOUGH = 0.2  # The margin, as a share of the rate.
_HOPELESS_SHARE = 1e-3


def _rate_for(made: Built) -> float:
    return USUAL_RATE if isinstance(made, AllToAll) else 1.0


def corrector_for(made: Built) -> Corrector:
    """Raises `StabencError` where the code needs a decoder that is not installed."""
    return corrector(trial_for(made, _rate_for(made), "channel").decoded, p=USUAL_RATE)


def _forecast(made: Built, correct: Corrector, idle: float) -> SampledRate:
    """On a device under its own rates, and otherwise at the usual rate."""
    sampler = FaultSampler(made, _rate_for(made), "channel", idle, correct)
    if correct.method == "bposd":
        decoded = _DECODED_IF_TOLERANT if made.faults else _DECODED_BY_BPOSD
        return sampler.estimate(decoded, seed=0, most_runs=_MOST_RUNS_BY_BPOSD)
    for runs in _RUNS:
        found = sampler.estimate(runs, seed=0)
        if found.kept_share < _HOPELESS_SHARE or found.margin <= _CLOSE_ENOUGH * found.rate:
            break
    return found


def estimate_error(made: Built, unprotected: Iterable[Built], idle: float) -> ErrorEstimate:
    """Beside the best of these unprotected circuits. Warns if that has less error."""
    noise = f"at p = {USUAL_RATE:g} and idle = {idle:g}" if isinstance(made, AllToAll) else "at the device's rates"
    if made.code.k == 0:
        return ErrorEstimate(noise, reason="the code has k = 0")
    try:
        correct = corrector_for(made)
        ours = _forecast(made, correct, idle)
        theirs = min((_forecast(each, correct, idle) for each in unprotected), key=lambda each: each.high)
    except StabencError as error:
        return ErrorEstimate(noise, reason=str(error))
    outlook = ErrorEstimate(noise, ours, theirs)
    if outlook.is_worse_than_unprotected:
        finding = "protection makes this state worse" if made.faults else "another circuit has less error"
        warnings.warn(f"{finding}: {outlook}", StabencWarning, stacklevel=3)
    return outlook
