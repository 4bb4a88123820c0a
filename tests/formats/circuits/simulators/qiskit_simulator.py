"""A Qiskit circuit on `qiskit.quantum_info` states, a branch at a time."""

import operator
from functools import partial

import numpy as np
from qiskit.circuit import Barrier, BoxOp, Clbit, Delay, ForLoopOp, IfElseOp, Measure, Reset
from qiskit.circuit.classical import expr, types
from qiskit.quantum_info import Operator, Pauli, Statevector

from tests.formats.circuits.simulators.oracle import TOLERANCE, Outcome, Step

OWN = "own"  # How the names of the gates and instructions that a test defines begin.
LINE_MARK = "on_line"  # A gate that does nothing, and whose parameter is the line of what follows it.

_PAULIS = {letter: Operator(Pauli(letter)) for letter in "XYZ"}
_BINARY = {
    expr.Binary.Op.BIT_XOR: operator.xor,
    expr.Binary.Op.BIT_AND: operator.and_,
    expr.Binary.Op.EQUAL: operator.eq,
    expr.Binary.Op.NOT_EQUAL: operator.ne,
}


def bit_name(circuit, bit):
    register, index = circuit.find_bit(bit).registers[0]
    return f"{register.name}[{index}]"


class QiskitSimulator:
    def __init__(self, circuit, *, is_marked=False):
        """Lines are the positions of the instructions, unless the circuit is marked with them."""
        self.circuit, self.steps, self.line = circuit, [], 0
        self.written, self.measurements = {}, 0  # For each bit, the position of the outcome that it holds.
        bits = {bit: bit for bit in circuit.clbits} | {qubit: index for index, qubit in enumerate(circuit.qubits)}
        for instruction in circuit.data:
            if not is_marked:
                self.line += 1
            self._take(instruction, bits, [])

    @property
    def lost(self):
        return frozenset(range(self.measurements)) - set(self.written.values())

    def start(self, vector):
        return Statevector(vector).reverse_qargs()

    def vector(self, state):
        return state.reverse_qargs().data

    def with_paulis(self, state, paulis):
        for qubit, letter in paulis.items():
            state = state.evolve(_PAULIS[letter], [qubit])
        return state

    def _take(self, instruction, bits, conditions):
        operation, qubits = instruction.operation, tuple(bits[qubit] for qubit in instruction.qubits)
        clbits = [bits[clbit] for clbit in instruction.clbits]
        if operation.name == LINE_MARK:
            self.line = round(float(operation.params[0]))
        elif isinstance(operation, IfElseOp):
            memory = {bit: self.written.get(bits[bit]) for bit in bits if isinstance(bit, Clbit)}
            for block, wanted in zip(operation.blocks, (True, False), strict=False):
                self._block(block, qubits, clbits, [*conditions, (operation.condition, memory, wanted)])
        elif isinstance(operation, ForLoopOp):
            values, parameter, body = operation.params
            for value in values:
                block = body.assign_parameters({parameter: value}) if parameter in body.parameters else body
                self._block(block, qubits, clbits, conditions)
        elif isinstance(operation, BoxOp):
            self._block(operation.body, qubits, clbits, conditions)
        elif isinstance(operation, Measure):
            self._measurement({qubits[0]: "Z"}, clbits[0])
        elif operation.name == "pauli_product_measurement":
            self._measurement(dict(zip(qubits, operation.pauli().to_label()[::-1], strict=True)), clbits[0])
        elif isinstance(operation, Reset):
            self.steps.append(Step(self.line, qubits, partial(self._reset, qubits[0])))
        elif operation.name.startswith(OWN) and (len(qubits) > 2 or clbits):
            self._block(operation.definition, qubits, clbits, conditions)
        elif not isinstance(operation, Barrier | Delay):
            self.steps.append(Step(self.line, qubits, partial(_gate, Operator(operation), list(qubits), conditions)))

    def _block(self, block, qubits, clbits, conditions):
        bits = dict(zip([*block.qubits, *block.clbits], [*qubits, *clbits], strict=True))
        for instruction in block.data:
            self._take(instruction, bits, conditions)

    def _measurement(self, paulis, clbit):
        outcome = Outcome(bit_name(self.circuit, clbit), paulis)
        self.steps.append(Step(self.line, tuple(paulis), partial(self._measure, paulis), (outcome,)))
        self.written[clbit] = self.measurements
        self.measurements += 1

    def _measure(self, paulis, state, _):
        image = self.with_paulis(state, paulis)
        for bit, projected in enumerate([state.data + image.data, state.data - image.data]):
            if np.linalg.norm(projected) > TOLERANCE:
                yield Statevector(projected / np.linalg.norm(projected)), (bit,)

    def _reset(self, qubit, state, ones):
        for after, (bit,) in self._measure({qubit: "Z"}, state, ones):
            yield self.with_paulis(after, {qubit: "X"}) if bit else after, ()


def _gate(matrix, qubits, conditions, state, ones):
    acts = all(bool(_value(condition, memory, ones)) == wanted for condition, memory, wanted in conditions)
    yield state.evolve(matrix, qubits) if acts else state, ()


def _value(node, memory, ones):
    """Of a condition or any part of one. `memory` has the position of the outcome in each bit, or None."""
    value = partial(_value, memory=memory, ones=ones)
    if isinstance(node, tuple):
        return value(node[0]) == node[1]
    if isinstance(node, Clbit):
        return 0 if memory[node] is None else ones >> memory[node] & 1
    if isinstance(node, expr.Value):
        return node.value
    if isinstance(node, expr.Var):
        return value(node.var)
    if isinstance(node, expr.Cast):
        return bool(value(node.operand)) if node.type.kind is types.Bool else value(node.operand)
    if isinstance(node, expr.Index):
        return value(node.target) >> value(node.index) & 1
    if isinstance(node, expr.Unary):
        return not value(node.operand)
    if isinstance(node, expr.Binary):
        return _BINARY[node.op](value(node.left), value(node.right))
    return sum(value(bit) << place for place, bit in enumerate(node))
