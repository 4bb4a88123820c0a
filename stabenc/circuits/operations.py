"""A screened step as single operations, for work that follows a circuit one gate or measurement at a time."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import stim

from stabenc.circuits.steps import GATES, Step
from stabenc.errors import InputError

_CONTROL_SIDES = {"CX": (0,), "CY": (0,), "CZ": (0, 1), "XCZ": (1,), "YCZ": (1,)}


class Operation(NamedTuple):
    """`kind` is "gate", "measure", "reset", "feedback" or "detector".

    `letters` has the Pauli on each qubit that is measured, prepared, applied as feedback or rotated about. `records`
    are the measurements read, counted back from the latest as -1.
    """

    kind: str
    name: str
    qubits: tuple[int, ...]
    line: int
    letters: str = ""
    is_inverted: bool = False
    records: tuple[int, ...] = ()

    @property
    def resets(self) -> bool:
        return self.kind == "reset" or self.name.startswith("MR")

    def __str__(self) -> str:
        records = [f"rec[{offset}]" for offset in self.records]
        if self.name == "MPAD":
            return f"MPAD {int(self.is_inverted)}"
        if self.name in ("MPP", "SPP", "SPP_DAG"):
            words = ["*".join(f"{letter}{qubit}" for letter, qubit in zip(self.letters, self.qubits, strict=True))]
        else:
            words = list(map(str, self.qubits))
        return " ".join([self.name, *records, "!" * self.is_inverted + " ".join(words)]).rstrip()


def operations_of(step: Step) -> Iterator[Operation]:
    name, _, _, words = step.parts()
    if step.is_plain:
        qubits, size = list(map(int, words.split())), 1 + GATES[name].is_two_qubit_gate
        yield from (
            Operation("gate", name, tuple(qubits[i : i + size]), step.line) for i in range(0, len(qubits), size)
        )
        return
    instruction = stim.Circuit(step.text)[0]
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


def unrolled(steps: Iterable[Step]) -> list[Step]:
    blocks: list[tuple[int, list[Step]]] = [(1, [])]
    for step in steps:
        if step.text.startswith("REPEAT"):
            blocks.append((int(step.text.split()[1]), []))
        elif step.text == "}":
            count, body = blocks.pop()
            blocks[-1][1].extend(body * count)
        else:
            blocks[-1][1].append(step)
    return blocks[0][1]
