"""Recognising a Clifford gate from its matrix. Stim's own conversion rounds any matrix to some Clifford."""

from collections.abc import Iterable
from functools import cache, lru_cache, reduce
from itertools import product
from typing import NamedTuple

import numpy as np
import stim
from numpy.typing import NDArray

from stabenc.base.limits import ANGLE_TOLERANCE

Matrix = NDArray[np.number]  # Big-endian: the first qubit is the highest bit.

PAULIS = {"I": np.eye(2), "X": np.eye(2)[::-1], "Y": np.array([[0, -1j], [1j, 0]]), "Z": np.diag([1, -1])}
HADAMARD = (PAULIS["X"] + PAULIS["Z"]) / np.sqrt(2)
MOST_QUBITS_BY_MATRIX = 3
_ARITHMETIC_ERROR = 1e-12


class GateAction(NamedTuple):
    """The action of a gate. If it is Clifford, `stim` is its lines, with {0}, {1} for its qubits."""

    stim: str | None
    matrix: Matrix | None = None
    rounding: float = 0.0  # Radians between the matrix and that Clifford gate.
    is_one_gate: bool = False  # It is exactly one of Stim's gates.

    @property
    def is_identity(self) -> bool:
        return self.stim in ("I {0}\n", "II {0} {1}\n")

    def unitary(self) -> Matrix | None:
        """Its matrix, or None for a gate that is known only to be non-Clifford."""
        return self.matrix if self.matrix is not None or self.stim is None else _named_matrix(self.stim.split()[0])

    def pauli_letters(self, qubits: int) -> str | None:
        """The Pauli on each of its qubits, or None unless that is all it does."""
        return None if self.stim is None else _pauli_letters(self.stim, qubits)


@lru_cache(maxsize=4096)
def _pauli_letters(lines: str, qubits: int) -> str | None:
    tableau = stim.Circuit(lines.format(*range(qubits)) + f"I {qubits - 1}").to_tableau()
    try:
        return str(tableau.to_pauli_string())[1:].replace("_", "I")
    except ValueError:
        return None


def named(name: str) -> GateAction:
    """The action of one of Stim's gates."""
    line = f"{name} {{0}} {{1}}\n" if stim.gate_data(name).is_two_qubit_gate else f"{name} {{0}}\n"
    return GateAction(line, is_one_gate=True)


def with_control(matrix: Matrix, on: int = 1) -> Matrix:
    """Returns the matrix of the gate, applied where a new first qubit has the value `on`."""
    return np.kron(np.diag([on, 1 - on]), np.eye(len(matrix))) + np.kron(np.diag([1 - on, on]), matrix)


def action_of_paulis(letters: Iterable[str]) -> GateAction:
    """Returns the action of a Pauli gate of any width, from its letter on each qubit."""
    return GateAction("".join(f"{letter} {{{place}}}\n" for place, letter in enumerate(letters)))


@cache
def _named_matrix(name: str) -> Matrix:
    """Returns the matrix of one of Stim's gates in double precision.

    Stim's own are in single precision, and every entry is 0, a half or its root, or 1.
    """
    rough = stim.Tableau.from_named_gate(name).to_unitary_matrix(endian="big").astype(complex)
    real, imaginary = (np.sign(part) * np.sqrt(np.round(4 * part**2) / 4) for part in (rough.real, rough.imag))
    return real + 1j * imaginary


@cache
def _pauli_matrices(qubits: int) -> tuple[list[str], Matrix, Matrix]:
    """Every Pauli string with its matrix, and the matrices of X and then Z on each qubit."""
    words = ["".join(letters) for letters in product("IXYZ", repeat=qubits)]
    matrices = np.array([reduce(np.kron, [PAULIS[letter] for letter in word]) for word in words], complex)
    singles = ["I" * qubit + letter + "I" * (qubits - qubit - 1) for letter, qubit in product("XZ", range(qubits))]
    return words, matrices, matrices[list(map(words.index, singles))]


@cache
def _gate_names() -> dict[str, str]:
    gates = [gate for gate in stim.gate_data().values() if gate.is_unitary and not gate.takes_pauli_targets]
    return {repr(gate.tableau): gate.name for gate in gates}


def action_of(matrix: Matrix) -> GateAction:
    """Returns the action of a unitary on up to three qubits. Global phase is ignored."""
    words, paulis, generators = _pauli_matrices(len(matrix).bit_length() - 1)
    images = matrix @ generators @ matrix.conj().T
    overlaps = np.einsum("pij,gji->gp", paulis, images).real
    best = np.abs(overlaps).argmax(axis=1)
    signs = np.sign(overlaps[np.arange(len(best)), best])
    rounding = float(np.abs(images - signs[:, None, None] * paulis[best]).max())
    if not rounding <= ANGLE_TOLERANCE:
        return GateAction(None, matrix)
    signed = tuple("+-"[int(sign < 0)] + words[index] for sign, index in zip(signs, best, strict=True))
    lines, is_one_gate = _stim_lines(signed)
    if rounding > _ARITHMETIC_ERROR:
        return GateAction(lines, matrix, rounding)
    return GateAction(lines, matrix, is_one_gate=is_one_gate)


@cache
def _stim_lines(images: tuple[str, ...]) -> tuple[str, bool]:
    """Returns Stim lines with these images, and whether they are one gate on all qubits, as Z on two is not."""
    paulis, qubits = list(map(stim.PauliString, images)), len(images) // 2
    tableau = stim.Tableau.from_conjugated_generators(xs=paulis[:qubits], zs=paulis[qubits:])
    name = _gate_names().get(repr(tableau))
    text = str(tableau.to_circuit()) if name is None else f"{name} {' '.join(map(str, range(qubits)))}"
    return _with_blanks(text), name is not None


def action_of_tableau(tableau: stim.Tableau) -> GateAction:
    """Returns the action of a Clifford gate on more than two qubits."""
    return GateAction(_with_blanks(str(tableau.to_circuit())))


def _with_blanks(text: str) -> str:
    gates = map(str.split, text.splitlines())
    return "".join(f"{gate} {' '.join(f'{{{position}}}' for position in positions)}\n" for gate, *positions in gates)


@cache
def _entanglers() -> tuple[list[GateAction], Matrix]:
    """The 20 two-qubit Cliffords up to one-qubit gates after them, and their inverses."""
    controlled = [f"{p}C{q}" for p, q in product("ZXY", repeat=2)]
    matrices = [np.eye(4), *map(_named_matrix, controlled)]
    matrices += [_named_matrix("SWAP") @ matrix for matrix in matrices]
    return list(map(action_of, matrices)), np.array(matrices).conj().transpose(0, 2, 1)


def split_pair(block: Matrix) -> tuple[GateAction, Matrix, Matrix] | None:
    """A two-qubit unitary as a Clifford gate followed by any gate on each qubit, if it is one."""
    actions, inverses = _entanglers()
    left, strengths, right = np.linalg.svd((block @ inverses).reshape(-1, 2, 2, 2, 2).swapaxes(2, 3).reshape(-1, 4, 4))
    best = int(strengths[:, 1].argmin())
    rounding = float(strengths[best, 1])
    if not rounding <= ANGLE_TOLERANCE:
        return None
    action = actions[best]._replace(rounding=rounding if rounding > _ARITHMETIC_ERROR else 0.0)
    return action, np.sqrt(2) * left[best, :, 0].reshape(2, 2), np.sqrt(2) * right[best, 0].reshape(2, 2)
