"""Pauli strings as people type them: one a line or in lists, labelled, in Python, in LaTeX or from a spreadsheet."""

import re
from collections.abc import Iterator

from stabenc.codes.paulis import MINUS_SIGNS, PLAIN, PauliText, parse_pauli
from stabenc.errors import InputError, LimitError, shorten
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Claim, Listed, Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.labels import LABEL, logical_label, role_of
from stabenc.formats.codes.syntax.markup import PARAMETERS, content_of, is_title, numbered_lines, split_cells
from stabenc.formats.codes.syntax.notations import in_plain_notation
from stabenc.formats.codes.syntax.pauli_columns import Columns, parse_columns

_SIGNS = re.escape("+-" + MINUS_SIGNS)
_QUOTED = re.compile(r"\"([^\"]*)\"|'([^']*)'")
_WRAPPERS = re.compile(
    r"(?:stim\.)?PauliString|PauliList|StabilizerState|Pauli|(?:np\.|numpy\.)?array|dtype=['\"][^'\"]*['\"]"
)
_ONE_LETTER = re.compile(rf"[{_SIGNS}]?\s*[IXYZixyz_]|[{_SIGNS}]1?|1")
_PLAIN_LINES = re.compile(r"(?:[+-]?[IXYZ_]++\n)++")
_ONE_FACTOR = re.compile(r"[IXYZixyz]_?[0-9]+")


def recognises(_sample: Sample) -> bool:
    return True


def read(text: str, options: ReadOptions, first_line: int | None) -> Parsed:
    if _PLAIN_LINES.fullmatch(text):
        lines = list(numbered_lines(text, first_line or 1))
        options.limits.check_rows(len(lines), len(lines[0][1].lstrip("+-")), lines[-1][0])
        return Parsed([Listed(parse_pauli(line, options.limits, line=number), number) for number, line in lines])
    text, doubts = in_plain_notation(text)
    reader = _Reader(options)
    rows = reader.rows(text, first_line or 1)
    previous = next(rows, None)
    for row in rows:
        assert previous is not None
        reader.read_row(*previous, is_last=False)
        previous = row
    if previous is not None:
        reader.read_row(*previous, is_last=True)
    parsed = reader.finish()
    parsed.warnings += doubts if options.format is None else []
    return parsed


