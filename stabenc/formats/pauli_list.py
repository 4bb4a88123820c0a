"""From parsed Pauli strings to a code: their common length, their qubit order, and which are logical operators."""

from typing import NamedTuple

from stabenc.codes.paulis import PauliText
from stabenc.errors import InputError, shorten
from stabenc.formats.options import ReadOptions
from stabenc.formats.parsed import ParsedCode


class Listed(NamedTuple):
    """`role` is "X" or "Z" for a logical operator, and empty for a generator. `number` is from its label."""

    pauli: PauliText
    line: int | None
    role: str = ""
    number: int | None = None


def from_pauli_list(listed: list[Listed], options: ReadOptions, stated_n: int | None = None) -> ParsedCode:
    dense = [item for item in listed if not item.pauli.is_sparse]
    sparse = [item for item in listed if item.pauli.is_sparse]
    if sparse:  # A bare I among sparse strings is the identity on any number of qubits.
        dense = [item for item in dense if item.pauli.letters != "I"]
    for item in dense:
        if item.pauli.length != dense[0].pauli.length:
            raise InputError(
                f"'{shorten(item.pauli.letters)}' has {item.pauli.length} letters, "
                f"but the first Pauli string has {dense[0].pauli.length}",
                item.line,
            )
    n = dense[0].pauli.length if dense else options.qubits or stated_n
    if n is None:
        if not sparse:
            raise InputError("there are no generators; for a code that has none, give --qubits", 1)
        n = max(item.pauli.length for item in sparse)
        if not options.one_based and not any(0 in item.pauli.letters for item in sparse):  # type: ignore[operator]
            raise InputError(
                f"no generator names qubit 0: give --one-based if qubits count from 1, or --qubits {n} if 0 is idle",
                sparse[0].line,
            )
    for item in sparse:
        if item.pauli.length > n:
            hint = "" if options.one_based or item.pauli.length > n + 1 else "; if they count from 1, give --one-based"
            raise InputError(f"this operator reaches past the code's {n} qubits{hint}", item.line)
    options.limits.check_rows(len(listed), n, listed[-1].line if listed else None)

    def operators(role: str) -> list:
        items = [item for item in listed if item.role == role]
        if role and all(item.number is not None for item in items):
            items.sort(key=lambda item: item.number or 0)
        paulis = [item.pauli for item in items]
        if options.qiskit_order:
            paulis = [
                PauliText(sign, letters[::-1] if isinstance(letters, str) else letters) for sign, letters in paulis
            ]
        return [pauli.to_stim(n) for pauli in paulis]

    code = ParsedCode(operators(""), n, [item.line for item in listed if not item.role and item.line])
    if any(item.role for item in listed):
        code.logical_x, code.logical_z = operators("X"), operators("Z")
    code.options_used = frozenset(["qiskit_order"] * bool(dense) + ["one_based"] * bool(sparse))
    return code
