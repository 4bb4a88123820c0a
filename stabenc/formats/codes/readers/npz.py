"""numpy's .npz and .npy, and SciPy's sparse matrices in it."""

import io
import zipfile
from dataclasses import replace

import numpy as np

from stabenc.base.errors import InputError
from stabenc.base.limits import NO_LIMITS, Limits
from stabenc.formats.codes.containers.arrays import (
    Array,
    Sparse,
    check_header,
    damage_reported,
    from_arrays,
    load_array,
    read_array,
    read_header,
)
from stabenc.formats.codes.containers.variables import Listing, keys_to_load, unused_warnings
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.fields import field_name

# What scipy.sparse.save_npz writes for every matrix, and for any.
_SPARSE_MARKS = {"format", "shape", "data"}
_SPARSE_PARTS = _SPARSE_MARKS | {"indices", "indptr", "offsets", "row", "col", "coords", "_is_array"}
_COMPRESSED_FORMATS = ("csr", "csc", "bsr")


def recognises(sample: Sample) -> bool:
    return sample.start.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def read(data: bytes, options: ReadOptions, _first_line: int | None) -> Parsed:
    if not data.startswith(b"PK"):  # Either name opens either file.
        with damage_reported(".npy or .npz file"):
            array = load_array(data, options.limits)
        return from_arrays({"matrix": array}, options)
    arrays: dict[str, Array]
    with damage_reported(".npy or .npz file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name.removesuffix(".npy") for name in archive.namelist()]
        stored = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
        if names and not stored:
            raise InputError("this is a zip archive but no .npz; save a spreadsheet as .xlsx or CSV")
        if set(stored) >= _SPARSE_MARKS and not any(field_name(name) in ("generators", "hx") for name in stored):
            used = [name for name in stored if name in _SPARSE_PARTS]
            arrays = {"matrix": _sparse(data, archive, used, options.limits)}
        else:
            keys = keys_to_load([_listing(archive, name) for name in stored])
            used = list(keys)
            _check_members(archive, used, options.limits)
            arrays = {key: read_array(archive.open(f"{name}.npy")) for name, key in keys.items()}
    parsed = from_arrays(arrays, options)
    parsed.warnings += unused_warnings(names, used)
    return parsed


def _listing(archive: zipfile.ZipFile, name: str) -> Listing:
    try:
        with archive.open(f"{name}.npy") as stream:
            shape, dtype = read_header(stream)
    except Exception:  # Damage matters only if the variable is used, and then it is met again.
        return Listing(name, is_readable=True, may_be_checks=True)
    is_text = dtype.kind in "SU"
    return Listing(name, is_readable=True, may_be_checks=len(shape) == (1 if is_text else 2))


def _check_members(archive: zipfile.ZipFile, names: list[str], limits: Limits) -> None:
    members = [archive.getinfo(f"{name}.npy") for name in names]
    limits.check_bytes(sum(member.file_size for member in members))
    for member in members:
        with archive.open(member) as stream:
            check_header(stream, member.file_size, limits)


def _sparse(data: bytes, archive: zipfile.ZipFile, parts: list[str], limits: Limits) -> Sparse:
    import scipy.sparse

    # The indices may have more columns than any code, so they are checked as sizes alone.
    _check_members(archive, parts, replace(NO_LIMITS, max_bytes=limits.max_bytes))
    height, width = read_array(archive.open("shape.npy")).tolist()
    limits.check_rows(height, width // 2)
    return checked_sparse(scipy.sparse.load_npz(io.BytesIO(data)))


def checked_sparse(matrix: Sparse) -> Sparse:
    """The matrix in COO form, once its indices are seen to be sound."""
    if matrix.format in _COMPRESSED_FORMATS:
        matrix.check_format(full_check=True)  # SciPy's own loops trust the indices.
        if (np.diff(matrix.indptr) < 0).any():
            raise InputError("the sparse matrix's row pointers decrease")
    return matrix.tocoo()
