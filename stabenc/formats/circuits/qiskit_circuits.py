"""The reader of Qiskit's `QuantumCircuit`. A transpiled circuit's layouts are followed."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import qiskit
import stim
from qiskit import QuantumCircuit
from qiskit.circuit import (
    CASE_DEFAULT,
    AnnotatedOperation,
    Bit,
    BoxOp,
    ForLoopOp,
    Gate,
    IfElseOp,
    Instruction,
    QuantumRegister,
    Qubit,
    Store,
    SwitchCaseOp,
    WhileLoopOp,
)
from qiskit.quantum_info import Clifford, Kraus, Operator

from stabenc.base.errors import InputError, shorten
from stabenc.circuits.given import Claims, GivenCircuit, Layout
from stabenc.formats.circuits.builder import CircuitBuilder
from stabenc.formats.circuits.channels import LIKELIER_THAN_NOT, MOST_QUBITS_IN_A_CHANNEL, chance_of_nothing
from stabenc.formats.circuits.clifford import (
    MOST_QUBITS_BY_MATRIX,
    GateAction,
    action_of,
    action_of_paulis,
    action_of_tableau,
)
from stabenc.formats.circuits.jumps import Jump, rounds_while, run_loop
from stabenc.formats.circuits.parities import ALWAYS, NEVER, Parity
from stabenc.formats.circuits.qiskit_conditions import ClassicalMemory
from stabenc.formats.circuits.qiskit_sizes import QiskitSizes, is_composite
from stabenc.formats.circuits.request import Request, asked_layout, laid_out

_WAITS = (qiskit.circuit.Barrier, qiskit.circuit.Delay)
_PRODUCT_MEASUREMENT = "pauli_product_measurement"
_CHANNELS = ("kraus", "quantum_channel")


def read(circuit: QuantumCircuit, request: Request) -> GivenCircuit:
    if circuit.parameters:
        raise InputError(f"the circuit has unresolved parameters: {shorten(circuit.parameters[0])}")
    request.limits.check_qubits(circuit.num_qubits)
    builder = CircuitBuilder(request.limits, "instruction", keeps_non_clifford=request.keeps_non_clifford)
    registers = {each.name: [circuit.find_bit(qubit).index for qubit in each] for each in circuit.qregs}
    if request.layout is not None:
        request = request._replace(layout=[_layout_word(circuit, each) for each in request.layout])
    starts = [] if circuit.layout is None else circuit.layout.initial_index_layout()
    builder.conditions.start_from(request.code_input, lambda: asked_layout(request, {}, registers) or starts)
    reader = _QiskitReader(builder, [_bit_name(circuit, bit, "clbits") for bit in circuit.clbits])
    scope = _Scope.of(circuit, range(circuit.num_qubits), range(circuit.num_clbits), ALWAYS)
    builder.grow(len(circuit.data))
    sizes, size = QiskitSizes(), 0
    try:
        for builder.line, instruction in enumerate(circuit.data, 1):
            size += sizes.of(instruction)
            request.limits.check_gates(size)
        for builder.line, instruction in enumerate(circuit.data, 1):
            reader.take(instruction, scope)
    except InputError as error:
        raise error.at(builder.line, "instruction") from None
    except (qiskit.QiskitError, RecursionError) as error:
        raise InputError(f"Qiskit cannot give this as gates: {shorten(error, 200)}").at(
            builder.line, "instruction"
        ) from None
    names = [_bit_name(circuit, qubit, "qubits") for qubit in circuit.qubits] if len(circuit.qregs) > 1 else None
    ending = {reader.clbit_names[clbit]: bit.only_record for clbit, bit in reader.memory.bits.items()}
    given = builder.finish(circuit.num_qubits, Claims(), names, ending.get)
    given.final_bits = [bit.records for bit in reader.memory.bits.values()]
    given.registers = registers
    if request.layout is not None or circuit.layout is None:
        return laid_out(given, request, {})
    ends = circuit.layout.final_index_layout(False)[: request.n] if request.n else circuit.layout.final_index_layout()
    given.layout = Layout(ends, starts)
    return given


def _layout_word(circuit: QuantumCircuit, qubits: object) -> object:
    """Returns a Qiskit qubit as its number and a register as its name. Anything else stays as it is."""
    if isinstance(qubits, Qubit) and qubits in circuit.qubits:
        return circuit.find_bit(qubits).index
    return qubits.name if isinstance(qubits, QuantumRegister) else qubits


def _bit_name(circuit: QuantumCircuit, bit: Bit, loose: str) -> str:
    index, registers = circuit.find_bit(bit)
    return f"{registers[0][0].name}[{registers[0][1]}]" if registers else f"{loose}[{index}]"


class _Scope(NamedTuple):
    """The whole circuit's numbers for a block's bits, and where the block runs at all."""

    qubits: dict[Bit, int]
    clbits: dict[Bit, int]
    condition: Parity

    @classmethod
    def of(cls, block: QuantumCircuit, qubits: Sequence[int], clbits: Sequence[int], condition: Parity) -> "_Scope":
        return cls(
            dict(zip(block.qubits, qubits, strict=True)), dict(zip(block.clbits, clbits, strict=True)), condition
        )


class _QiskitReader:
    """The state of reading one Qiskit circuit into a builder."""

    def __init__(self, builder: CircuitBuilder, clbit_names: list[str]) -> None:
        self.builder, self.clbit_names, self.memory = builder, clbit_names, ClassicalMemory(builder.conditions)
        self.actions: dict[object, GateAction] = {}

    def take(self, instruction: qiskit.circuit.CircuitInstruction, scope: _Scope) -> None:
        qubits = [scope.qubits[qubit] for qubit in instruction.qubits]
        if instruction.is_standard_gate() and 0 < len(qubits) <= MOST_QUBITS_BY_MATRIX:
            key = instruction.name, *instruction.params
            if key not in self.actions:
                self.actions[key] = self._by_matrix(instruction.operation)
            self.builder.gate_if(scope.condition, self.actions[key], qubits, instruction.name)
            return
        operation, clbits = instruction.operation, [scope.clbits[clbit] for clbit in instruction.clbits]
        if isinstance(operation, qiskit.circuit.Barrier):
            self.builder.tick()
        self.builder.has_delays |= isinstance(operation, qiskit.circuit.Delay)
        if isinstance(operation, _WAITS) or (isinstance(operation, Gate) and not qubits):
            return
        if isinstance(operation, IfElseOp):
            self._branch(operation, qubits, clbits, scope)
        elif isinstance(operation, ForLoopOp):
            self._loop(operation, qubits, clbits, scope.condition)
        elif isinstance(operation, BoxOp):
            self._block(operation.body, qubits, clbits, scope.condition)
        elif isinstance(operation, SwitchCaseOp):
            self._switch(operation, qubits, clbits, scope)
        elif isinstance(operation, qiskit.circuit.ControlFlowOp) and not isinstance(operation, WhileLoopOp):
            raise InputError(f"{operation.name} is classical control by more than a parity")
        elif isinstance(operation, Gate | Clifford | AnnotatedOperation):
            self._gate(operation, qubits, scope.condition)
        elif operation.definition is not None and operation.name != _PRODUCT_MEASUREMENT:
            self._other_than_gate(operation, qubits, clbits, scope)
        elif self.builder.conditions.holds(scope.condition, shorten(operation.name)):
            self._other_than_gate(operation, qubits, clbits, scope._replace(condition=ALWAYS))

    def _other_than_gate(self, operation: Instruction, qubits: list[int], clbits: list[int], scope: _Scope) -> None:
        builder = self.builder
        if isinstance(operation, qiskit.circuit.Measure):
            self.memory.bits[clbits[0]] = builder.measure(qubits, "Z", self.clbit_names[clbits[0]])
        elif isinstance(operation, qiskit.circuit.Reset):
            builder.reset(qubits[0])
        elif isinstance(operation, Store):
            self.memory.store(operation.lvalue, operation.rvalue, scope.clbits)
        elif isinstance(operation, WhileLoopOp):
            holds = partial(self.memory.condition, operation.condition, scope.clbits)
            body = partial(self._block, operation.blocks[0], qubits, clbits, ALWAYS)
            run_loop(builder, rounds_while(builder, holds, body))
        elif operation.name in ("break_loop", "continue_loop"):
            raise Jump(operation.name.removesuffix("_loop"))
        elif operation.name == _PRODUCT_MEASUREMENT:
            self._measure_product(operation, qubits, clbits[0])
        elif operation.name in _CHANNELS:
            self._channel(operation)
        elif operation.definition is None:
            raise InputError(f"the instruction '{shorten(operation.name)}' is opaque, so what it does is not known")
        elif len(qubits) != 2 or not _has_only_gates(operation.definition):
            self._block(operation.definition, qubits, clbits, scope.condition)
        elif scope.condition != ALWAYS:
            builder.gate_if(scope.condition, self._by_matrix(operation), qubits, operation.name)
        else:
            with builder.one_gate(qubits, operation.name):
                self._block(operation.definition, qubits, clbits, scope.condition)

    def _measure_product(self, operation: Instruction, qubits: list[int], clbit: int) -> None:
        label = operation.pauli().to_label()
        factors = [each for each in zip(qubits, reversed(label.lstrip("-")), strict=True) if each[1] != "I"]
        letters, key = "".join(letter for _, letter in factors), self.clbit_names[clbit]
        outcome = self.builder.measure([qubit for qubit, _ in factors], letters, key, inverted=label.startswith("-"))
        self.memory.bits[clbit] = outcome

    def _channel(self, operation: Instruction) -> None:
        is_small = operation.num_qubits <= MOST_QUBITS_IN_A_CHANNEL
        if not is_small or chance_of_nothing(Kraus(operation).data) <= LIKELIER_THAN_NOT:
            raise InputError(f"this {operation.name} is too likely to change the state to be left out as noise")
        self.builder.noise(operation.name)

    def _gate(self, gate: qiskit.circuit.Operation, qubits: list[int], condition: Parity) -> None:
        """Adds a gate. Qiskit's own are one operation each, and a wide one that the author made is its parts."""
        builder, definition = self.builder, gate.definition if is_composite(gate) else None
        if isinstance(gate, Clifford) and len(qubits) > 2:
            builder.gate_if(condition, action_of_tableau(_as_tableau(gate)), qubits, gate.name)
        elif definition is not None and len(qubits) > 2:
            self._block(definition, qubits, [], condition)
        elif len(qubits) <= MOST_QUBITS_BY_MATRIX:
            builder.gate_if(condition, self._by_matrix(gate), qubits, gate.name)
        elif isinstance(gate, qiskit.circuit.library.PauliGate):
            builder.gate_if(condition, action_of_paulis(reversed(gate.params[0])), qubits, gate.name)
        elif builder.conditions.holds(condition, shorten(gate.name)):
            with builder.one_gate(qubits, gate.name):
                self._block(_synthesized(gate), qubits, [], ALWAYS)

    def _by_matrix(self, gate: qiskit.circuit.Operation) -> GateAction:
        matrix = np.asarray(Operator(gate).reverse_qargs().data, complex)
        key = matrix.tobytes()
        if key not in self.actions:
            self.actions[key] = action_of(matrix)
        return self.actions[key]

    def _block(self, block: QuantumCircuit, qubits: Sequence[int], clbits: Sequence[int], condition: Parity) -> None:
        self.builder.grow(len(block.data))
        scope = _Scope.of(block, qubits, clbits, condition)
        for instruction in block.data:
            self.take(instruction, scope)

    def _branch(self, operation: IfElseOp, qubits: list[int], clbits: list[int], scope: _Scope) -> None:
        holds = self.memory.condition(operation.condition, scope.clbits)
        for block, own in zip(operation.blocks, (holds, holds ^ ALWAYS), strict=False):
            self._block_if(own, block, qubits, clbits, scope.condition)

    def _switch(self, operation: SwitchCaseOp, qubits: list[int], clbits: list[int], scope: _Scope) -> None:
        """Takes a switch. Every case is settled before any runs, since one may measure into the target."""
        cases, none_before = [], ALWAYS
        for values, block in operation.cases_specifier():
            own = (
                none_before if CASE_DEFAULT in values else self.memory.is_one_of(operation.target, values, scope.clbits)
            )
            cases.append((own, block))
            none_before ^= own
        for own, block in cases:
            self._block_if(own, block, qubits, clbits, scope.condition)

    def _block_if(
        self, own: Parity, block: QuantumCircuit, qubits: list[int], clbits: list[int], outer: Parity
    ) -> None:
        condition = self.builder.conditions.all_of([outer, own])
        if condition is None:
            raise InputError("an if inside another is classical control by more than a parity")
        if condition != NEVER:
            self._block(block, qubits, clbits, condition)

    def _loop(self, operation: ForLoopOp, qubits: list[int], clbits: list[int], condition: Parity) -> None:
        values, parameter, body = operation.params

        def run_round(value: int) -> None:
            self.builder.grow(1)
            block = body.assign_parameters({parameter: value}) if parameter in body.parameters else body
            self._block(block, qubits, clbits, condition)

        run_loop(self.builder, (partial(run_round, value) for value in values))


