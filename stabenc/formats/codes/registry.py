"""The formats of code files. A new one is a module in `readers` and a line here.

A reader defines `recognises(sample) -> bool` and `read(data, options, first_line) -> Parsed`. If its files can hold
many codes, it also defines `split(source)`, which yields a `Part` for each.
"""

import importlib
from functools import cache
from typing import Any, NamedTuple


class Format(NamedTuple):
    module: str
    taken_for: str
    is_binary: bool = False


# They are asked in this order, and the last takes whatever is left.
FORMATS = {
    "npy": Format("npy", "a numpy array", is_binary=True),
    "xlsx": Format("workbook", "a workbook", is_binary=True),
    "npz": Format("npz", "a numpy archive", is_binary=True),
    "mat": Format("matlab", "a MATLAB file", is_binary=True),
    "mtx": Format("matrix_market", "Matrix Market"),
    "stim": Format("measurements", "a Stim circuit that measures the generators"),
    "jsonl": Format("json_lines", "JSON Lines"),
    "json": Format("json_codes", "JSON"),
    "yaml": Format("yaml_codes", "YAML"),
    "markdown": Format("markdown", "Markdown"),
    "alist": Format("alist", "an alist"),
    "table": Format("table", "a table of blocks n,k,distance"),
    "gf4": Format("gf4", "a matrix over GF(4)"),
    "matrix": Format("matrix_text", "a matrix of 0s and 1s"),
    "paulis": Format("pauli_text", "Pauli strings"),
}


@cache
def reader_of(name: str) -> Any:
    return importlib.import_module(f"stabenc.formats.codes.readers.{FORMATS[name].module}")
