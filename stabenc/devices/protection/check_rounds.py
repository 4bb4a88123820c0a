"""Circuits that measure a code's own checks, each on an ancilla that is coupled to all of its qubits.

The code's qubits start in a product state that the logical operators fix. Some checks then hold already. The others
are *random*: they are either measured, which leaves a frame, or made to hold by gates. The order of the gates is left
to the walk, which also drops the checks that are not needed.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from stabenc.build.search.ordering import first_fit_order
from stabenc.build.states.goals import GateList
from stabenc.devices.protection.placed_gates import PlacedGates
from stabenc.gf2.bits import Bits, X, Z, anticommuting
from stabenc.gf2.span import Span, mask_of

Move = tuple[int, int, int, int]


class CheckPlan(NamedTuple):
    """The checks to measure and the qubits' starts. Sites number the code's qubits, then an ancilla for each check."""

    checks: Bits  # A row of letters for each.
    starts: Bits  # A letter for each qubit.
    is_css: bool

    def support(self, check: int) -> list[int]:
        return np.flatnonzero(self.checks[check]).tolist()  # type: ignore[no-any-return]

    def flipped_by(self, letters: Bits) -> int:
        """Returns the starts that anticommute with an operator, as a mask."""
        return mask_of(np.flatnonzero(anticommuting(letters, self.starts)).tolist())

    def basis(self, check: int) -> int:
        """Returns the letter in which a check's ancilla starts and is measured. A CSS check's keeps every gate a CX."""
        return int(self.checks[check].max()) if self.is_css else X

    @property
    def random_checks(self) -> list[int]:
        return [check for check, letters in enumerate(self.checks) if self.flipped_by(letters)]

    def fixes(self, logicals: Bits) -> bool:
        """Returns whether each of these operators, times some checks, is fixed by the starts."""
        span = Span((self.flipped_by(letters), 0) for letters in self.checks)
        return not any(span.reduce(self.flipped_by(letters))[0] for letters in logicals)


def _pivots(plan: CheckPlan) -> list[tuple[int, int]] | None:
    """Returns random checks in an order to make them hold, each with a qubit that none before it has; or None."""
    span = Span()
    left = [check for check in plan.random_checks if span.add(plan.flipped_by(plan.checks[check]))[0]]
    order: list[tuple[int, int]] = []
    while left:
        is_private = (plan.checks[left] != 0).sum(axis=0) == 1
        free = {check: is_private & anticommuting(plan.checks[check], plan.starts) for check in left}
        last = [(check, int(qubits.argmax())) for check, qubits in free.items() if qubits.any()]
        if not last:
            return None
        order, left = last + order, [check for check in left if not free[check].any()]
    return order


def _measuring(plan: CheckPlan, check: int, ancilla: int) -> list[Move]:
    control = plan.basis(check) ^ X ^ Z
    return [(ancilla, qubit, control, int(plan.checks[check, qubit])) for qubit in plan.support(check)]


def _imposing(plan: CheckPlan, check: int, ancilla: int, pivot: int) -> list[Move]:
    """Returns moves in which the ancilla spreads the check's letters, then trades places with the pivot.

    The pivot must start in the check's letter.
    """
    gates = _measuring(plan, check, ancilla)
    last = gates.pop(plan.support(check).index(pivot))
    return [*gates, (ancilla, pivot, plan.basis(check), int(plan.starts[pivot])), last]


def _circuit(plan: CheckPlan, count: int, pivots: list[tuple[int, int]]) -> PlacedGates:
    """Returns a circuit of so many rounds. Only the last has the checks that held from the start."""
    n, random = len(plan.starts), first_fit_order(plan.random_checks, plan.support)  # That keeps the circuit shallow.
    others = first_fit_order([check for check in range(len(plan.checks)) if check not in random], plan.support)
    starts, sites = plan.starts.tolist(), list(range(n))
    moves: list[Move] = []
    rounds: list[int] = []
    for number in range(count):
        ancilla_of = {}
        for check in random + others if number == count - 1 else random:
            ancilla_of[check] = len(starts)
            starts.append(plan.basis(check))
            sites.append(n + check)
        for check, pivot in pivots if number == 0 else []:
            moves += _imposing(plan, check, ancilla_of[check], pivot)
            starts[pivot] = int(plan.checks[check, pivot])
        for check, ancilla in ancilla_of.items():
            moves += _measuring(plan, check, ancilla)
        rounds += [number] * (len(moves) - len(rounds))
    return PlacedGates(GateList(np.array(moves, np.int64).reshape(-1, 4), starts, starts[n:], sites), rounds)


def circuits_for(plan: CheckPlan, most_rounds: int) -> Iterator[tuple[PlacedGates, bool]]:
    """Yields circuits of one round and of more, each with whether it leaves a frame."""
    pivots = _pivots(plan)
    for count in range(1, most_rounds + 1 if plan.random_checks else 2):
        if pivots is not None:
            yield _circuit(plan, count, pivots), False
        if plan.random_checks:
            yield _circuit(plan, count, []), True
