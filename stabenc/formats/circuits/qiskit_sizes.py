"""How many gates a Qiskit circuit's loops and composite instructions unroll to, found without unrolling them."""

from qiskit import QuantumCircuit
from qiskit.circuit import (
    AnnotatedOperation,
    CircuitInstruction,
    ControlFlowOp,
    ForLoopOp,
    Gate,
    Instruction,
    Operation,
)


def is_composite(operation: Operation) -> bool:
    """Whether the author, rather than Qiskit, says what it is made of."""
    if not isinstance(operation, Instruction):
        return False
    kind = operation.base_class  # A singleton's own class is in no module.
    return kind in (Gate, Instruction) or not kind.__module__.startswith("qiskit.")


class QiskitSizes:
    """A counter of the gates that instructions unroll to."""

    def __init__(self) -> None:
        # By identity, so that a definition that is used many times is counted once. Each is kept, to keep its identity.
        self._known: dict[int, tuple[QuantumCircuit, int]] = {}

    def of(self, instruction: CircuitInstruction) -> int:
        return 1 if instruction.is_standard_gate() else self._of_operation(instruction.operation)

    def _of_operation(self, operation: Operation) -> int:
        if isinstance(operation, ForLoopOp):
            return len(operation.params[0]) * (1 + self._of_block(operation.blocks[0]))
        if isinstance(operation, ControlFlowOp):
            return sum(map(self._of_block, operation.blocks))
        if isinstance(operation, AnnotatedOperation):
            return self._of_operation(operation.base_op)
        if is_composite(operation) and operation.definition is not None:
            return max(1, self._of_block(operation.definition))
        return 1

    def _of_block(self, block: QuantumCircuit) -> int:
        if id(block) not in self._known:
            self._known[id(block)] = block, sum(map(self.of, block.data))
        return self._known[id(block)][1]
