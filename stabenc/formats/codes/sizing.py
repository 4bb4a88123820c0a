"""Refusing a large text file that is past a limit, without holding it in memory."""

from stabenc.base.errors import LimitError, StabencError
from stabenc.base.limits import longest_row, most_rows
from stabenc.formats.codes.loading import reader_of
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.registry import FORMATS
from stabenc.formats.codes.row_counters import JsonSurvey, MatrixSurvey, PauliSurvey, Survey, YamlSurvey
from stabenc.formats.source import Source

_SURVEYED_FROM = 1 << 18  # A file of fewer bytes is parsed in little time, whatever it holds.
_TRIED_FROM = 1 << 21  # From this size, reading the start of a file twice adds little.
_SURVEYS: dict[str, type[Survey]] = {
    "paulis": PauliSurvey,
    "bits": MatrixSurvey,
    "json": JsonSurvey,
    "yaml": YamlSurvey,
}


def check_size(source: Source, kind: str, options: ReadOptions) -> None:
    """Raises `LimitError` early for most files that reading would refuse. `kind` is the format."""
    layout = FORMATS[kind].layout
    if layout is None or source.size < _SURVEYED_FROM:
        return
    survey = _SURVEYS[layout](options.limits) if layout in _SURVEYS else None
    if survey is not None:
        for block in source.blocks():
            survey.feed(block)
    is_near_limit = survey is not None and survey.rows > most_rows(options.limits, 0)
    if isinstance(survey, JsonSurvey) or not (source.size >= _TRIED_FROM or is_near_limit):
        return
    start = _first_lines(source)
    try:
        parsed = reader_of(kind).read(start, options, 1)  # This refuses a header or a row that is past a limit.
    except LimitError:
        raise
    except StabencError:
        return  # It may be only that the text was cut.
    if isinstance(survey, PauliSurvey):
        _check_exactly(survey, start, parsed)


def _first_lines(source: Source) -> str:
    start = ""
    for block in source.blocks():
        start += block
        if block.endswith("\n") or len(start) > max(longest_row(source.limits), _TRIED_FROM):
            break
    return start


def _check_exactly(survey: PauliSurvey, start: str, parsed: Parsed) -> None:
    """What was parsed of the start shows how wide the code is, and how many of the counted lines are titles."""
    counted = type(survey)(survey.limits)
    counted.feed(start)
    rows = len(parsed.paulis) + sum(len(block.lines) for block in parsed.blocks.values())
    qubits = max((item.pauli.length for item in parsed.paulis), default=0)
    survey.line -= 1  # It stands past the last line.
    survey.check(qubits, spare=max(counted.rows - rows, 0))
