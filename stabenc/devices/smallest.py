"""The searches for the fewest gates and for the least depth."""

from stabenc.devices.candidates import PlacedAttempt, candidates, sited_circuit_of
from stabenc.devices.job import DeviceJob, SitedCircuit
from stabenc.devices.placement.pricing import prices_for
from stabenc.devices.pricing import price_of, with_price

_MOST_FINALISTS = 4


def fewest_gates(job: DeviceJob) -> SitedCircuit:
    """The encoder with the fewest two-qubit gates."""
    return sited_circuit_of(job, smallest(job, "gates"))


def least_depth(job: DeviceJob) -> SitedCircuit:
    """The encoder with the fewest layers of two-qubit gates."""
    return sited_circuit_of(job, smallest(job, "depth"))


def smallest(job: DeviceJob, objective: str) -> PlacedAttempt:
    """Returns the best candidate for few "gates" or little "depth".

    Where there are rates, those that tie are moved to the best qubits, and the one with the least error wins.
    """
    found = candidates(job, objective, job.amount)
    if job.chip.rates is None or job.fixed is not None or not job.problem.state.size:
        return found[0]
    finalists = [each for each in found[:_MOST_FINALISTS] if each.attempt.score[0] == found[0].attempt.score[0]]
    prices = prices_for(job.chip)
    return min((with_price(each, prices, may_move=True, may_reorder=False) for each in finalists), key=price_of)
