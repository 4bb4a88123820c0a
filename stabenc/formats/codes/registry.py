"""The formats of code files. A new one is a module in `readers` and a line here.

A reader defines the functions of `loading.Reader`, or of `loading.ReaderOfMany` if its files can hold many codes.
"""

from typing import NamedTuple


class CodeFormat(NamedTuple):
    """A format of code files. `module` is its reader's name, and `taken_for` what messages call such a file."""

    module: str
    taken_for: str
    is_binary: bool = False
    # How `sizing` counts the rows of a large file: as "paulis", "bits", "json" or "yaml", or by its "header".
    layout: str | None = None


# They are asked in this order, and the last takes whatever is left.
FORMATS = {
    "npy": CodeFormat("npy", "a numpy array", is_binary=True),
    "xlsx": CodeFormat("workbook", "a workbook", is_binary=True),
    "npz": CodeFormat("npz", "a numpy archive", is_binary=True),
    "mat": CodeFormat("matlab", "a MATLAB file", is_binary=True),
    "mtx": CodeFormat("matrix_market", "Matrix Market", layout="header"),
    "stim": CodeFormat("measurements", "a Stim circuit that measures the generators", layout="paulis"),
    "jsonl": CodeFormat("json_lines", "JSON Lines"),
    "json": CodeFormat("json_codes", "JSON", layout="json"),
    "yaml": CodeFormat("yaml_codes", "YAML", layout="yaml"),
    "markdown": CodeFormat("markdown", "Markdown", layout="paulis"),
    "alist": CodeFormat("alist", "an alist", layout="header"),
    "table": CodeFormat("table", "a table of blocks n,k,distance"),
    "gf4": CodeFormat("gf4", "a matrix over GF(4)", layout="bits"),
    "matrix": CodeFormat("matrix_text", "a matrix of 0s and 1s", layout="bits"),
    "paulis": CodeFormat("pauli_text", "Pauli strings", layout="paulis"),
}
