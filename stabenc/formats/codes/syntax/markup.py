"""What the text formats share: comments, LaTeX markup, and telling a title from a mistyped row."""

import re
from collections.abc import Iterator

from stabenc.base.errors import InputError, shorten

# A spreadsheet's error value is no comment: Excel makes #NAME? of -XZZX.
_COMMENT = re.compile(
    r"#(?!N/A|NAME\?|(?:VALUE|REF|NUM|NULL|DIV/0|SPILL|ERROR)!)|//|(?<!\\)%|^\s*```(?![+-]?[IXYZ_01]{2})"
)
_LATEX_FRAME = re.compile(
    r"\\begin\{(?:array|tabular)\}(?:\[\w\])?\{[^}\\]*\}|\\(?:begin|end|label)\{[^{}]*\}|\\[\[\]()]|\$"
    r"|\\(?:hline|toprule|midrule|bottomrule|nonumber|centering|langle|rangle|(?:left|right)[()\[\].]?)(?![a-z])"
)
_LATEX_FONT = re.compile(r"\\(?:math(?:rm|tt|sf|bf|it|bb)|text(?:tt|rm|bf)?|hat)\{([^{}]*)\}")
_LATEX_SPACE = re.compile(r"\\(?:q?quad(?![a-z])|[,;! ])|\\phantom\{[-+]\}|~")
_LATEX_TIMES = re.compile(r"\\(?:otimes|ox)(?![a-z])")
_LATEX_DOT = re.compile(r"\\cdot(?![a-z])")
_MISSING_VALUES = ("nan", "na", "n/a", "<na>", "null", "none", "inf", "-inf", "infinity")
MOST_TITLES = 20
LONGEST_TITLE = 1000  # The characters of a title that slow patterns are shown.
UNKNOWN_LENGTH = 10**6  # Stands for a row's length before any is read; no title is so long.
PARAMETERS = re.compile(r"(?:\[\[|⟦)\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*(?:,\s*[0-9]{1,9}\s*)?(?:\]\]|⟧)")


def numbered_lines(text: str, first_line: int = 1) -> Iterator[tuple[int, str]]:
    """The lines that are not empty, with their numbers, one at a time."""
    number, counted_to = first_line, 0
    for match in re.finditer("[^\n]+", text):
        number += text.count("\n", counted_to, match.start())
        counted_to = match.end()
        yield number, match[0]


def content_of(line: str) -> list[str]:
    """A line without its comment or LaTeX markup. There is one piece for each row that LaTeX's \\\\ ends."""
    comment = _COMMENT.search(line)
    pieces = [line[: comment.start()] if comment else line]
    if "\\" in line or "$" in line:
        pieces = list(map(_without_latex, re.split(r"\\\\(?:\[[0-9.]+[a-z]{2}\])?", pieces[0])))
    return [piece.strip(" ") for piece in pieces if piece.strip(" \t,;&\"'") and not _is_rule(piece)]


def _without_latex(piece: str) -> str:
    piece = _LATEX_FONT.sub(r"\1", _LATEX_FRAME.sub("", piece))
    return _LATEX_DOT.sub("·", _LATEX_TIMES.sub("⊗", _LATEX_SPACE.sub(" ", piece)))


def _is_rule(piece: str) -> bool:
    if piece.strip("-=|:+ \t"):
        return re.fullmatch(r"sep=.\s*", piece) is not None
    return re.search("[-=]{3}", piece) is not None


def is_title(line: str, row_characters: str, row_length: int = UNKNOWN_LENGTH) -> bool:
    """Whether a line is clearly words, and so cannot be a row of this length with a slip in it."""
    symbols = re.sub(r"[\W]", "", PARAMETERS.sub(" code ", line))
    if "#" in line:  # Comments are gone by now, so this is a spreadsheet's error value.
        return False
    cells = re.findall(r"[^\s,;&|\[\]\"']+", line)
    row_cells = sum(not cell.strip(row_characters + "+-.") or cell.lower() in _MISSING_VALUES for cell in cells)
    if len(cells) >= row_length and 2 * row_cells > len(cells):
        return False
    from_rows = sum(char in row_characters for char in symbols)
    longest_run = max(map(len, re.findall(f"[{row_characters}]+", symbols)), default=0)
    if 2 * from_rows > len(symbols) or longest_run >= max(row_length, 3):
        return False
    for word in re.findall(r"\w+", line):
        if len(word) == row_length > 2 and sum(char not in row_characters for char in word) <= 1:
            return False
    if len(symbols) == row_length and (symbols.isupper() or symbols.islower()) and " " not in line.strip():
        return False
    words = re.findall(r"[^\W\d_]{2,}", line)
    has_a_real_word = any(sum(char not in "IXYZixyz" for char in word) >= 2 for word in words)
    return has_a_real_word or PARAMETERS.fullmatch(line.strip(" \t,;:\"'")) is not None


def split_cells(row: str, separator: str, line: int) -> tuple[int, list[str]]:
    """Returns how many empty cells a spreadsheet row starts with, and the cells after them. A gap is refused."""
    cells = [cell.strip(" \t\"'") for cell in row.split(separator)]
    filled = [index for index, cell in enumerate(cells) if cell]
    if filled and len(filled) != filled[-1] - filled[0] + 1:
        raise InputError(f"'{shorten(row)}' has an empty cell; fill it in, with I or 0 for the identity", line)
    return (filled[0], cells[filled[0] : filled[-1] + 1]) if filled else (0, [])
