"""Splitting a circuit into statements that can affect each other only through its qubits and its outcomes."""

import re
import sys
from collections.abc import Sequence
from typing import Any

from stabenc.formats.circuits.qasm_syntax import QasmCursor, Statement, without_comments

_EVERY_LINE = range(1, sys.maxsize)
_ASSIGNMENT = re.compile(r"(?!const\b)[^=]*=(?!\s*measure\b)")


def statement_starts(circuit: object, reader: str) -> Sequence[int]:
    """Returns the first line of each outermost statement, for a circuit that the named reader has accepted.

    Statements that share a line count as one. So does a whole program that assigns to bits, since a bit may carry what
    one condition decided to another.
    """
    if reader == "cirq_circuits" or (reader == "qiskit_circuits" and not _stores(circuit)):
        return _EVERY_LINE  # Their lines are the moments, or the outermost instructions.
    if reader != "qasm" or not isinstance(circuit, str):
        return []
    cursor, starts, end = QasmCursor(without_comments(circuit).text), [], 0
    for statement in iter(cursor.statement, None):
        if _assigns(statement):
            return []
        if statement.line > end:
            starts.append(statement.line)
        end = cursor.line
    return starts


def _stores(circuit: Any) -> bool:
    """Whether a Qiskit circuit assigns to bits, at any depth."""
    for operation in (each.operation for each in circuit.data if not each.is_standard_gate()):
        inner = getattr(operation, "blocks", None) or [getattr(operation, "definition", None)]
        if operation.name == "store" or any(_stores(each) for each in inner if each is not None):
            return True
    return False


def _assigns(statement: Statement) -> bool:
    if statement.body is None:
        return bool(_ASSIGNMENT.match(statement.text))
    return any(map(_assigns, [*statement.body, *(statement.otherwise or ())]))
