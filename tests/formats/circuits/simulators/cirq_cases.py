"""A plan as a Cirq circuit, in as many of Cirq's spellings as there are."""

import math

import cirq
import stimcirq
import sympy

from tests.formats.circuits.simulators import plans
from tests.formats.circuits.simulators.cirq_simulator import PAULIS, CirqSimulator, OwnGate
from tests.formats.circuits.simulators.oracle import Case

GATES = {
    "H": [cirq.H, cirq.PhasedXZGate(axis_phase_exponent=-0.5, x_exponent=0.5, z_exponent=-1)],
    "S": [cirq.S, cirq.rz(math.pi / 2)],
    "S_DAG": [cirq.S**-1, cirq.Z**1.5],
    "X": [cirq.X, cirq.X**3],
    "Y": [cirq.Y, cirq.PhasedXPowGate(phase_exponent=0.5)],
    "Z": [cirq.Z],
    "SQRT_X": [cirq.X**0.5, cirq.SingleQubitCliffordGate.X_sqrt],
    "CX": [cirq.CX, cirq.ControlledGate(cirq.X)],
    "CY": [cirq.ControlledGate(cirq.Y)],
    "CZ": [cirq.CZ, cirq.MatrixGate(cirq.unitary(cirq.CZ))],
    "SWAP": [cirq.SWAP],
    "SQRT_ZZ": [cirq.ZZ**0.5],
    "ZZ": [cirq.ZZ, cirq.DensePauliString("ZZ")],
}


def cirq_case(plan, rng, *, as_json=False):
    qubits, names, layout = _qubits(plan, rng)
    writer = _Writer(plan, rng, qubits, own_gates=not as_json)
    strategy = rng.choice([cirq.InsertStrategy.EARLIEST, cirq.InsertStrategy.NEW])
    circuit = cirq.Circuit(writer.operations(plan.items), strategy=strategy)
    declared = [([writer.name(label) for label in labels], value) for labels, value in plan.declared]
    if rng.random() < 0.5 and not any("[" in name for keys, _ in declared for name in keys):
        declared = [(keys, None) for keys, _ in declared]
        circuit.append(stimcirq.DetAnnotation(parity_keys=keys) for keys, _ in declared)
    elif declared:
        circuit = circuit.with_tags(f"stabenc checks: {' '.join('^'.join(keys) + f'={v}' for keys, v in declared)}")
    source = cirq.to_json(circuit) if as_json else circuit
    return Case(source, layout, CirqSimulator(circuit, qubits), names, list(range(plan.n)), 0, declared)


def cirq_json_case(plan, rng):
    return cirq_case(plan, rng, as_json=True)


def _qubits(plan, rng):
    """The circuit's qubit for each of the plan's, their names, and the layout."""
    numbers, kind = rng.sample(range(plan.width + 2), plan.width), rng.choice(["first", "line", "grid", "named"])
    if kind == "first":
        return cirq.LineQubit.range(plan.width), list(map(str, range(plan.width))), None
    if kind == "line":
        return list(map(cirq.LineQubit, numbers)), list(map(str, numbers)), numbers[: plan.n]
    if kind == "grid":
        qubits = [cirq.GridQubit(*divmod(number, 3)) for number in numbers]
    else:
        qubits = [cirq.NamedQubit(f"wire{number}") for number in numbers]
    return qubits, [str(qubit).replace(" ", "") for qubit in qubits], qubits[: plan.n]


