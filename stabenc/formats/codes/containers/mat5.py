"""The variables of a MAT-file of level 5, as MATLAB's -v6 and -v7 write it.

SciPy's compiled reader trusts the sizes and type codes in a file, and a damaged one can crash the process. Here every
read is a slice. Damage is a ValueError, or an error of zlib or numpy.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from scipy.sparse import csc_array

_FILE_HEADER_BYTES, _TAG_BYTES = 128, 8
_BYTE_ORDERS = {b"IM": "<", b"MI": ">"}
_OPENING_BYTES = 8192  # Enough for a variable's class, shape and name, packed or not.
_MOST_DIMENSIONS = 64  # numpy's own limit.

# Types of element.
_MATRIX, _COMPRESSED, _UTF8 = 14, 15, 16
_NUMBER_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_CHARACTER_TYPES = {1: "u1", 2: "u1", 4: "u2", 17: "u2", 18: "u4"}

# Classes of array, and the flags beside them.
_KINDS = {1: "cell", 4: "char", 5: "sparse", **dict.fromkeys(range(6, 16), "dense")}
_OPAQUE = 17
_CLASS_MASK, _LOGICAL, _COMPLEX = 0xFF, 0x200, 0x800


class _Element(NamedTuple):
    """A data element of a MAT-file: its type code and its bytes."""

    type: int
    data: memoryview


class _ElementCursor:
    """A position in a run of elements."""

    def __init__(self, data: memoryview, order: str) -> None:
        self.order = order
        self._data = data
        self._position = 0

    @property
    def is_done(self) -> bool:
        return self._position >= len(self._data)

    def take(self) -> _Element:
        start = self._position + _TAG_BYTES
        if start > len(self._data):
            raise ValueError("it is cut short")
        kind, size = struct.unpack_from(f"{self.order}II", self._data, self._position)
        if kind >> 16:  # Up to four bytes of data fit in the tag itself.
            kind, size = kind & 0xFFFF, kind >> 16
            self._position = start
            start -= _TAG_BYTES // 2
        else:
            self._position = start + size + (0 if kind == _COMPRESSED else -size % _TAG_BYTES)
        if start + size > min(self._position, len(self._data)):
            raise ValueError("it is cut short, or a size in it is wrong")
        return _Element(kind, self._data[start : start + size])

    def numbers(self) -> NDArray[np.number]:
        return _as_numbers(self.take(), _NUMBER_TYPES, self.order)

    def integers(self) -> NDArray[np.int64]:
        values = self.numbers()
        if values.dtype.kind == "f" or (values < 0).any():
            raise ValueError("a size or an index is not a whole number")
        return values.astype(np.int64)


class VariableHeader(NamedTuple):
    """A variable's name, kind, shape and flags, which come before its data."""

    name: str
    kind: str  # "dense", "sparse", "char", "cell", or "other".
    shape: tuple[int, ...]
    flags: int


class Variable(NamedTuple):
    """A variable that is still as the file stores it."""

    header: VariableHeader
    size: int  # In bytes, unpacked.
    stored: _Element
    order: str

    def load(self) -> "NDArray[np.generic] | csc_array":
        """Returns its array. Text comes as strings: the rows of a character matrix, or the items of a cell array."""
        data = self.stored.data
        if self.stored.type == _COMPRESSED:
            unpacker = zlib.decompressobj()
            data = memoryview(unpacker.decompress(data, _TAG_BYTES + self.size + 1))[_TAG_BYTES:]
            if not unpacker.eof:  # Only at its end is the checksum tested.
                raise ValueError(f"the compressed data of '{self.header.name}' has the wrong length")
        cursor = _ElementCursor(data, self.order)
        header = _header(cursor)
        if header.flags & _COMPLEX:
            raise ValueError(f"'{header.name}' holds complex numbers")
        if header.kind == "sparse":
            return _sparse(cursor, header)
        if header.kind == "dense":
            values = cursor.numbers().reshape(header.shape, order="F")
            return values.astype(bool) if header.flags & _LOGICAL else values
        return np.array(_text_rows(cursor, header) if header.kind == "char" else _cells(cursor, header), str)


