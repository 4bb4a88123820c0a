"""MATLAB's .mat, up to version 7. Variables are named as the keys of JSON are."""

import io
import math
from typing import Any

import numpy as np

from stabenc.errors import InputError
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed
from stabenc.formats.codes.readers.npy import damage_reported, from_arrays
from stabenc.formats.codes.readers.npz import checked_sparse
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.fields import field_name


def recognises(sample: Sample) -> bool:
    return sample.start.startswith(b"MATLAB ") and b"MAT-file" in sample.start[:32]


def read(data: bytes, options: ReadOptions, _first_line: int | None) -> Parsed:
    import scipy.io

    if data.startswith(b"MATLAB 7.3"):
        raise InputError("this is MATLAB's HDF5 form; save it with -v7")
    with damage_reported("MATLAB file"):
        listed = scipy.io.whosmat(io.BytesIO(data))
        for _, shape, kind in listed:
            options.limits.check_rows(shape[0], shape[-1] // 2)
            options.limits.check_bytes(0 if kind == "sparse" else math.prod(shape))
        names = [name for name, _, kind in listed if kind not in ("struct", "function", "opaque", "object")]
        loaded = scipy.io.loadmat(io.BytesIO(data), variable_names=names)
        arrays = {name: _plain(loaded[name], field_name(name)) for name in names}
    return from_arrays(arrays, options)


def _plain(value: Any, field: str | None) -> Any:
    """MATLAB makes a matrix of everything, and a float of every number."""
    if hasattr(value, "tocoo"):
        return checked_sparse(value)
    if value.dtype == object and field:
        return np.array([str(np.squeeze(cell)) for cell in value.ravel()])
    if field in ("n", "k") and value.size == 1 and value.item() == int(value.item()):
        return np.array(int(value.item()))
    return np.squeeze(value) if field == "name" else value.ravel() if field == "signs" else value
