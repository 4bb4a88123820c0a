"""Counting rows as text streams past, so that a file far past a limit is refused before it is held or parsed.

A counter sees only the kinds of characters, and counts too few rather than too many. The readers count exactly.
"""

import re
import string
from collections.abc import Iterator

from stabenc.base.errors import InputError
from stabenc.base.limits import DEFAULT_LIMITS, Limits, longest_row, most_rows, too_many_rows, too_wide
from stabenc.formats.source import Source

_SPARE_LINES = 100  # For titles, headers and headings.
_MOST_COLUMNS = 8  # With more commas on a line than this, they part operators rather than a table's columns.
_MOST_DEPTH = 1000
_PAULIS = b"IXYZ_"
_DIGITS = string.digits.encode()
_SYMBOLS = string.ascii_letters.encode() + _DIGITS + b"_"


class _Outline:
    """A translation that turns each group of characters into one, and deletes all others."""

    def __init__(self, groups: dict[bytes, bytes]) -> None:
        kept = b"".join(groups)
        self._table = bytes.maketrans(kept, b"".join(mark * len(group) for group, mark in groups.items()))
        self._deleted = bytes(set(range(256)) - set(kept))

    def __call__(self, data: bytes) -> bytes:
        return data.translate(self._table, self._deleted)


_RUNS = bytes.maketrans(_PAULIS + b"1P", b"PPPPP0?")
_LINES = _Outline({_SYMBOLS: b"x", b"\n": b"\n", b"\\": b"\\"})
_BRACKETS = _Outline({_SYMBOLS: b"x", b"[{": b"[", b"]}": b"]", b";": b";"})
_LISTS = _Outline({_PAULIS + b"xyzi": b"P", _DIGITS: b"0", b",;": b",", b"\n": b"\n"})
_WORDS = _Outline({_PAULIS + b"xyzi": b"P", _DIGITS: b"0", b",; \t": b","})
_STRUCTURE = _Outline({b"[{": b"[", b"]}": b"]", b",": b",", _PAULIS + b':"': b"s"})


class RowCounter:
    """A check of a source's blocks, in turn, for unbroken rows that are too wide. Subclasses count the rows."""

    _COMMENT = re.compile(rb"(?:#|%|//).*")

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.rows = 0
        self.line = 1
        # Under a lower limit, a title or a list of notes could be taken for a row.
        self._most_qubits = max(limits.max_qubits, DEFAULT_LIMITS.max_qubits)
        self._is_in_comment = False

    def feed(self, block: str) -> None:
        """Raises an error as soon as the text so far is past a limit."""
        data = self._without_comments(block.encode("ascii", "replace"))
        self._check_runs(data)
        self.line += data.count(b"\n", 0, -1)
        self._count(data)
        if data.endswith(b"\n"):
            self.line += 1

    def _count(self, data: bytes) -> None:
        raise NotImplementedError

    def _without_comments(self, data: bytes) -> bytes:
        if self._is_in_comment:
            data = b"#" + data
        if b"#" in data or b"%" in data or b"/" in data:
            self._is_in_comment = self._COMMENT.search(data, data.rfind(b"\n") + 1) is not None
            return self._COMMENT.sub(b"", data)
        return data

    def _check_runs(self, data: bytes) -> None:
        runs = data.translate(_RUNS)
        for mark, most in ((b"P", self._most_qubits), (b"0", 2 * self._most_qubits + 1)):
            start = runs.find(mark * (most + 1)) if len(runs) > most else -1
            if start >= 0:
                raise too_wide(self.limits, self.line + data.count(b"\n", 0, start))


class PauliCounter(RowCounter):
    """A counter of operators, one a line or in lists."""

    def __init__(self, limits: Limits) -> None:
        super().__init__(limits)
        self._longest_row = longest_row(Limits(self._most_qubits))
        self._symbols_in_row = self._line_length = 0

    def _count(self, data: bytes) -> None:
        lines = _LINES(data)
        ends = self._row_ends(data, lines)
        self._symbols_in_row = 0 if ends else self._symbols_in_row + lines.count(b"x")
        if self._symbols_in_row > 2 * self._longest_row:
            raise too_wide(self.limits, self.line)
        self.rows += ends
        self.check(qubits=0)

    def check(self, qubits: int, spare: int = _SPARE_LINES) -> None:
        """Refuses too many rows for so many qubits. `spare` is how many of the counted lines may be no rows."""
        if self.rows > most_rows(self.limits, qubits) + spare:
            raise too_many_rows(self.limits, qubits, self.line)

    def _row_ends(self, data: bytes, lines: bytes) -> int:
        ends = max(lines.count(b"x\n"), lines.count(b"x\\\\"))
        self._line_length = 0 if b"\n" in data else self._line_length + len(data)
        if self._line_length > self._longest_row:  # This cannot be one row, so spaces part operators too.
            words = _WORDS(data)
            return max(ends, words.count(b"PP,") + words.count(b"0,P0") + words.count(b"0000,"))
        if data.count(b",") + data.count(b";") > _MOST_COLUMNS * ends:
            lists = _LISTS(data)
            return max(ends, lists.count(b"PP,") + lists.count(b"0,P0"))
        return ends


