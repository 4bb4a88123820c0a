"""Entries: one code each, cut from a file but not yet parsed, so that any process or machine can read it."""

from dataclasses import dataclass
from typing import NamedTuple

from stabenc.base.errors import InputError, LimitError, StabencError, located
from stabenc.base.options import option
from stabenc.codes.code import StabilizerCode
from stabenc.formats.codes.gauge_guesses import build_with_guess
from stabenc.formats.codes.halves import paired
from stabenc.formats.codes.leftovers import Leftover, warnings_about
from stabenc.formats.codes.loading import reader_of
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.registry import FORMATS
from stabenc.formats.codes.syntax.gauge_comments import mentions_gauge, with_comments_as_headings

_WITH_HEADINGS = ("paulis", "matrix", "markdown", "table", "gf4", "xlsx")


class Content(NamedTuple):
    """One code's text or bytes, with the file and the line that it is from, and what the file holds besides."""

    source: str
    format: str
    data: str | bytes
    line: int | None = 1
    left: tuple[Leftover, ...] = ()

    def parse(self, options: ReadOptions) -> Parsed:
        """Returns what its reader finds. An error names the file, and the format that it was taken for."""
        try:
            return reader_of(self.format).read(self.data, options, self.line)
        except StabencError as error:
            raise self.locate(with_format_named(error, self.format, options), self.source) from None

    def with_comments_as_headings(self) -> "Content | None":
        """Returns the content with comments rewritten as headings, or None if none reads as one.

        Only a text that has a heading for gauge operators is rewritten.
        """
        if self.format not in _WITH_HEADINGS or not isinstance(self.data, str) or not mentions_gauge(self.data):
            return None
        text = with_comments_as_headings(self.data, is_markdown=self.format == "markdown")
        return None if text is None else self._replace(data=text)

    def report(self, parsed: Parsed, part: str = "") -> list[str]:
        """The warnings about what was left of this content."""
        outside = [located(InputError(warning), self.source) for warning in warnings_about(self.left)]
        inside = [self.locate(InputError(warning), self.source, part) for warning in warnings_about(parsed.left)]
        return list(map(str, outside + inside))

    def locate(self, error: StabencError, source: str, part: str = "") -> StabencError:
        """Puts the place in front of the error: a line where lines are known, and otherwise the code's key."""
        if self.line is None:
            return located(error, f"{source}, code {part}" if part else source)
        if self.format in ("jsonl", "table") and not str(error).startswith("line"):
            located(error, f"line {self.line}")
        return located(error, source)


def with_format_named(error: StabencError, kind: str, options: ReadOptions) -> StabencError:
    """Adds what the file was taken for, since a wrong guess may be the real cause."""
    if options.format is None and isinstance(error, InputError) and not isinstance(error, LimitError):
        error.args = (f"{error} (taken for {FORMATS[kind].taken_for}; see {option('code_format')})",)
    return error


@dataclass(frozen=True)
class Entry:
    """One code of a file, not yet parsed.

    `part` tells apart the codes of one file. An entry with a `problem` stands for input that could not be cut.
    """

    name: str
    source: str
    path: str  # The file, or for a pair the file of X checks.
    part: str = ""
    content: Content | None = None
    hz: Content | None = None
    half: str | None = None  # The half of a CSS pair that the file's name says it is, where the other is missing.
    doubt: str | None = None  # A warning, where the name only suggests that.
    stream_digest: str | None = None  # What tells one pipe's content from another's.
    problem: StabencError | None = None

    def read(self, options: ReadOptions) -> tuple[StabilizerCode, list[str]]:
        """The code, and any warnings about it."""
        if self.content is None:
            raise self.problem or StabencError(f"{self.source} has no content")
        headed = self.content.with_comments_as_headings() if self.hz is None else None
        if headed is None:
            return self._read(self.content, options)
        return self._read_either(self.content, headed, options)

    def _read_either(self, content: Content, headed: Content, options: ReadOptions) -> tuple[StabilizerCode, list[str]]:
        """Reads the code, with comments as headings only if that changes the gauge or it is no code otherwise."""
        try:
            plain = self._read(content, options)
        except StabencError:
            return self._read(headed, options)
        try:
            code, warnings = self._read(headed, options)
        except StabencError as error:
            if not plain[0].gauge:
                return plain
            error.args = (f"{error} (a comment there says that its rows are no gauge operators)",)
            raise
        if code.gauge == plain[0].gauge or not (code.gauge_qubits or plain[0].gauge):
            return plain
        doubt = "a comment was read as a heading; write it as one, such as 'X gauge:' or 'Logical Z:', to confirm"
        return code, [*warnings, str(located(InputError(doubt), self.source))]

    def _read(self, content: Content, options: ReadOptions) -> tuple[StabilizerCode, list[str]]:
        parsed = own = content.parse(options)
        z_checks = None if self.hz is None else self.hz.parse(options)
        try:
            if self.hz is not None and z_checks is not None:
                parsed = paired(own, z_checks, (content.source, self.hz.source))
            elif options.format is None and not options.interleaved and parsed.half and not parsed.has_gauge:
                parsed.warnings += [self.doubt] if self.doubt else parsed.warnings_if_alone
                if self.half:
                    parsed.blocks = {f"h{self.half.lower()}": parsed.half}
            code = build_with_guess(parsed, self.name, options)
        except StabencError as error:
            raise content.locate(error, self.source, self.part) from None
        unused = content.report(own, self.part)
        if self.hz is not None and z_checks is not None:
            unused += self.hz.report(z_checks)
        return code, unused + [str(located(InputError(warning), self.source)) for warning in parsed.warnings]
