"""One of a circuit's own operations, and reading them from Stim's instructions."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import stim

from stabenc.circuits.steps import GATES, Step, steps_in
from stabenc.errors import InputError

Kind = Literal["gate", "measure", "read_out", "reset", "feedback", "detector", "observable", "noise"]

_CONTROL_SIDES = {"CX": (0,), "CY": (0,), "CZ": (0, 1), "XCZ": (1,), "YCZ": (1,)}
PRODUCT_GATES = ("MPP", "SPP", "SPP_DAG")


class Operation(NamedTuple):
    """One gate, measurement or annotation of the source, on the source's qubit numbers. A fault belongs to one.

    `letters` has the Pauli on each qubit that is measured, prepared, applied as feedback or rotated about. `records`
    are the measurements read, counted back from the latest as -1; inverted feedback acts where their parity is 0.
    A "read_out" is a measurement that has been set aside.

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
        """For a gate, those of Stim's that have its action."""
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


def operations_of(step: Step) -> Iterator[Operation]:
    """For a step of gates, measurements or resets, or a detector. Its tag and arguments are not looked at."""
    name, _, _, words = step.parts()
    if step.is_plain:
        qubits, size = list(map(int, words.split())), 1 + GATES[name].is_two_qubit_gate
        for start in range(0, len(qubits), size):
            yield Operation("gate", name, tuple(qubits[start : start + size]), step.line)
        return
    instruction = stim.Circuit(f"{name}{words}\n")[0]
    assert isinstance(instruction, stim.CircuitInstruction)
    if name == "DETECTOR":
        yield Operation("detector", name, (), step.line, records=tuple(t.value for t in instruction.targets_copy()))
        return
    for group in instruction.target_groups():
        yield from _operation(name, group, step.line)


def _operation(name: str, group: list[stim.GateTarget], line: int) -> Iterator[Operation]:
    gate, qubits = GATES[name], tuple(target.value for target in group)
    is_inverted = sum(target.is_inverted_result_target for target in group) % 2 == 1
    if name == "MPAD":
        yield Operation("measure", name, (), line, "", qubits[0] == 1)
    elif gate.takes_pauli_targets:
        support = sorted(set(qubits))
        product = stim.PauliString(len(support))
        for target in group:
            product *= stim.PauliString(f"{target.pauli_type}{support.index(target.value)}")
        if product.sign.imag:
            raise InputError(f"{name} is given a product that is not Hermitian")
        is_inverted ^= product.sign == -1
        kept = product.pauli_indices()
        letters, qubits = "".join("IXYZ"[product[index]] for index in kept), tuple(support[index] for index in kept)
        if name == "MPP":
            yield Operation("measure", name if kept else "MPAD", qubits, line, letters, is_inverted)
        elif kept:
            yield Operation("gate", name, qubits, line, letters, is_inverted)
    elif not gate.is_unitary:
        letters = name.lstrip("MR") or "Z"
        yield Operation("measure" if gate.produces_measurements else "reset", name, qubits, line, letters, is_inverted)
    else:
        classical = [side for side, target in enumerate(group) if target.is_measurement_record_target]
        if not set(classical) <= set(_CONTROL_SIDES.get(name, ())):
            raise InputError(f"{name} cannot act on a measurement record")
        if not classical:
            yield Operation("gate", name, qubits, line)
        elif len(classical) == 1:
            letter = name.replace("C", "").replace("Z", "", len(name) - 2)
            yield Operation(
                "feedback", f"C{letter}", (qubits[1 - classical[0]],), line, letter, False, (qubits[classical[0]],)
            )
