"""Telling a manifest's misspelt options from its remarks.

An unknown heading is taken for an option if it holds the option's name as a word, perhaps with a typo, and the row's
cell is a value of that option.
"""

import re
from collections import Counter
from collections.abc import Callable
from functools import lru_cache
from itertools import product
from os.path import commonprefix
from typing import NamedTuple

from stabenc.batch.manifest_cells import UnfitCell, switch
from stabenc.batch.manifest_columns import COLUMNS, FREE_TEXT, HEADINGS_REMEMBERED
from stabenc.codes.catalogue import is_catalogue_name

# By the letters of each name, its column. Alone, "to", "qubits" and "format" are words of too many remarks.
_NAMES = {
    **{name.replace("_", ""): name for name in COLUMNS if name not in (*FREE_TEXT, "to", "qubits", "format")},
    **dict.fromkeys(["tocode", "targetcode", "outputcode"], "to"),
    "finddistance": "distance",  # A number under a remark's heading is a distance, and no request for one.
}
_COUNTS = ("faults", "blocks", "rounds")
_COUNTING_WORDS = ("#", "n", "no", "num", "number", "count")
_NUMBER_WORDS = ("one", "two", "three")
_WORD = re.compile(r"#|[A-Z]+(?![a-z])|[A-Z]?[a-z]+|(?<=[Ff])4")
_LONGEST_HEADING = 80
_SHORTEST_WITH_TYPOS = 4
_SHORTEST_DISTINCTIVE = 6  # One wrong letter makes another word of a shorter name, as "stage" is of "state".
# The forms of the options whose own parsers take any text.
_FORMS = {
    "gate": re.compile(r"(?is)true|yes|[A-Z]\w*( +[0-9]+)+\s*([;\n#].*)?|REPEAT .*|(?-i:[HSXYZ])"),
    "layout": re.compile(r"find|[q\W]*[0-9][q0-9\W]*"),
    "select": re.compile(r"[0-9]+"),
    "gf4": re.compile(r"[XYZ]{3}(,linear)?"),
}


class _NearMiss(NamedTuple):
    """A column that a heading resembles. `may_be_a_word` says that the heading may well be spelt as it was meant."""

    column: str
    may_be_a_word: bool


def misspelt_column(heading: str, cell: object, is_file: Callable[[str], bool], *, is_encoded: bool) -> str | None:
    """Returns the column that an unknown heading seems to be meant for, or None if it is a remark.

    `is_encoded` says that the row is a gate or a round. No other has blocks or rounds to count.
    """
    for column, may_be_a_word in _near_misses(heading):
        if (column in ("blocks", "rounds") and not is_encoded) or (may_be_a_word and _parses(switch, cell)):
            continue
        if _fits(column, cell, is_file):
            return column
    return None


def _fits(column: str, cell: object, is_file: Callable[[str], bool]) -> bool:
    text = str(cell)
    if column in _FORMS:
        return _FORMS[column].fullmatch(text) is not None
    if column == "hz":
        return is_file(text)
    if column == "to":
        return is_file(text) or is_catalogue_name(text) or re.fullmatch(r"[-+IXYZ_,; ]{2,}", text) is not None
    return _parses(COLUMNS[column].parse, cell) or (column in _COUNTS and text.lower() in _NUMBER_WORDS)


def _parses(parse: Callable[[object], object], cell: object) -> bool:
    try:
        parse(cell)
    except UnfitCell:
        return False
    return True


@lru_cache(maxsize=HEADINGS_REMEMBERED)
def _near_misses(heading: str) -> list[_NearMiss]:
    """Returns the columns whose names the heading holds, singular or plural, with any typos last."""
    text = " ".join(_WORD.findall(heading[:_LONGEST_HEADING])).lower().replace("fault distance", "distance")
    words = re.sub(r"\b(n|num|max)(?=fault|block|round)", r"\1 ", text).split()
    if words[:1] == ["note"]:
        return []
    is_a_count = any(word in _COUNTING_WORDS for word in words)  # num_inputs counts inputs, and does not list them.
    names = {name: column for name, column in _NAMES.items() if column in _COUNTS or not is_a_count}
    phrases = {"".join(words[start:end]) for end in range(len(words) + 1) for start in range(end)}
    stems = {phrase.removesuffix("s") for phrase in phrases}
    found = [_NearMiss(column, False) for name, column in names.items() if name.removesuffix("s") in stems]
    for (name, column), phrase in product(names.items(), phrases):
        has_new_letter = bool(Counter(phrase) - Counter(name))
        spellings = [name] if has_new_letter else [name, name.removesuffix("s")]  # "bound" is not meant for "rounds".
        if len(name) >= _SHORTEST_WITH_TYPOS and any(_is_typo(phrase, each) for each in spellings):
            found.append(_NearMiss(column, has_new_letter and len(name) < _SHORTEST_DISTINCTIVE))
    return found


def _is_typo(word: str, name: str) -> bool:
    """Whether one letter is wrong, missing or extra, or two neighbours are swapped."""
    start = len(commonprefix([word, name]))
    typed, meant = word[start:], name[start:]
    return typed[1:] in (meant[1:], meant) or typed == meant[1:] or typed[1::-1] + typed[2:] == meant
