"""Posing a state to the search, and turning moves into a network and back."""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

import numpy as np

from stabenc.build.states.network import (
    COLUMNS,
    LAST,
    LETTER,
    MEASURED,
    NEXT,
    NONE,
    PREVIOUS,
    QUBIT,
    SITE,
    Goal,
    Network,
    light_slot,
)
from stabenc.codes.code import StabilizerCode, packed_generators
from stabenc.gf2.bits import Ints, Words, X, Y, Z, pack, seeded_bytes, unpack_halves, word_count
from stabenc.gf2.reduction import reduce_generators
from stabenc.kernels.jit import leaf

MOST_LIGHT_ERRORS = 6 * 10**7
MOST_LIGHT_WEIGHT = 7  # It has three bits in the table.


class GateList(NamedTuple):
    """A network as a list of gates. Ancillas follow the code's qubits, and each is measured once, at its end."""

    moves: Ints  # Rows (a, b, p, q), in the order that they are applied.
    starts: list[int]  # The letter in which each qubit starts.
    measured: list[int]  # Each ancilla's letter.
    sites: list[int]


def timing_of(gate_list: GateList, n: int) -> tuple[int, int]:
    """Returns the depth, and the layers that the qubits wait in all, as `timing` counts them for a network."""
    first, last = [0] * len(gate_list.starts), [0] * len(gate_list.starts)  # Layers are counted from the end.
    for a, b, _, _ in gate_list.moves[::-1].tolist():
        first[a] = first[b] = 1 + max(first[a], first[b])
        last[a], last[b] = last[a] or first[a], last[b] or first[b]
    return max(first), sum(first) - sum(layer - 1 for layer in last[n:] if layer) - 2 * len(gate_list.moves)


def even_above(count: int) -> int:
    """Rounds up to an even number, since a gate's two ports must be an even row and the next."""
    return count + count % 2


def are_all_cx(moves: Ints) -> bool:
    """Returns whether every move, a row (a, b, p, q), is a CX."""
    return bool(((moves[:, 2] ^ moves[:, 3]) == Y).all())


def is_weighed_apart(code: StabilizerCode, state: StabilizerCode) -> bool:
    """Returns whether X and Z errors count apart, which they never do in a code that is not CSS."""
    return code.is_css and state.is_css


def light_errors(n: int, faults: int, is_css: bool) -> int:
    """Returns how many errors have a weight from 1 to `faults`. In a CSS network each is all X or all Z."""
    return sum(comb(n, weight) * (2 if is_css else 3**weight) for weight in range(1, faults + 1))