def variables_in(data: bytes) -> Iterator[Variable]:
    """Yields the file's variables. Only the opening of each is unpacked."""
    order = _BYTE_ORDERS.get(data[_FILE_HEADER_BYTES - 2 : _FILE_HEADER_BYTES])
    if order is None:
        raise ValueError("its header has no mark of byte order")
    cursor = _ElementCursor(memoryview(data)[_FILE_HEADER_BYTES:], order)
    while not cursor.is_done:
        stored = cursor.take()
        kind, size, opening = stored.type, len(stored.data), stored.data
        if kind == _COMPRESSED:
            unpacked = zlib.decompressobj().decompress(opening[:_OPENING_BYTES], _OPENING_BYTES)
            kind, size = struct.unpack_from(f"{order}II", unpacked)
            opening = memoryview(unpacked)[_TAG_BYTES:]
        if kind != _MATRIX:
            raise ValueError(f"where a variable should start, there is an element of type {kind}")
        header = _header(_ElementCursor(opening, order))
        if header.name:  # MATLAB keeps the insides of objects in a variable with no name.
            yield Variable(header, size, stored, order)


def _header(cursor: _ElementCursor) -> VariableHeader:
    flags = int(cursor.integers()[0])
    shape = (1, 1) if flags & _CLASS_MASK == _OPAQUE else tuple(cursor.integers().tolist())
    if not 2 <= len(shape) <= _MOST_DIMENSIONS:
        raise ValueError(f"a variable has {len(shape)} dimensions")
    name = bytes(cursor.take().data).decode("latin-1")
    return VariableHeader(name, _KINDS.get(flags & _CLASS_MASK, "other"), shape, flags)


def _as_numbers(element: _Element, types: dict[int, str], order: str) -> NDArray[np.number]:
    if element.type not in types:
        raise ValueError(f"an element has the unknown type {element.type}")
    return np.frombuffer(element.data, order + types[element.type])


def _sparse(cursor: _ElementCursor, header: VariableHeader) -> "csc_array":
    from scipy.sparse import csc_array

    rows, starts, stored = cursor.integers(), cursor.integers(), cursor.take()
    count = int(starts[-1])
    # MATLAB writes a logical matrix's entries as bytes, but marks them as doubles.
    are_bytes = header.flags & _LOGICAL and len(stored.data) in (count, len(rows))
    values = np.frombuffer(stored.data, np.uint8) if are_bytes else _as_numbers(stored, _NUMBER_TYPES, cursor.order)
    return csc_array((values[:count].astype(values.dtype.newbyteorder("=")), rows[:count], starts), shape=header.shape)


def _text_rows(cursor: _ElementCursor, header: VariableHeader) -> list[str]:
    if math.prod(header.shape) == 0:
        return []
    stored, height = cursor.take(), header.shape[0]
    if stored.type == _UTF8:
        text = bytes(stored.data).decode("utf-8", "replace")
    else:
        text = _as_numbers(stored, _CHARACTER_TYPES, cursor.order).astype("<u4").tobytes().decode("utf-32le", "replace")
    if height > 1 and len(text) != math.prod(header.shape):
        raise ValueError("a text does not have the length that is stated")
    return [text[row::height] for row in range(height)]


def _cells(cursor: _ElementCursor, header: VariableHeader) -> list[str]:
    items = []
    for _ in range(math.prod(header.shape)):
        inner = _ElementCursor(cursor.take().data, cursor.order)
        item = _header(inner)
        if item.kind != "char" or item.shape[0] > 1:
            raise ValueError(f"each cell of '{header.name}' must be one string")
        items.append("".join(_text_rows(inner, item)))
    return np.array(items, str).reshape(header.shape, order="F").ravel().tolist()
