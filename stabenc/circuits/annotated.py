"""A circuit as a file holds it, with the notes in which our exports say how to use it."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Protocol

import stim

from stabenc.circuits.basis import Basis
from stabenc.circuits.encoder import STATES
from stabenc.codes.code import StabilizerCode
from stabenc.codes.paulis import PLAIN
from stabenc.errors import InputError, shorten

_NOTE = re.compile(r"\s*stabenc (inputs|state|fixes|qubits|helpers):(.*)")
_MOST_LOGICAL_LETTERS = 100_000


@dataclass(frozen=True)
class AnnotatedCircuit:
    """`helpers` counts the qubits after the code's own, which must end in |0>."""

    circuit: stim.Circuit
    inputs: list[int] | None = None
    state: str | None = None
    helpers: int = 0
    logicals: Basis | None = None  # The logical Xs and Zs that the circuit claims.


class Described(Protocol):
    @property
    def code(self) -> StabilizerCode: ...
    @property
    def state(self) -> str | None: ...
    @property
    def logical_x(self) -> list[stim.PauliString]: ...
    @property
    def logical_z(self) -> list[stim.PauliString]: ...


def headline(encoder: Described) -> str:
    """The name is quoted and escaped, so that nothing in it can end a comment."""
    code = encoder.code
    name = "" if code.name is None else f" {json.dumps(str(code.name))}"
    what = "encoder for" if encoder.state is None else f"logical {encoder.state} state of"
    return f"{what} the [[{code.n},{code.k}]] code{name}; all qubits but the inputs start in |0>"


def notes_for(encoder: Described, inputs: list[int]) -> list[str]:
    """One-line notes for comments or tags. Those that start with "stabenc" are read back by the verifier."""
    notes = [headline(encoder), f"stabenc inputs: {' '.join(map(str, inputs))}".rstrip()]
    if encoder.state is not None:
        fixed = encoder.logical_z if encoder.state == "zero" else encoder.logical_x
        return [*notes, f"stabenc state: {encoder.state}", f"stabenc fixes: {' '.join(map(str, fixed))}".rstrip()]
    if 2 * encoder.code.k * encoder.code.n <= _MOST_LOGICAL_LETTERS:
        for index, (x, z) in enumerate(zip(encoder.logical_x, encoder.logical_z, strict=True)):
            notes.append(f"logical {index}: X = {x}, Z = {z}")
    return notes


def qubit_word(qubit: object) -> str:
    """How a note names a Cirq qubit: q(4,5)."""
    return "".join(str(qubit).split())


def parse_notes(comments: Iterable[str]) -> dict[str, list[str]]:
    """The words of each note among a file's comments."""
    notes: dict[str, list[str]] = {}
    for match in filter(None, map(_NOTE.match, comments)):
        words = match[2].split()
        if notes.setdefault(match[1], words) != words:
            raise InputError(f"there are two 'stabenc {match[1]}' notes, and they disagree")
    return notes


def annotate(circuit: stim.Circuit, notes: dict[str, list[str]]) -> AnnotatedCircuit:
    inputs, state = notes.get("inputs"), " ".join(notes.get("state", [])) or None
    if inputs is not None and not all(re.fullmatch("[0-9]{1,9}", word) for word in inputs):
        raise InputError(f"the note 'stabenc inputs' must list qubit numbers, not '{shorten(' '.join(inputs))}'")
    if state is not None and state not in STATES:
        raise InputError(f"the note 'stabenc state' must be zero or plus, not '{shorten(state)}'")
    logicals: Basis | None = None
    if state is not None and "fixes" in notes:
        if not all(PLAIN.fullmatch(word) for word in notes["fixes"]):
            raise InputError("the note 'stabenc fixes' must list Pauli strings")
        fixed = [stim.PauliString(word) for word in notes["fixes"]]
        logicals = Basis(([], fixed) if state == "zero" else (fixed, []))
    numbers = None if inputs is None else list(map(int, inputs))
    return AnnotatedCircuit(circuit, numbers, state, len(notes.get("helpers", [])), logicals)
