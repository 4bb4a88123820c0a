"""Generators of an additive code over GF(4). Authors match its elements to X, Y and Z in different ways."""

import re

from stabenc.base.errors import InputError, shorten
from stabenc.base.options import option
from stabenc.codes.paulis import PauliText
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import GAUGE, Listed, Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.gauge_comments import mentions_gauge
from stabenc.formats.codes.syntax.keys import CHECKS, field_name
from stabenc.formats.codes.syntax.labels import as_heading, gauge_label, names_stabilizers, role_of
from stabenc.formats.codes.syntax.markup import content_of, is_title, numbered_lines
from stabenc.formats.codes.syntax.remarks import left_of_words

_ROOT = r"(?:\\omega|\\alpha|[wωaα])"
_SQUARE = re.compile(rf"{_ROOT}(?:\^\{{?2\}}?|²|2|\*\*2|[\u0304\u0305]| ?\+ ?1)|\\(?:bar|overline) ?\{{?{_ROOT}\}}?|W")
_LABEL = re.compile(r"^(\w+)\s*:?=")
_POWER = {"0": -1, "1": 0, "2": 1, "3": 2}


def recognises(sample: Sample) -> bool:
    """Whether most rows are over GF(4). Unless --gf4 is given, one must have an element that is no bit."""
    rows = [(row, _elements(row)) for row in sample.rows if not as_heading(row, follows_gauge=False)]
    if any(re.match("stabili[sz]er matrix", row, re.IGNORECASE) for row, _ in rows):
        return False
    over_gf4 = [row for row, elements in rows if elements]
    has_root = any(re.search(f"{_ROOT}|W", _LABEL.sub("", row)) for row in over_gf4)
    return 2 * len(over_gf4) > len(rows) and (has_root or sample.options.gf4 is not None)


def _elements(row: str) -> str:
    """The row with 2 for w and 3 for w², or nothing if it is no such row."""
    digits = re.sub(r"[\s,;&|\[\](){}]", "", re.sub(_ROOT, "2", _SQUARE.sub("3", _LABEL.sub("", row))))
    return "" if digits.strip("0123") else digits


def _check_nothing_is_lost(row: str, line: int) -> None:
    """Refuses a row in which `_elements` would drop a label that gives another role, or an empty cell."""
    label = _LABEL.match(row)
    if label and (field_name(label[1]) == "signs" or role_of(label[1], line)[0] not in ("", GAUGE)):
        raise InputError(
            f"'{shorten(label[1])}' is no generator, and a matrix over GF(4) has only those and gauge operators", line
        )
    if re.search(r"[,&]\s*[,&]", row.strip(" \t,&")):
        raise InputError(f"'{shorten(row)}' has an empty cell; fill it in, with 0 for the identity", line)


def read(text: str, options: ReadOptions, _first_line: int | None) -> Parsed:
    parsed = Parsed(options_used={"gf4"})
    section, may_have_gauge = "", mentions_gauge(text)
    for number, line in numbered_lines(text):
        role = section
        for row in (row for piece in content_of(line) for row in piece.split(";") if row.strip(" [](){},")):
            heading = as_heading(row, follows_gauge=bool(section)) if may_have_gauge else None
            if heading and (gauge_label(heading) or field_name(heading) in CHECKS):
                section = role = GAUGE if gauge_label(heading) else ""
                continue
            if may_have_gauge and (label := _LABEL.match(row.strip())):
                role = GAUGE if gauge_label(label[1]) else "" if names_stabilizers(label[1]) else section
                section = role if "[" in row else section  # The matrix may run on.
            elements = _elements(row)
            if not elements and not parsed.paulis and is_title(row, "01w2"):
                parsed.left += left_of_words(row, number)
                continue
            if not elements:
                raise InputError(f"'{shorten(row)}' is not a row of 0, 1, w and w^2", number)
            _check_nothing_is_lost(row, number)
            if options.gf4 is None:
                raise InputError(
                    "authors match GF(4) to Paulis in different ways; give the letters for 1, w and w^2 with "
                    f"{option('gf4')}, such as {option('gf4', 'XZY')}, or {option('gf4', 'XZY,linear')} "
                    "if w times each row is a generator too",
                    number,
                )
            options.limits.check_rows(2 * len(parsed.paulis), len(elements), number)
            for shift in range(2 if options.gf4.endswith("linear") else 1):
                letters = ("I" if each == "0" else options.gf4[(_POWER[each] + shift) % 3] for each in elements)
                parsed.paulis.append(Listed(PauliText(False, "".join(letters)), number, role))
    return parsed
