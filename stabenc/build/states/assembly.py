"""Assembling a gate list into a circuit: gates with the right signs, in layers."""

import heapq
from collections import deque

import numpy as np
import stim

from stabenc.build.encoders.assembly import complete, gates_for_moves
from stabenc.build.states.goals import GateList
from stabenc.build.states.parities import checks_of, final_stabilizers
from stabenc.circuits.gates import CONTROLLED, GATE, NAMES, Gates, gate_array
from stabenc.circuits.records import with_detectors
from stabenc.circuits.scheduling import late_layers
from stabenc.codes.code import StabilizerCode, unlimited
from stabenc.gf2.bits import X

Rows = list[tuple[int, tuple[int, ...]]]


def unitary_part(gate_list: GateList, state: StabilizerCode) -> Gates:
    """Gates that take |0...0> to the state, with the ancillas ready to be measured in Z."""
    n, size = state.n, len(gate_list.starts)
    whole = StabilizerCode(final_stabilizers(gate_list, state), n=size, limits=unlimited(size))
    gates, _ = complete(whole, gates_for_moves(gate_list.moves[::-1].copy(), size))
    turns = ((GATE["H"], qubit, 0) for qubit, letter in enumerate(gate_list.measured, n) if letter == X)
    return np.vstack([gates, gate_array(turns)])


def circuit_of(gate_list: GateList, state: StabilizerCode) -> stim.Circuit:
    """Returns a gate list as a Stim circuit with detectors, in which each gate is as late as it can be.

    Each qubit's gates keep their order, so the faults stay the same.

    An ancilla is used again only from a later layer on, so that the circuit gets no deeper.
    """
    gates, n = unitary_part(gate_list, state), state.n
    rows: Rows = [(gate, (a, b) if gate > CONTROLLED else (a,)) for gate, a, b in gates.tolist()]
    layers = _layers(rows)
    lines, outcome_of = _lines(n, rows, layers)
    return with_detectors(lines, ([outcome_of[ancilla] for ancilla in check] for check in checks_of(gate_list, n)))


def _layers(rows: Rows) -> list[int]:
    """Returns each gate's layer, from the last as 1. A one-qubit gate goes with the next on two, or else the last."""
    one_qubit = {position for position, (_, qubits) in enumerate(rows) if len(qubits) == 1}
    layers, latest = late_layers([qubits for _, qubits in rows], one_qubit), dict[int, int]()
    for position, (_, qubits) in enumerate(rows):
        layers[position] = layers[position] or latest.get(qubits[0], 0)
        latest |= dict.fromkeys(qubits, layers[position])
    return layers


def _lines(n: int, rows: Rows, layers: list[int]) -> tuple[list[str], dict[int, int]]:
    """Returns the circuit's text, and the position of each ancilla's outcome.

    A Hadamard that comes first or last on a qubit becomes the basis of its reset or measurement.
    """
    order = sorted(range(len(rows)), key=lambda position: -layers[position])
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
    measured: deque[tuple[int, int]] = deque()  # Each with its layer.
    records: dict[int, int] = {}  # Of the ancillas measured so far.
    for position in order:
        while measured and measured[0][0] > layers[position]:
            heapq.heappush(free, measured.popleft()[1])
        gate, qubits = rows[position]
        basis = "X" if is_hadamard[position] else ""
        for qubit in (qubit for qubit in qubits if qubit not in place):
            place[qubit] = heapq.heappop(free)
            lines.append(f"R{basis} {place[qubit]}")
        ends = [qubit for qubit in qubits if qubit >= n and last[qubit] == position]
        if not (is_hadamard[position] and (ends or first[qubits[0]] == position)):
            lines.append(f"{NAMES[gate]} {' '.join(str(place[qubit]) for qubit in qubits)}")
        for qubit in ends:
            records[qubit] = len(records)
            lines.append(f"M{basis} {place[qubit]}")
            measured.append((layers[position], place[qubit]))
    return lines, records
