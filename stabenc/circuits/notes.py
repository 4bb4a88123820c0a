"""Reading the notes in which a file says how to use its circuit, as comments or as Cirq's circuit tags."""

import re
from collections.abc import Callable, Iterable

import stim

from stabenc.base.errors import InputError, shorten
from stabenc.base.states import SPELLINGS, is_state
from stabenc.circuits.basis import Operators
from stabenc.circuits.given import Check, Claims, FrameTerm
from stabenc.circuits.tags import MOST_DOUBTS
from stabenc.codes.paulis import PLAIN

Notes = dict[str, list[str]]

_NOTE = re.compile(r"\s*stabenc (inputs|state|fixes|qubits|helpers|layout|checks|frame):(.*)")
_FACTOR = re.compile("([XYZ])([0-9]{1,9})")
_LIKE_A_NOTE = re.compile(r"\s*stabenc\s+\w+\s*:", re.IGNORECASE)


class NoteError(InputError):
    """The error for a note that cannot be read.

    Comments have lost their lines by then, so the note is found again by its key.
    """

    def __init__(self, cause: str, key: str = "") -> None:
        super().__init__(cause)
        self.key = key

    def found_in(self, text: str) -> InputError:
        position = text.find(f"stabenc {self.key}:")
        return self if position < 0 else self.at(text.count("\n", 0, position) + 1)


def qubit_word(qubit: object) -> str:
    """Returns a Cirq qubit's name in a note, such as q(4,5)."""
    return "".join(str(qubit).split())


def parse_notes(comments: Iterable[str]) -> Notes:
    """The words of each note among a file's comments."""
    notes: Notes = {}
    for match in filter(None, map(_NOTE.match, comments)):
        words = match[2].split()
        if notes.setdefault(match[1], words) != words:
            raise NoteError(f"there are two 'stabenc {match[1]}' notes, and they disagree", match[1])
    return notes


def unread_notes(comments: Iterable[str], notes: Notes) -> list[str]:
    """Warnings about comments that look like notes, and claim nothing."""
    unknown = [comment.strip() for comment in comments if _LIKE_A_NOTE.match(comment) and not _NOTE.match(comment)]
    warnings = [f"'{shorten(comment)}' is not a note that stabenc knows, and was passed over" for comment in unknown]
    if notes.get("fixes") and not notes.get("state"):
        warnings.append("the note 'stabenc fixes' was passed over, since there is no note 'stabenc state'")
    return warnings[:MOST_DOUBTS]


def qubit_numbers(notes: Notes, key: str) -> list[int] | None:
    """Returns the qubit numbers that a note lists, or None if there is no such note."""
    words = notes.get(key)
    if words is not None and not all(re.fullmatch("[0-9]{1,9}", word) for word in words):
        raise NoteError(f"the note 'stabenc {key}' must list qubit numbers, not '{shorten(' '.join(words))}'", key)
    return None if words is None else list(map(int, words))


def noted_size(notes: Notes) -> int:
    """How many qubits the notes give the code, or 0."""
    if notes.get("state") and notes.get("fixes"):
        return len(notes["fixes"][0].lstrip("+-"))
    if "qubits" in notes:
        return len(notes["qubits"])
    return len([word for word in notes.get("layout", ()) if word not in notes.get("helpers", ())])


def claims_in(notes: Notes, record_named: Callable[[str], int | None]) -> Claims:
    """Returns the claims that the notes make.

    `record_named` gives the position of the one measurement that the file calls so, or None.
    """
    state = " ".join(notes.get("state", [])) or None
    if state is not None and not is_state(state):
        raise NoteError(f"the note 'stabenc state' must be {SPELLINGS}, not '{shorten(state)}'", "state")
    fixed = None
    if state is not None and notes.get("fixes"):
        lengths = {len(word.lstrip("+-")) for word in notes["fixes"]}
        if len(lengths) > 1 or not all(PLAIN.fullmatch(word) for word in notes["fixes"]):
            raise NoteError("the note 'stabenc fixes' must list Pauli strings of one length", "fixes")
        fixed = Operators.of([stim.PauliString(word) for word in notes["fixes"]], lengths.pop())
    checks = tuple(_check(word, record_named) for word in notes.get("checks", ()))
    frame = tuple(term for word in notes.get("frame", ()) for term in _frame_terms(word, record_named))
    inputs, helpers = qubit_numbers(notes, "inputs"), len(notes.get("helpers", []))
    return Claims(inputs, state, helpers, checks=checks, fixed_by=fixed, frame=frame)


def _frame_terms(word: str, record_named: Callable[[str], int | None]) -> list[FrameTerm]:
    name, _, pauli = word.partition("=")
    record, factors = record_named(name), list(map(_FACTOR.fullmatch, pauli.split("*")))
    if record is None or None in factors:
        cause = "is not one of this circuit's measurements with a Pauli, as in m0=Z3*Z4"
        raise NoteError(f"'{shorten(word)}' in the note 'stabenc frame' {cause}", "frame")
    return [FrameTerm(record, int(factor[2]), factor[1]) for factor in factors if factor]


def _check(word: str, record_named: Callable[[str], int | None]) -> Check:
    names, _, value = word.partition("=")
    records = [record for record in map(record_named, names.split("^")) if record is not None]
    if value not in ("0", "1") or len(set(records)) <= names.count("^"):
        cause = f"'{shorten(word)}' in the note 'stabenc checks' is no parity of this circuit's measurements"
        raise NoteError(cause, "checks")
    return Check(tuple(records), int(value))
