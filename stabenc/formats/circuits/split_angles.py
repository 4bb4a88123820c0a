"""Gates that are Clifford only together.

A compiler may split an angle across two-qubit gates, or make a CZ of two gates that are not Clifford. So a gate that
is not Clifford is held back, and multiplied with what follows until the product is. One that never is, is refused.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from stabenc.base.errors import InputError, NonCliffordError, shorten
from stabenc.formats.circuits.clifford import GateAction, Matrix, action_of, split_pair

Settled = list[tuple[GateAction, Sequence[int]]]  # Clifford actions, each with its qubits.

_ONE = np.eye(2)
_EXCHANGED = np.ix_([0, 2, 1, 3], [0, 2, 1, 3])


@dataclass
class _HeldGate:
    """A product of gates on one or two qubits that is not yet Clifford."""

    qubits: tuple[int, ...]
    matrix: Matrix
    culprit: object  # The gate that started it.
    line: int


class HeldGates:
    """The gates that are held back until later ones make them Clifford, by qubit."""

    def __init__(self, line_word: str) -> None:
        self._line_word = line_word
        self.by_qubit: dict[int, _HeldGate] = {}

    def is_settled(self, qubits: Iterable[int]) -> bool:
        return self.by_qubit.keys().isdisjoint(qubits)

    def require_settled(self, qubits: Iterable[int]) -> None:
        held = [self.by_qubit[qubit] for qubit in qubits if qubit in self.by_qubit]
        if held:
            raise self._refusal(min(held, key=lambda each: each.line))

    def take(self, action: GateAction, qubits: Sequence[int], name: object, line: int) -> Settled:
        """Takes a gate, and returns the Clifford actions that can be applied now that it has come."""
        if action.stim == "" or (action.stim is not None and self.is_settled(qubits)):
            return [(action, qubits)]
        matrix = action.unitary() if len(qubits) <= 2 else None
        if matrix is None:
            self.require_settled(qubits)
            raise _non_clifford(name)
        block = self._multiplied(_HeldGate(tuple(qubits), matrix, name, line))
        split = split_pair(block.matrix) if len(qubits) == 2 else None
        if split is not None:
            settled: Settled = [(split[0], block.qubits)]
            for qubit, rest in zip(block.qubits, split[1:], strict=True):
                settled += self._hold_unless_clifford(_HeldGate((qubit,), rest, block.culprit, block.line))
            return settled
        if len(block.qubits) == 1:
            return self._hold_unless_clifford(block)
        self.by_qubit |= dict.fromkeys(block.qubits, block)
        return []

    def _multiplied(self, gate: _HeldGate) -> _HeldGate:
        """The gate, after all that is held on its qubits."""
        qubits, matrix = gate.qubits, gate.matrix
        before = [self.by_qubit[qubit] for qubit in qubits if qubit in self.by_qubit]
        block = next((each for each in before if len(each.qubits) == 2), None)
        if block is None:
            singles = [self.by_qubit[qubit].matrix if qubit in self.by_qubit else _ONE for qubit in qubits]
            first = min(before, key=lambda each: each.line, default=gate)
            block = _HeldGate(qubits, singles[0] if len(qubits) == 1 else np.kron(*singles), first.culprit, first.line)
        elif not set(qubits) <= set(block.qubits):
            raise self._refusal(block)
        elif len(qubits) == 1:
            matrix = np.kron(matrix, _ONE) if qubits[0] == block.qubits[0] else np.kron(_ONE, matrix)
        elif qubits != block.qubits:
            matrix = matrix[_EXCHANGED]
        block.matrix = matrix @ block.matrix
        return block

    def _hold_unless_clifford(self, single: _HeldGate) -> Settled:
        action = action_of(single.matrix)
        if action.stim is None:
            self.by_qubit[single.qubits[0]] = single
            return []
        self.by_qubit.pop(single.qubits[0], None)
        return [(action, single.qubits)]

    def _refusal(self, held: _HeldGate) -> InputError:
        return _non_clifford(held.culprit).at(held.line, self._line_word)


def _non_clifford(name: object) -> InputError:
    return NonCliffordError(f"{shorten(name)} is a non-Clifford gate, and the gates beside it do not make it one")
