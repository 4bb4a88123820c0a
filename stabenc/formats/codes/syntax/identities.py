"""Marks and blanks that stand for the identity. One row cannot show that they do, so all are judged together.

Rows are given by their positions in a list of operators, and only those that are to be read otherwise come back.
"""

import re
from itertools import combinations, pairwise
from typing import NamedTuple

import stim

from stabenc.codes.paulis import IDENTITY_MARKS, PLAIN, PRODUCT_MARKS, normalised

_LETTERS = "IXYZixyz_"
_MARKED_ROWS = {mark: re.compile(f"([+-]?)([{_LETTERS}{re.escape(mark)}]+)") for mark in IDENTITY_MARKS}
_ROWS_TRIED = 50  # Enough to show that a reading is no code.
_SPACED_ROW = re.compile(r"( *)([+-]?)([XYZxyz ]+)")


class Rereading(NamedTuple):
    """New texts for some rows, by position. `doubt` is a warning about the row at `position`."""

    texts: dict[int, str]
    doubt: str = ""
    position: int = 0


def squeezed(text: str) -> str:
    """Returns the text in plain characters, without blanks or tensor signs."""
    return "".join(normalised(text).replace("⊗", "").split())


def may_be_marked(text: str) -> bool:
    """Whether this is a row of letters and one kind of mark."""
    row = squeezed(text)
    return bool(re.search("[XYZxyz]", row)) and any(pattern.fullmatch(row) for pattern in _MARKED_ROWS.values())


def with_marks_read(texts: list[str]) -> Rereading:
    """Reads a mark as the identity or as a product, in rows that make no code as they stand."""
    rows = list(map(squeezed, texts))
    for mark, pattern in _MARKED_ROWS.items():
        dense = {position: row for position, row in enumerate(map(pattern.fullmatch, rows)) if row}
        if not any(mark in row[2] for row in dense.values()):
            continue
        plain = _as_identities({position: (row[1], row[2]) for position, row in dense.items()}, mark)
        if plain:
            return Rereading(plain)
        if mark in PRODUCT_MARKS:
            return _without_product_marks({position: texts[position].strip() for position in dense}, mark)
    return Rereading({})


def _without_product_marks(texts: dict[int, str], mark: str) -> Rereading:
    """Reads a star that is not the identity as a bullet, emphasis, or a product of blocks."""
    rows = list(texts.values())
    if all(row.startswith(f"{mark} ") and PLAIN.fullmatch(row[2:].strip()) for row in rows):
        return Rereading({position: text[2:].strip() for position, text in texts.items()})
    if all(row.startswith(f"{mark} ") for row in rows) or any(re.search("[Ii_]", row) for row in rows):
        texts = {position: text.strip(f"{mark} ") for position, text in texts.items()}
    first = next(position for position, row in zip(texts, rows, strict=True) if mark in row)
    doubt = f"'{mark}' was read as joining or setting off the letters; write I if it is the identity"
    return Rereading({position: text.replace(mark, "⊗") for position, text in texts.items()}, doubt, first)


def _as_identities(rows: dict[int, tuple[str, str]], mark: str) -> dict[int, str]:
    """Returns the rows with I for the mark, or none of them.

    They must then have one length, and the mark must be no possible slip, separator, sign or full stop.
    """
    width = max(len(body) for _, body in rows.values())
    if mark == "-":
        if all(sign == "-" for sign, _ in rows.values()):
            return {}
        rows = {
            position: ("", sign + body) if sign == "-" and len(body) < width else (sign, body)
            for position, (sign, body) in rows.items()
        }
    bodies = [body for _, body in rows.values()]
    if any(len(body) != width or re.search("[Ii_]", body) for body in bodies):
        return {}
    is_in_fixed_columns = len({re.sub("[XYZxyz]", "X", body) for body in bodies}) == 1
    fills_an_edge = all(body[0] == mark for body in bodies) or all(body[-1] == mark for body in bodies)
    if is_in_fixed_columns or fills_an_edge:
        return {}
    return {position: sign + body.replace(mark, "I").upper() for position, (sign, body) in rows.items()}


def with_blanks_read(texts: dict[int, str], *, have_one_length: bool, must_commute: bool) -> Rereading:
    """Reads blanks as the identity where rows are aligned.

    Blanks are only spacing where the rows spell the identity out, or all have their blanks in the same places.
    """
    rows = {}
    for position, text in texts.items():
        row = _SPACED_ROW.fullmatch(normalised(text).rstrip())
        if row is None:
            return Rereading({})
        rows[position] = row
    # A sign may have a column of its own, or push its row to the right.
    in_place = {position: row[1] + " " * len(row[2]) + row[3] for position, row in rows.items()}
    pushed = [row[3].lstrip() if row[2] else row[0] for row in rows.values()]
    with_blanks = [position for position, row in rows.items() if row[1] or " " in row[3].strip()]
    if not with_blanks or _have_one_layout(list(in_place.values())) or _have_one_layout(pushed):
        return Rereading({})
    readings = [_aligned(in_place), _aligned(dict(zip(rows, pushed, strict=True)))]
    if (
        must_commute
        and have_one_length
        and all(reading and not _commute(list(reading.values())) for reading in readings)
    ):
        return Rereading({})
    signs_are_alike = len({len(row[2]) for row in rows.values()}) == 1
    aligned = readings[0] if signs_are_alike else {}
    repeats_a_row = len({row.replace(" ", "") for row in in_place.values()}) < len(set(in_place.values()))
    if aligned and (not have_one_length or repeats_a_row or not all(map(_is_regular, in_place.values()))):
        doubt = "the blanks in these aligned rows were read as the identity; write I to confirm"
        return Rereading(
            {position: rows[position][2] + row for position, row in aligned.items()}, doubt, with_blanks[0]
        )
    doubt = "the rows have blanks in different places, which were read as spacing; write I if a blank is the identity"
    return Rereading({}, doubt, with_blanks[0])


def _commute(rows: list[str]) -> bool:
    paulis = list(map(stim.PauliString, rows[:_ROWS_TRIED]))
    return all(first.commutes(second) for first, second in combinations(paulis, 2))


def _have_one_layout(rows: list[str]) -> bool:
    return len({re.sub("[^ ]", "X", row) for row in rows}) == 1


def _is_regular(row: str) -> bool:
    """Whether blocks of one size are parted by gaps of one size."""
    return len(set(map(len, row.split()))) <= 1 and len(set(re.findall(" +", row.strip()))) <= 1


def _aligned(rows: dict[int, str]) -> dict[int, str]:
    """The rows with I in each gap, if their letters stand in evenly spaced columns."""
    columns = sorted({column for row in rows.values() for column, letter in enumerate(row) if letter != " "})
    steps = {after - before for before, after in pairwise(columns)}
    if steps not in ({1}, {2}):
        return {}
    start, stop, step = columns[0], columns[-1] + 1, steps.pop()
    return {position: row.ljust(stop)[start:stop:step].replace(" ", "I").upper() for position, row in rows.items()}
