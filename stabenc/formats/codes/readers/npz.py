"""numpy's .npz, and SciPy's sparse matrices in it."""

import io
import zipfile
from typing import Any

import numpy as np

from stabenc.errors import InputError
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.readers import npy
from stabenc.formats.codes.sample import Sample
from stabenc.limits import Limits


def recognises(sample: Sample) -> bool:
    return sample.start.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def read(data: bytes, options: ReadOptions, first_line: int | None) -> Parsed:
    if not data.startswith(b"PK"):
        return npy.read(data, options, first_line)
    with npy.damage_reported(".npy or .npz file"):
        arrays = _archive(data, options.limits)
    return npy.from_arrays(arrays, options)


def _archive(data: bytes, limits: Limits) -> dict[str, Any]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            raise InputError("this is a zip archive but no .npz; save a spreadsheet as .xlsx or CSV")
        limits.check_bytes(sum(member.file_size for member in members))
        arrays = {
            member.filename[:-4]: npy.load_array(archive.open(member).read(member.file_size + 1), limits)
            for member in members
        }
    if not {"format", "shape", "data"} <= arrays.keys():
        return arrays
    import scipy.sparse

    height, width = arrays["shape"].tolist()
    limits.check_rows(height, width // 2)
    return {"matrix": checked_sparse(scipy.sparse.load_npz(io.BytesIO(data)))}


def checked_sparse(matrix: Any) -> Any:
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)  # SciPy's own loops trust the indices.
        if (np.diff(matrix.indptr) < 0).any():
            raise InputError("the sparse matrix's row pointers decrease")
    return matrix.tocoo()
