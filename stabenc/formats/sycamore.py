"""Reading circuits of Sycamore gates. Neither SYC nor √iSWAP is Clifford, but two among one-qubit gates make a CZ."""

from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import Any

import cirq
import numpy as np

from stabenc.circuits.screening import refusal
from stabenc.errors import shorten
from stabenc.formats.clifford import PAULIS, TOLERANCE


def has_sycamore_gates(circuit: cirq.AbstractCircuit) -> bool:
    gates = (operation.gate for operation in circuit.all_operations())
    return any(type(gate).__name__ == "SycamoreGate" or gate == cirq.SQRT_ISWAP for gate in gates)


@cache
def _controlled_paulis() -> list[tuple[cirq.Gate, Any]]:
    one = np.eye(2)
    matrices = [np.eye(4) - np.kron(one - PAULIS[p], one - PAULIS[q]) / 2 for p, q in product("XYZ", repeat=2)]
    return [(cirq.MatrixGate(matrix), matrix) for matrix in matrices]


def with_sycamore_pairs_merged(operations: list[cirq.Operation]) -> Iterator[cirq.Operation]:
    """The same unitary, with each such pair as a Clifford gate and all one-qubit gates pushed to the end."""
    pending: dict[cirq.Qid, Any] = {qubit: np.eye(2) for operation in operations for qubit in operation.qubits}
    opened: dict[cirq.Qid, tuple[tuple[cirq.Qid, ...], Any]] = {}
    for operation in operations:
        qubits = operation.qubits
        if len(qubits) not in (1, 2) or not cirq.has_unitary(operation):
            raise refusal(f"{shorten(operation)} is not a unitary gate on one or two qubits")
        matrix = cirq.unitary(operation)
        if len(qubits) == 1:
            pending[qubits[0]] = matrix @ pending[qubits[0]]
            continue
        pair, earlier = opened.get(qubits[0]) or opened.get(qubits[1]) or (qubits, None)
        if set(pair) != set(qubits) or any(opened.pop(qubit, (pair,))[0] != pair for qubit in qubits):
            raise refusal(f"the gate before {shorten(operation)} is a non-Clifford gate without a partner")
        if pair != qubits:
            matrix = matrix[[0, 2, 1, 3]][:, [0, 2, 1, 3]]
        block = matrix @ np.kron(pending[pair[0]], pending[pair[1]]) @ (np.eye(4) if earlier is None else earlier)
        split = _split(block)
        if split is not None:
            gate, pending[pair[0]], pending[pair[1]] = split
            yield gate.on(*pair)
        elif earlier is None:
            opened[pair[0]] = opened[pair[1]] = pair, block
            pending[pair[0]] = pending[pair[1]] = np.eye(2)
        else:
            raise refusal(f"{shorten(operation)} and the gates before it make a non-Clifford gate")
    for pair, _ in opened.values():
        raise refusal(f"the last gate on {pair[0]} and {pair[1]} is a non-Clifford gate without a partner")
    for qubit, matrix in pending.items():
        yield cirq.MatrixGate(matrix, name="the product of one-qubit gates").on(qubit)


def _split(block: Any) -> tuple[cirq.Gate, Any, Any] | None:
    """The block as a controlled Pauli, followed by a gate on each qubit."""
    for gate, matrix in _controlled_paulis():
        left, strengths, right = np.linalg.svd((block @ matrix).reshape(2, 2, 2, 2).transpose(0, 2, 1, 3).reshape(4, 4))
        if strengths[1] <= TOLERANCE:
            return gate, np.sqrt(2) * left[:, 0].reshape(2, 2), np.sqrt(2) * right[0].reshape(2, 2)
    return None
