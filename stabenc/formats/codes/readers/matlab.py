"""MATLAB's .mat, up to version 7. Variables are named as the keys of JSON are."""

import io
import math
from typing import NamedTuple

import numpy as np

from stabenc.base.errors import InputError
from stabenc.base.limits import Limits
from stabenc.formats.codes.containers import mat5
from stabenc.formats.codes.containers.arrays import Array, damage_reported, from_arrays
from stabenc.formats.codes.containers.variables import Listing, keys_to_load, unused_warnings
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.readers.npz import checked_sparse
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.fields import field_name

_BYTES_PER_DOUBLE = 8


class _Variables(NamedTuple):
    """The variables of a MAT-file, with the values of those that are used."""

    names: list[str]  # Of all variables.
    keys: dict[str, str]  # For those that are used, by name.
    values: dict[str, Array]


def recognises(sample: Sample) -> bool:
    return sample.start.startswith(b"MATLAB ") and b"MAT-file" in sample.start[:32]


def read(data: bytes, options: ReadOptions, _first_line: int | None) -> Parsed:
    if data.startswith(b"MATLAB 7.3"):
        raise InputError("this is MATLAB's HDF5 form; save it with -v7")
    with damage_reported("MATLAB file"):
        # Level 4 has no text at its start, but a small number.
        load = _level_4 if 0 in data[:4] else _level_5
        names, keys, values = load(data, options.limits)
        arrays = {key: _plain(values[name], field_name(key) or key) for name, key in keys.items()}
    parsed = from_arrays(arrays, options)
    parsed.warnings += unused_warnings(names, list(keys))
    return parsed


def _level_5(data: bytes, limits: Limits) -> _Variables:
    variables = list(mat5.variables_in(data))
    headers = [each.header for each in variables]
    keys = keys_to_load([_listing(each.name, each.shape, each.kind) for each in headers])
    used = [each for each in variables if each.header.name in keys and each.header.kind != "other"]
    for each in used:
        _check_shape(each.header.shape, each.header.kind, limits)
        # MATLAB makes a double of every bit, so a dense matrix counts by its entries.
        limits.check_bytes(each.size // _BYTES_PER_DOUBLE if each.header.kind == "dense" else each.size)
    return _Variables([each.name for each in headers], keys, {each.header.name: each.load() for each in used})


def _level_4(data: bytes, limits: Limits) -> _Variables:
    """Loads a file of level 4. SciPy reads that level in Python, which damage cannot crash."""
    import scipy.io

    listed = scipy.io.whosmat(io.BytesIO(data))
    keys = keys_to_load([_listing(name, shape, kind) for name, shape, kind in listed])
    for name, shape, kind in listed:
        if name in keys:
            _check_shape(shape, kind, limits)
    values = scipy.io.loadmat(io.BytesIO(data), variable_names=list(keys))
    return _Variables([name for name, _, _ in listed], keys, values)


def _listing(name: str, shape: tuple[int, ...], kind: str) -> Listing:
    items = shape[0] if kind == "char" else math.prod(shape)
    return Listing(name, is_readable=kind != "other", may_be_checks=len(shape) <= 2 and items > 1)


def _check_shape(shape: tuple[int, ...], kind: str, limits: Limits) -> None:
    if kind == "cell":
        limits.check_rows(math.prod(shape), 1)
    else:
        limits.check_rows(shape[0], shape[-1] // 2)
    if kind != "sparse":
        limits.check_bytes(math.prod(shape))


def _plain(value: Array, field: str) -> Array:
    """Returns a value in the shape and type of its field. MATLAB makes a matrix of floats of everything."""
    if not isinstance(value, np.ndarray):
        sparse = checked_sparse(value)
        return sparse.toarray().ravel() if field == "signs" else sparse
    if field in ("n", "k", "gauge_qubits", "r") and value.size == 1 and value.item() == int(value.item()):
        return np.array(int(value.item()))
    if field == "name":
        return np.squeeze(value)
    return value.ravel() if field == "signs" else value
