"""Cutting a row of text into its operators: at commas, cells or spaces, and out of quotes and brackets."""

import re

from stabenc.base.errors import InputError, shorten
from stabenc.base.options import option
from stabenc.codes.paulis import IDENTITY_MARKS, MINUS_SIGNS
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.syntax.markup import split_cells
from stabenc.formats.codes.syntax.operators import OperatorCollector

_SIGNS = re.escape("+-" + MINUS_SIGNS)
_MARKS = re.escape(IDENTITY_MARKS)
_QUOTED = re.compile(r"\"([^\"]*)\"|'([^']*)'")
_WRAPPERS = re.compile(
    r"(?:stim\.)?PauliString|PauliList|StabilizerState|Pauli|(?:np\.|numpy\.)?array|dtype=['\"][^'\"]*['\"]"
)
_ONE_LETTER = re.compile(rf"[{_SIGNS}]?\s*[IXYZixyz_{_MARKS}]|[{_SIGNS}]1?")
_ONE_QUBIT = re.compile(rf"[{_SIGNS}]?[IXYZixyz_]")
_FULL_STOP = re.compile(r"[^\s.,;&|] *\.$")  # A dot in a cell of its own, or after another, is not one.
_LOOK_BACK = 24
_ONE_FACTOR = re.compile(r"[IXYZixyz]_?[0-9]+")


class RowCutter:
    """A cutter of rows that remembers how the earlier ones were laid out. `operators` has what they held."""

    def __init__(self, options: ReadOptions, operators: OperatorCollector) -> None:
        self.options, self.operators = options, operators
        self.indent: int | None = None
        self.factor_lists = 0
        self.doubt: str | None = None

    def items(self, body: str, line: int, *, is_only: bool) -> list[str]:
        """Returns the text of each operator in a row. `is_only` says that the file has no other row."""
        self.options.limits.check_rows(body.count(",") // 2, 1, line)
        body = _WRAPPERS.sub("", body)
        quoted = [match[match.lastindex or 0] for match in _QUOTED.finditer(body)]
        if _are_padded_rows(quoted) and not _QUOTED.sub("", body).strip("[](), "):
            return quoted
        if quoted:
            body = _QUOTED.sub(
                lambda match: f" {match[match.lastindex or 0]} ", re.sub(r"(['\"])\s+\1", r"\1,\1", body)
            )
        body = _strip_brackets(body)
        separator = next((char for char in "&;,|\t" if char in body), None)
        if separator is None:
            return self._split_at_spaces(body, line, is_only) if body else []
        indent, cells = split_cells(body, separator, line)
        cells = [cell for cell in map(_strip_brackets, cells) if cell]
        is_lone_cell = len(cells) == 1 and (indent > 0 or body.count(separator) > 1 or self.indent is not None)
        if (len(cells) > 1 or is_lone_cell) and all(_ONE_LETTER.fullmatch(cell) for cell in cells):
            if is_only and separator in ",;" and len(cells) > 1 and all(map(_ONE_QUBIT.fullmatch, cells)):
                return self._lone_letters(cells, line)
            if re.search("[IXYZixyz_]", body):
                self._check_indent(indent, body, line)
            return [" ".join(cells)]
        if len(cells) == 2 and re.fullmatch(rf"[{_SIGNS}]1?|1", cells[0]):
            return [" ".join(cells)]
        if len(cells) > 1 and all(_ONE_FACTOR.fullmatch(cell) for cell in cells):
            self.factor_lists += 1
            if self.factor_lists > 1:
                raise InputError("these may be several generators or the factors of one; join factors with *", line)
        if separator in "\t|&" and len(cells) > 1:
            return self._split_at_spaces(" ".join(cells), line, is_only)
        return cells

    def _lone_letters(self, cells: list[str], line: int) -> list[str]:
        """Reads a file's only row, such as `Z,X`, as one generator in cells or as generators on one qubit."""
        if self.options.qubits == 1 or any(len(cell) > 1 for cell in cells[1:]):
            return cells
        if self.options.qubits is None:
            self.doubt = (
                f"line {line}: these letters were read as one generator; "
                f"give {option('qubits', len(cells))} to confirm, or {option('qubits', 1)} if each is a generator"
            )
        return [" ".join(cells)]

    def _check_indent(self, indent: int, body: str, line: int) -> None:
        if self.indent not in (None, indent):
            cause = f"'{shorten(body)}' starts in another column than the rows above"
            raise InputError(f"{cause}; fill it in, with I for the identity", line)
        self.indent = indent

    def _split_at_spaces(self, body: str, line: int, is_only: bool) -> list[str]:
        """Cuts a row at spaces that part whole operators, and not blocks of one as in `XXX XXX III`."""
        words = body.split()
        if all(len(word) == 1 and word != "+" for word in words[1:]) and _ONE_LETTER.fullmatch("".join(words[:1])):
            return [body]
        words = re.sub(rf" ?([*⊗·]) ?|([{_SIGNS}]) ", lambda match: match[1] or match[2], " ".join(words)).split()
        if len(words) < 2 or not all(re.match(rf"[{_SIGNS}]?[IXYZixyz_]", word) for word in words):
            return [body]
        if any(re.match(f"[{_SIGNS}]", word) for word in words[1:]):
            if any(_ONE_FACTOR.fullmatch(word) for word in words[1:]):
                raise InputError(f"cannot tell where the operators of '{shorten(body)}' end; part them by commas", line)
            return words
        if re.search("[0-9]", body):
            return words if all(len(re.findall("[0-9]+", word)) > 1 for word in words) else [body]
        lengths = [len(re.sub(rf"[*⊗·{_SIGNS}]", "", word)) for word in words]
        if min(lengths) == 1 or self.options.qubits == sum(lengths):
            return [body]
        if self.options.qubits == lengths[0] or (is_only and self.options.qubits is None):
            return words
        if len(set(lengths)) > 1 or re.search("[^IXYZixyz_\\W]", body) or any(set(word) <= set("I_") for word in words):
            return [body]
        if self.operators.listed and self.operators.listed[0].pauli.length == sum(lengths):
            return [body]
        raise InputError(
            f"'{shorten(body)}' may be {len(words)} generators or blocks of one; "
            f"give {option('qubits', lengths[0])} or {option('qubits', sum(lengths))}, "
            "or write I if a blank is the identity",
            line,
        )


def _are_padded_rows(quoted: list[str]) -> bool:
    """Whether these are rows with blanks at their ends, which must be kept since they may be identities."""
    are_rows = all(re.fullmatch("[+-]?[XYZ ]+", each) for each in quoted) and any(len(each) > 2 for each in quoted)
    return are_rows and any(each != each.strip() for each in quoted)


def _strip_brackets(text: str) -> str:
    """Removes the brackets of lists from both ends, but not one that closes an index, as in X(3) or X_{3}."""
    opening = text[: len(text) - len(text.lstrip(" [(⟨<{\\"))]
    text = text[len(opening.rstrip("\\")) :]
    kept = text.rstrip(" ])⟩>}\\")
    if _FULL_STOP.search(kept[-_LOOK_BACK:]):
        kept = kept[:-1].rstrip(" ])⟩>}\\")
    return text[: len(kept) + 1] if re.search(r"[(\[{][0-9]+$", kept[-_LOOK_BACK:]) else kept
