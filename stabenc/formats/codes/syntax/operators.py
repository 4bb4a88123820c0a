"""The Pauli strings of one code, collected as they were written and then read together."""

from typing import NamedTuple

from stabenc.base.errors import InputError, LimitError, shorten
from stabenc.codes.paulis import PLAIN, PauliText, has_bare_one, parse_operator
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import GAUGE, Listed
from stabenc.formats.codes.syntax.identities import (
    Rereading,
    may_be_marked,
    squeezed,
    with_blanks_read,
    with_marks_read,
)


class Written(NamedTuple):
    """An operator as written and as parsed. An unsound one can be read only if a mark in it is the identity."""

    text: str
    pauli: PauliText
    is_sound: bool = True


class OperatorCollector:
    """The operators of one code so far.

    `listed` is each as first read. `finish` may read some again, in the light of the others.
    """

    def __init__(self, options: ReadOptions) -> None:
        self.listed: list[Listed] = []
        self._options = options
        self._texts: list[str] = []
        self._unsound: set[int] = set()
        self._qubits = 0

    def add(self, texts: list[str], line: int | None, role: str = "") -> None:
        """Parses operators and lists them, as `parse` and `extend` do."""
        self.extend(self.parse(texts, line), line, role, None)

    def parse(self, texts: list[str], line: int | None) -> list[Written]:
        """Returns the operators, and refuses what is none whatever the other rows may be."""
        operators = []
        for text in texts:
            try:
                operators.append(Written(text, self._parse(text, line)))
            except InputError as error:
                if isinstance(error, LimitError) or not may_be_marked(text):
                    raise
                operators.append(Written(text, PauliText(False, squeezed(text).lstrip("+-")), is_sound=False))
        return operators

    def extend(self, operators: list[Written], line: int | None, role: str, number: int | None) -> None:
        """Lists parsed operators. `role` and `number` are as in `Listed`."""
        for text, pauli, is_sound in operators:
            if not is_sound:
                self._unsound.add(len(self.listed))
            self._texts.append(text)
            self.listed.append(Listed(pauli, line, role, number))
            self._qubits = max(self._qubits, pauli.length)
            self._options.limits.check_rows(len(self.listed), self._qubits, line)

    def finish(self, warnings: list[str]) -> list[Listed]:
        """The operators. A reading that could be another is added to `warnings`."""
        if all(map(PLAIN.fullmatch, self._texts)):
            return self.listed
        if self._unsound or not self._have_one_length():
            self._reread(with_marks_read(self._texts), warnings)
        for position in sorted(self._unsound):
            self._parse(self._texts[position], self.listed[position].line)  # This raises the row's error.
        rows = {
            position: text for position, text in enumerate(self._texts) if self.listed[position].role in ("", GAUGE)
        }
        must_commute = all(item.role != GAUGE for item in self.listed)
        self._reread(
            with_blanks_read(rows, have_one_length=self._have_one_length(), must_commute=must_commute), warnings
        )
        self._doubt_leading_ones(warnings)
        return self.listed

    def _parse(self, text: str, line: int | None) -> PauliText:
        return parse_operator(text, self._options.limits, first_index=self._options.one_based, line=line)

    def _have_one_length(self) -> bool:
        paulis = [item.pauli for item in self.listed]
        lengths = {pauli.length for pauli in paulis if not pauli.is_sparse}
        return not lengths or (len(lengths) == 1 and max(pauli.length for pauli in paulis) in lengths)

    def _reread(self, rereading: Rereading, warnings: list[str]) -> None:
        for position, text in rereading.texts.items():
            item = self.listed[position]
            try:
                self.listed[position] = item._replace(pauli=self._parse(text, item.line))
            except LimitError:
                raise
            except InputError:
                continue  # The error to show is that of the row as it was written.
            self._texts[position] = text
            self._unsound.discard(position)
        if rereading.doubt:
            warnings.append(str(InputError(rereading.doubt, self.listed[rereading.position].line)))

    def _doubt_leading_ones(self, warnings: list[str]) -> None:
        """Warns of a leading 1 that was read as a sign, unless another row starts with -1 or +1."""
        if any(squeezed(text).startswith(("-1", "+1")) for text in self._texts):
            return
        for text, item in zip(self._texts, self.listed, strict=True):
            if has_bare_one(text):
                doubt = f"the 1 of '{shorten(text.strip())}' was read as a sign; write +1, or I if it is the identity"
                warnings.append(str(InputError(doubt, item.line)))
                return
