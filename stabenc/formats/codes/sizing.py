"""Refusing a large text file that is past a limit, without holding it in memory."""

from stabenc.base.errors import LimitError, StabencError
from stabenc.base.limits import longest_row, most_rows
from stabenc.formats.codes.loading import reader_of
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.registry import FORMATS
from stabenc.formats.codes.row_counters import JsonCounter, MatrixCounter, PauliCounter, RowCounter, YamlCounter
from stabenc.formats.source import Source

_COUNTED_FROM = 1 << 18  # A file of fewer bytes is parsed in little time, whatever it holds.
_TRIED_FROM = 1 << 21  # From this size, reading the start of a file twice adds little.
_COUNTERS: dict[str, type[RowCounter]] = {
    "paulis": PauliCounter,
    "bits": MatrixCounter,
    "json": JsonCounter,
    "yaml": YamlCounter,
}


def check_size(source: Source, kind: str, options: ReadOptions) -> None:
    """Raises `LimitError` early for most files that reading would refuse. `kind` is the format."""
    layout = FORMATS[kind].layout
    if layout is None or source.size < _COUNTED_FROM:
        return
    counter = _COUNTERS[layout](options.limits) if layout in _COUNTERS else None
    if counter is not None:
        for block in source.blocks():
            counter.feed(block)
    is_near_limit = counter is not None and counter.rows > most_rows(options.limits, 0)
    if isinstance(counter, JsonCounter) or not (source.size >= _TRIED_FROM or is_near_limit):
        return
    start = _first_lines(source)
    try:
        parsed = reader_of(kind).read(start, options, 1)  # This refuses a header or a row that is past a limit.
    except LimitError:
        raise
    except StabencError:
        return  # It may be only that the text was cut.
    if isinstance(counter, PauliCounter):
        _check_exactly(counter, start, parsed)


def _first_lines(source: Source) -> str:
    start = ""
    for block in source.blocks():
        start += block
        if block.endswith("\n") or len(start) > max(longest_row(source.limits), _TRIED_FROM):
            break
    return start


def _check_exactly(counter: PauliCounter, start: str, parsed: Parsed) -> None:
    """Checks the count of rows against the limit for the code's width.

    What was parsed of the start shows that width, and how many of the counted lines are titles.
    """
    of_start = type(counter)(counter.limits)
    of_start.feed(start)
    rows = len(parsed.paulis) + sum(len(block.lines) for block in parsed.blocks.values())
    qubits = max((item.pauli.length for item in parsed.paulis), default=0)
    counter.line -= 1  # It stands past the last line.
    counter.check(qubits, spare=max(of_start.rows - rows, 0))
