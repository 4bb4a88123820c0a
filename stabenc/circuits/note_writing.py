"""The notes with which an exported file says how to use its circuit."""

import json
from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter

from stabenc.circuits.chunk import Chunk
from stabenc.circuits.given import Check, Frame

_MOST_LOGICAL_LETTERS = 100_000
_FRAME_ADVICE = "where an outcome below is 1, apply its Pauli to the code's qubits or track it; verify with --frame"


def notes_for(chunk: Chunk, record_name: str = "m{}") -> list[str]:
    """Returns one-line notes on a builder's chunk. Those that start with "stabenc" are read back as claims."""
    code, block = chunk.code, chunk.block
    notes = [_headline(chunk), _note("inputs", chunk.inputs)]
    if block.fixed_by is not None:
        notes += [_note("state", [block.state]), _note("fixes", block.fixed_by.paulis())]
    elif block.basis is not None and 2 * code.k * code.n <= _MOST_LOGICAL_LETTERS:
        for index, (x, z) in enumerate(zip(block.basis.xs.paulis(), block.basis.zs.paulis(), strict=True)):
            notes.append(f"logical {index}: X = {x}, Z = {z}")
    if chunk.checks:
        notes += ["keep a run only if every check holds", checks_note(chunk.checks, record_name)]
    if chunk.frame:
        notes += [_FRAME_ADVICE, frame_note(chunk.frame, record_name)]
    return notes


def checks_note(checks: Iterable[Check], record_name: str) -> str:
    """Returns a note such as "stabenc checks: m0=0 m1^m2=1", with `record_name` as the format of a position."""
    return _note("checks", (f"{'^'.join(map(record_name.format, records))}={value}" for records, value in checks))


def frame_note(frame: Frame, record_name: str) -> str:
    """Returns a note such as "stabenc frame: m0=Z3*Z4 m2=X0"."""
    words = []
    for record, terms in groupby(frame, key=attrgetter("record")):
        words.append(f"{record_name.format(record)}={'*'.join(f'{term.letter}{term.qubit}' for term in terms)}")
    return _note("frame", words)


def _note(key: str, words: Iterable[object]) -> str:
    return " ".join([f"stabenc {key}:", *map(str, words)])


def _headline(chunk: Chunk) -> str:
    """Returns what the circuit is. The code's name is quoted and escaped, so that nothing in it can end a comment."""
    code, state = chunk.code, chunk.block.state
    name = "" if code.name is None else f" {json.dumps(str(code.name))}"
    what = "encoder for" if state is None else f"logical {state} state of"
    kind = "subsystem code" if code.gauge_qubits else "code"
    return f"{what} the [[{code.n},{code.k}]] {kind}{name}; all qubits but the inputs start in |0>"