class _Writer:
    def __init__(self, plan, rng, qubits, *, own_gates):
        self.plan, self.rng, self.qubits, self.own_gates = plan, rng, qubits, own_gates
        self.history = {}  # By key, the labels of each measurement.
        self.keys = {}  # By label.
        self.reusable = []
        # Notes and sympy read only the last measurement of a key.
        pairs = [each.labels for each in plan.conditionals() if len(each.labels) > 1]
        self.pinned = plan.declared_labels().union(*pairs)

    def operations(self, items):
        return [operation for item in items for operation in self._operations(item)]

    def name(self, label):
        key, _, place, size = self._where(label)
        return key if size == 1 else f"{key}[{place}]"

    def _operations(self, item):
        rng, qubits = self.rng, [self.qubits[qubit] for qubit in plans.qubits_of([item])]
        if isinstance(item, plans.Gate) and item.name == "ZZ" and rng.random() < 0.3:
            return [cirq.ParallelGate(cirq.Z, 2).on(*qubits)]
        if isinstance(item, plans.Gate):
            return [rng.choice(GATES[item.name]).on(*(self.qubits[qubit] for qubit in item.qubits))]
        if isinstance(item, plans.Reset):
            return [cirq.reset(*qubits)]
        if isinstance(item, plans.Wait):
            return [cirq.wait(*qubits, nanos=20)]
        if isinstance(item, plans.Measure):
            return self._measurement(item)
        if isinstance(item, plans.MeasureProduct):
            return [cirq.measure_single_paulistring(self._product(item.paulis), key=self._key((item.label,)))]
        if isinstance(item, plans.Conditional):
            return self._if(item.labels, item.value, item.paulis) + self._if(
                item.labels, 1 - item.value, item.otherwise
            )
        return self._block(item, qubits)

    def _product(self, paulis):
        return cirq.PauliString({self.qubits[qubit]: PAULIS[letter] for qubit, letter in paulis.items()})

    def _key(self, labels, *, may_repeat=True):
        same_size = [key for key in self.reusable if len(self.history[key][0]) == len(labels)]
        key = f"k{labels[0]}"
        if may_repeat and self.pinned.isdisjoint(labels):
            if same_size and self.rng.random() < 0.6:
                key = self.rng.choice(same_size)
            self.reusable.append(key)
        self.history.setdefault(key, []).append(labels)
        self.keys |= dict.fromkeys(labels, key)
        return key

    def _measurement(self, item):
        qubits = [self.qubits[qubit] for qubit in item.qubits]
        # The oracle runs a read-out last, which must not change what a key's index means.
        key = self._key(item.labels, may_repeat=min(item.qubits) >= self.plan.n)
        if self.rng.random() < 0.8:
            return [cirq.measure(*qubits, key=key)]
        if min(item.qubits) < self.plan.n:
            return [cirq.measure(*qubits, key=key, invert_mask=(True,))]
        return [cirq.X(qubits[0]), cirq.measure(*qubits, key=key, invert_mask=(True,)), cirq.X(qubits[0])]

    def _where(self, label):
        """Its key, how far back among that key's measurements, its place in that one, and the size of that."""
        history = self.history[self.keys[label]]
        index = next(index for index, labels in enumerate(history) if label in labels)
        return self.keys[label], index - len(history), history[index].index(label), len(history[index])

    def _symbol(self, label):
        key, _, place, size = self._where(label)
        return sympy.Symbol(key) if size == 1 else sympy.IndexedBase(key)[place]

    def _condition(self, labels, value):
        if len(labels) > 1:
            symbols = list(map(self._symbol, labels))
            choices = [sympy.Ne(*symbols), sympy.Xor(*symbols)] if value else [sympy.Eq(*symbols)]
            return cirq.SympyCondition(self.rng.choice(choices))
        key, back, place, size = self._where(labels[0])
        index, bit = self.rng.choice([back, back + len(self.history[key])]), 1 << (size - 1 - place)
        choices = [
            cirq.BitMaskKeyCondition(key, back, target_value=bit * value, equal_target=True, bitmask=bit),
            cirq.BitMaskKeyCondition(key, index, target_value=bit * (1 - value), equal_target=False, bitmask=bit),
        ]
        if size == 1 and value:
            choices += [cirq.KeyCondition(cirq.MeasurementKey(key), each) for each in (back, index)]
        if back == -1:
            symbol = self._symbol(labels[0])
            choices += map(cirq.SympyCondition, [sympy.Eq(symbol, value), symbol > 0 if value else symbol < 1])
        return self.rng.choice(choices)

    def _if(self, labels, value, paulis):
        operations = [PAULIS[letter](self.qubits[qubit]) for qubit, letter in paulis.items()]
        if len(paulis) > 1 and self.rng.random() < 0.4:
            operations = [self._product(paulis)]
        elif paulis and self.rng.random() < 0.3:
            operations = [cirq.CircuitOperation(cirq.FrozenCircuit(operations))]
        return [each.with_classical_controls(self._condition(labels, value)) for each in operations]

    def _block(self, block, qubits):
        reusable, self.reusable = self.reusable, []
        inner = cirq.FrozenCircuit(self.operations(block.items))
        self.reusable = reusable
        if self.own_gates and all(map(cirq.has_unitary, inner.all_operations())) and self.rng.random() < 0.5:
            on_line = inner.unfreeze().transform_qubits(lambda qubit: cirq.LineQubit(qubits.index(qubit)))
            return [OwnGate(len(qubits), list(on_line.all_operations())).on(*qubits)] * block.times
        inverse = cirq.inverse(inner.unfreeze(), None)
        if inverse is not None and self.rng.random() < 0.3:
            return [cirq.CircuitOperation(inverse.freeze(), repetitions=-block.times)]
        operation = cirq.CircuitOperation(inner, repetitions=block.times, use_repetition_ids=self.rng.random() < 0.5)
        if self.rng.random() < 0.5:
            keys = cirq.measurement_key_names(inner)
            operation = operation.with_measurement_key_mapping({key: f"inner_{key}" for key in keys})
        return [operation]
