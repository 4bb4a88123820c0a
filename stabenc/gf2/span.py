"""Linear algebra on vectors that are Python integers, for work that is small or that has no fixed width."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from stabenc.gf2.bits import Words


class Span:
    """The span over GF(2) of the vectors added so far. Each carries a tag, and tags add up as their vectors do."""

    def __init__(self, tagged: Iterable[tuple[int, int]] = ()) -> None:
        self._rows: dict[int, tuple[int, int]] = {}
        self._leads = 0
        for vector, tag in tagged:
            self.add(vector, tag)

    def __len__(self) -> int:
        return len(self._rows)

    def reduce(self, vector: int, tag: int = 0) -> tuple[int, int]:
        """What is left of the vector, which is 0 if it is in the span, and the tags of all that was taken from it."""
        while lead := (vector & self._leads).bit_length():
            row, its_tag = self._rows[lead]
            vector, tag = vector ^ row, tag ^ its_tag
        return vector, tag

    def add(self, vector: int, tag: int = 0) -> tuple[int, int]:
        """Adds the vector if it is new. Returns what `reduce` does."""
        vector, tag = self.reduce(vector, tag)
        if vector:
            self._rows[vector.bit_length()] = vector, tag
            self._leads |= 1 << (vector.bit_length() - 1)
        return vector, tag

    def reduced_basis(self) -> list[int]:
        """The one basis in which each vector's highest bit is in no other vector."""
        tops = [(1 << (lead - 1), row) for lead, (row, _) in sorted(self._rows.items())]
        return [top | self.reduce(row ^ top)[0] for top, row in tops]


def relations(vectors: Iterable[int]) -> list[int]:
    """A basis of the subsets that sum to zero, as masks of positions. Each ends at a position that no other has."""
    span = Span()
    reduced = (span.add(vector, 1 << position) for position, vector in enumerate(vectors))
    return [subset for left, subset in reduced if not left]


def ones(mask: int) -> Iterator[int]:
    """The positions of the mask's ones, ascending."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(positions: Iterable[int]) -> int:
    """Returns the mask with ones at these positions. A position that is repeated counts once."""
    return sum(1 << position for position in set(positions))


def combine(vectors: list[int], subset: int) -> int:
    """The sum of the vectors at the positions in the mask `subset`."""
    total = 0
    for position in ones(subset):
        total ^= vectors[position]
    return total


def as_integers(rows: Words) -> list[int]:
    """Each row as one integer, with its first word lowest."""
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def as_words(vectors: Sequence[int], words: int) -> Words:
    """One row of so many 64-bit words for each integer."""
    data = bytearray(b"".join([vector.to_bytes(8 * words, "little") for vector in vectors]))
    return np.frombuffer(data, np.int64).reshape(len(vectors), words)


def transposed(vectors: Iterable[int], width: int) -> list[int]:
    """The `width` columns of the matrix that has these rows."""
    columns = [0] * width
    for row, vector in enumerate(vectors):
        for column in ones(vector):
            columns[column] |= 1 << row
    return columns
