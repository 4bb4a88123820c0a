"""Pauli strings as people type them: one a line or in lists, labelled, in Python, in LaTeX or from a spreadsheet."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from stabenc.base.errors import InputError, LimitError, shorten
from stabenc.base.options import option
from stabenc.codes.paulis import MINUS_SIGNS, PLAIN
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import GAUGE, Claim, GaugeGuess, Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.gauge_comments import mentions_gauge
from stabenc.formats.codes.syntax.keys import CHECKS_OR_GAUGE
from stabenc.formats.codes.syntax.labels import (
    LABEL,
    as_heading,
    gauge_claim_in,
    gauge_label,
    is_role_comment,
    labelled_pieces,
    left_of_label,
    letter_of_subheading,
    logical_label,
    names_stabilizers,
    role_of,
)
from stabenc.formats.codes.syntax.markup import (
    LONGEST_TITLE,
    MOST_TITLES,
    PARAMETERS,
    UNKNOWN_LENGTH,
    content_of,
    is_title,
    numbered_lines,
)
from stabenc.formats.codes.syntax.notations import in_plain_notation
from stabenc.formats.codes.syntax.operators import OperatorCollector
from stabenc.formats.codes.syntax.pauli_columns import PauliColumns, parse_columns
from stabenc.formats.codes.syntax.pauli_rows import RowCutter
from stabenc.formats.codes.syntax.remarks import left_of_words
from stabenc.formats.codes.syntax.row_index import RowIndex, is_index_header
from stabenc.formats.codes.syntax.sign_lines import SignLines
from stabenc.formats.codes.syntax.signs import SignCollector

_SIGNS = re.escape("+-" + MINUS_SIGNS)


def recognises(_sample: Sample) -> bool:
    """Returns True, since this reader is asked last and takes whatever is left."""
    return True


class _TextRow(NamedTuple):
    """A row of text that may hold operators, with its line."""

    text: str
    line: int
    indent: int = 0
    sign: str | None = None  # From a column of signs.


def read(text: str, options: ReadOptions, first_line: int | None) -> Parsed:
    if all(PLAIN.fullmatch(line) for _, line in numbered_lines(text)):
        operators = OperatorCollector(options)
        for number, line in numbered_lines(text, first_line or 1):
            operators.add([line], number)
        return Parsed(operators.listed)
    text, doubts = in_plain_notation(text)
    reader = _PauliTextReader(options)
    rows = reader.rows(text, first_line or 1)
    previous = next(rows, None)
    for row in rows:
        assert previous is not None
        reader.read_row(previous, is_last=False)
        previous = row
    if previous is not None:
        reader.read_row(previous, is_last=True)
    parsed = reader.finish()
    if options.format is None:
        parsed.warnings += doubts
    return parsed


class _PauliTextReader:
    """The state of reading one text of Pauli strings."""

    def __init__(self, options: ReadOptions) -> None:
        self.options, self.parsed = options, Parsed()
        self.operators = OperatorCollector(options)
        self.listed = self.operators.listed
        self.cutter = RowCutter(options, self.operators)
        self.sign_lines = SignLines()
        self.unread: list[tuple[str, int, InputError]] = []  # Before the first row: titles, unless they resemble it.
        self.section = ""
        self.open_brackets = self.bare_lists = 0
        self.first_row = ""
        self.last_line, self.first_cell_line = 1, 0
        self.columns: PauliColumns | None = None
        self.column_signs: SignCollector | None = None
        self.follows_gauge = self.has_labelled_start = False
        self.generator_labels: set[str] = set()  # Without their numbers.
        self.dashed_rows = self.qiskit_line = self.logical_comment = 0

    def rows(self, text: str, first_line: int) -> Iterator[_TextRow]:
        index, may_have_gauge = RowIndex(), mentions_gauge(text)
        for number, line in numbered_lines(text, first_line):
            if is_role_comment(line):
                self.logical_comment = self.logical_comment or number
            indent = len(line) - len(line.lstrip(" "))
            for piece in (line,) if PLAIN.fullmatch(line) else content_of(line):
                if may_have_gauge and (claim := gauge_claim_in(piece, number)):
                    self.parsed.gauge_claim = claim
                elif may_have_gauge and (heading := self._heading(piece, number)):
                    yield _TextRow(heading, number)
                elif self.columns is not None:
                    self.first_cell_line = self.first_cell_line or number
                    row = self.columns.row(piece, number)
                    self.parsed.left += row.left
                    yield _TextRow(row.text, number, sign=row.sign)
                elif (number <= first_line + MOST_TITLES or self.follows_gauge) and (columns := parse_columns(piece)):
                    self._adopt(columns, number)
                elif not self.sign_lines.take(piece, number):
                    yield from (_TextRow(each, number, indent) for each in labelled_pieces(index.without_index(piece)))
                indent = 0

    def _heading(self, piece: str, line: int) -> str | None:
        """Returns the piece as the heading of gauge operators or a later one, or None. Each may head its own table."""
        heading = as_heading(piece, follows_gauge=self.follows_gauge)
        if heading is not None:
            self.follows_gauge = True
            self.columns = None
            self.parsed.left += left_of_words(piece.rstrip(":="), line)
        return heading

    def _adopt(self, columns: PauliColumns, line: int) -> None:
        self.columns = columns
        self.parsed.left += columns.unused(line)
        if columns.sign is not None and self.column_signs is None:
            self.column_signs = SignCollector(columns.names[columns.sign], is_column=True)

    def read_row(self, given: _TextRow, *, is_last: bool) -> None:
        row, line = given.text, given.line
        self.last_line = line
        if "(" in row and not self.options.qiskit_order:
            if re.search("PauliList|StabilizerState", row):
                raise InputError(f"Qiskit writes qubit 0 rightmost; give {option('qiskit_order')} to read it so", line)
            if not self.qiskit_line and re.search(r"\bPauli\(['\"]", row):
                self.qiskit_line = line
        label = None if PLAIN.fullmatch(row) else LABEL.match(row)
        name, body = (label[label.lastindex or 0], row[label.end() :]) if label else ("", row)
        try:
            if re.search(r"[IXYZ_]{3}", name) and re.fullmatch(rf"[{_SIGNS}\sIXYZ_]+", name):
                raise InputError(f"cannot tell the label from the operator in '{shorten(row)}'", line)
            is_only = is_last and not self.listed
            texts = [body] if PLAIN.fullmatch(body) else self.cutter.items(body, line, is_only=is_only)
            if name and not texts and not self._is_heading(name, body):
                raise InputError(f"'{shorten(row)}' has no operator, and is no heading that we know", line)
            if texts == [body]:  # Blanks before the row may be identities.
                blanks = _spare_blanks(label[0]) if label else given.indent
                texts = [" " * blanks + body]
            operators = self.operators.parse(texts, line)
        except LimitError:
            raise
        except InputError as error:
            if self.listed or len(self.unread) > MOST_TITLES or 0 < self.first_cell_line <= line:
                raise
            self.unread.append((row, line, error))
            return
        role, number = self._role(name, body, line, has_operators=bool(texts))
        if name:
            self.parsed.left += left_of_label(name, line)
            if not role:
                self.generator_labels.add(name.rstrip("0123456789_").lower().replace("_", ""))
        self._track_brackets(body, line, is_bare=not name and len(texts) > 1)
        is_set_off = label is not None and re.search("[=:,;&|]", label[0][len(name) :]) is not None
        if texts and not is_set_off and re.match(r"\s*[-–—]\s", body):
            self.dashed_rows += 1
        if texts and not self.first_row:
            self.first_row, self.has_labelled_start = body, bool(self.generator_labels)
        self.operators.extend(operators, line, role, number)
        if self.column_signs is not None:
            self.column_signs.add(["+" if given.sign is None else given.sign for _ in texts], line)

    def _role(self, name: str, body: str, line: int, *, has_operators: bool) -> tuple[str, int | None]:
        """The role and number of a row's operators. A heading also gives its role to the rows below it."""
        role, number = role_of(name, line) if name else (self.section, None)
        if name and not role and self.section == GAUGE and _stays_in_gauge(name, body, has_operators=has_operators):
            return GAUGE, None
        runs_on = role == GAUGE and body.rstrip().endswith(",")
        if name and (not has_operators or runs_on or body.lstrip()[:1] in "[("):
            self.section = role
        elif name and not role and self.section not in ("", GAUGE):
            role = "?" if self.section == "?" and name[0] not in "XZxz" else self.section.replace("?", name[0].upper())
        if role == "?" and has_operators:
            raise InputError("say which logical operator this is, with a label such as X_L or Z_L", line)
        return role, number

    def _is_heading(self, name: str, body: str) -> bool:
        words = "stabili|generator|check|type|logical"
        return bool(body.strip() or logical_label(name) or gauge_label(name) or re.search(words, name, re.IGNORECASE))

    def _track_brackets(self, body: str, line: int, *, is_bare: bool) -> None:
        self.open_brackets += body.count("[") - body.count("]")
        if is_bare:
            self.bare_lists += len(re.findall(r"\[\s*['\"]", body))
        if self.bare_lists > 1:
            raise InputError("this is a second list of generators; for many codes use JSON or JSON Lines", line)

    def finish(self) -> Parsed:
        parsed = self.parsed
        self._pass_over_titles()
        if self.open_brackets > 0:
            raise InputError("a list is opened and never closed; is the file cut short?", self.last_line)
        parsed.paulis = self.operators.finish(parsed.warnings)
        self.sign_lines.give_to(parsed)
        if self.generator_labels == set(CHECKS_OR_GAUGE) and self.has_labelled_start and not parsed.has_gauge:
            parsed.gauge_guess = GaugeGuess("Gx and Gz")
        if self.column_signs is not None:
            self._apply_column_signs(self.column_signs.negatives(parsed.warnings))
        if self.options.format is None:
            parsed.warnings += self._doubts()
            parsed.is_qiskit_order = bool(self.qiskit_line)
        return parsed

    def _pass_over_titles(self) -> None:
        letters = "IXYZ_ixyz" if self.first_row.islower() or not self.listed else "IXYZ_"
        first = self.listed[0].pauli if self.listed else None
        length = 0 if first is None or first.is_sparse else first.length
        for row, line, error in self.unread:
            if first is None and is_title(row, letters) and line != self.unread[-1][1]:
                continue
            qubits = _counted_qubits(row)
            if first is None or not (qubits or is_index_header(row) or _is_plain_title(row, letters, length)):
                raise error
            parameters = PARAMETERS.search(row)
            if parameters:
                self.parsed.claim = Claim(int(parameters[1]), int(parameters[2]), line)
            elif qubits:
                self.parsed.claim = self.parsed.claim or Claim(qubits, None, line)
            if not qubits:
                self.parsed.left += left_of_words(row, line)

    def _apply_column_signs(self, negatives: list[bool]) -> None:
        # Any rows above the header have no such sign.
        for position, negative in enumerate(negatives, len(self.listed) - len(negatives)):
            item = self.listed[position]
            if negative and item.pauli.negative:
                raise InputError("this row has a minus sign in two columns; keep one", item.line)
            if negative:
                self.listed[position] = item._replace(pauli=item.pauli._replace(negative=True))

    def _doubts(self) -> Iterator[str]:
        if self.cutter.doubt:
            yield self.cutter.doubt
        if self.listed and self.dashed_rows == len(self.listed):
            yield (
                f"line {self.listed[0].line}: the dash on every row was read as a minus sign; give "
                f"{option('code_format', 'paulis')} to confirm, "
                "or remove the dashes if they are bullets or separators"
            )
        if self.qiskit_line:
            yield (
                f"line {self.qiskit_line}: Pauli('...') was read as Qiskit prints it, with qubit 0 rightmost; "
                f"give {option('qiskit_order')} to confirm, "
                f"or {option('code_format', 'paulis')} if qubit 0 is leftmost"
            )
        if self.logical_comment and any(
            (item.line or 0) > self.logical_comment and not item.role for item in self.listed
        ):
            yield (
                f"line {self.logical_comment}: a comment is no heading, so the rows after it were read as generators; "
                f"write 'Logical Z:' to pin them, or give {option('code_format', 'paulis')} to confirm"
            )


