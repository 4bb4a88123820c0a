"""How large a Cirq circuit is with its sub-circuits unrolled, found without unrolling them."""

from numbers import Integral
from typing import NamedTuple

import cirq
import stimcirq

from stabenc.base.errors import InputError
from stabenc.base.limits import Limits


class _Size(NamedTuple):
    """The numbers of gates and of measurements that an operation unrolls to."""

    gates: int
    measurements: int


def check_unrolled_size(circuit: cirq.AbstractCircuit, limits: Limits) -> None:
    """Refuses a circuit whose sub-circuits unroll past a limit. The rest takes no longer to read than to count."""
    known: dict[int, _Size] = {}
    gates = measurements = 0
    for line, moment in enumerate(circuit.moments, 1):
        for operation in moment.operations:
            if operation.gate is None:
                size = _size_of(operation, known)
                gates, measurements = gates + size.gates, measurements + size.measurements
        try:
            limits.check_gates(gates)
            limits.check_measurements(measurements)
        except InputError as error:
            raise error.at(line, "moment") from None


def _size_of(operation: cirq.Operation, known: dict[int, _Size]) -> _Size:
    """Returns what an operation unrolls to. `known` is by identity, so that each sub-circuit is counted once."""
    operation = operation.without_classical_controls().untagged
    if isinstance(operation, cirq.ControlledOperation):
        return _size_of(operation.sub_operation, known)
    if not isinstance(operation, cirq.CircuitOperation):
        return _Size(1, int(_measures(operation.gate)))
    body = operation.circuit
    if id(body) not in known:
        sizes = [_size_of(each, known) for each in body.all_operations()]
        known[id(body)] = _Size(max(1, sum(each.gates for each in sizes)), sum(each.measurements for each in sizes))
    times = abs(int(operation.repetitions)) if isinstance(operation.repetitions, Integral) else 1
    return _Size(times * known[id(body)].gates, times * known[id(body)].measurements)


def _measures(gate: cirq.Gate | None) -> bool:
    if isinstance(gate, stimcirq.MeasureAndOrResetGate):
        return bool(gate.measure)
    return isinstance(gate, cirq.MeasurementGate | cirq.PauliMeasurementGate)
