"""The mean number of faults in a native circuit, under its device's rates."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import cirq

from stabenc.devices.hardware.rates import Rates, Times

_LEAST_TURN = 1e-6  # In trace distance. Anything less is an identity with rounding errors.


class ExpectedFaults(NamedTuple):
    """Expected faults, by cause. A measurement or reset counts as a one-qubit gate."""

    two_qubit: float
    one_qubit: float
    waiting: float

    @property
    def chance(self) -> float:
        """The chance of at least one fault."""
        return -math.expm1(-sum(self))


def is_identity(operation: cirq.Operation) -> bool:
    """Whether a gate is an identity, which only marks an idle qubit, and takes no time and has no error."""
    return cirq.has_unitary(operation) and cirq.trace_distance_bound(operation) <= _LEAST_TURN


def _length(operation: cirq.Operation, times: Times) -> float:
    if cirq.has_unitary(operation):
        return times.two_qubit if len(operation.qubits) == 2 else times.one_qubit
    return times.measurement if cirq.is_measurement(operation) else times.reset


def _timeline(
    moments: Iterable[cirq.Moment], inputs: Iterable[cirq.Qid], rates: Rates
) -> Iterator[tuple[list[cirq.Operation], list[cirq.Qid], float]]:
    """Each moment's gates, the live qubits that wait in it, and its length. A qubit is live from its first gate."""
    live, times = set(inputs), rates.times
    for moment in moments:
        gates = [each for each in moment if not is_identity(each)]
        busy = {qubit for gate in gates for qubit in gate.qubits}
        yield gates, sorted(live - busy), max((_length(each, times) for each in gates), default=0)
        live = (live | busy) - {each.qubits[0] for each in gates if not cirq.has_unitary(each)}


def expected_faults(moments: Iterable[cirq.Moment], inputs: Iterable[cirq.Qid], rates: Rates) -> ExpectedFaults:
    """Returns a circuit's expected faults, by cause.

    The inputs wait from the start, and other qubits from their first gate until they are measured.
    """
    by_size, waiting = [0.0, 0.0, 0.0], 0.0
    for gates, idle, length in _timeline(moments, inputs, rates):
        for gate in gates:
            by_size[len(gate.qubits)] += rates.error_of(gate.qubits)
        waiting += length * sum(map(rates.waiting, idle))
    return ExpectedFaults(by_size[2], by_size[1], waiting)