def _stays_in_gauge(name: str, body: str, *, has_operators: bool) -> bool:
    """Whether a label under a heading of gauge operators belongs to them, as `g1 = ...` and `X type:` do."""
    if has_operators and body.lstrip()[:1] not in "[(":
        return not names_stabilizers(name)
    return letter_of_subheading(name) is not None


def _spare_blanks(label: str) -> int:
    """The blanks after a label, but for the one that parts it from its row."""
    return max(len(label) - len(label.rstrip(" ")) - 1, 0)


def _is_plain_title(row: str, letters: str, length: int) -> bool:
    if length == 0 and re.search(r"(?<![A-Za-z])[XYZxyz]_?\{?[0-9]", row):
        return False
    if re.search(r"(?<![A-Za-z])[IXYZ_]{2}[^\s,;]*[,;]\s*[+-]?[IXYZ_]{2}", row[:LONGEST_TITLE]):
        return False
    label = LABEL.match(row)
    if re.search(r"[(\[]\s*['\"]", row):
        return False
    if label and re.fullmatch(
        r"(?i)([a-z]{0,2}|gen(erator)? ?|stab(ili[sz]er)? ?)_?\{?[0-9]+\}?", label[label.lastindex or 0]
    ):
        return False
    return is_title(row, letters, length or UNKNOWN_LENGTH)


def _counted_qubits(row: str) -> int:
    """How many qubits a header such as `q0,q1,q2` or `1 2 3` counts, or 0 if the row is no such header."""
    numbers = re.findall("[0-9]{1,9}", row)
    if len(numbers) < 2 or re.search("[IXYZxyz]", row) or numbers[0] not in ("0", "1"):
        return 0
    return len(numbers) if numbers == [str(int(numbers[0]) + step) for step in range(len(numbers))] else 0