class MatrixCounter(PauliCounter):
    """A counter of rows of numbers, which inside double brackets may be wrapped over many lines."""

    def __init__(self, limits: Limits) -> None:
        super().__init__(limits)
        self._depth = 0

    def _row_ends(self, data: bytes, lines: bytes) -> int:
        ends = max(lines.count(b"x\n"), lines.count(b"x\\\\"))
        if b"\\" in data or not (self._depth or b"[" in data or b"{" in data):
            return ends
        brackets = _BRACKETS(data)
        if b"[" in brackets or b"]" in brackets or self._depth > 1:
            self._depth = max(self._depth + brackets.count(b"[") - brackets.count(b"]"), 0)
            return brackets.count(b"x]")
        return max(ends, brackets.count(b"x;"))


class JsonCounter(RowCounter):
    """A counter for JSON. A document may hold many codes, so the limit applies to each list and long string."""

    _COMMENT = re.compile(rb"^[ \t]*(?:#|//).*", re.MULTILINE)

    def __init__(self, limits: Limits) -> None:
        super().__init__(limits)
        self._commas = [0]  # Outside all lists, and then in each that is open.
        self._is_in_string = False
        self._escape = self._last_structure = b""
        self._text: PauliCounter | None = None

    def _count(self, data: bytes) -> None:
        self._count_text(data)
        structure = _STRUCTURE(self._without_strings(data))
        self._check_width(structure)
        structure = structure.replace(b"s", b"")
        for _ in range(3):  # Rows, their matrix and its code, where they close within the block.
            structure = re.sub(rb"\[,*\]", b"", structure)
        for token in re.findall(rb"\[|\]+|,+", structure):
            if token == b"[":
                self._commas.append(0)
            elif token.startswith(b"]"):
                del self._commas[max(len(self._commas) - len(token), 1) :]
            elif len(self._commas) > 1:
                self._commas[-1] += len(token)
                self._check_items(self._commas[-1])
            if len(self._commas) > _MOST_DEPTH:
                raise InputError("the lists are nested too deeply", self.line)

    def _check_items(self, items: int) -> None:
        if items > most_rows(self.limits, 0):
            raise too_many_rows(self.limits, 0, self.line)

    def _count_text(self, data: bytes) -> None:
        """Counts the rows in a block of nothing but operators, which is part of one long string."""
        text = data.replace(b"\\n", b"\n")
        if b"- " in text or text.translate(None, _PAULIS + _DIGITS + b"+-*,; \n\\n"):
            self._text = None
            return
        self._text = self._text or PauliCounter(self.limits)
        self._text.line = self.line
        self._text._count(text)

    def _without_strings(self, data: bytes) -> bytes:
        """Returns the data with each string cut down to one quotation mark."""
        data = (self._escape + data).replace(b"\\\\", b"").replace(b'\\"', b"")
        self._escape = b"\\" if data.endswith(b"\\") else b""
        pieces = data.split(b'"')
        outside = pieces[1::2] if self._is_in_string else pieces[::2]
        if len(pieces) % 2 == 0:
            self._is_in_string = not self._is_in_string
        return b'"'.join(outside) + (b'"' if self._is_in_string else b"")

    def _check_width(self, structure: bytes) -> None:
        """Refuses too long a list of numbers inside another list, which is a row of a matrix."""
        most = 2 * self._most_qubits + 1
        structure = self._last_structure + structure
        self._last_structure = structure[-most - 2 :]
        if len(structure) > most and any(start + b"," * most in structure for start in (b"[[", b",[")):
            raise too_wide(self.limits, self.line)


class YamlCounter(JsonCounter):
    """A counter for YAML, which also counts the dashes of the outermost list since the last key."""

    _COMMENT = re.compile(rb"(?<![^ \n])#.*")

    def __init__(self, limits: Limits) -> None:
        super().__init__(limits)
        self._item = b""

    def _count(self, data: bytes) -> None:
        super()._count(data)
        data = b"\n" + data
        start = max(data.rfind(b":"), data.rfind(b"\n---"))
        if start >= 0:
            self.rows, self._item = 0, b""
            data = data[start:]
        if not self._item:
            first = re.search(rb"\n *- ", data)
            self._item = first[0] if first else b""
        if self._item:
            self.rows += data.count(self._item)
            self._check_items(self.rows)


def checked_lines(source: Source, kind: type[RowCounter], *, tidy: bool) -> Iterator[str]:
    """Yields the lines of a file. A long one is checked against the limits before it is joined."""
    pieces: list[str] = []
    counter, number = kind(source.limits), 1
    for block in source.blocks(tidy=tidy):
        pieces.append(block)
        if not block.endswith("\n"):
            counter.line = number
            counter.feed(block)
            continue
        lines = "".join(pieces).split("\n")[:-1]
        pieces, counter = [], kind(source.limits)
        number += len(lines)
        yield from lines