def goal_for(code: StabilizerCode, state: StabilizerCode, faults: int, ancillas: int) -> Goal:
    """Returns the goal for a state, given as a code with no logical qubits, with slots for so many ancillas.

    Gauge operators have no residual, so the search weighs errors up to them, and may change the gauge as it goes.
    """
    n, d, is_css = state.n, state.d, is_weighed_apart(code, state)
    qubits = even_above(n + ancillas)
    # The reduced generators of a CSS state are each of one letter.
    x, z = unpack_halves(reduce_generators(*packed_generators(state), n, "packed").rows, n)
    flipped = np.stack([0 * x.T, z.T, x.T, (x ^ z).T], axis=1)
    residuals = np.bitwise_xor.reduce(flipped * seeded_bytes("loads", 8 * d).view(np.int64), axis=2)
    syndromes = np.zeros((n, 4, word_count(qubits + 1)), np.int64)
    syndromes[:, :, : word_count(d)] = pack(flipped.reshape(4 * n, d)).reshape(n, 4, word_count(d))
    light = np.zeros(1 << (2 * light_errors(n, faults, is_css)).bit_length(), np.int64)
    for letters in ([X], [Z]) if is_css else ([X, Z, Y],):
        queue = np.zeros((len(light) // 2 + 1, 2), np.int64)
        _list_light_errors(light, residuals[:, letters].ravel(), faults, queue)
    return Goal(
        n=n,
        qubits=qubits,
        faults=faults,
        is_css=is_css,
        residuals=np.ascontiguousarray(residuals),
        syndromes=syndromes,
        light=light,
        distance=np.zeros((0, 0), np.int32),
    )


def faults_that_matter(code: StabilizerCode, state: StabilizerCode, faults: int) -> int:
    """Returns how many faults to tolerate: where no error is heavier than w, w - 1 are enough."""
    is_css, weight = is_weighed_apart(code, state), min(faults, MOST_LIGHT_WEIGHT)
    syndromes = 2**state.d - 1
    if is_css:
        x, _ = unpack_halves(reduce_generators(*packed_generators(state), state.n, "packed").rows, state.n)
        of_x = int(x.any(axis=1).sum())
        syndromes = 2**of_x + 2 ** (state.d - of_x) - 2
    if light_errors(state.n, weight, is_css) < syndromes:
        return faults
    light = goal_for(code, state, weight, 0).light
    return int((light & 7).max()) - 1 if np.count_nonzero(light) == syndromes else faults


@leaf
def _list_light_errors(light: Words, singles: Words, faults: int, queue: Words) -> None:
    """Fills `light` breadth first. The queue holds each residual, and the first single that may yet join it."""
    start, size = 0, 1
    for weight in range(1, faults + 1):
        end = size
        for parent in range(start, end):
            for single in range(queue[parent, 1], len(singles)):
                residual = queue[parent, 0] ^ singles[single]
                slot = light_slot(light, residual)
                if residual and not light[slot]:
                    light[slot] = (residual & ~7) | weight
                    queue[size, 0], queue[size, 1] = residual, single + 1
                    size += 1
        start = end


def bare_gate_list(moves: Ints, goal: Goal, sites: Sequence[int] = ()) -> GateList:
    """Returns the gate list of moves, in the order that they are applied, that need no ancillas."""
    residuals = goal.residuals.copy()
    for a, b, p, q in moves.tolist()[::-1]:
        for qubit, own, spread in ((a, p, residuals[b, q]), (b, q, residuals[a, p])):
            residuals[qubit, [letter for letter in (X, Z, Y) if letter != own]] ^= spread
    starts = 1 + (residuals[:, 1:] == 0).argmax(axis=1)  # The letter that has no effect.
    return GateList(moves, starts.tolist(), [], list(sites) or [NONE] * goal.n)


def as_network(gate_list: GateList, goal: Goal, most_gates: int) -> Network:
    """Returns the gate list as a network, with room to grow to `most_gates`."""
    network = np.zeros((goal.qubits + 2 * most_gates, COLUMNS), np.int32)
    used = len(gate_list.starts)
    starts = network[: goal.qubits]
    starts[:, QUBIT] = starts[:, LAST] = np.arange(goal.qubits)
    starts[:, LETTER], starts[:, NEXT], starts[:, SITE] = Z, NONE, NONE
    starts[:used, LETTER] = gate_list.starts
    starts[goal.n : used, MEASURED] = gate_list.measured
    starts[:used, SITE] = gate_list.sites
    for position, (a, b, p, q) in enumerate(gate_list.moves.tolist()):
        for port, qubit, letter in ((goal.qubits + 2 * position, a, p), (goal.qubits + 2 * position + 1, b, q)):
            network[port, [QUBIT, LETTER, NEXT, PREVIOUS]] = qubit, letter, NONE, network[qubit, LAST]
            network[network[qubit, LAST], NEXT] = port
            network[qubit, LAST] = port
    return network


def as_gate_list(network: Network, goal: Goal) -> GateList:
    """Returns the network as a gate list. The ancillas in use are numbered afresh, with no gaps."""
    table = network.tolist()
    used = [qubit for qubit in range(goal.qubits) if qubit < goal.n or table[qubit][NEXT] != NONE]
    number = {qubit: index for index, qubit in enumerate(used)}
    waiting = [table[qubit][NEXT] for qubit in used]
    reached, moves = set(), []
    for port in waiting:
        reached.add(port)
        if port != NONE and port ^ 1 in reached:
            first, second = table[port], table[port ^ 1]
            moves.append((number[first[QUBIT]], number[second[QUBIT]], first[LETTER], second[LETTER]))
            waiting += [first[NEXT], second[NEXT]]
    starts, measured, sites = ([table[qubit][column] for qubit in used] for column in (LETTER, MEASURED, SITE))
    return GateList(np.array(moves, np.int64).reshape(-1, 4), starts, measured[goal.n :], sites)
