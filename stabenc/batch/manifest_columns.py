"""The columns of a manifest: which heading means which flag of `verify`."""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from stabenc.batch import manifest_cells as cells
from stabenc.formats.codes.registry import FORMATS

_size = cells.whole_number(1, digits=18)


class Column(NamedTuple):
    """The option that a heading means, named as the parser of `verify` names it, and the parser of its cells."""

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

HEADINGS_REMEMBERED = 1024


def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading.casefold())


_BY_LETTERS = {_letters(heading): heading for heading in COLUMNS}


@lru_cache(maxsize=HEADINGS_REMEMBERED)
def column_named(heading: str) -> str | None:
    """The key of `COLUMNS` that the heading spells, in any case and with any marks between its words."""
    if "#" in heading:  # As in "# inputs", it stands for "number of".
        return None
    return _BY_LETTERS.get(_letters(heading))