class _Reader:
    def __init__(self, options: ReadOptions) -> None:
        self.options = options
        self.listed: list[Listed] = []
        self.unread: list[tuple[str, int, InputError]] = []  # Before the first row: titles, unless they resemble it.
        self.section = ""
        self.open_brackets = self.bare_lists = self.factor_lists = 0
        self.indent: int | None = None
        self.first_row = ""
        self.last_line, self.first_cell_line = 1, 0
        self.columns: Columns | None = None
        self.dashed_rows = self.qiskit_line = self.logical_comment = 0

    def rows(self, text: str, first_line: int) -> Iterator[tuple[str, int]]:
        for number, line in numbered_lines(text, first_line):
            if re.match(r"\s*(#|//|%)+\s*logicals?\b[\w ]{0,16}:?\s*$", line, re.IGNORECASE):
                self.logical_comment = self.logical_comment or number
            for piece in (line,) if PLAIN.fullmatch(line) else content_of(line):
                if self.columns is not None:
                    self.first_cell_line = self.first_cell_line or number
                    yield self.columns.labelled_operator(piece, number), number
                elif number > first_line + 20 or (found := parse_columns(piece)) is None:
                    yield piece, number
                else:
                    self.columns = found

    def read_row(self, row: str, line: int, *, is_last: bool) -> None:
        self.last_line = line
        if "(" in row and not self.options.qiskit_order:
            if re.search("PauliList|StabilizerState", row):
                raise InputError("Qiskit writes qubit 0 rightmost; give --qiskit-order to read it so", line)
            self.qiskit_line = self.qiskit_line or line * bool(re.search(r"\bPauli\(['\"]", row))
        label = None if PLAIN.fullmatch(row) else LABEL.match(row)
        name, body = (label[label.lastindex or 0], row[label.end() :]) if label else ("", row)
        try:
            if re.search(r"[IXYZ_]{3}", name) and re.fullmatch(rf"[{_SIGNS}\sIXYZ_]+", name):
                raise InputError(f"cannot tell the label from the operator in '{shorten(row)}'", line)
            paulis = self._operators(body, line, is_only=is_last and not self.listed)
            if name and not paulis and not self._is_heading(name, body):
                raise InputError(f"'{shorten(row)}' has no operator, and is no heading that we know", line)
        except LimitError:
            raise
        except InputError as error:
            if self.listed or len(self.unread) > 20 or 0 < self.first_cell_line <= line:
                raise
            self.unread.append((row, line, error))
            return
        role, number = role_of(name, line) if name else (self.section, None)
        if name and (not paulis or body.lstrip()[:1] in "[("):
            self.section = role
        elif name and not role and self.section:
            role = "?" if self.section == "?" and name[0] not in "XZxz" else self.section.replace("?", name[0].upper())
        if role == "?" and paulis:
            raise InputError("say which logical operator this is, with a label such as X_L or Z_L", line)
        self._track_brackets(body, line, is_bare=not name and len(paulis) > 1)
        is_set_off = label is not None and re.search("[=:,;&|]", label[0][len(name) :]) is not None
        self.dashed_rows += bool(paulis and not is_set_off and re.match(r"\s*[-–—]\s", body))
        self.first_row = self.first_row or (body if paulis else "")
        self.listed += [Listed(pauli, line, role, number) for pauli in paulis]
        if paulis:
            self.options.limits.check_rows(len(self.listed), paulis[0].length, line)

    def _is_heading(self, name: str, body: str) -> bool:
        words = "stabili|generator|check|type|logical"
        return bool(body.strip() or logical_label(name) or re.search(words, name, re.IGNORECASE))

    def _track_brackets(self, body: str, line: int, *, is_bare: bool) -> None:
        self.open_brackets += body.count("[") - body.count("]")
        self.bare_lists += len(re.findall(r"\[\s*['\"]", body)) if is_bare else 0
        if self.bare_lists > 1:
            raise InputError("this is a second list of generators; for many codes use JSON or JSON Lines", line)

    def _operators(self, body: str, line: int, *, is_only: bool) -> list[PauliText]:
        items = [body] if PLAIN.fullmatch(body) else self._items(body, line, is_only)
        return [parse_pauli(item, self.options.limits, first_index=self.options.one_based, line=line) for item in items]

    def _items(self, body: str, line: int, is_only: bool) -> list[str]:
        self.options.limits.check_rows(body.count(",") // 2, 1, line)
        body = _WRAPPERS.sub("", body)
        if _QUOTED.search(body):
            body = _QUOTED.sub(
                lambda match: f" {match[match.lastindex or 0]} ", re.sub(r"(['\"])\s+\1", r"\1,\1", body)
            )
        body = _strip_brackets(body)
        separator = next((char for char in "&;,|\t" if char in body), None)
        if separator is None:
            return self._split_at_spaces(body, line, is_only) if body else []
        indent, cells = split_cells(body, separator, line)
        cells = [cell for cell in map(_strip_brackets, cells) if cell]
        if len(cells) > 1 and all(_ONE_LETTER.fullmatch(cell) for cell in cells):
            if self.indent not in (None, indent):
                raise InputError(f"'{shorten(body)}' starts in another column than the rows above; fill it in", line)
            self.indent = indent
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

    def _split_at_spaces(self, body: str, line: int, is_only: bool) -> list[str]:
        """Spaces may part whole operators, or blocks of one: `XXX XXX III`."""
        words = re.sub(rf"\s*([*⊗·])\s*|([{_SIGNS}])\s+", lambda match: match[1] or match[2], body).split()
        if len(words) < 2 or not all(re.match(rf"[{_SIGNS}]?[IXYZixyz_]", word) for word in words):
            return [body]
        if any(re.match(f"[{_SIGNS}]", word) for word in words[1:]):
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
        if self.listed and self.listed[0].pauli.length == sum(lengths):
            return [body]
        raise InputError(
            f"'{shorten(body)}' may be {len(words)} generators or blocks of one; "
            f"give --qubits {lengths[0]} or --qubits {sum(lengths)}",
            line,
        )

    def finish(self) -> Parsed:
        letters = "IXYZ_ixyz" if self.first_row.islower() or not self.listed else "IXYZ_"
        claim, warnings = None, []
        for row, line, error in self.unread:
            first = self.listed[0].pauli if self.listed else None
            length = 0 if first is None or first.is_sparse else first.length
            if first is None and is_title(row, letters, 10**6) and line != self.unread[-1][1]:
                continue
            if first is None or not (_is_column_header(row) or _is_plain_title(row, letters, length)):
                raise error
            if re.search(r"\b[IXYZ]{3,}\b", row):
                warnings.append(f"line {line}: '{shorten(row)}' was skipped as a title")
            parameters = PARAMETERS.search(row)
            claim = Claim(int(parameters[1]), int(parameters[2]), line) if parameters else claim
        if self.open_brackets > 0:
            raise InputError("a list is opened and never closed; is the file cut short?", self.last_line)
        warnings += self._doubts() if self.options.format is None else []
        is_qiskit_order = bool(self.qiskit_line) and self.options.format is None
        return Parsed(self.listed, claim=claim, warnings=warnings, is_qiskit_order=is_qiskit_order)

    def _doubts(self) -> Iterator[str]:
        if self.listed and self.dashed_rows == len(self.listed):
            yield (
                f"line {self.listed[0].line}: the dash on every row was read as a minus sign; give "
                "--code-format paulis to confirm, or remove the dashes if they are bullets or separators"
            )
        if self.qiskit_line:
            yield (
                f"line {self.qiskit_line}: Pauli('...') was read as Qiskit prints it, with qubit 0 rightmost; "
                "give --qiskit-order to confirm, or --code-format paulis if qubit 0 is leftmost"
            )
        if self.logical_comment and any(
            (item.line or 0) > self.logical_comment and not item.role for item in self.listed
        ):
            yield (
                f"line {self.logical_comment}: a comment is no heading, so the rows after it were read as generators; "
                "write 'Logical Z:' to pin them, or give --code-format paulis to confirm"
            )


def _is_plain_title(row: str, letters: str, length: int) -> bool:
    if length == 0 and re.search(r"(?<![A-Za-z])[XYZxyz]_?\{?[0-9]", row):
        return False
    if re.search(r"(?<![A-Za-z])[IXYZ_]{2,}[^\s,;]*[,;]\s*[+-]?[IXYZ_]{2,}", row):
        return False
    label = LABEL.match(row)
    if re.search(r"[(\[]\s*['\"]", row):
        return False
    if label and re.fullmatch(
        r"(?i)([a-z]{0,2}|gen(erator)? ?|stab(ili[sz]er)? ?)_?\{?[0-9]+\}?", label[label.lastindex or 0]
    ):
        return False
    return is_title(row, letters, length or 10**6)


def _is_column_header(row: str) -> bool:
    """Whether the row counts the qubits, as `q0,q1,q2` or `1 2 3`."""
    numbers = re.findall("[0-9]{1,9}", row)
    if len(numbers) < 2 or re.search("[IXYZxyz]", row):
        return False
    return numbers[0] in ("0", "1") and numbers == [str(int(numbers[0]) + step) for step in range(len(numbers))]


def _strip_brackets(text: str) -> str:
    """Removes the brackets of lists from both ends, but not one that closes an index, as in X(3) or X_{3}."""
    text = re.sub(r"^(?:[ \[(⟨<{]|\\\{)+", "", text)
    kept = text.rstrip(" ])⟩>}\\.") if not text.endswith("..") else text
    return text[: len(kept) + 1] if re.search(r"[(\[{][0-9]+$", kept[-24:]) else kept
