"""The column of row numbers that pandas writes, under a header whose first cell is empty."""

import re

_HEADER = re.compile(r'(?:"")?([,;\t])"?(?:0|(?![IXYZixyz_]+\b)[^\W\d][\w ]*)"?(?:\1.*)?')


def is_index_header(row: str) -> bool:
    """Whether this is the header `,0` of a Series with no name."""
    return re.fullmatch(r'(?:"")?[,;\t]"?0"?', row) is not None


class RowIndex:
    """A remover of row numbers, which is shown every row in turn. They must count up from 0 or 1."""

    def __init__(self) -> None:
        self._separator: str | None = None
        self._expected = {"0", "1"}

    def without_index(self, row: str) -> str:
        """Returns the row without its first cell if that is the next number, and otherwise as it is."""
        if self._separator is None:
            header = _HEADER.fullmatch(row)
            self._separator = header[1] if header else None
            return row
        index, separator, rest = row.partition(self._separator)
        if not separator or index.strip('"') not in self._expected:
            return row
        self._expected = {str(int(index.strip('"')) + 1)}
        return rest
