"""The reader of a Clifford given whole: a `stim.Tableau` or its repr, Qiskit's `Clifford`, or a symplectic matrix."""

import re
from typing import Any

import numpy as np
import stim

from stabenc.base.errors import InputError, shorten
from stabenc.base.limits import Limits
from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.parts import Part, Run
from stabenc.codes.matrices import SparseBits, as_binary
from stabenc.formats.circuits.objects import Shaped, is_of_class
from stabenc.formats.circuits.request import Request, laid_out
from stabenc.formats.codes.options import ReadOptions

_STRINGS = r"\[((?:\s*stim\.PauliString\(\s*[\"'][+-]?[IXYZ_]+[\"']\s*\)(?:\s*,)?)*)\s*\]\s*(?:,\s*)?"
_REPR = re.compile(rf"\s*stim\.Tableau\.from_conjugated_generators\(\s*xs\s*=\s*{_STRINGS}zs\s*=\s*{_STRINGS}\)\s*")
_HOW_A_MATRIX_IS_READ = (
    "the matrix was read with the images of X0, X1, ... and then of Z0, Z1, ... as its rows, in columns [X|Z]; "
    "signs are plus unless a last column has them"
)


def read(source: Any, request: Request) -> GivenCircuit:
    limits, warnings = request.limits, []
    if isinstance(source, stim.Tableau):
        tableau = source
    elif isinstance(source, str) and "stim.Tableau" in source:
        tableau = _from_repr(source, limits)
    elif is_of_class(source, "qiskit.quantum_info", "Clifford"):
        tableau = _from_matrix(source.tableau, limits)
    else:
        tableau = _from_matrix(_matrix_in(source, limits) if isinstance(source, str) else source, limits)
        warnings.append(_HOW_A_MATRIX_IS_READ)
    limits.check_qubits(len(tableau))
    parts: list[Part] = [Run(None, parsed=tableau.to_circuit())]
    return laid_out(GivenCircuit(parts, len(tableau), has_gates=False, warnings=warnings), request, {})


def array_as_text(data: bytes, limits: Limits) -> str:
    """An .npy file as rows of bits, so that every circuit file can travel as text."""
    from stabenc.formats.codes.containers.arrays import damage_reported, load_array

    with damage_reported(".npy file"):
        matrix = np.asarray(as_binary(load_array(data, limits), "the matrix"))
    return "".join(f"{(row + ord('0')).tobytes().decode()}\n" for row in matrix)


def _matrix_in(text: str, limits: Limits) -> object:
    from stabenc.formats.codes.readers import matrix_text

    parsed = matrix_text.read(text.replace("\r", ""), ReadOptions(limits=limits), 1)
    if list(parsed.blocks) != ["matrix"] or parsed.paulis:
        raise InputError("this is neither one matrix nor Cirq's JSON")
    block = parsed.blocks["matrix"]
    if parsed.signs is not None or (block.signs is not None and block.signs.any()):
        raise InputError("a circuit's matrix takes its signs only as a last column", parsed.signs_line)
    for line, what, _ in parsed.left:
        raise InputError(f"{what} is no part of the circuit's matrix", line)
    return block.matrix


def _from_repr(text: str, limits: Limits) -> stim.Tableau:
    match = _REPR.fullmatch(re.sub("#.*", "", text))
    if match is None:
        raise InputError(
            "a tableau must be as repr() prints it: stim.Tableau.from_conjugated_generators(xs=..., zs=...)", 1
        )
    xs, zs = (list(map(stim.PauliString, re.findall(r"[\"'](\S+?)[\"']", listed))) for listed in match.groups())
    limits.check_qubits(max(map(len, xs + zs), default=0))
    return _checked(xs, zs)


def _from_matrix(given: object, limits: Limits) -> stim.Tableau:
    if isinstance(given, Shaped):
        limits.check_qubits(max(given.shape, default=0) // 2)
    bits = as_binary(given, "the matrix")
    if isinstance(bits, SparseBits):
        matrix = np.zeros(bits.shape, bool)
        matrix[bits.rows, bits.columns] = True
    else:
        matrix = np.asarray(bits, bool)
    n = len(matrix) // 2
    if n == 0 or len(matrix) % 2 or matrix.shape[1] - len(matrix) not in (0, 1):
        raise InputError(
            f"a circuit's matrix is 2n by 2n, or has one more column for signs; this one is {matrix.shape}"
        )
    images = [
        stim.PauliString.from_numpy(xs=row[:n], zs=row[n : 2 * n], sign=-1 if row[2 * n :].any() else 1)
        for row in matrix
    ]
    return _checked(images[:n], images[n:])


def _checked(xs: list[stim.PauliString], zs: list[stim.PauliString]) -> stim.Tableau:
    try:
        return stim.Tableau.from_conjugated_generators(xs=xs, zs=zs)
    except ValueError as error:
        raise InputError(f"these are not the images of a Clifford gate: {shorten(error, 100)}") from None