def _has_only_gates(block: QuantumCircuit) -> bool:
    for operation in (instruction.operation for instruction in block.data):
        if isinstance(operation, (Gate, Clifford, *_WAITS)):
            continue
        if (
            type(operation) is not Instruction
            or operation.definition is None
            or not _has_only_gates(operation.definition)
        ):
            return False
    return True


def _synthesized(gate: qiskit.circuit.Operation) -> QuantumCircuit:
    """A wide gate of Qiskit's own, as narrower ones."""
    if not isinstance(gate, AnnotatedOperation) and gate.definition is not None:
        return gate.definition
    alone = QuantumCircuit(gate.num_qubits)
    alone.append(gate, alone.qubits)
    passes = qiskit.transpiler.passes.HighLevelSynthesis(qubits_initially_zero=False)
    parts = passes(alone)
    if any(instruction.name == gate.name for instruction in parts.data):
        raise InputError(f"the gate '{shorten(gate.name)}' is opaque, so what it does is not known")
    return parts


def _as_tableau(clifford: Clifford) -> stim.Tableau:
    return stim.Tableau.from_numpy(
        x2x=clifford.destab_x,
        x2z=clifford.destab_z,
        z2x=clifford.stab_x,
        z2z=clifford.stab_z,
        x_signs=clifford.destab_phase,
        z_signs=clifford.stab_phase,
    )
