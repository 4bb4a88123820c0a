"""Collecting another format's gates and measurements as a Stim circuit.

A compiler may split an angle across two-qubit gates, or make a CZ of two gates that are not Clifford. So a gate that
is not Clifford is held back, and multiplied with what follows until the product is. One that never is, is refused.
"""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

import numpy as np
import stim

from stabenc.circuits.given import Claims, GivenCircuit
from stabenc.errors import InputError, shorten
from stabenc.formats.circuits.clifford import Action, Matrix, action_of, split_pair
from stabenc.limits import Limits

_MOST_ROUNDING = 1e-3  # Or many rotations, each within the tolerance, could add up to a T gate.
_ONE = np.eye(2)
_EXCHANGED = np.ix_([0, 2, 1, 3], [0, 2, 1, 3])
_STAND_INS = {1: "H {0}\n", 2: "CZ {0} {1}\n"}


class Parity(NamedTuple):
    """A classical bit: a sum of measurement outcomes, as a mask of their positions, and a constant."""

    records: int = 0
    constant: int = 0

    def __xor__(self, other: "Parity") -> "Parity":
        return Parity(self.records ^ other.records, self.constant ^ other.constant)


@dataclass
class _Held:
    qubits: tuple[int, ...]
    matrix: Matrix
    culprit: object  # The gate that started it.
    line: int


