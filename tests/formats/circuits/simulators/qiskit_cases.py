"""A plan as a Qiskit circuit, as it is written or as it is transpiled."""

import math

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import library
from qiskit.circuit.classical import expr
from qiskit.quantum_info import Clifford, Pauli
from qiskit.transpiler import CouplingMap

from tests.formats.circuits.simulators import plans
from tests.formats.circuits.simulators.oracle import Case
from tests.formats.circuits.simulators.qiskit_simulator import OWN, QiskitSimulator
from tests.formats.circuits.simulators.registers import Bits, Qubits

GATES = {
    "H": [library.HGate(), library.UGate(math.pi / 2, 0, math.pi)],
    "S": [library.SGate(), library.RZGate(math.pi / 2)],
    "S_DAG": [library.SdgGate(), library.SGate().inverse(annotated=True)],
    "X": [library.XGate()],
    "Y": [library.YGate(), library.RYGate(math.pi)],
    "Z": [library.ZGate(), library.PhaseGate(math.pi)],
    "SQRT_X": [library.SXGate(), library.RXGate(math.pi / 2)],
    "CX": [library.CXGate(), Clifford(library.CXGate())],
    "CY": [library.CYGate(), library.YGate().control(annotated=True)],
    "CZ": [library.CZGate(), library.CPhaseGate(math.pi)],
    "SWAP": [library.SwapGate()],
    "SQRT_ZZ": [library.RZZGate(math.pi / 2)],
    "ZZ": [library.RZZGate(math.pi), library.PauliGate("ZZ")],
}
BASIS = ["rz", "sx", "x", "y", "z", "cx", "measure", "reset", "if_else", "for_loop"]


def qiskit_case(plan, rng):
    qubits = Qubits(plan, rng)
    circuit = _written(plan, rng, qubits, is_for_device=False)
    simulator, numbers = QiskitSimulator(circuit), qubits.numbers
    return Case(circuit, qubits.layout, simulator, qubits.names, numbers[: plan.n], numbers[0], lost=simulator.lost)


def transpiled_case(plan, rng):
    width = plan.width + rng.randrange(2)
    circuit = transpile(
        _written(plan, rng, Qubits(plan, rng, may_shuffle=False), is_for_device=True),
        basis_gates=BASIS,
        coupling_map=CouplingMap.from_ring(width),
        initial_layout=rng.sample(range(width), plan.width),
        optimization_level=rng.randrange(2),
        seed_transpiler=rng.randrange(1000),
    )
    simulator, names = QiskitSimulator(circuit), list(map(str, range(width)))
    ends, start = circuit.layout.final_index_layout()[: plan.n], circuit.layout.initial_index_layout()[0]
    return Case(circuit, None, simulator, names, ends, start, lost=simulator.lost)


def _written(plan, rng, qubits, *, is_for_device):
    circuit = QuantumCircuit(*(QuantumRegister(size, name) for name, size in qubits.sizes.items()))
    wires = {qubit: circuit.qubits[number] for qubit, number in enumerate(qubits.numbers)}
    _Writer(rng, circuit, wires, Bits(plan, rng), is_for_device).write(plan.items)
    return circuit


