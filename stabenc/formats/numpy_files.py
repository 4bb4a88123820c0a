"""numpy's .npy and .npz, and SciPy's sparse .npz. Sizes are checked before reading, and nothing is unpickled."""

import io
import math
import warnings
import zipfile
from typing import Any

import numpy as np

from stabenc.codes.matrices import as_binary
from stabenc.errors import InputError, StabencError, shorten
from stabenc.formats.fields import field_name, from_fields
from stabenc.formats.options import ReadOptions
from stabenc.formats.parsed import ParsedCode, ParsedMatrix
from stabenc.limits import Limits


def read_numpy(data: bytes, options: ReadOptions) -> ParsedCode | ParsedMatrix:
    try:
        with warnings.catch_warnings(action="ignore"):
            is_archive = data.startswith(b"PK")
            arrays = _archive(data, options.limits) if is_archive else {"matrix": _array(data, options.limits)}
    except (StabencError, MemoryError):
        raise
    except Exception as error:  # zipfile, numpy and SciPy each have many ways to report damage.
        raise InputError(f"this is not a sound .npy or .npz file: {shorten(error, 100)}") from None
    fields = {
        key: value.tolist() if value.dtype.kind == "U" or not value.shape else value for key, value in arrays.items()
    }
    if len(fields) == 1:
        ((key, value),) = fields.items()
        if not isinstance(value, list):
            return ParsedMatrix(as_binary(value, "the matrix"), half={"hx": "X", "hz": "Z"}.get(field_name(key) or ""))
        fields = {"generators": value}
    return from_fields(fields, options, lambda _: None)


def _array(data: bytes, limits: Limits) -> Any:
    stream, npy = io.BytesIO(data), np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError("the array holds pickled objects, which are never loaded; save it as integers")
    if len(shape) == 2:
        limits.check_rows(shape[0], shape[1] // 2)
    if math.prod(shape) * max(dtype.itemsize, 1) > len(data):
        raise InputError(f"the header claims an array of shape {shape}, but the file is too short for it")
    array = np.load(io.BytesIO(data), allow_pickle=False)
    return array.astype(str) if dtype.kind == "S" else array


def _archive(data: bytes, limits: Limits) -> dict[str, Any]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            raise InputError("this is a zip archive but no .npz; save a spreadsheet as CSV")
        limits.check_bytes(sum(member.file_size for member in members))
        arrays = {
            member.filename[:-4]: _array(archive.open(member).read(member.file_size + 1), limits) for member in members
        }
    if not {"format", "shape", "data"} <= arrays.keys():
        return arrays
    import scipy.sparse

    height, width = arrays["shape"].tolist()
    limits.check_rows(height, width // 2)
    matrix = scipy.sparse.load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # SciPy's own loops trust the indices.
        if (np.diff(matrix.indptr) < 0).any():
            raise InputError("the sparse matrix's row pointers decrease")
    return {"matrix": matrix.tocoo()}
