"""One of a circuit's own operations, and reading them from Stim's instructions."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import stim

from stabenc.base.errors import InputError
from stabenc.circuits.steps import GATES, Step, steps_in, targets_per_gate

Kind = Literal["gate", "measure", "read_out", "reset", "feedback", "detector", "observable", "noise", "non_clifford"]

# By gate and the side that may be an outcome, the Pauli that it then applies to the other side.
_FEEDBACK = {("CX", 0): "X", ("CY", 0): "Y", ("CZ", 0): "Z", ("CZ", 1): "Z", ("XCZ", 1): "X", ("YCZ", 1): "Y"}
PRODUCT_GATES = ("MPP", "SPP", "SPP_DAG")
ADDED = 0  # The line of an operation that an allowance puts after the source's last.


class Operation(NamedTuple):
    """One gate, measurement or annotation of the source, on the source's qubit numbers. A fault belongs to one.

    `letters` has the Pauli on each qubit that is measured, prepared, applied as feedback or rotated about. `records`
    are the measurements read, counted back from the latest as -1; inverted feedback acts where their parity is 0.
    A "read_out" is a measurement that has been set aside. A "non_clifford" gate can only be set aside.

    A gate that is not one of Stim's has the source's `name`, and its `action` in Stim's plain gates. Where it
    `is_unsettled`, a non-Clifford part of it is left for later gates to cancel.
    """

    kind: Kind
    name: str
    qubits: tuple[int, ...]
    line: int
    letters: str = ""
    is_inverted: bool = False
    records: tuple[int, ...] = ()
    action: str | None = None
    is_unsettled: bool = False

    @property
    def resets(self) -> bool:
        return self.kind == "reset" or (self.kind == "measure" and self.name.startswith("MR"))

    @property
    def has_outcome(self) -> bool:
        return self.kind in ("measure", "read_out")

    def stim_gates(self) -> list["Operation"]:
        """Returns the Stim gates that have this gate's action."""
        if self.action is None:
            return [self]
        return [each for step in steps_in(self.action) for each in operations_of(step)]

    def __str__(self) -> str:
        """Stim text with its action."""
        if self.action is not None:
            return self.action.rstrip()
        records = [f"rec[{offset}]" for offset in self.records]
        if self.kind == "feedback":
            return self._feedback_text(records)
        if self.name == "MPAD":
            return f"MPAD {int(self.is_inverted)}"
        if self.name in PRODUCT_GATES:
            targets = "*".join(f"{letter}{qubit}" for letter, qubit in zip(self.letters, self.qubits, strict=True))
        else:
            targets = " ".join(map(str, self.qubits))
        return " ".join([self.name, *records, f"!{targets}" if self.is_inverted else targets]).rstrip()

    def _feedback_text(self, records: list[str]) -> str:
        lines = []
        for letter, qubit in zip(self.letters, self.qubits, strict=True):
            if letter != "I":
                lines += [f"C{letter} {record} {qubit}" for record in records]
                if self.is_inverted:
                    lines.append(f"{letter} {qubit}")
        return "\n".join(lines)


def measuring(pauli: stim.PauliString, qubits: Sequence[int]) -> Operation:
    """The measurement of a signed operator whose qubit i is on `qubits[i]`."""
    support = pauli.pauli_indices()
    letters, placed = "".join("IXYZ"[pauli[index]] for index in support), tuple(qubits[index] for index in support)
    return Operation("measure", "MPP" if support else "MPAD", placed, ADDED, letters, is_inverted=pauli.sign == -1)


def operations_of(step: Step) -> Iterator[Operation]:
    """Yields the operations of a step of gates, measurements or resets, or of a detector.

    Its tag and arguments are not looked at.
    """
    name, _, _, words = step.parts()
    if step.is_plain:
        qubits, size = list(map(int, words.split())), targets_per_gate(name)
        for start in range(0, len(qubits), size):
            yield Operation("gate", name, tuple(qubits[start : start + size]), step.line)
        return
    instruction = stim.Circuit(f"{name}{words}\n")[0]
    assert isinstance(instruction, stim.CircuitInstruction)
    if name == "DETECTOR":
        yield Operation("detector", name, (), step.line, records=tuple(t.value for t in instruction.targets_copy()))
        return
    for group in instruction.target_groups():
        operation = _operation(name, group, step.line)
        if operation is not None:
            yield operation


def _operation(name: str, group: list[stim.GateTarget], line: int) -> Operation | None:
    """Returns the operation on one group of targets, or None where they make it do nothing."""
    gate, qubits = GATES[name], tuple(target.value for target in group)
    if name == "MPAD":
        return Operation("measure", name, (), line, is_inverted=qubits[0] == 1)
    if gate.takes_pauli_targets:
        return _on_product(name, group, line)
    if not gate.is_unitary:
        kind: Kind = "measure" if gate.produces_measurements else "reset"
        return Operation(kind, name, qubits, line, letters=name.lstrip("MR") or "Z", is_inverted=_is_inverted(group))
    classical = [side for side, target in enumerate(group) if target.is_measurement_record_target]
    if not classical:
        return Operation("gate", name, qubits, line)
    if not all((name, side) in _FEEDBACK for side in classical):
        raise InputError(f"{name} cannot act on a measurement record")
    if len(classical) == 2:
        return None
    (side,) = classical
    letter = _FEEDBACK[name, side]
    return Operation("feedback", f"C{letter}", (qubits[1 - side],), line, letters=letter, records=(qubits[side],))


def _is_inverted(group: list[stim.GateTarget]) -> bool:
    return sum(target.is_inverted_result_target for target in group) % 2 == 1


def _on_product(name: str, group: list[stim.GateTarget], line: int) -> Operation | None:
    """Returns the operation on a Pauli product, which is multiplied out since it may name a qubit more than once."""
    places = {qubit: place for place, qubit in enumerate(sorted({target.value for target in group}))}
    product = stim.PauliString(len(places))
    for target in group:
        product *= stim.PauliString(f"{target.pauli_type}{places[target.value]}")
    if product.sign.imag:
        raise InputError(f"{name} is given a product that is not Hermitian")
    is_inverted = _is_inverted(group) != (product.sign == -1)
    qubits = tuple(qubit for qubit, place in places.items() if product[place])
    letters = "".join("IXYZ"[product[places[qubit]]] for qubit in qubits)
    if name == "MPP":
        return Operation("measure", name if qubits else "MPAD", qubits, line, letters=letters, is_inverted=is_inverted)
    return Operation("gate", name, qubits, line, letters=letters, is_inverted=is_inverted) if qubits else None
