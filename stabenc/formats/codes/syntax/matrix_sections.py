"""The labelled matrices of one text: checks, gauge operators and logical operators."""

import re

import numpy as np

from stabenc.base.errors import InputError, shorten
from stabenc.base.options import option
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import GAUGE, GaugeGuess, MatrixBlock, Parsed
from stabenc.formats.codes.syntax.keys import CHECKS_OR_GAUGE, GAUGE_FIELDS, bare, field_name
from stabenc.formats.codes.syntax.labels import (
    as_heading,
    gauge_claim_in,
    gauge_label,
    is_role_comment,
    left_of_label,
    letter_of_subheading,
    names_stabilizers,
    role_of,
)
from stabenc.formats.codes.syntax.markup import content_of
from stabenc.formats.codes.syntax.matrix_reader import MatrixReader
from stabenc.formats.codes.syntax.remarks import left_of_words
from stabenc.formats.codes.syntax.sign_lines import SignLines

_HALF = re.compile(r"[#%/\s]*H_?\{?([XZ])\}?\s*(?:[=:]\s*|$)", re.IGNORECASE)
_LABEL = re.compile(r"\s*([A-Za-z][\w ]{0,39}?) {0,9}(?::=|=|:)\s*(?=$|[\[01]|np\.|numpy\.|array|GF)")
_GAUGE_ROLES = {"matrix": "gauge", "hx": "gauge_x", "hz": "gauge_z"}


