"""The fast path: many lines of named gates on the first register become Stim text by replacing words, all at once."""

import re
from functools import lru_cache

import stim

from stabenc.circuits.parts import Run
from stabenc.formats.circuits.qasm_gates import STIM_NAMES
from stabenc.formats.circuits.qasm_syntax import QasmCursor

_RENAMED = ("sxdg", "sdg", "sx", "id")
_SINGLES, _PAIRS = (*_RENAMED, "h", "s", "x", "y", "z"), ("cx", "cy", "cz", "swap")
PLAIN_NAMES = frozenset(_SINGLES + _PAIRS)
_FEWEST_LINES = 8


@lru_cache(maxsize=64)
def _patterns(register: str, redefined: frozenset[str]) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Returns the patterns for the start of a run and for its end."""
    qubit = rf"{re.escape(register)}\[[0-9]{{1,7}}+\]"
    singles, pairs = ("|".join(sorted(set(names) - redefined)) or "(?!)" for names in (_SINGLES, _PAIRS))
    line = rf"(?:(?:{pairs}) {qubit}, ?+{qubit}|(?:{singles}) {qubit});\n"
    return re.compile(rf"\s*+((?:{line}){{{_FEWEST_LINES}}})"), re.compile(rf"\n(?!{line})")


class PlainRuns:
    """A finder of runs of plain gates on one register."""

    def __init__(self, register: str, size: int, redefined: frozenset[str]) -> None:
        self._register, self._size = register, size
        self._start, self._end = _patterns(register, redefined)
        self._is_faulty = False

    def take(self, cursor: QasmCursor) -> Run | None:
        """The run at the cursor, if there is one."""
        start = None if self._is_faulty else self._start.match(cursor.text, cursor.position)
        end = start and self._end.search(cursor.text, start.end() - 1)
        if start is None or end is None:
            return None
        text = cursor.text[start.start(1) : end.end()]
        text = text.replace(f" {self._register}[", " ").replace(f",{self._register}[", " ")
        text = text.encode().translate(None, b"],;").decode()
        for gate in _RENAMED:
            text = text.replace(f"{gate} ", f"{STIM_NAMES[gate]} ")
        try:
            parsed = stim.Circuit(text)
        except ValueError:
            parsed = None
        if parsed is None or parsed.num_qubits > self._size:
            self._is_faulty = True  # The fault is found, with its line, a statement at a time.
            return None
        cursor.skip_to(start.start(1))
        first = cursor.line
        cursor.skip_to(end.end())
        return Run(text, range(first, cursor.line), parsed)
