"""Putting qubits, places and measurements into the source's own words. All that a user reads goes through here."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import stim

from stabenc.base.errors import shorten
from stabenc.base.wording import listed
from stabenc.circuits.operations import PRODUCT_GATES, Operation


class Names(NamedTuple):
    """A source's words for its places, qubits and measurements.

    `qubits` is None where their numbers are their names, and `measurements` where they are m0, m1 and so on.
    """

    line_word: str = "line"
    qubits: Sequence[str] | None = None
    measurements: Sequence[str] | None = None
    lost: frozenset[int] = frozenset()  # Outcomes that their keys no longer give by the end of the circuit.
    are_numbers_own: bool = True  # If not, the qubits were numbered along a layout, and only their names last.

    def qubit(self, number: int) -> str:
        return str(number) if self.qubits is None or number >= len(self.qubits) else shorten(self.qubits[number])

    def qubit_list(self, numbers: Iterable[int]) -> str:
        return " ".join(map(self.qubit, numbers))

    def measurement(self, position: int) -> str:
        return f"m{position}" if self.measurements is None else shorten(self.measurements[position])

    def parity(self, positions: Iterable[int]) -> str:
        return "^".join(map(self.measurement, positions))

    def overwritten(self, subject: str, needed: Iterable[int]) -> list[str]:
        """Returns a warning if the subject needs any outcome that is lost."""
        lost = list(map(self.measurement, sorted(self.lost.intersection(needed))))
        return [f"{subject} needs {listed(lost)}, which the circuit overwrites"] if lost else []

    def place(self, line: int) -> str:
        return f"{self.line_word} {line}"

    def places(self, lines: Iterable[int]) -> str:
        """Returns the lines in words, as in "line 3" or "lines 3, 7"."""
        distinct = sorted(set(lines))
        return self.place(distinct[0]) if len(distinct) == 1 else f"{self.line_word}s {listed(distinct)}"

    def product(self, factors: Iterable[tuple[str, int]]) -> str:
        """Returns a product of Paulis, as in X0*Z3 or X(data[0])*Z(flag[1])."""
        form = "{}{}" if self.qubits is None else "{}({})"
        return "*".join(form.format(letter, self.qubit(qubit)) for letter, qubit in factors if letter != "I") or "I"

    def pauli(self, pauli: stim.PauliString) -> str:
        return self.product(("IXYZ"[pauli[qubit]], qubit) for qubit in pauli.pauli_indices())

    def operation(self, operation: Operation) -> str:
        """Returns an operation in words, as in "CX 1 2" or "rzz(pi) data[0] flag[1]"."""
        is_stims = operation.action is None and (operation.kind != "feedback" or self.measurements is None)
        if is_stims and (self.qubits is None or not operation.qubits):
            return str(operation)
        if is_stims and operation.name in PRODUCT_GATES:
            return f"{operation.name} {self.product(zip(operation.letters, operation.qubits, strict=True))}"
        return f"{operation.name} {self.qubit_list(operation.qubits)}"

    def where(self, operation: Operation) -> str:
        """The operation and its place."""
        return f"{self.operation(operation)} on {self.place(operation.line)}"


def told_apart(keys: Sequence[str]) -> list[str]:
    """Returns a name for each measurement. Where several have one key, c[0] becomes c[0]#1 and c[0]#2."""
    totals, seen = Counter(keys), Counter[str]()
    names = []
    for key in keys:
        seen[key] += 1
        names.append(key if totals[key] == 1 else f"{key}#{seen[key]}")
    return names
