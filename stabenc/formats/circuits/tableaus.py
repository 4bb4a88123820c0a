"""A Clifford given whole: a `stim.Tableau` or its repr, Qiskit's `Clifford`, or a symplectic matrix."""

import re
from typing import Any

import numpy as np
import stim

from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.parts import Part, Run
from stabenc.codes.matrices import as_binary
from stabenc.errors import InputError, shorten
from stabenc.formats.circuits.request import Request, laid_out
from stabenc.formats.codes.options import ReadOptions
from stabenc.limits import Limits

_STRINGS = r"\[((?:\s*stim\.PauliString\(\s*[\"'][+-]?[IXYZ_]+[\"']\s*\)(?:\s*,)?)*)\s*\]\s*(?:,\s*)?"
_REPR = re.compile(rf"\s*stim\.Tableau\.from_conjugated_generators\(\s*xs\s*=\s*{_STRINGS}zs\s*=\s*{_STRINGS}\)\s*")


def read(source: Any, request: Request) -> GivenCircuit:
    warnings = []
    if isinstance(source, str) and "stim.Tableau" in source:
        source = _from_repr(source, request.limits)
    elif hasattr(source, "tableau"):
        source = _from_matrix(source.tableau, request.limits)
    elif not isinstance(source, stim.Tableau):
        source = _from_matrix(_matrix_in(source, request.limits) if isinstance(source, str) else source, request.limits)
        warnings.append(
            "the matrix was read with the images of X0, X1, ... and then of Z0, Z1, ... as its rows, in columns [X|Z]; "
            "signs are plus unless a last column has them"
        )
    request.limits.check_qubits(len(source))
    parts: list[Part] = [Run(None, parsed=source.to_circuit())]
    return laid_out(GivenCircuit(parts, len(source), has_gates=False, warnings=warnings), request, {})


def array_as_text(data: bytes, limits: Limits) -> str:
    from stabenc.formats.codes.containers.arrays import damage_reported, load_array

    with damage_reported(".npy file"):
        matrix = np.asarray(as_binary(load_array(data, limits), "the matrix"))
    return "".join(f"{(row + 48).tobytes().decode()}\n" for row in matrix)


def _matrix_in(text: str, limits: Limits) -> Any:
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


def _from_matrix(given: Any, limits: Limits) -> stim.Tableau:
    limits.check_qubits(max(getattr(given, "shape", None) or (0,)) // 2)
    matrix = np.asarray(as_binary(given.toarray() if hasattr(given, "toarray") else given, "the matrix"), bool)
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