class Sections:
    """A reader of labelled matrices, which gives each line to the matrix that the last label named."""

    def __init__(self, parsed: Parsed, options: ReadOptions, *, is_page: bool, may_have_gauge: bool) -> None:
        self.parsed, self.options, self.may_have_gauge = parsed, options, may_have_gauge
        self.current = MatrixReader(parsed, options.limits, is_page=is_page)
        self.readers = {"matrix": self.current}
        self.sign_lines = SignLines()
        self.first_label = ""
        self.role_comment = 0
        self.is_under_heading = False  # As opposed to after a label that has its row beside it.
        self.has_gauge_halves = False

    def read(self, line: str, number: int) -> None:
        half = _HALF.match(line)
        if half and self._is_gauge_half(half[1].lower()):
            line = f"{half[1]}: {line[half.end() :]}"
        elif half:
            self._start(f"h{half[1].lower()}", f"H{half[1].lower()}", number)
            line = line[half.end() :]
        if line.startswith("#") and not self.current.rows:
            self.current.read_commented_header(line[1:].strip(), number)
        if self.current.rows and is_role_comment(line):
            self.role_comment = self.role_comment or number
        for piece in content_of(line):
            if self.may_have_gauge and (claim := gauge_claim_in(piece, number)):
                self.parsed.gauge_claim = claim
            elif not self.sign_lines.take(piece, number):
                rest = self._after_label(self._plain_heading(piece, number), number)
                if rest:
                    self.current.read(rest, number)

    def _is_gauge_half(self, letter: str) -> bool:
        """Whether Hx or Hz is the first thing under a heading of gauge operators, or the partner of one that was."""
        if self.is_under_heading and self.readers.get("gauge") is self.current and not self.current.rows:
            self.has_gauge_halves = True
        return self.has_gauge_halves and self._is_in_gauge() and f"gauge_{letter}" not in self.readers

    def _plain_heading(self, piece: str, line: int) -> str:
        heading = as_heading(piece, follows_gauge=self._has_gauge()) if self.may_have_gauge else None
        if heading is not None:
            self.parsed.left += left_of_words(piece.rstrip(":="), line)
        return heading or piece

    def _has_gauge(self) -> bool:
        return not self.readers.keys().isdisjoint(GAUGE_FIELDS)

    def _after_label(self, piece: str, line: int) -> str:
        if self.may_have_gauge and self._is_in_gauge():
            piece = piece.replace("-type", " type")
        label = _LABEL.match(piece)
        if label is None:
            return piece
        name, field = label[1], field_name(label[1])
        is_heading = label.end() == len(piece)
        if self.is_under_heading and self._is_in_gauge() and (letter := letter_of_subheading(name)):
            if not self.current.rows:
                self.readers = {role: each for role, each in self.readers.items() if each is not self.current}
                self.current.pass_over_titles()
            self._go_on_with(f"gauge_{letter}")
            return piece[label.end() :]
        if is_heading and " " in name and not self.current.rows and field is None:
            return piece  # A title.
        role = role_of(name, line)[0]
        if role == "?":
            raise InputError("say which logical operators these are, with a label such as Lx or Lz", line)
        if role == GAUGE:
            self._go_on_with(gauge_label(name) or "gauge")
            self.is_under_heading = is_heading
        elif role and self.readers.get(f"logical_{role.lower()}") is not self.current:
            self._start(f"logical_{role.lower()}", name, line)
        elif field in ("hx", "hz"):
            self._start(bare(name) if bare(name) in CHECKS_OR_GAUGE else field, name, line)
        elif not role and self._ends_gauge(name):
            self._go_on_with("matrix")
        elif not role:
            self._note_label(name, line)
            return piece
        return piece[label.end() :]

    def _is_in_gauge(self) -> bool:
        return any(self.readers.get(role) is self.current for role in GAUGE_FIELDS)

    def _ends_gauge(self, name: str) -> bool:
        is_of_generators = not self.is_under_heading or field_name(name) == "generators" or names_stabilizers(name)
        return is_of_generators and self._is_in_gauge()

    def _go_on_with(self, role: str) -> None:
        """Switches to the matrix of this role. Gauge operators and generators may alternate, and share a header."""
        before = self.current
        if role not in self.readers:
            self.readers[role] = MatrixReader(self.parsed, self.options.limits, is_page=False)
        self.current = self.readers[role]
        self.current.header = self.current.header or before.header
        self.current.is_closed = False

    def _note_label(self, name: str, line: int) -> None:
        """Reports a label that may start another matrix. Those such as g1, g2 and so on only name rows."""
        stem = name.rstrip("0123456789_ ")
        self.parsed.left += left_of_label(name, line)
        if not self.current.rows:
            self.first_label = stem
        elif stem == name and stem != self.first_label:
            what = f"the label '{shorten(name)}'"
            self.parsed.left.append(
                Leftover(line, what, "its rows were added to those above; a CSS code has Hx and Hz")
            )

    def _start(self, role: str, name: str, line: int) -> None:
        if role in self.readers or (role in ("hx", "hz") and self.readers["matrix"].rows):
            raise InputError(f"{shorten(name)} starts a second matrix that has no place in the code", line)
        self.current = self.readers[role] = MatrixReader(self.parsed, self.options.limits, is_page=False)

    def _settle_gx_and_gz(self) -> None:
        """Takes Gx and Gz for the checks, unless there are both of them and other checks too."""
        given = [word for word in CHECKS_OR_GAUGE if word in self.readers]
        has_checks = self.readers["matrix"].rows or self.readers.keys() >= {"hx", "hz"}
        if len(given) == len(CHECKS_OR_GAUGE) and not self._has_gauge() and has_checks:
            return
        for word in given:
            reader, role = self.readers.pop(word), f"h{word[1]}"
            if role in self.readers or self.readers["matrix"].rows:
                cause = f"G{word[1]} starts a second matrix that has no place in the code"
                raise InputError(cause, next(iter(reader.lines), None))
            self.readers[role] = reader
        if given and self.readers.keys() & {"hx", "hz"} == {f"h{word[1]}" for word in given} and not self._has_gauge():
            self.parsed.gauge_guess = GaugeGuess("Gx and Gz")

    def _set_guess_aside(self) -> None:
        blocks = self.parsed.blocks
        spare = {word: blocks.pop(word) for word in CHECKS_OR_GAUGE if word in blocks}
        if spare:
            left = [Leftover(each.first_line, f"the matrix G{word[1]}") for word, each in spare.items()]
            operators = Parsed(blocks={f"gauge_{word[1]}": block for word, block in spare.items()}, left=left)
            self.parsed.gauge_guess = GaugeGuess("Gx and Gz", operators)
            self.parsed.left += left

    def finish(self) -> None:
        self._settle_gx_and_gz()
        has_halves = bool(self.readers.keys() & {"hx", "hz"})
        if has_halves and self.readers["matrix"].rows:
            raise InputError("these rows have no place beside Hx and Hz", self.readers["matrix"].lines[0])
        if has_halves or (self._has_gauge() and not self.readers["matrix"].rows):
            self.readers.pop("matrix").pass_over_titles()
        self.parsed.blocks = {role: reader.finish() for role, reader in self.readers.items()}
        for role, gauge_role in _GAUGE_ROLES.items():
            if role in self.readers and self.readers[role].gauge_rows:
                _move_rows(self.parsed.blocks, role, gauge_role, self.readers[role].gauge_rows)
        self._set_guess_aside()
        for role in self.parsed.blocks.keys() & GAUGE_FIELDS:
            if not self.parsed.blocks[role].lines:
                self.parsed.left.append(Leftover(None, "the heading of gauge operators", "no rows follow it"))
        self.sign_lines.give_to(self.parsed)
        checks = [block for role, block in self.parsed.blocks.items() if not role.startswith(("logical", "gauge"))]
        last_line = max((block.lines[-1] for block in checks if block.lines), default=0)
        if 0 < self.role_comment < last_line and self.options.format is None:
            self.parsed.warnings.append(
                f"line {self.role_comment}: a comment is no heading, so the rows after it were read as generators; "
                f"write 'Lz =' to pin them, or give {option('code_format', 'matrix')} to confirm"
            )


def _move_rows(blocks: dict[str, MatrixBlock], role: str, gauge_role: str, rows: list[int]) -> None:
    block = blocks.pop(role)
    if gauge_role in blocks:
        raise InputError("gauge operators are marked both by a heading and in cells; keep one", block.lines[rows[0]])
    assert isinstance(block.matrix, np.ndarray) and block.signs is not None
    is_gauge = np.isin(np.arange(len(block.lines)), rows)
    for key, chosen in ((role, ~is_gauge), (gauge_role, is_gauge)):
        if chosen.any() or key in ("hx", "hz"):
            lines = np.array(block.lines)[chosen].tolist()
            blocks[key] = MatrixBlock(block.matrix[chosen], lines, block.signs[chosen], block.has_halves)
