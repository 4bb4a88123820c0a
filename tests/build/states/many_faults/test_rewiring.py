"""Moves on a wiring keep the state, and the index of items by effect follows them."""

import random

import pytest

from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.goals import goal_for
from stabenc.build.states.many_faults.rewiring import drop_ancilla
from stabenc.build.states.many_faults.wiring import RESIDUAL, SIGNATURE, conclude, retrace
from stabenc.gf2.bits import X, Z
from tests.build.states.many_faults.wirings import (
    MOVES,
    assert_same_as_fresh_trace,
    chains_of,
    items_by_effect,
    keep,
    ports_of,
    read,
    traced_wiring,
)
from tests.build.states.oracles import as_lists, prepares
from tests.build.states.samples import checked_state, listed

pytestmark = pytest.mark.usefixtures("plain_python")


def sample(seed):
    state, gate_list = checked_state(random.Random(seed), "CSS", checks=4)
    wiring = traced_wiring(gate_list, goal_for(state, state, 1, 0))
    return state, gate_list, wiring, items_by_effect(wiring, seed)


@pytest.mark.parametrize("name", MOVES)
def test_a_move_reports_its_gates_and_is_retraced_just_when_it_keeps_the_state(name):
    changed = 0
    for seed in range(2):
        state, start, wiring, by_effect = sample(seed)
        qubits = len(start.starts)
        for port in ports_of(wiring.kept, qubits):
            change = MOVES[name](wiring, by_effect, port, state.n)
            if change != FAILED:
                after = read(wiring.trial, qubits, state.n)
                assert len(after.moves) == len(start.moves) + change
                is_kept = prepares(after, state)
                assert retrace(wiring) == is_kept
                changed += is_kept and as_lists(after) != as_lists(start)
            conclude(wiring, False)
    assert changed >= 5


def chained_items(by_effect):
    """Each with its tag, by which it must be found."""
    found = {}
    for slot in by_effect.heads.nonzero()[0].tolist():
        item = int(by_effect.heads[slot])
        while item:
            assert item not in found and by_effect.tags[item] % len(by_effect.heads) == slot
            found[item], item = by_effect.tags[item], int(by_effect.links[item])
    return found


@pytest.mark.parametrize("seed", range(2))
def test_along_a_walk_the_index_has_just_the_items_with_an_effect(seed):
    state, start, wiring, by_effect = sample(seed)
    rng, rows, qubits, kept = random.Random(seed), wiring.kept, len(start.starts), 0
    for name in rng.choices([name for name in MOVES if name != "drop an ancilla"], k=120):
        change = MOVES[name](wiring, by_effect, rng.choice(ports_of(rows, qubits)), state.n)
        if change == FAILED or not retrace(wiring):
            conclude(wiring, False)
            continue
        keep(wiring, by_effect)
        kept += 1
        assert_same_as_fresh_trace(rows, wiring)
        tags = {
            4 * wire + letter: rows[wire, SIGNATURE + letter] ^ rows[wire, RESIDUAL + letter]
            for wire in [*range(qubits), *ports_of(rows, qubits)]
            for letter in (X, Z)
        }
        assert chained_items(by_effect) == {item: tag for item, tag in tags.items() if tag}
    assert kept >= 20 and prepares(read(rows, qubits, state.n), state)


def test_only_an_ancilla_is_dropped_and_with_all_its_gates():
    state, start, wiring, _ = sample(0)
    qubits = len(start.starts)
    for qubit, wires in chains_of(wiring.kept, qubits).items():
        change = drop_ancilla(wiring, state.n, wires[1])
        rest = [move for move in start.moves.tolist() if qubit < state.n or qubit not in move[:2]]
        assert change == (FAILED if qubit < state.n else 1 - len(wires))
        assert as_lists(read(wiring.trial, qubits, state.n)) == as_lists(listed(rest, start.starts, start.measured))
        conclude(wiring, False)
