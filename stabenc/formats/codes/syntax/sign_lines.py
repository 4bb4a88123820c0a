"""A list of signs among rows of text, as in `signs = [0, 0, 1]`. It may run over several lines."""

from stabenc.base.errors import InputError, shorten
from stabenc.formats.codes.leftovers import Leftover
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.syntax.labels import signs_label
from stabenc.formats.codes.syntax.signs import SignCollector, sign_words


class SignLines:
    """A reader of a list of signs, which is shown every row in turn and takes those that belong to the list."""

    def __init__(self) -> None:
        self._signs: SignCollector | None = None
        self._line = self._open_brackets = 0
        self._runs_on = False

    def take(self, row: str, line: int) -> bool:
        """Whether the row belongs to the list, and so is no generator."""
        label = signs_label(row)
        if label is None and not self._runs_on:
            return False
        values = row if label is None else label[1]
        words = sign_words(values)
        if words is None:
            self._runs_on = False
            return False
        if label is not None:
            if self._signs is not None:
                raise InputError(f"'{shorten(label[0])}' gives the signs a second time", line)
            self._signs, self._line = SignCollector(label[0]), line
        assert self._signs is not None
        self._signs.add(words, line)
        self._open_brackets += values.count("[") - values.count("]")
        is_whole = "]" in values or (label is not None and bool(words))
        self._runs_on = self._open_brackets > 0 or not is_whole
        return True

    def give_to(self, parsed: Parsed) -> None:
        """Sets the signs of `parsed`, once every row has been shown."""
        if self._signs is None:
            return
        negatives = self._signs.negatives(parsed.warnings)
        if negatives:
            parsed.signs, parsed.signs_line = negatives, self._line
        else:
            parsed.left.append(Leftover(self._line, "the heading of signs", "no signs follow it"))
