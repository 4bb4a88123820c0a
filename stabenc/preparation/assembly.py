"""From a blueprint to a circuit: gates with the right signs, in an order that lets ancillas be used again."""

import heapq
from collections import deque

import numpy as np
import stim

from stabenc.circuits.gates import CONTROLLED, GATE, NAMES, Gates, gate_array
from stabenc.codes.code import StabilizerCode, unlimited
from stabenc.gf2.bits import LETTERS, X
from stabenc.preparation.goals import Blueprint
from stabenc.synthesis.assembly import complete, gates_for_moves

Rows = list[tuple[int, tuple[int, ...]]]


def unitary_part(blueprint: Blueprint, state: StabilizerCode) -> Gates:
    """Gates that take |0...0> to the state, with every ancilla back in |0>, ready to be measured."""
    n, size = state.n, len(blueprint.starts)
    measured = [stim.PauliString(f"{LETTERS[letter]}{qubit}") for qubit, letter in enumerate(blueprint.measured, n)]
    whole = StabilizerCode(state.generators + measured, n=size, limits=unlimited(size))
    gates, _ = complete(whole, gates_for_moves(blueprint.moves[::-1].copy(), size))
    turns = ((GATE["H"], qubit, 0) for qubit, letter in enumerate(blueprint.measured, n) if letter == X)
    return np.vstack([gates, gate_array(turns)])


def with_ancillas_reused(gates: Gates, n: int) -> stim.Circuit:
    """Each qubit's gates keep their order, so the faults stay the same. Ancillas are finished one after another."""
    rows: Rows = [(gate, (a, b) if gate > CONTROLLED else (a,)) for gate, a, b in gates.tolist()]
    queues: dict[int, deque[int]] = {qubit: deque() for qubit in range(n)}
    for position, (_, qubits) in enumerate(rows):
        for qubit in qubits:
            queues.setdefault(qubit, deque()).append(position)
    ancillas_first = sorted(queues, key=lambda qubit: (qubit < n, _depth_of_end(rows, qubit)))
    order = [position for qubit in ancillas_first for position in _needed_for(qubit, queues, rows)]
    return stim.Circuit("\n".join(_lines(n, rows, order)))


def _depth_of_end(rows: Rows, qubit: int) -> int:
    """How many gates must come before the qubit's last."""
    reached, count = {qubit}, 0
    for _, qubits in reversed(rows):
        if reached.intersection(qubits):
            reached.update(qubits)
            count += 1
    return count


def _needed_for(qubit: int, queues: dict[int, deque[int]], rows: Rows) -> list[int]:
    """Takes from the queues the qubit's gates, each after those that it waits for."""
    taken: list[int] = []
    while queues[qubit]:
        position = queues[qubit][0]
        while (earlier := min(queues[each][0] for each in rows[position][1])) != position:
            position = earlier
        taken.append(position)
        for each in rows[position][1]:
            queues[each].popleft()
    return taken


def _lines(n: int, rows: Rows, order: list[int]) -> list[str]:
    """A Hadamard that comes first or last on a qubit becomes the basis of its reset or measurement."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    for position in order:
        for qubit in rows[position][1]:
            first.setdefault(qubit, position)
            last[qubit] = position
    is_hadamard = [gate == GATE["H"] for gate, _ in rows]
    bases = ["X" if qubit in first and is_hadamard[first[qubit]] else "" for qubit in range(n)]
    lines = [f"R{basis} {' '.join(str(q) for q in range(n) if bases[q] == basis)}" for basis in sorted(set(bases))]
    place = {qubit: qubit for qubit in range(n)}
    free = list(range(n, n + len(first)))
    for position in order:
        gate, qubits = rows[position]
        basis = "X" if is_hadamard[position] else ""
        for qubit in (qubit for qubit in qubits if qubit not in place):
            place[qubit] = heapq.heappop(free)
            lines.append(f"R{basis} {place[qubit]}")
        ends = [qubit for qubit in qubits if qubit >= n and last[qubit] == position]
        if not (is_hadamard[position] and (ends or first[qubits[0]] == position)):
            lines.append(f"{NAMES[gate]} {' '.join(str(place[qubit]) for qubit in qubits)}")
        for qubit in ends:
            lines += [f"M{basis} {place[qubit]}", "DETECTOR rec[-1]"]
            heapq.heappush(free, place[qubit])
    return lines
