"""Matrix Market files over GF(2). In QDistRnd's complex form, the real part is X and the imaginary part Z."""

import re
from array import array
from typing import NamedTuple

import numpy as np

from stabenc.base.errors import InputError, shorten
from stabenc.base.options import option
from stabenc.base.wording import counted
from stabenc.codes.matrices import SparseBits
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import MatrixBlock, Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.bit_rows import bit_of
from stabenc.formats.codes.syntax.markup import numbered_lines
from stabenc.gf2.bits import Ints

_BANNER = re.compile(
    r"\s*%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(integer|unsigned-integer|real|double|pattern|complex)\s+(general|symmetric)\s*",
    re.IGNORECASE,
)


class _Form(NamedTuple):
    """The form of a file's entries, as its banner gives it."""

    indices: int  # In an entry: its row and column, or none in an array.
    values: int  # In an entry: none in a pattern, and X and Z in the complex form.
    is_symmetric: bool

    @property
    def is_complex(self) -> bool:
        return self.values == 2


def recognises(sample: Sample) -> bool:
    return any(line.lower().startswith("%%matrixmarket") for line in sample.lines[:1])


def read(text: str, options: ReadOptions, _first_line: int | None) -> Parsed:
    lines = ((number, line) for number, line in numbered_lines(text) if line.strip())
    size_line, first = next(lines, (1, ""))
    form = _form_in(first, size_line)
    numbers = form.indices + form.values

    sizes: list[int] = []
    found = array("q")  # Row, column, bits and line of each entry.
    is_modular = False
    row, column = -1, 0
    for number, line in lines:
        if line.lstrip().startswith(("%", "#")):
            named = re.search(r"Field:\s*(\S+)", line, re.IGNORECASE)
            if named and named[1].upper() not in ("GF(2)", "GF(2^1)"):
                raise InputError(f"the field is {shorten(named[1])}, but qubit codes are over GF(2)", number)
            is_modular = is_modular or bool(named)
            continue
        words = line.split()
        if not sizes:
            sizes, size_line = _whole_numbers(words, 3 if form.indices else 2, number), number
            options.limits.check_rows(sizes[0], sizes[1] if form.is_complex else sizes[1] // 2, number)
            if form.is_symmetric and sizes[0] != sizes[1]:
                raise InputError("a symmetric matrix must be square", number)
            continue
        if len(words) != numbers:
            raise InputError(f"an entry has {numbers} numbers, but '{shorten(line)}' has {len(words)}", number)
        if form.indices:
            row, column = (index - 1 for index in _whole_numbers(words[:2], 2, number))
        elif row + 1 < sizes[0]:
            row += 1
        else:
            column += 1
            row = column if form.is_symmetric else 0  # A symmetric array has only its lower triangle.
        if not (0 <= row < sizes[0] and 0 <= column < sizes[1]):
            raise InputError(f"({row + 1}, {column + 1}) is outside the {sizes[0]} by {sizes[1]} matrix", number)
        bits = [_value(word, number, is_modular) for word in words[form.indices :]] or [1]
        found.extend((row, column, bits[0] + 2 * sum(bits[1:]), number))
    if not sizes:
        raise InputError("the line that gives the size is missing", size_line)
    return _assemble(np.array(found, np.int64).reshape(-1, 4), sizes, size_line, form)


def _form_in(text: str, line: int) -> _Form:
    banner = _BANNER.fullmatch(text)
    if banner is None:
        raise InputError("expected '%%MatrixMarket matrix coordinate integer general' or the like", line)
    layout, field, symmetry = (word.lower() for word in banner.groups())
    if layout == "array" and field == "pattern":
        raise InputError("a pattern has no array form", line)
    return _Form(
        indices=2 if layout == "coordinate" else 0,
        values={"pattern": 0, "complex": 2}.get(field, 1),
        is_symmetric=symmetry == "symmetric",
    )


def _whole_numbers(words: list[str], count: int, line: int) -> list[int]:
    if len(words) != count or not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        raise InputError(f"expected {count} whole numbers, not '{shorten(' '.join(words))}'", line)
    return list(map(int, words))


def _value(word: str, line: int, is_modular: bool) -> int:
    """Returns an entry as a bit.

    QDistRnd takes integers modulo 2 in a file that names the field. Boundary maps have -1, which is 1 in GF(2).
    """
    if is_modular and re.fullmatch("-?[0-9]+", word):
        return int(word[-1]) % 2
    return int(bit_of(word.removeprefix("-"), line))


def _promised_entries(sizes: list[int], form: _Form) -> int:
    if form.indices:
        return sizes[2]
    height, width = sizes
    return height * (height + 1) // 2 if form.is_symmetric else height * width


def _assemble(entries: Ints, sizes: list[int], size_line: int, form: _Form) -> Parsed:
    height, width = sizes[:2]
    expected = _promised_entries(sizes, form)
    mismatch = f"the header promises {counted(expected, 'entry', 'entries')}, but the file has {len(entries)}"
    if len(entries) < expected:
        raise InputError(f"{mismatch}; is the file cut short?", size_line)
    warnings = [f"line {size_line}: {mismatch}; going by the entries"] if len(entries) > expected else []
    if form.is_symmetric:
        entries = np.vstack([entries, entries[entries[:, 0] != entries[:, 1]][:, [1, 0, 2, 3]]])
    rows, columns, bits, lines = entries[np.lexsort(entries.T[[3, 1, 0]])].T
    is_repeated = (np.diff(rows) == 0) & (np.diff(columns) == 0)
    if is_repeated.any():
        repeat = is_repeated.argmax() + 1
        raise InputError(f"entry ({rows[repeat] + 1}, {columns[repeat] + 1}) is given twice", int(lines[repeat]))
    row_lines = np.full(height, size_line)
    row_lines[rows[::-1]] = lines[::-1]
    x, z = bits & 1 > 0, bits & 2 > 0
    shape = (height, 2 * width if form.is_complex else width)
    matrix = SparseBits(shape, np.concatenate([rows[x], rows[z]]), np.concatenate([columns[x], width + columns[z]]))
    doubt = (
        f"read as [X|Z]; see {option('interleaved')} and {option('hz')}, "
        f"or give {option('code_format', 'mtx')} to confirm"
    )
    block = MatrixBlock(matrix, row_lines.tolist(), has_halves=form.is_complex)
    return Parsed(blocks={"matrix": block}, warnings=warnings, warnings_if_alone=[doubt])
