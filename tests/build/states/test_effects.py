"""Detector signatures and residual errors, against Stim's propagation of each Pauli."""

import random
from itertools import combinations

import pytest
import stim

from stabenc.build.states.effects import (
    ITEMS,
    RESIDUAL,
    SIGNATURE,
    WIRES,
    build_index,
    new_effects,
    new_index,
    tag,
    trace,
    unstable_ancilla,
)
from stabenc.build.states.goals import as_network, goal_for
from stabenc.build.states.network import LETTER, NONE, add_gate, slot_of
from stabenc.gf2.bits import X, Y, Z
from tests.build.states.oracles import (
    constant_parities,
    flipped_ancillas,
    images_at_end,
    prepares,
    random_ancillas,
    residual_of,
    sum_of,
)
from tests.build.states.samples import (
    KINDS,
    chain,
    chains_of,
    checked_state,
    listed,
    random_move,
    state_with_parities,
    traced,
    with_check,
)
from tests.faults.cats import cat

pytestmark = pytest.mark.usefixtures("plain_python")


def posed(state, gate_list, **options):
    goal = goal_for(state, state, 1, len(gate_list.measured) + 2)._replace(**options)
    return as_network(gate_list, goal, len(gate_list.moves) + 2), goal


def mutated(gate_list, rng, kind):
    """With a gate more, or a gate less."""
    moves = gate_list.moves.tolist()
    if rng.random() < 0.5:
        del moves[rng.randrange(len(moves))]
    else:
        moves.insert(rng.randrange(len(moves) + 1), random_move(rng, len(gate_list.starts), kind))
    return listed(moves, gate_list.starts, gate_list.measured)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", KINDS)
def test_the_effect_of_each_pauli_is_what_stim_propagates(kind, seed):
    state, gate_list = checked_state(random.Random(seed), kind, checks=4)
    network, goal = posed(state, gate_list)
    effects, chains = traced(network, goal), chains_of(network, goal)
    measured = dict(enumerate(gate_list.measured, goal.n))
    bits = {qubit: effects.of[chains[qubit][-1], letter ^ Y, SIGNATURE] for qubit, letter in measured.items()}
    assert all(int(word).bit_count() == 1 for word in bits.values())
    assert len({(word, measured[qubit] * goal.is_css) for qubit, word in bits.items()}) == len(bits)
    for item, error in images_at_end(chains, network[:, LETTER]).items():
        assert effects.of[item][SIGNATURE] == sum_of(bits[qubit] for qubit in flipped_ancillas(error, measured))
        assert effects.of[item][RESIDUAL] == residual_of(error, goal)
        assert (effects.of[item][RESIDUAL] == 0) == all(error.commutes(each) for each in state.generators)


@pytest.mark.parametrize("seed", range(4))
def test_with_random_outcomes_signatures_differ_just_when_the_detectors_do(seed):
    state, gate_list = state_with_parities(random.Random(seed))
    network, goal = posed(state, gate_list, has_parities=True)
    effects, measured = traced(network, goal), dict(enumerate(gate_list.measured, goal.n))
    detectors = constant_parities(gate_list, goal.n)
    assert 0 < len(detectors) < len(measured)
    seen = {X: set(), Z: set(), Y: set()}
    for (wire, letter), error in images_at_end(chains_of(network, goal), network[:, LETTER]).items():
        flipped = {qubit - goal.n for qubit in flipped_ancillas(error, measured)}
        fired = tuple(len(flipped & set(each)) % 2 for each in detectors)
        seen[letter].add((fired, effects.of[wire, letter, SIGNATURE]))
    for pairs in (seen[X], seen[Z]):
        assert len(pairs) == len({fired for fired, _ in pairs}) == len({signature for _, signature in pairs})
        assert all(any(fired) == bool(signature) for fired, signature in pairs)


