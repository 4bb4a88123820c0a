"""A circuit with measurements, resets and feedback as one unitary on more qubits, which covers every outcome at once.

Each measurement copies its parity to a fresh *record* qubit, which then controls any feedback. A reset swaps its
qubit with a fresh *discard* qubit, unless nothing has happened to that qubit yet: then it only marks an ancilla.
"""

from dataclasses import dataclass, field

import stim

from stabenc.circuits.operations import Operation, operations_of
from stabenc.circuits.screening import Screened
from stabenc.errors import InputError
from stabenc.limits import Limits

_FROM_ZERO = {"X": "H", "Y": "H_YZ", "Z": "I"}


@dataclass
class Dilation:
    """The circuit's own qubits are those below `width`. `preparation` is the start of `unitary`."""

    unitary: stim.Circuit
    width: int
    size: int
    preparation: str = ""
    marked: frozenset[int] = frozenset()
    records: list[tuple[int, Operation]] = field(default_factory=list)
    discards: list[tuple[int, Operation]] = field(default_factory=list)
    detectors: list[tuple[int, int]] = field(default_factory=list)  # Each one's line, and mask of measurements.


def dilate(screened: Screened, least_width: int, limits: Limits) -> Dilation:
    given = screened.given
    width = max(least_width, given.circuit.num_qubits)
    if width > least_width:
        limits.check_qubits(width)
    if screened.opening is not None:
        resets = map(str.split, screened.opening[0])
        letters = {int(qubit): name[1:] or "Z" for name, *qubits in resets for qubit in qubits}
        preparation = _preparation(letters)
        return Dilation(stim.Circuit(preparation + screened.opening[1]), width, width, preparation, frozenset(letters))
    if screened.steps is None:
        return Dilation(given.circuit, width, width)
    builder = _Builder(width, limits)
    last_reset = max(
        (i for i, step in enumerate(screened.steps) if step.text.startswith(("R ", "RX", "RY", "R\t"))), default=-1
    )
    try:
        for position, step in enumerate(screened.steps):
            if step.is_plain or step.text.startswith(("REPEAT", "}")):
                builder.lines.append(step.text)
                if position < last_reset and step.is_plain and step.parts()[0] not in ("I", "II"):
                    builder.touched.update(map(int, step.text.split()[1:]))
            else:
                for operation in operations_of(step):
                    builder.take(operation)
    except InputError as error:
        raise error.at(given.source_line(step.line), given.line_word) from None
    result = builder.result
    result.preparation = _preparation(builder.prepared)
    result.unitary = stim.Circuit(result.preparation + "\n".join(builder.lines))
    result.marked = frozenset(builder.prepared)
    return result


def _preparation(letters: dict[int, str]) -> str:
    return "".join([f"{_FROM_ZERO[letter]} {qubit}\n" for qubit, letter in letters.items() if letter != "Z"])


class _Builder:
    def __init__(self, width: int, limits: Limits) -> None:
        self.result, self.limits = Dilation(stim.Circuit(), width, width), limits
        self.lines: list[str] = []
        self.touched: set[int] = set()
        self.prepared: dict[int, str] = {}

    def _fresh(self, owners: list[tuple[int, Operation]], operation: Operation) -> int:
        owners.append((self.result.size, operation))
        self.result.size += 1
        self.limits.check_measurements(self.result.size - self.result.width)
        return self.result.size - 1

    def _position(self, offset: int) -> int:
        if -offset > len(self.result.records):
            raise InputError(f"rec[{offset}] is under classical control by a measurement that has not been made")
        return len(self.result.records) + offset

    def take(self, operation: Operation) -> None:
        kind, name, qubits, _, letters, is_inverted, offsets = operation
        if kind == "reset" and qubits[0] not in self.touched:
            self.prepared[qubits[0]] = letters
            return
        self.touched.update(qubits)
        if kind == "gate":
            self.lines.append(str(operation))
        elif kind == "reset":
            discard = self._fresh(self.result.discards, operation)
            self.lines += [f"SWAP {qubits[0]} {discard}", f"{_FROM_ZERO[letters]} {qubits[0]}"]
        elif kind == "measure":
            record = self._fresh(self.result.records, operation)
            self.lines += [f"{letter}CX {qubit} {record}" for letter, qubit in zip(letters, qubits, strict=True)]
            self.lines += [f"C{'Z' if letters == 'X' else 'X'} {record} {qubits[0]}"] if operation.resets else []
            self.lines += [f"X {record}"] * is_inverted
        elif kind == "feedback":
            self.lines.append(f"{name} {self.result.records[self._position(offsets[0])][0]} {qubits[0]}")
        else:
            mask = 0
            for offset in offsets:
                mask ^= 1 << self._position(offset)
            self.result.detectors.append((operation.line, mask))
