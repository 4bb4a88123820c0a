"""What the headings of a table of couplers say about its columns."""

import re
from typing import NamedTuple

from stabenc.base.errors import InputError, shorten

# The first two are matched against a whole heading, less all but its letters and digits.
_QUBIT = re.compile(
    r"(?:q|qb|qubit|node|site|vertex|end|endpoint)(?:id|index)?(?:[012abij]|one|two)?|[abijuv]"
    r"|(?:q|qubit)?(?:control|ctrl|target|tgt|source|src|destination|dest|dst|from|to|first|second|left|right)"
    r"(?:qubit|node)?"
)
_PAIR = re.compile(r"(?:qubit)?pairs?|edges?|couplers?|couplings?|links?|qubits")
_ERROR = re.compile(r"error|infidelit|(?<![a-z])(?:err|eps|epsilon|epg)(?![a-z])|1 ?- ?fid")
_RATE = re.compile(r"(?<![a-z])(?:rate|p|prob|probability)(?![a-z])")
_FIDELITY = re.compile(r"fidelit|success|(?<![a-z])(?:fid|f)(?![a-z])")
_TIME = re.compile(r"duration|time|(?<![a-z])[nuµμm]s(?![a-z])")
_OF_SOMETHING_ELSE = re.compile(r"read.?out|meas|spam|single|one.?q|1q|std|sigma|uncertain|(?<![a-z])bars?(?![a-z])")
_PERCENT = re.compile(r"%|per.?cent|pct")
_OTHER_UNIT = re.compile(r"pp[mbt]\b|per.?mill?e?|‰|[0-9]e[-+]?[0-9]|10 ?(?:\^|\*\*|⁻)|(?<![a-z])(?:db|log)(?![a-z])")


class CouplerColumns(NamedTuple):
    """The columns of a table that hold a coupler's qubits and its error rate."""

    qubits: tuple[int, ...]  # Two columns, or one that holds both.
    rate: int | None
    width: int
    is_percent: bool = False
    warnings: tuple[str, ...] = ()

    @property
    def is_plain(self) -> bool:
        """Whether a row's numbers can be taken just as they come."""
        used = list(self.qubits) if self.rate is None else [*self.qubits, self.rate]
        return used == list(range(self.width)) and not self.is_percent


UNNAMED = CouplerColumns(qubits=(0, 1), rate=2, width=3)


def names_two_qubits(headings: list[str]) -> bool:
    """Whether each qubit has a heading of its own, as in "control" and "target"."""
    return len(_matching(_QUBIT, headings)) > 1


def names_qubits(headings: list[str]) -> bool:
    """Whether the qubits have a heading each, or one for the pair."""
    return names_two_qubits(headings) or bool(_matching(_PAIR, headings))


def columns_for(headings: list[str]) -> CouplerColumns:
    """Returns the columns that headings name, with a warning for each guess. It refuses two likely readings."""
    lowered = [heading.lower() for heading in headings]
    rates = [index for index, heading in enumerate(lowered) if _is_error_rate(heading)]
    qubits = _qubit_columns(headings, rates)
    rates = [index for index in rates if index not in qubits]
    if len(rates) > 1:
        raise InputError(f"the error rate could be {_named(headings, rates, ' or ')}; remove or rename all but one")
    warnings = []
    last = len(headings) - 1
    if not rates and qubits == tuple(range(last)) and not _is_no_rate(lowered[last]):
        rates = [last]
        warnings.append(f"the last column, {_named(headings, rates)}, is taken for the error rate")
    is_percent = any(_PERCENT.search(lowered[index]) for index in rates)
    if any(_OTHER_UNIT.search(lowered[index]) for index in rates):
        raise InputError(
            f"the column {_named(headings, rates)} has a unit; give error rates as fractions or in percent"
        )
    unused = [index for index in range(len(headings)) if index not in qubits and index not in rates]
    if unused:
        warnings.append(f"passed over column {_named(headings, unused)}")
    if not rates and any(_FIDELITY.search(lowered[index]) for index in unused):
        warnings.append("a fidelity is not an error rate, so the device has none; add a column named error")
    return CouplerColumns(qubits, next(iter(rates), None), len(headings), is_percent, tuple(warnings))


def _qubit_columns(headings: list[str], rates: list[int]) -> tuple[int, ...]:
    singles, pairs = _matching(_QUBIT, headings), _matching(_PAIR, headings)
    if len(singles) == 2:
        return tuple(singles)
    if len(pairs) == 1 and not singles:
        return tuple(pairs)
    others = [index for index, name in enumerate(headings) if name and index not in rates and not _is_no_rate(name)]
    if len(others) == 2:
        return tuple(others)
    if 1 < len(headings) <= UNNAMED.width:
        return UNNAMED.qubits
    raise InputError("cannot tell which two columns hold the qubits; name them qubit1 and qubit2")


def _is_error_rate(heading: str) -> bool:
    is_rate = _ERROR.search(heading) or (_RATE.search(heading) and not _is_no_rate(heading))
    return bool(is_rate) and not _OF_SOMETHING_ELSE.search(heading)


def _is_no_rate(heading: str) -> bool:
    return bool(_FIDELITY.search(heading.lower()) or _TIME.search(heading.lower()))


def _matching(pattern: re.Pattern[str], headings: list[str]) -> list[int]:
    return [index for index, name in enumerate(headings) if pattern.fullmatch(re.sub(r"[\W_]", "", name.lower()))]


def _named(headings: list[str], indices: list[int], between: str = ", ") -> str:
    return between.join(f"'{shorten(headings[index])}'" if headings[index] else str(index + 1) for index in indices)
