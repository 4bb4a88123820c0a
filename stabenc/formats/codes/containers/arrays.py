"""Arrays in numpy's own format. Their size is checked before they are read, and nothing is unpickled."""

import io
import math
import sys
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import IO, TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import NDArray

from stabenc.base.errors import InputError, StabencError, shorten
from stabenc.base.limits import Limits
from stabenc.codes.matrices import as_binary
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import MatrixBlock, Parsed
from stabenc.formats.codes.syntax.fields import field_name, from_fields
from stabenc.formats.codes.syntax.keys import GAUGE_FIELDS

if TYPE_CHECKING:
    from scipy.sparse import sparray, spmatrix

Sparse: TypeAlias = "sparray | spmatrix"
Array: TypeAlias = "NDArray[np.generic] | Sparse"

_LONGEST_HEADER = 1 << 14  # numpy refuses any that comes near this.


@contextmanager
def damage_reported(kind: str) -> Iterator[None]:
    """Turns whatever a library raises into the refusal of a damaged file of this kind."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (StabencError, MemoryError):
        raise
    except Exception as error:  # Each library has many ways to report damage.
        raise InputError(f"this is not a sound {kind}: {shorten(error, 100)}") from None


def load_array(data: bytes, limits: Limits) -> NDArray[np.generic]:
    """The array in the content of an .npy file, once its header has passed."""
    check_header(io.BytesIO(data), len(data), limits)
    return read_array(io.BytesIO(data))


def read_header(stream: IO[bytes]) -> tuple[tuple[int, ...], np.dtype]:
    """The array's shape and type."""
    opening = io.BytesIO(stream.read(_LONGEST_HEADER))
    npy = np.lib.format
    reader = npy.read_array_header_1_0 if npy.read_magic(opening) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = reader(opening)
    return shape, dtype


def check_header(stream: IO[bytes], size: int, limits: Limits) -> None:
    """Refuses an array that must not be loaded. `size` is that of the whole stream."""
    shape, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError("the array holds pickled objects, which are never loaded; save it as integers")
    if len(shape) == 2:
        limits.check_rows(shape[0], shape[1] // 2)
    if dtype.kind in "SU":
        limits.check_rows(math.prod(shape[:1]), 1)
    if math.prod(shape) * max(dtype.itemsize, 1) > size or max(shape, default=0) > limits.max_bytes:
        raise InputError(f"the header claims an array of shape {shape}, but the file is too short for it")


def read_array(stream: IO[bytes]) -> NDArray[np.generic]:
    """Reads and closes a stream that has passed `check_header`. Byte strings become text."""
    with stream:
        array = np.lib.format.read_array(stream, allow_pickle=False)
        stream.read(1)  # An archive tests a member's checksum at its end.
    if array.dtype.kind == "U" and _highest_character(array) > sys.maxunicode:
        raise ValueError("its text has numbers that stand for no character")
    return array.astype(str) if array.dtype.kind == "S" else array


def _highest_character(text: NDArray[np.generic]) -> int:
    return int(np.frombuffer(text.tobytes(), f"{text.dtype.str[0]}u4").max(initial=0))


def from_arrays(arrays: Mapping[str, Array], options: ReadOptions) -> Parsed:
    """Reads arrays as fields, by their names. One alone is the generators, unless its name says otherwise."""
    fields: dict[str, object] = {
        key: value.tolist() if value.dtype.kind == "U" or not value.shape else value for key, value in arrays.items()
    }
    if len(fields) == 1:
        ((key, value),) = fields.items()
        role = field_name(key) or ""
        if not isinstance(value, list):
            block = MatrixBlock(as_binary(value, "the matrix"))
            return Parsed(blocks={role if role in ("hx", "hz", *GAUGE_FIELDS) else "matrix": block})
        fields = {role if role in GAUGE_FIELDS else "generators": value}
    return from_fields(fields, options)
