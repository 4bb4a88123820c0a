"""Parsed Pauli strings as operators: their common length, and their qubit order."""

import stim

from stabenc.base.errors import InputError, shorten
from stabenc.base.options import option
from stabenc.base.wording import counted
from stabenc.codes.paulis import PauliText
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Listed, Parsed


def common_length(parsed: Parsed, options: ReadOptions, of_matrices: int | None = None) -> int:
    """The number of qubits: that of the first dense string, or as given, or as far as sparse strings reach."""
    dense = [item for item in parsed.paulis if not item.pauli.is_sparse]
    sparse = [item for item in parsed.paulis if item.pauli.is_sparse]
    if sparse:  # A bare I among sparse strings is the identity on any number of qubits.
        dense = [item for item in dense if item.pauli.letters != "I"]
    n = dense[0].pauli.length if dense else of_matrices or options.qubits or parsed.n
    if n is None:
        if not sparse:
            raise InputError(f"there are no generators; for a code that has none, give {option('qubits')}", 1)
        n = max(item.pauli.length for item in sparse)
        if not options.one_based and not any(_names_qubit_0(item.pauli) for item in sparse):
            raise InputError(
                f"no generator names qubit 0: give {option('one_based')} if qubits count from 1, "
                f"or {option('qubits', n)} if 0 is idle",
                sparse[0].line,
            )
    options.limits.check_rows(len(parsed.paulis), n, parsed.paulis[-1].line if parsed.paulis else None)
    return n


def _names_qubit_0(pauli: PauliText) -> bool:
    return isinstance(pauli.letters, dict) and 0 in pauli.letters


def listed_items(parsed: Parsed, role: str) -> list[Listed]:
    """Returns the listed operators with this role. Logical ones that all have numbers are sorted by them."""
    items = [item for item in parsed.paulis if item.role == role]
    if role and all(item.number is not None for item in items):
        items.sort(key=lambda item: item.number or 0)
    return items


def listed_operators(parsed: Parsed, role: str, n: int, options: ReadOptions) -> list[stim.PauliString]:
    """The `listed_items` on n qubits."""
    has_sparse = any(item.pauli.is_sparse for item in parsed.paulis)
    operators = []
    for (negative, letters), line, _, _ in listed_items(parsed, role):
        if isinstance(letters, str):
            if len(letters) != n and not (letters == "I" and has_sparse):
                cause = (
                    f"'{shorten(letters)}' has {counted(len(letters), 'letter')}, but the first Pauli string has {n}"
                )
                raise InputError(cause, line)
            if options.qiskit_order or parsed.is_qiskit_order:
                letters = letters[::-1]
        elif max(letters) >= n:
            may_be_one_based = not options.one_based and max(letters) == n
            hint = f"; if they count from 1, give {option('one_based')}" if may_be_one_based else ""
            raise InputError(f"this operator reaches past the code's {counted(n, 'qubit')}{hint}", line)
        parsed.options_used.add("qiskit_order" if isinstance(letters, str) else "one_based")
        operators.append(PauliText(negative, letters).to_stim(n))
    return operators
