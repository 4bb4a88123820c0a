"""Logical operators, kept as packed rows until someone asks for Pauli strings."""

from functools import cached_property

import stim

from stabenc.gf2.bits import Words, to_paulis

Operators = list[stim.PauliString]


class Basis:
    """Logical Xs and Zs. On small codes, making the Pauli strings would take as long as all the rest of encoding."""

    def __init__(self, operators: tuple[Operators, Operators] | Words, n: int = 0) -> None:
        """From the two lists, or from rows of positive operators on n qubits: every X, then every Z."""
        self._given, self.n = operators, n

    @cached_property
    def lists(self) -> tuple[Operators, Operators]:
        if isinstance(self._given, tuple):
            return self._given
        paulis = to_paulis(self._given, self.n)
        return paulis[: len(paulis) // 2], paulis[len(paulis) // 2 :]

    @property
    def unopened_rows(self) -> Words | None:
        """The rows, unless the lists have been handed out, and so may have been changed."""
        return None if isinstance(self._given, tuple) or "lists" in vars(self) else self._given
