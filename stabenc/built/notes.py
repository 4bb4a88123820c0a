"""The notes with which an exported file says how to use its circuit."""

import json
from collections.abc import Iterable
from typing import Any

from stabenc.circuits.given import Check

_MOST_LOGICAL_LETTERS = 100_000


def headline(made: Any) -> str:
    """The name is quoted and escaped, so that nothing in it can end a comment."""
    code = made.code
    name = "" if code.name is None else f" {json.dumps(str(code.name))}"
    what = "encoder for" if made.state is None else f"logical {made.state} state of"
    return f"{what} the [[{code.n},{code.k}]] code{name}; all qubits but the inputs start in |0>"


def notes_for(made: Any, inputs: list[int], record_name: str = "m{}") -> list[str]:
    """One-line notes. Those that start with "stabenc" are read back as claims."""
    notes = [headline(made), f"stabenc inputs: {' '.join(map(str, inputs))}".rstrip()]
    if made.state is not None:
        fixed = made.logical_z if made.state == "zero" else made.logical_x
        notes += [f"stabenc state: {made.state}", f"stabenc fixes: {' '.join(map(str, fixed))}".rstrip()]
    elif 2 * made.code.k * made.code.n <= _MOST_LOGICAL_LETTERS:
        for index, (x, z) in enumerate(zip(made.logical_x, made.logical_z, strict=True)):
            notes.append(f"logical {index}: X = {x}, Z = {z}")
    checks = getattr(made, "checks", ())
    return notes + ["keep a run only if every check holds", checks_note(checks, record_name)] * bool(checks)


def checks_note(checks: Iterable[Check], record_name: str) -> str:
    words = (f"{'^'.join(map(record_name.format, records))}={value}" for records, value in checks)
    return f"stabenc checks: {' '.join(words)}"
