"""A circuit with measurements, resets and feedback as one unitary on more qubits, which covers every outcome at once.

Each measurement copies its parity to a fresh *record* qubit, which then controls any feedback. A reset swaps its
qubit with a fresh *discard* qubit, unless nothing has happened to that qubit yet: then it only marks an ancilla.
The circuit's own qubits keep their numbers.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import stim

from stabenc.base.errors import InputError
from stabenc.base.limits import Limits
from stabenc.circuits.operations import Operation
from stabenc.circuits.parts import Opening, Part, Run, qubits_acted_on, stim_text
from stabenc.circuits.screening import Screened

_FROM_ZERO = {"X": "H", "Y": "H_YZ", "Z": "I"}


class Record(NamedTuple):
    """A measurement's outcome, as the value of `letter` on `qubit` at the end. A read-out needs no qubit of its own."""

    operation: Operation
    qubit: int
    letter: str = "Z"
    is_negative: bool = False

    @property
    def is_read_out(self) -> bool:
        return self.operation.kind == "read_out"


class Detector(NamedTuple):
    """A detector of the source, with the outcomes that it reads."""

    line: int
    mask: int  # Of its measurements' positions.


@dataclass
class Dilation:
    """A circuit as one unitary on more qubits, with where its outcomes and discarded states end.

    The circuit's own qubits are those below `width`. `unitary` starts by turning the `marked` ones from |0>.
    """

    unitary: stim.Circuit
    width: int
    size: int
    marked: dict[int, str] = field(default_factory=dict)
    records: list[Record] = field(default_factory=list)
    discards: list[tuple[int, Operation]] = field(default_factory=list)
    detectors: list[Detector] = field(default_factory=list)

    @property
    def preparation(self) -> str:
        return "".join([f"{_FROM_ZERO[letter]} {qubit}\n" for qubit, letter in self.marked.items() if letter != "Z"])


def dilate(screened: Screened, least_width: int, limits: Limits) -> Dilation:
    """Returns the circuit's dilation, with at least `least_width` qubits of its own.

    The code may have more qubits than the circuit names.
    """
    parts, width = screened.parts, max(least_width, screened.given.width)
    if width > least_width:
        limits.check_qubits(width)
    if len(parts) == 1 and isinstance(parts[0], Run) and parts[0].parsed is not None:
        return Dilation(parts[0].parsed, width, width)
    builder = _DilationBuilder(width, limits)
    resets = [position for position, part in enumerate(parts) if isinstance(part, Operation) and part.kind == "reset"]
    last_reset = max(resets, default=-1)
    for position, part in enumerate(parts):
        if isinstance(part, Operation) and part.kind != "gate":
            try:
                builder.take(part)
            except InputError as error:
                raise error.at(part.line, screened.given.names.line_word) from None
        elif isinstance(part, Opening):
            builder.result.marked.update(part.letters)
        else:
            builder.take_gates(part, may_be_reset=position < last_reset)
    return builder.finish()


class _DilationBuilder:
    """A dilation that is being put together, one part of the circuit at a time."""

    def __init__(self, width: int, limits: Limits) -> None:
        self.result, self.limits = Dilation(stim.Circuit(), width, width), limits
        self.parsed: list[stim.Circuit] = []
        self.lines: list[str] = []
        self.touched: set[int] = set()

    def take_gates(self, part: Part, *, may_be_reset: bool) -> None:
        if may_be_reset:
            self.touched |= qubits_acted_on(part)
        if isinstance(part, Run) and part.parsed is not None:
            self.parsed += [stim.Circuit("\n".join(self.lines)), part.parsed]
            self.lines = []
        else:
            self.lines.append(stim_text(part))

    def take(self, operation: Operation) -> None:
        result, qubits = self.result, operation.qubits
        if operation.kind == "reset" and qubits[0] not in self.touched:
            result.marked[qubits[0]] = operation.letters
            return
        self.touched.update(qubits)
        if operation.kind == "reset":
            discard = self._fresh_qubit()
            result.discards.append((discard, operation))
            self.lines += [f"SWAP {qubits[0]} {discard}", f"{_FROM_ZERO[operation.letters]} {qubits[0]}"]
        elif operation.kind == "read_out":
            result.records.append(Record(operation, qubits[0], operation.letters, operation.is_inverted))
        elif operation.kind == "measure":
            self._measure(operation)
        elif operation.kind == "feedback":
            self._feed_back(operation)
        else:
            mask = 0
            for offset in operation.records:
                mask ^= 1 << self._position(offset)
            result.detectors.append(Detector(operation.line, mask))

    def _measure(self, operation: Operation) -> None:
        record = self._fresh_qubit()
        self.result.records.append(Record(operation, record))
        for letter, qubit in zip(operation.letters, operation.qubits, strict=True):
            self.lines.append(f"{letter}CX {qubit} {record}")
        if operation.resets:
            self.lines.append(f"C{'Z' if operation.letters == 'X' else 'X'} {record} {operation.qubits[0]}")
        if operation.is_inverted:
            self.lines.append(f"X {record}")

    def _feed_back(self, operation: Operation) -> None:
        controls = [self.result.records[self._position(offset)].qubit for offset in operation.records]
        for letter, qubit in zip(operation.letters, operation.qubits, strict=True):
            if letter != "I":
                self.lines += [f"C{letter} {control} {qubit}" for control in controls]
                if operation.is_inverted:
                    self.lines.append(f"{letter} {qubit}")

    def _fresh_qubit(self) -> int:
        self.result.size += 1
        self.limits.check_measurements(self.result.size - self.result.width)
        return self.result.size - 1

    def _position(self, offset: int) -> int:
        if not 0 < -offset <= len(self.result.records):
            raise InputError(f"rec[{offset}] is under classical control by a measurement that has not been made")
        return len(self.result.records) + offset

    def finish(self) -> Dilation:
        unitary = self.result.unitary
        unitary.append_from_stim_program_text(self.result.preparation)
        for circuit in self.parsed:
            unitary += circuit
        unitary.append_from_stim_program_text("\n".join(self.lines))
        return self.result
