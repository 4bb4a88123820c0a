"""Cirq's state-vector simulation, an operation at a time, with its dice loaded so as to reach every branch."""

from functools import partial

import cirq
import numpy as np

from tests.formats.circuits.simulators.oracle import TOLERANCE, Outcome, Step

PAULIS = {"X": cirq.X, "Y": cirq.Y, "Z": cirq.Z}


class OwnGate(cirq.Gate):
    """A gate that its author has made of others, which are given on line qubits."""

    def __init__(self, width, operations):
        self.width, self.operations = width, operations

    def _num_qubits_(self):
        return self.width

    def _decompose_(self, qubits):
        return [each.transform_qubits(lambda qubit: qubits[qubit.x]) for each in self.operations]


class _Dice:
    def __init__(self):
        self.wanted, self.possible = 0, 1

    def choice(self, _, p):
        possible = np.flatnonzero(np.asarray(p) > TOLERANCE)
        self.possible = len(possible)
        return possible[self.wanted]

    def random(self):
        """Cirq runs some gates as channels that have only one branch."""
        return 0.0


class CirqSimulator:
    def __init__(self, circuit, qubits):
        self.qubits, self.dice = [*qubits, cirq.NamedQubit("reference")], _Dice()
        self.steps = [
            self._step(line, part)
            for line, moment in enumerate(circuit, 1)
            for operation in moment
            for part in _parts(operation)
        ]

    def start(self, vector, data=None):
        return cirq.StateVectorSimulationState(
            qubits=self.qubits, initial_state=vector, prng=self.dice, dtype=np.complex128, classical_data=data
        )

    def vector(self, state):
        return state.target_tensor

    def with_paulis(self, state, paulis):
        state = state.copy()
        for qubit, letter in paulis.items():
            cirq.act_on(PAULIS[letter](self.qubits[qubit]), state)
        return state

    def _step(self, line, operation):
        qubits, gate, outcomes = tuple(map(self.qubits.index, operation.qubits)), operation.gate, ()
        if isinstance(gate, cirq.PauliMeasurementGate):
            outcomes = (Outcome(gate.key, dict(zip(qubits, map(str, gate.observable()), strict=True))),)
        elif isinstance(gate, cirq.MeasurementGate):
            names = [gate.key] if len(qubits) == 1 else [f"{gate.key}[{place}]" for place in range(len(qubits))]
            outcomes = tuple(Outcome(name, {qubit: "Z"}) for name, qubit in zip(names, qubits, strict=True))
        return Step(line, qubits, partial(self._run, operation, gate.mkey if outcomes else None), outcomes)

    def _copy(self, state):
        """Cirq's own copy shares the lists of outcomes, to which a repeated key would add."""
        data = state.classical_data
        copied = cirq.ClassicalDataDictionaryStore(
            _records={key: list(records) for key, records in data.records.items()},
            _measured_qubits={key: list(qubits) for key, qubits in data._measured_qubits.items()},
            _measurement_types=dict(data._measurement_types),
        )
        return self.start(state.target_tensor.copy(), copied)

    def _run(self, operation, key, state, _):
        wanted, possible = 0, 1
        while wanted < possible:
            after = self._copy(state)
            self.dice.wanted, self.dice.possible = wanted, 1
            cirq.act_on(operation, after)
            wanted, possible = wanted + 1, self.dice.possible
            yield after, () if key is None else tuple(map(int, after.classical_data.get_digits(key)))


def _parts(operation):
    is_own_and_wide = isinstance(operation.gate, OwnGate) and len(operation.qubits) > 2
    is_subcircuit = isinstance(operation.without_classical_controls(), cirq.CircuitOperation)
    if is_own_and_wide or is_subcircuit or isinstance(operation.gate, cirq.ParallelGate):
        return [part for each in cirq.decompose_once(operation) for part in _parts(each)]
    return [] if isinstance(operation.gate, cirq.WaitGate) or not operation.qubits else [operation]
