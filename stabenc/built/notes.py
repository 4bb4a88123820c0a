"""The notes with which an exported file says how to use its circuit."""

import json
from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter

from stabenc.built.base import Built
from stabenc.circuits.given import Check, Frame

_MOST_LOGICAL_LETTERS = 100_000
_FRAME_ADVICE = "where an outcome below is 1, apply its Pauli to the code's qubits or track it; verify with --frame"


def notes_for(made: Built, record_name: str = "m{}") -> list[str]:
    """One-line notes. Those that start with "stabenc" are read back as claims."""
    notes = [_headline(made), _note("inputs", made._input_positions())]
    if made.state is not None:
        notes += [_note("state", [made.state]), _note("fixes", made._fixed_by())]
    elif 2 * made.code.k * made.code.n <= _MOST_LOGICAL_LETTERS:
        for index, (x, z) in enumerate(zip(made.logical_x, made.logical_z, strict=True)):
            notes.append(f"logical {index}: X = {x}, Z = {z}")
    if made.checks:
        notes += ["keep a run only if every check holds", checks_note(made.checks, record_name)]
    if made._frame_terms():
        notes += [_FRAME_ADVICE, frame_note(made._frame_terms(), record_name)]
    return notes


def checks_note(checks: Iterable[Check], record_name: str) -> str:
    """As in "stabenc checks: m0=0 m1^m2=1", with `record_name` as the format of a measurement's position."""
    return _note("checks", (f"{'^'.join(map(record_name.format, records))}={value}" for records, value in checks))


def frame_note(frame: Frame, record_name: str) -> str:
    """As in "stabenc frame: m0=Z3*Z4 m2=X0"."""
    words = []
    for record, terms in groupby(frame, key=attrgetter("record")):
        words.append(f"{record_name.format(record)}={'*'.join(f'{term.letter}{term.qubit}' for term in terms)}")
    return _note("frame", words)


def _note(key: str, words: Iterable[object]) -> str:
    return " ".join([f"stabenc {key}:", *map(str, words)])


def _headline(made: Built) -> str:
    """The name is quoted and escaped, so that nothing in it can end a comment."""
    code = made.code
    name = "" if code.name is None else f" {json.dumps(str(code.name))}"
    what = "encoder for" if made.state is None else f"logical {made.state} state of"
    kind = "subsystem code" if code.gauge_qubits else "code"
    return f"{what} the [[{code.n},{code.k}]] {kind}{name}; all qubits but the inputs start in |0>"
