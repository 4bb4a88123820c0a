"""The columns of a manifest: which heading means which flag of `verify`, and which looks like a misspelt one."""

import re
from collections.abc import Callable
from difflib import SequenceMatcher
from functools import lru_cache
from typing import Any, NamedTuple

from stabenc.batch import manifest_cells as cells
from stabenc.batch.manifest_cells import UnfitCell
from stabenc.formats.codes.registry import FORMATS

_size = cells.whole_number(1, digits=18)


class Column(NamedTuple):
    """What a heading means. `option` is named as the parser of `verify` names it."""

    option: str
    parse: Callable[[object], Any]
    may_be_remark: bool = False  # An everyday word, so a cell that does not fit is about something else.


_PARSERS: dict[str, Callable[[object], Any]] = {
    "code": cells.as_it_is,
    "circuit": cells.as_it_is,
    "name": cells.as_it_is,
    "hz": str,
    "select": cells.name_or_position,
    "inputs": cells.inputs,
    "state": cells.state,
    "faults": cells.whole_number(0),
    "part": cells.one_of(("X", "Z", "whole")),
    "gate": cells.gate,
    "round": cells.switch,
    "blocks": cells.whole_number(1),
    "to": str,
    "rounds": cells.whole_number(1),
    "layout": cells.layout,
    "frame": cells.switch,
    "measure_ancillas": cells.switch,
    "ignore_noise": cells.switch,
    "code_format": cells.one_of(FORMATS),
    "one_based": cells.switch,
    "qiskit_order": cells.switch,
    "interleaved": cells.switch,
    "y_is_xz": cells.switch,
    "gf4": str,
    "max_work": cells.steps,
    "max_qubits": _size,
    "max_bytes": _size,
    "max_gates": _size,
}
COLUMNS = {
    **{heading: Column(heading, parse) for heading, parse in _PARSERS.items()},
    "find_distance": Column("distance", cells.switch),
    "distance": Column("distance", cells.switch_in_words, may_be_remark=True),
    "qubits": Column("qubits", _size, may_be_remark=True),
    # Under this heading, "stim" and "json" are as likely to describe the circuit's file.
    "format": Column(
        "code_format", cells.one_of([name for name in FORMATS if name not in ("stim", "json")]), may_be_remark=True
    ),
}
NEEDED = ("code", "circuit")
FREE_TEXT = (*NEEDED, "name")
FILE_COLUMNS = (*NEEDED, "hz", "to")

_HEADINGS_REMEMBERED = 1024
_LONGEST_HEADING = 40
_LEAST_LIKENESS = 0.8
_SHORTEST_WITH_TYPOS = 4
_LONGEST_SHORT_NAME = 8
_COUNTS = ("faults", "blocks", "rounds")
_ORDINARY_WORDS = frozenset(["gates", "party", "stage", "start", "stats"])
# What people put before or after an option's name, as in target_state and num_faults.
_QUALIFIERS = (
    *("allow", "check", "compute", "find", "is", "use", "verify", "with", "expected", "prepared", "target"),
    *("code", "fault", "logical", "pauli", "qubit", "qubits", "syndrome", "file", "list", "path"),
)
_COUNTING_WORDS = ("count", "max", "min", "n", "no", "nr", "num", "number", "of", "order", "tolerance", "tolerated")


def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


_BY_LETTERS = {_letters(heading): heading for heading in COLUMNS}


@lru_cache(maxsize=_HEADINGS_REMEMBERED)
def column_named(heading: str) -> str | None:
    """The key of `COLUMNS` that the heading spells, in any case and with any marks between its words."""
    if "#" in heading:  # As in "# inputs", it stands for "number of".
        return None
    return _BY_LETTERS.get(_letters(heading))


def misspelt_column(heading: str, cell: object) -> str | None:
    """The column that an unknown heading seems to be meant for, or None if it is an ordinary remark."""
    for column, is_near_enough in _similar_columns(heading):
        if is_near_enough or _fits(column, cell):
            return column
    return None


def _fits(column: str, cell: object) -> bool:
    if column == "gate":  # A number counts gates.
        return not str(cell)[0].isdigit()
    try:
        COLUMNS["distance" if column == "find_distance" else column].parse(cell)
    except UnfitCell:
        return False
    return True


@lru_cache(maxsize=_HEADINGS_REMEMBERED)
def _similar_columns(heading: str) -> list[tuple[str, bool]]:
    """The closest first, each with whether the heading alone is enough to tell, whatever its cell holds."""
    letters = _letters(heading)
    if len(letters) > _LONGEST_HEADING:
        return []
    found = []
    for column in COLUMNS.keys() - {*FREE_TEXT, "qubits", "format"}:
        name = _letters(column)
        words = _QUALIFIERS + _COUNTING_WORDS if column in _COUNTS else _QUALIFIERS
        likeness = max(_likeness(core, name) for core in _cores(letters, words))
        is_typo = "#" not in heading and COLUMNS[column].option != "distance"
        if likeness >= _LEAST_LIKENESS and ("#" not in heading or column in _COUNTS):
            found.append((-likeness, column, is_typo and _likeness(letters, name) >= _LEAST_LIKENESS))
    return [(column, is_near_enough) for _, column, is_near_enough in sorted(found)]


def _cores(letters: str, words: tuple[str, ...]) -> set[str]:
    """The letters, and what is left of them as such words are taken off either end."""
    cores = newest = {letters}
    while newest:
        newest = {
            rest for core in newest for word in words for rest in (core.removeprefix(word), core.removesuffix(word))
        }
        newest -= cores
        cores = cores | newest
    return cores


def _likeness(word: str, name: str) -> float:
    """From 0 to 1. A first letter is seldom mistyped, and "bound" is no "round"."""
    if word in _ORDINARY_WORDS or word[:1] != name[0] or (len(name) < _SHORTEST_WITH_TYPOS and word != name):
        return 0.0
    if len(name) <= _LONGEST_SHORT_NAME and abs(len(word) - len(name)) > 1:  # As "runs" and "blocksize" are.
        return 0.0
    ratio = SequenceMatcher(None, word, name).ratio()
    return max(ratio, _LEAST_LIKENESS) if sorted(word) == sorted(name) else ratio
