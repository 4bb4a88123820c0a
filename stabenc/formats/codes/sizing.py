"""Refusing a large text file that is past a limit, without holding it in memory."""

from stabenc.errors import LimitError, StabencError
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.registry import FORMATS, reader_of
from stabenc.formats.codes.surveys import JsonSurvey, MatrixSurvey, PauliSurvey, Survey, YamlSurvey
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
    layout = FORMATS[kind].layout
    if layout is None or source.size < _SURVEYED_FROM:
        return
    survey = _SURVEYS[layout](options.limits) if layout in _SURVEYS else None
    if survey is not None:
        for block in source.blocks():
            survey.feed(block)
    if source.size >= _TRIED_FROM and not isinstance(survey, JsonSurvey):
        qubits = _qubits_at_start(source, kind, options)
        if isinstance(survey, PauliSurvey):
            survey.line -= 1  # It stands past the last line.
            survey.check(qubits)


def _qubits_at_start(source: Source, kind: str, options: ReadOptions) -> int:
    """Reads the first lines, which refuses a header or a row past a limit. Sparse strings show how wide the code is."""
    start = ""
    for block in source.blocks():
        start += block
        if block.endswith("\n") or len(start) > max(options.limits.longest_row, _TRIED_FROM):
            break
    try:
        parsed = reader_of(kind).read(start, options, 1)
    except LimitError:
        raise
    except StabencError:
        return 0  # It may be only that the text was cut.
    return max((item.pauli.length for item in parsed.paulis), default=0)
