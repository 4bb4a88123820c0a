"""Telling plain titles and remarks, which need no warning, from words that may say something about the code."""

import re

from stabenc.base.errors import shorten
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.syntax.keys import is_plain_key
from stabenc.formats.codes.syntax.markup import LONGEST_TITLE, PARAMETERS

_DATA = re.compile(
    r"""(?<![A-Za-z])(?=[I_]{0,99}[XYZ])[IXYZ_]{2,99}(?![A-Za-z])     # XZZXI
      | [IXYZ_]{100}
      | (?<![A-Za-z])[XYZ][_({]{0,2}[0-9]                             # X0, Z_{1}
      | (?<!\w)[IXYZ](?:[ ,;\t&⊗*]{1,3}[IXYZ]){2}(?!\w)               # X Z Z
      | (?<![\w.])[01](?:[ ,;\t&|]{0,3}[01]){3}                       # 1 0 0 1
      | \bZ\ ?\|\ ?X\b                                                # The halves the other way round.
    """,
    re.VERBOSE,
)
_ABOUT_SIGNS = re.compile(r"\b(?:signs?|minus|negat(?:ive|ed)|phases|eigenvalues?)\b", re.IGNORECASE)
_ABOUT_ORDER = re.compile(
    r"qiskit.{0,3}(?:order|convention|notation)|little.?endian|reversed?\b|right.?most|right.to.left|interleaved"
    r"|(?<![\w.])q?[2-9](?:[ ,;\t&|]{1,3}q?[1-9])*[ ,;\t&|]{1,3}q?[01][ ,;\t&|]*(?:q?0)?$",  # A header such as 3 2 1.
    re.IGNORECASE,
)
_ABOUT_ROLES = re.compile(r"(?i:logical|gauge|destab|observable)|\bL_?[XZxz](?![A-Za-z])|\b[XZ]_?(?:L|bar)(?![A-Za-z])")
_SETTING = re.compile(r"([^=:]+)[=:]\s*(?!\s|[0-9]{4}-)(?:[\[({\"']|(?:[-+0-9.,; \t]+|true|false)$)", re.IGNORECASE)
_MINUS = re.compile(r"[-−](?:1(?:\.0*)?)?")
_ADVICE = "make it a comment if it is no part of the code"


def left_of_words(words: str, line: int) -> list[Leftover]:
    """Returns a leftover for a title or prose that is passed over, unless it is plainly only that."""
    rest = PARAMETERS.sub("code", words).strip()
    setting = _SETTING.match(rest[:LONGEST_TITLE])
    is_setting = setting is not None and not is_plain_key(setting[1])
    if is_setting or _DATA.search(rest) or _ABOUT_SIGNS.search(rest) or _ABOUT_ORDER.search(rest[:LONGEST_TITLE]):
        return [Leftover(line, f"the text '{shorten(words.strip())}'", _ADVICE)]
    return []


def left_of_cells(cells: list[str], line: int) -> list[Leftover]:
    """Returns a leftover for each label or remark beside a row that could give it a sign or another role."""
    return [
        Leftover(line, f"the cell '{shorten(cell)}'")
        for cell in cells
        if _MINUS.fullmatch(cell) or _ABOUT_SIGNS.search(cell) or _ABOUT_ROLES.search(cell)
    ]