class CircuitBuilder:
    def __init__(self, limits: Limits, line_word: str = "line") -> None:
        self.limits, self.line_word = limits, line_word
        self.line = 1  # Of the source; the reader keeps it up to date.
        self.held: dict[int, _Held] = {}
        self.records = 0
        self.rounding = 0.0
        self.warnings: list[str] = []
        self.chunks: list[str] = []
        self.shape: list[str] = []
        self.lines: list[int] = []  # For each chunk; negative if its lines are as many lines of the source.
        self._circuit, self._chunks_parsed = stim.Circuit(), 0

    def write(self, text: str) -> None:
        self.chunks.append(text)
        self.lines.append(self.line)

    def write_lines(self, text: str, parsed: stim.Circuit) -> None:
        """Plain gates, one for each line of the source, when nothing is held."""
        self._parse()
        self._circuit += parsed
        self.chunks.append(text)
        self.shape.append(text)
        self.lines.append(-self.line)
        self._chunks_parsed += 1

    def gate(self, action: Action, qubits: Sequence[int], name: object) -> None:
        if action.is_one_gate and not self.held:
            text = action.stim.format(*qubits)  # type: ignore[union-attr]
            self.chunks.append(text)
            self.shape.append(text)
            self.lines.append(self.line)
            return
        is_idle = action.stim in ("", "I {0}\n")
        self.shape.append("" if is_idle else _STAND_INS.get(len(qubits), action.stim or "").format(*qubits))
        if action.stim is not None and not (self.held and any(qubit in self.held for qubit in qubits)):
            self._emit(action, qubits)
        elif action.stim != "":
            matrix = action.unitary()
            if matrix is None or len(qubits) > 2:
                self.require_settled(qubits)
                raise _non_clifford(name)
            self._hold(matrix, tuple(qubits), name)

    def _emit(self, action: Action, qubits: Sequence[int]) -> None:
        self.write((action.stim or "").format(*qubits))
        self.round_by(action.rounding)

    def round_by(self, radians: float) -> None:
        self.rounding += radians
        if self.rounding > _MOST_ROUNDING:
            raise InputError(f"small non-Clifford rotations add up to more than {_MOST_ROUNDING:g} rad by here")

    def _hold(self, matrix: Matrix, qubits: tuple[int, ...], name: object) -> None:
        before = list({id(each): each for qubit in qubits if (each := self.held.get(qubit))}.values())
        block = next((each for each in before if len(each.qubits) == 2), None)
        if block is None:
            singles = [self.held[qubit].matrix if qubit in self.held else _ONE for qubit in qubits]
            block = _Held(qubits, singles[0] if len(qubits) == 1 else np.kron(*singles), name, self.line)
            if before:
                first = min(before, key=lambda each: each.line)
                block.culprit, block.line = first.culprit, first.line
        elif not set(qubits) <= set(block.qubits):
            raise _non_clifford(block.culprit).at(block.line, self.line_word)
        elif len(qubits) == 1:
            matrix = np.kron(matrix, _ONE) if qubits[0] == block.qubits[0] else np.kron(_ONE, matrix)
        elif qubits != block.qubits:
            matrix = matrix[_EXCHANGED]
        block.matrix = matrix @ block.matrix
        split = split_pair(block.matrix) if len(qubits) == 2 else None
        if split is not None:
            self._emit(split[0], block.qubits)
            for qubit, rest in zip(block.qubits, split[1:], strict=True):
                self._keep_or_emit(_Held((qubit,), rest, block.culprit, block.line))
        elif len(block.qubits) == 2:
            self.held |= dict.fromkeys(block.qubits, block)
        else:
            self._keep_or_emit(block)

    def _keep_or_emit(self, single: _Held) -> None:
        action = action_of(single.matrix)
        self.held[single.qubits[0]] = single
        if action.stim is not None:
            del self.held[single.qubits[0]]
            self._emit(action, single.qubits)

    def require_settled(self, qubits: Sequence[int]) -> None:
        for held in sorted((self.held[qubit] for qubit in qubits if qubit in self.held), key=lambda each: each.line):
            raise _non_clifford(held.culprit).at(held.line, self.line_word)

    def reset(self, qubit: int, basis: str = "Z") -> None:
        self.require_settled([qubit])
        self.write(f"R{basis} {qubit}\n")

    def measure(self, qubits: Sequence[int], letters: str, *, inverted: bool = False, resets: bool = False) -> Parity:
        self.require_settled(qubits)
        product = "*".join(f"{letter}{qubit}" for letter, qubit in zip(letters, qubits, strict=True))
        head = f"M{'R' * resets}{letters} " if len(qubits) == 1 else "MPP "
        self.write(f"{head}{'!' * inverted}{qubits[0] if len(qubits) == 1 else product}\n")
        self.records += 1
        self.limits.check_measurements(self.records)
        return Parity(1 << (self.records - 1))

    def feedback(self, condition: Parity, action: Action, qubits: Sequence[int], name: object) -> None:
        """Applies the gate where the condition is 1."""
        if not condition.records:
            return self.gate(action, qubits, name) if condition.constant else None
        self.require_settled(qubits)
        tableau = None if action.stim is None else stim.Circuit(action.stim.format(*range(len(qubits)))).to_tableau()
        try:
            pauli = tableau.to_pauli_string()  # type: ignore[union-attr]
        except (AttributeError, ValueError):
            raise InputError(f"{shorten(name)} is under classical control, and only Pauli gates may be") from None
        controls = [f"C{{0}} {record} {{1}}\n" for record in self._targets(condition)] + [
            "{0} {1}\n"
        ] * condition.constant
        for position in pauli.pauli_indices():
            self.write("".join(controls).format("IXYZ"[pauli[position]], qubits[position]))
        return self.round_by(action.rounding)

    def detector(self, parity: Parity) -> None:
        self.write(f"DETECTOR {' '.join(self._targets(parity))}\n")

    def _targets(self, parity: Parity) -> list[str]:
        positions = (position for position, digit in enumerate(reversed(bin(parity.records))) if digit == "1")
        return [f"rec[{position - self.records}]" for position in positions]

    def _parse(self) -> None:
        self._circuit.append_from_stim_program_text("".join(self.chunks[self._chunks_parsed :]))
        self._chunks_parsed = len(self.chunks)

    def finish(self, claims: Claims) -> GivenCircuit:
        self.require_settled(list(self.held))
        self._parse()
        chunks, lines = self.chunks, self.lines
        starts: list[int] = []

        def source_line(line: int) -> int:
            starts[:] = starts or accumulate((chunk.count("\n") for chunk in chunks), initial=1)
            index = min(bisect_right(starts, line), len(lines)) - 1
            return lines[index] if lines[index] > 0 else line - starts[index] - lines[index]

        text, shape = "".join(chunks), "".join(self.shape)
        return GivenCircuit(
            self._circuit,
            text,
            claims,
            source_line,
            self.line_word,
            shape,
            rounding=self.rounding,
            warnings=self.warnings,
        )


def _non_clifford(name: object) -> InputError:
    return InputError(f"{shorten(name)} is a non-Clifford gate, and the gates beside it do not make it one")
