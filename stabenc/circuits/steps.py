"""Stim text as numbered steps. Walking text is many times faster than asking Stim for each instruction."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

import stim

GATES = {alias: gate for gate in stim.gate_data().values() for alias in gate.aliases}
PLAIN_KINDS = frozenset(
    [b"", b"TICK", *(name.encode() for name, gate in GATES.items() if gate.is_unitary and not gate.takes_pauli_targets)]
)

_TAG_OR_COMMENT = re.compile(r"(\[[^\]\n]*\])|#[^\n]*")
_PIECE = re.compile(r"\}|(?:\[[^\]]*\]|[^{}\[])+\{?")
_PARTS = re.compile(r"\s*(\w+)(?:\[([^\]]*)\])?(\([^)]*\))?(.*)", re.DOTALL)


class Step(NamedTuple):
    """One instruction, the head of a REPEAT block, or its closing brace. A plain one is a bare gate on bare qubits."""

    line: int
    text: str
    is_plain: bool

    def parts(self) -> tuple[str, str, str, str]:
        """Its name as Stim spells it, its tag, its arguments in their brackets, and its targets."""
        match = _PARTS.fullmatch(self.text)
        if match is None:
            return "}", "", "", ""
        return GATES[match[1].upper()].name, match[2] or "", match[3] or "", match[4]


@cache
def targets_per_gate(name: str) -> int:
    return 2 if GATES[name].is_two_qubit_gate else 1


def is_operation(name: str) -> bool:
    """Whether the instruction is a gate, a reset or a measurement, and not an annotation or a channel alone."""
    gate = GATES[name]
    return gate.is_unitary or gate.is_reset or gate.produces_measurements


def stim_line(head: str, targets: Iterable[object]) -> str:
    """Returns the text of an instruction on these targets."""
    return f"{head} {' '.join(map(str, targets))}"


def without_comments(text: str) -> str:
    """Returns Stim text without its comments. Every line keeps its number."""
    end = end_of_line(text, text.rfind("#"))  # Comments are mostly at the top, and the rest needs no search.
    return _TAG_OR_COMMENT.sub(r"\1", text[:end]) + text[end:] if end else text


def end_of_line(text: str, position: int) -> int:
    """Returns the end of the line that has this position, or 0 for the -1 of a search that failed."""
    if position < 0:
        return 0
    end = text.find("\n", position)
    return len(text) if end < 0 else end


def kinds_by_line(text: str) -> list[bytes]:
    """What is left of each line without its digits and spaces: for a plain gate, its name."""
    return text.encode("ascii", "replace").translate(None, b"0123456789 \t\r\f\v").upper().split(b"\n")


def steps_in(text: str, kinds: list[bytes] | None = None) -> Iterator[Step]:
    """Yields the steps of text that Stim can parse, and that has no comments."""
    for line, (kind, whole) in enumerate(zip(kinds or kinds_by_line(text), text.split("\n"), strict=True), 1):
        if b"{" in kind or b"}" in kind:
            yield from (Step(line, piece.strip(), False) for piece in _PIECE.findall(whole) if piece.strip())
        elif kind:
            yield Step(line, whole, kind in PLAIN_KINDS)
