"""What each outcome of a circuit, and each operator at its end, depends on, where its input is unknown.

Whatever is unknown or random is a *random Pauli*, one that may or may not be there. Each input qubit has two, X and Z.
Each other qubit's start, each reset and each measurement adds one, the Pauli that fixes the state just then. The
*sensitivity* of an operator is the mask of the random Paulis that flip it. A product is constant exactly when its
sensitivities cancel. This needs no qubit for each measurement, as `dilation` does, and so suits circuits of many
rounds.
"""

from collections.abc import Iterable, Sequence
from functools import cache

from stabenc.base.errors import InputError
from stabenc.circuits.names import Names
from stabenc.circuits.operations import Operation
from stabenc.circuits.steps import GATES
from stabenc.gf2.span import Span, combine, mask_of, ones


@cache
def _sources(name: str) -> list[list[int]]:
    """Returns, for X and Z on each of a gate's qubits in turn, which of the same before it leave one there."""
    tableau = GATES[name].tableau
    assert tableau is not None
    images = [image(qubit) for qubit in range(len(tableau)) for image in (tableau.x_output, tableau.z_output)]
    return [
        [source for source, image in enumerate(images) if "IXYZ"[image[qubit]] in letters]
        for qubit in range(len(tableau))
        for letters in ("XY", "ZY")
    ]


class FrameTracker:
    """Every random Pauli, followed through a circuit. The `inputs` are in an unknown state, and the rest in |0>."""

    def __init__(self, operations: Iterable[Operation], width: int, inputs: Sequence[int], names: Names) -> None:
        self.outcomes: list[int] = []  # The sensitivity of each.
        self.measurements: list[Operation] = []
        self.detectors: list[tuple[int, int]] = []  # The line of each, and the mask of its outcomes.
        self.input_paulis = (1 << 2 * len(inputs)) - 1
        self.next_outcome: dict[int, int] = {}  # By random Pauli, the first outcome on its qubit.
        self._place = {qubit: place for place, qubit in enumerate(inputs)}
        self._random_paulis = 2 * len(inputs)
        self._unmeasured: dict[int, int] = {}  # By qubit, the random Pauli of its start or reset.
        self._paulis = [0] * (2 * width)  # The random Paulis that leave X on each qubit, and those that leave Z.
        for qubit in range(width):
            if qubit in self._place:
                self._paulis[2 * qubit : 2 * qubit + 2] = 1 << 2 * self._place[qubit], 2 << 2 * self._place[qubit]
            else:
                self._reset(qubit, "Z")
        for operation in operations:
            try:
                self._take(operation)
            except InputError as error:
                raise error.at(operation.line, names.line_word) from None

    def at_start(self, operator: Operation) -> int:
        """Returns the sensitivity of an operator on the inputs."""
        sensitivity = 0
        for letter, qubit in zip(operator.letters, operator.qubits, strict=True):
            sensitivity |= "IZXY".index(letter) << 2 * self._place[qubit]
        return sensitivity

    def at_end(self, operator: Operation) -> int:
        """Returns the sensitivity of an operator after the operations so far."""
        sensitivity = 0
        for letter, qubit in zip(operator.letters, operator.qubits, strict=True):
            if letter in "ZY":
                sensitivity ^= self._paulis[2 * qubit]
            if letter in "XY":
                sensitivity ^= self._paulis[2 * qubit + 1]
        return sensitivity

    def of_parity(self, outcomes: int) -> int:
        """Returns the sensitivity of a mask of outcomes."""
        return combine(self.outcomes, outcomes)

    def _apply(self, letters: str, qubits: Sequence[int], mask: int) -> None:
        for letter, qubit in zip(letters, qubits, strict=True):
            if letter in "XY":
                self._paulis[2 * qubit] ^= mask
            if letter in "ZY":
                self._paulis[2 * qubit + 1] ^= mask

    def _add_random_pauli(self, letters: str, qubits: Sequence[int]) -> int:
        self._apply(letters, qubits, 1 << self._random_paulis)
        self._random_paulis += 1
        return self._random_paulis - 1

    def _reset(self, qubit: int, letter: str) -> None:
        self._paulis[2 * qubit] = self._paulis[2 * qubit + 1] = 0
        self._unmeasured[qubit] = self._add_random_pauli(letter, (qubit,))

    def _read(self, offsets: Iterable[int]) -> int:
        mask = 0
        for offset in offsets:
            if not 0 < -offset <= len(self.outcomes):
                raise InputError(f"rec[{offset}] reads a measurement that has not been made")
            mask ^= 1 << len(self.outcomes) + offset
        return mask

    def _take(self, operation: Operation) -> None:
        if operation.kind == "gate":
            for gate in operation.stim_gates():
                self._gate(gate)
        elif operation.kind == "feedback":
            self._apply(operation.letters, operation.qubits, self.of_parity(self._read(operation.records)))
        elif operation.kind == "detector":
            self.detectors.append((operation.line, self._read(operation.records)))
        elif operation.has_outcome:
            self._measure(operation)
        if operation.resets:
            self._reset(operation.qubits[0], operation.letters)

    def _gate(self, gate: Operation) -> None:
        if gate.letters:
            self._apply(gate.letters, gate.qubits, self.at_end(gate))
            return
        rows = [2 * qubit + half for qubit in gate.qubits for half in (0, 1)]
        before = [self._paulis[row] for row in rows]
        for row, (first, *others) in zip(rows, _sources(gate.name), strict=True):
            mask = before[first]
            for other in others:
                mask ^= before[other]
            self._paulis[row] = mask

    def _measure(self, operation: Operation) -> None:
        position = len(self.outcomes)
        self.outcomes.append(self.at_end(operation))
        self.measurements.append(operation)
        for qubit in self._unmeasured.keys() & operation.qubits:
            self.next_outcome[self._unmeasured.pop(qubit)] = position
        if not operation.resets:
            self.next_outcome[self._add_random_pauli(operation.letters, operation.qubits)] = position


