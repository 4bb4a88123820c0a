"""A circuit as a file holds it, with the notes in which our exports say how to use it."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass

import stim

from stabenc.circuits.encoder import STATES, Encoder
from stabenc.errors import InputError, shorten

_NOTE = re.compile(r"\s*stabenc (inputs|state|qubits|helpers):(.*)")


@dataclass(frozen=True)
class AnnotatedCircuit:
    """`helpers` counts the qubits after the code's own, which must start and end in |0>."""

    circuit: stim.Circuit
    inputs: list[int] | None = None
    state: str | None = None
    helpers: int = 0


def notes_for(encoder: Encoder) -> list[str]:
    """One-line notes for comments or tags. The name is quoted, so that nothing in it can end the comment."""
    code = encoder.code
    name = "" if code.name is None else f" {json.dumps(code.name)}"
    notes = [f"encoder for the [[{code.n},{code.k}]] code{name}; all qubits but the inputs start in |0>"]
    notes.append(f"stabenc inputs: {' '.join(map(str, encoder.inputs))}".rstrip())
    if encoder.state is not None:
        notes.append(f"stabenc state: {encoder.state}")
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
    return AnnotatedCircuit(
        circuit, None if inputs is None else list(map(int, inputs)), state, len(notes.get("helpers", []))
    )