@pytest.mark.parametrize("parities, frame", [(False, False), (True, False), (True, True)])
@pytest.mark.parametrize("kind", KINDS)
def test_a_trace_succeeds_just_when_the_state_is_prepared(kind, parities, frame):
    rng, verdicts = random.Random(0), set()
    for _ in range(3):
        state, sound = checked_state(rng, kind)
        _, goal = posed(state, sound, has_parities=parities, has_frame=frame)
        for gate_list in (mutated(sound, rng, kind) for _ in range(20)):
            is_prepared = prepares(gate_list, state, parities=parities, frame=frame)
            assert (traced(as_network(gate_list, goal, len(gate_list.moves)), goal) is not None) == is_prepared
            verdicts.add(is_prepared)
    assert verdicts == {False, True}


def test_a_state_whose_signs_follow_an_outcome_needs_a_frame():
    larger = chain(4)._replace(measured=[X])
    assert traced(*posed(cat(3), larger, has_parities=True)) is None
    assert traced(*posed(cat(3), larger, has_parities=True, has_frame=True)) is not None


def test_a_trace_fails_on_a_cycle_of_gates():
    network, goal = posed(cat(3), chain(3))
    second_target = goal.qubits + 3
    # From before the first gate to after the second. As gates with Z on both sides, the pair would cancel.
    for _ in range(2):
        assert add_gate(network, network, goal.qubits, 4 * 0 + Z, 4 * second_target + Z) != NONE
    assert traced(network, goal) is None


@pytest.mark.parametrize("kind", KINDS)
def test_the_order_runs_from_the_ends_back_to_the_starts(kind):
    network, goal = posed(*checked_state(random.Random(0), kind))
    effects, chains = traced(network, goal), chains_of(network, goal).values()
    order = effects.order[: effects.counts[WIRES]].tolist()
    assert sorted(order) == sorted(wire for wires in chains for wire in wires)
    assert effects.place[order].tolist() == list(range(len(order)))
    for wires in chains:
        for before, port in zip(wires, wires[1:], strict=False):
            assert effects.place[before] > max(effects.place[port], effects.place[port ^ 1])


def test_detectors_past_the_bits_of_a_word_do_not_cancel():
    gate_list = chain(2)
    for _ in range(70):
        gate_list = with_check(gate_list, stim.PauliString("ZZ"))
    network, goal = posed(cat(2), gate_list)
    effects, chains = traced(network, goal), chains_of(network, goal)
    words = [effects.of[chains[ancilla][-1], X, SIGNATURE] for ancilla in range(2, 72)]
    sums = [0, *words, *(first ^ second for first, second in combinations(words, 2))]
    assert len(set(sums)) == len(sums)


@pytest.mark.parametrize("kind", KINDS)
def test_an_unstable_ancilla_is_one_whose_outcome_is_random(kind):
    rng, named = random.Random(1), 0
    for _ in range(3):
        state, sound = checked_state(rng, kind, checks=3)
        _, goal = posed(state, sound)
        for gate_list in (mutated(sound, rng, kind) for _ in range(20)):
            network = as_network(gate_list, goal, len(gate_list.moves))
            effects = new_effects(len(network))
            if not trace(network, goal, effects, len(gate_list.moves)):
                ancilla = unstable_ancilla(network, goal, effects)
                is_state_wrong = not prepares(gate_list, state, parities=True)
                assert is_state_wrong if ancilla == NONE else ancilla in random_ancillas(gate_list, goal.n)
                named += ancilla != NONE
    assert named


@pytest.mark.parametrize("kind", KINDS)
def test_the_index_chains_each_pauli_that_has_an_effect_once(kind):
    network, goal = posed(*checked_state(random.Random(2), kind))
    effects, index = traced(network, goal), new_index(len(network))
    for _ in range(2):  # What an earlier call left must not show.
        build_index(goal, effects, index)
    wires = [wire for wires in chains_of(network, goal).values() for wire in wires]
    letters = (X, Z) if goal.is_css else (X, Z, Y)
    expected = sorted(4 * wire + letter for wire in wires for letter in letters if effects.of[wire, letter].any())
    chained = []
    for slot, item in enumerate(index.heads.tolist()):
        while item != NONE and len(chained) <= len(expected):
            assert slot_of(tag(effects, item), len(index.heads)) == slot
            chained.append(item)
            item = index.links[item]
    assert sorted(chained) == sorted(index.items[: effects.counts[ITEMS]]) == expected