def local_parities(sensitivities: Sequence[int], first: int = 0) -> dict[int, list[int]]:
    """A basis of the constant parities, by their last outcome, for those that end at `first` or later.

    Each reaches back no further than it must, so that a fault breaks few of them.
    """
    span, independent = Span(), list[int]()
    latest: dict[int, int] = {}  # By sensitivity.
    starting_at: dict[int, set[int]] = {}
    found: dict[int, list[int]] = {}
    for position, sensitivity in enumerate(sensitivities):
        earlier, latest[sensitivity] = latest.get(sensitivity), position
        if not sensitivity:
            parity = {position}
        elif earlier is not None:
            parity = {earlier, position}
        else:
            left, used = span.add(sensitivity, 1 << len(independent))
            if left:
                independent.append(position)
                continue
            parity = {independent[index] for index in ones(used ^ 1 << len(independent))} | {position}
            while (oldest := min(parity & starting_at.keys(), default=None)) is not None:
                parity ^= starting_at[oldest]
        if position >= first:
            found[position] = sorted(parity)
            starting_at.setdefault(min(parity), parity)
    return found


class Solver:
    """A solver for the outcomes whose sensitivities sum to a given one. It prefers those that are listed first."""

    def __init__(self, sensitivities: Sequence[int], positions: Iterable[int]) -> None:
        self._alone: dict[int, int] = {}
        for position in positions:
            self._alone.setdefault(sensitivities[position], position)
        self._span = Span((sensitivity, 1 << position) for sensitivity, position in self._alone.items())

    def outcomes_for(self, sensitivity: int) -> list[int] | None:
        """Returns the outcomes whose parity has this sensitivity, or None if no parity has."""
        left, mask = (
            (0, mask_of([self._alone[sensitivity]]))
            if sensitivity and sensitivity in self._alone
            else self._span.reduce(sensitivity)
        )
        return None if left else list(ones(mask))
