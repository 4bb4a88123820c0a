"""Small states and gate lists for them, drawn from a seed."""

import random
from functools import cache

import numpy as np
import stim

from stabenc import StabilizerCode
from stabenc.build.states.effects import new_effects, trace
from stabenc.build.states.few_faults.blocks import checked_by
from stabenc.build.states.goals import GateList
from stabenc.build.states.network import LAST, LETTER, NEXT, NONE, PREVIOUS, QUBIT
from stabenc.gf2.bits import X, Y, Z
from tests.build.states.oracles import before_measuring, letter_at, simulated, tolerates
from tests.faults.cats import cat

KINDS = ["CSS", "not CSS"]


def listed(moves, starts, measured=()):
    return GateList(np.array(moves, np.int64).reshape(-1, 4), list(starts), list(measured), [NONE] * len(starts))


def random_move(rng, qubits, kind):
    return *rng.sample(range(qubits), 2), *((Z, X) if kind == "CSS" else rng.choices([X, Z, Y], k=2))


def random_state(rng, kind, n=6, gates=10):
    """One with random signs, and a gate list with no checks that prepares it up to those."""
    while True:
        starts = rng.choices([X, Z] if kind == "CSS" else [X, Z, Y], k=n)
        bare = listed([random_move(rng, n, kind) for _ in range(gates)], starts)
        generators = simulated(before_measuring(bare)).canonical_stabilizers()
        signs = [rng.choice([1, -1]) for _ in generators]
        if min(each.weight for each in generators) > 1:
            state = StabilizerCode([each * sign for each, sign in zip(generators, signs, strict=True)])
            if state.is_css == (kind == "CSS"):
                return state, bare


def with_check(gate_list, stabilizer):
    """Measures it at the end, on a new ancilla, by CXs alone if it is all X or all Z."""
    ancilla, basis = len(gate_list.starts), X if stabilizer.pauli_indices("XY") else Z
    gates = [(ancilla, qubit, basis ^ Y, letter_at(stabilizer, qubit)) for qubit in stabilizer.pauli_indices()]
    return listed([*gate_list.moves.tolist(), *gates], [*gate_list.starts, basis], [*gate_list.measured, basis])


def checked_state(rng, kind, checks=2):
    """A random state, and a gate list that measures some of its generators."""
    state, gate_list = random_state(rng, kind)
    for stabilizer in rng.sample(state.generators, checks):
        gate_list = with_check(gate_list, stabilizer)
    return state, gate_list


def state_with_parities(rng):
    """A random CSS state, and a gate list in which one copy is checked by another, so that outcomes are random."""
    state, bare = random_state(rng, "CSS", n=5, gates=7)
    return state, checked_by(bare, bare, state.n, rng.choice([X, Z]))


def chain(n):
    """Prepares a cat state. One fault in the middle spreads to half of it."""
    return listed([(qubit, qubit + 1, Z, X) for qubit in range(n - 1)], [X] + [Z] * (n - 1))


@cache
def tolerant_cat(n, faults, seed=0):
    """A chain, and then random parities of two qubits, until brute force finds that they are enough."""
    rng, gate_list = random.Random(seed), chain(n)
    while not tolerates(gate_list, cat(n), faults):
        a, b = rng.sample(range(n), 2)
        gate_list = with_check(gate_list, stim.PauliString(f"Z{a}*Z{b}"))
    return gate_list


def chains_of(network, goal):
    """The wires of each qubit in use. Asserts that the network's links agree, and reach every port that is in use."""
    table, chains = network.tolist(), {}
    for qubit in range(goal.qubits):
        wires = [qubit]
        while (port := table[wires[-1]][NEXT]) != NONE:
            assert (table[port][QUBIT], table[port][PREVIOUS]) == (qubit, wires[-1])
            wires.append(port)
        assert table[qubit][LAST] == wires[-1]
        if qubit < goal.n or len(wires) > 1:
            chains[qubit] = wires
    ports = sorted(port for wires in chains.values() for port in wires[1:])
    assert ports == [port for port in range(goal.qubits, len(table)) if table[port][LETTER]]
    return chains


def gates_in(network, goal):
    return np.count_nonzero(network[goal.qubits :, LETTER]) // 2


def traced(network, goal):
    """Its effects, or None if the trace fails."""
    effects = new_effects(len(network))
    return effects if trace(network, goal, effects, gates_in(network, goal)) else None


def grid_distances(rows, columns):
    places = np.array([(row, column) for row in range(rows) for column in range(columns)])
    return abs(places[:, None] - places).sum(axis=2).astype(np.int32)