class _Writer:
    def __init__(self, rng, circuit, wires, bits, is_for_device):
        self.rng, self.circuit, self.wires, self.bits, self.is_for_device = rng, circuit, wires, bits, is_for_device

    def write(self, items):
        for item in items:
            self._write(item)

    def _on(self, qubits):
        return [self.wires[qubit] for qubit in qubits]

    def _write(self, item):
        circuit = self.circuit
        if isinstance(item, plans.Gate):
            circuit.append(self.rng.choice(GATES[item.name]), self._on(item.qubits))
        elif isinstance(item, plans.Reset):
            circuit.reset(self.wires[item.qubit])
        elif isinstance(item, plans.Wait):
            circuit.barrier(self._on(item.qubits))
        elif isinstance(item, plans.Measure):
            circuit.measure(self._on(item.qubits), list(map(self._new_bit, item.labels)))
        elif isinstance(item, plans.MeasureProduct):
            self._measure_product(item)
        elif isinstance(item, plans.Conditional):
            with circuit.if_test(self._condition(item.labels, item.value)) as otherwise:
                self._paulis(item.paulis)
            if item.otherwise:
                with otherwise:
                    self._paulis(item.otherwise)
        else:
            self._block(item)

    def _measure_product(self, item):
        if self.is_for_device or not hasattr(library, "PauliProductMeasurement"):
            self.write(item.by_ancilla)
            return
        measurement = library.PauliProductMeasurement(Pauli("".join(item.paulis.values())[::-1]))
        self.circuit.append(measurement, self._on(item.paulis), [self._new_bit(item.label)])

    def _new_bit(self, label):
        name, index = self.bits.for_label(label)
        if name not in [register.name for register in self.circuit.cregs]:
            self.circuit.add_register(ClassicalRegister(self.bits.sizes[name], name))
        return self._register(label)[index]

    def _register(self, label):
        return next(register for register in self.circuit.cregs if register.name == self.bits.by_label[label][0])

    def _bit(self, label):
        register, index = self._register(label), self.bits.by_label[label][1]
        masked = expr.cast(expr.bit_and(register, 1 << index), expr.lift(True).type)
        return self.rng.choice([expr.lift(register[index]), expr.index(register, index), masked])

    def _condition(self, labels, value):
        if len(labels) > 1:
            left, right = map(self._bit, labels)
            if value:
                return self.rng.choice([expr.bit_xor(left, right), expr.not_equal(left, right)])
            return self.rng.choice([expr.logic_not(expr.bit_xor(left, right)), expr.equal(left, right)])
        register, index, bit = self._register(labels[0]), self.bits.by_label[labels[0]][1], self._bit(labels[0])
        choices = [(register[index], value), bit if value else expr.logic_not(bit)]
        if self.rng.random() < 0.6 and self.bits.is_alone(labels[0]):
            choices = [(register, value << index), expr.not_equal(register, (1 - value) << index)]
        return self.rng.choice(choices)

    def _paulis(self, paulis):
        if not self.is_for_device and self.rng.random() < 0.3:
            self.circuit.pauli("".join(paulis.values())[::-1], self._on(paulis))
            return
        gates = [plans.Gate(letter, (qubit,)) for qubit, letter in paulis.items()]
        if not self.is_for_device and self.rng.random() < 0.4:
            self._composite(plans.Block(gates, 1), is_unitary=True)
            return
        for gate in gates:
            self.circuit.append(GATES[gate.name][0], self._on(gate.qubits))

    def _block(self, block):
        kinds = set(map(type, plans.flattened(block.items)))
        is_in_composite = self.circuit.name.startswith(OWN)
        if not is_in_composite and (plans.Conditional in kinds or self.rng.random() < 0.4):
            with self.circuit.for_loop(range(block.times)):
                self.write(block.items)
            return
        if plans.MeasureProduct in kinds:
            self.write(block.items)
            return
        self._composite(block, is_unitary=kinds == {plans.Gate})

    def _composite(self, block, *, is_unitary):
        qubits = plans.qubits_of(block.items)
        self.rng.shuffle(qubits)
        inner = QuantumCircuit(len(qubits), name=f"{OWN}{self.rng.randrange(10**6)}")
        wires = dict(zip(qubits, inner.qubits, strict=True))
        writer = _Writer(self.rng, inner, wires, self.bits, self.is_for_device)
        clbits = []
        for item in block.items:
            if isinstance(item, plans.Measure):
                inner.add_register(ClassicalRegister(len(item.labels)))
                inner.measure(writer._on(item.qubits), inner.cregs[-1])
                clbits += map(self._new_bit, item.labels)
            elif isinstance(item, plans.Gate):
                inner.append(GATES[item.name][0], writer._on(item.qubits))
            else:
                writer.write([item])
        may_be_gate = is_unitary and all(isinstance(item, plans.Gate) for item in block.items)
        operation = inner.to_gate() if may_be_gate and self.rng.random() < 0.5 else inner.to_instruction()
        for _ in range(block.times):
            self.circuit.append(operation, self._on(qubits), clbits)
