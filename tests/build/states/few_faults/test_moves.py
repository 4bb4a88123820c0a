"""Each move leaves a sound network and reports its gates, and one that a trace accepts keeps the state."""

import random
from graphlib import CycleError

import numpy as np
import pytest

from stabenc.build.states.effects import build_index, new_index
from stabenc.build.states.few_faults import moves
from stabenc.build.states.few_faults.moves import FAILED, MoveContext
from stabenc.build.states.goals import as_gate_list, as_network, goal_for
from stabenc.build.states.network import LETTER
from stabenc.gf2.bits import X, Z
from tests.build.states.oracles import as_lists, constant_parities, ordered_gates, prepares, random_ancillas
from tests.build.states.samples import KINDS, chain, chains_of, checked_state, gates_in, grid_distances, listed, traced
from tests.faults.cats import cat

pytestmark = pytest.mark.usefixtures("plain_python")


def room(size):
    return np.zeros(size, np.int64)


MOVES = {
    "one for one": lambda context, goal: moves.rewire(context, goal, 1, room(1)),
    "one for two": lambda context, goal: moves.rewire(context, goal, 1, room(2)),
    "two for two": lambda context, goal: moves.rewire(context, goal, 2, room(2)),
    "exchange": moves.exchange,
    "add a check": lambda context, goal: moves.add_small_check(context, goal, room(3)),
    "drop an ancilla": moves.drop_ancilla,
    "drop a gate": moves.drop_gate,
    "split": lambda context, goal: moves.split(context, goal, room(4)),
}


def tried(move, gate_list, goal, count, spare_gates=6):
    """The network after each try that does not fail, with the change in gates. Each starts from the gate list."""
    network = as_network(gate_list, goal, len(gate_list.moves) + spare_gates)
    effects, index, rng, original = traced(network, goal), new_index(len(network)), room(1), network.copy()
    build_index(goal, effects, index)
    for _ in range(count):
        trial = network.copy()
        change = move(MoveContext(trial, network, effects, index, rng), goal)
        assert (network == original).all()
        if change != FAILED:
            assert gates_in(trial, goal) == len(gate_list.moves) + change
            yield trial, change


def has_cycle(network, goal):
    try:
        ordered_gates(chains_of(network, goal), network[:, LETTER])
    except CycleError:
        return True
    return False


@pytest.mark.parametrize("name", MOVES)
@pytest.mark.parametrize("kind", KINDS)
def test_a_move_that_a_trace_accepts_keeps_the_state(kind, name):
    changed = 0
    for seed in range(3):
        state, start = checked_state(random.Random(seed), kind)
        goal = goal_for(state, state, 1, 4)._replace(has_parities=name in ("drop a gate", "split"))
        for trial, _ in tried(MOVES[name], start, goal, 100 if name == "exchange" else 15):
            after = None if has_cycle(trial, goal) else as_gate_list(trial, goal)
            is_kept = after is not None and prepares(after, state, parities=goal.has_parities)
            assert (traced(trial, goal) is not None) == is_kept
            if is_kept:
                assert not goal.is_css or all({p, q} == {X, Z} for _, _, p, q in after.moves.tolist())
                changed += as_lists(after) != as_lists(start)
    assert changed >= 3


def test_rewiring_removes_a_gate_that_does_nothing():
    padded, goal = listed([(1, 2, Z, X), *chain(4).moves.tolist()], chain(4).starts), goal_for(cat(4), cat(4), 1, 0)
    shorter = [trial for trial, change in tried(MOVES["one for one"], padded, goal, 30) if change == -1]
    assert shorter and all(as_lists(as_gate_list(trial, goal)) == as_lists(chain(4)) for trial in shorter)


@pytest.mark.parametrize("kind", KINDS)
def test_a_check_on_different_wires_makes_no_cycle_and_leaves_the_other_gates(kind):
    rng = random.Random(0)
    state, start = checked_state(rng, kind)
    goal, ancilla = goal_for(state, state, 1, 4), len(start.starts)

    def on_any_wires(context, goal):
        wires = [wire for wires in chains_of(context.network, goal).values() for wire in wires]
        return moves.add_check(context, goal, 4 * np.array(rng.sample(wires, 4)) + Z)

    trials = [trial for trial, _ in tried(on_any_wires, start, goal, 20)]
    assert len(trials) == 20 and not any(has_cycle(trial, goal) for trial in trials)
    for after in (as_gate_list(trial, goal) for trial in trials):
        others = [move for move in after.moves.tolist() if ancilla not in move[:2]]
        assert as_lists(listed(others, after.starts[:-1], after.measured[:-1])) == as_lists(start)


@pytest.mark.parametrize("ancillas, spare_gates", [(0, 6), (2, 2)])
def test_a_check_fails_with_no_slot_or_too_few_rows(ancillas, spare_gates):
    move = MOVES["add a check"]
    assert list(tried(move, chain(6), goal_for(cat(6), cat(6), 1, 2), 20))
    assert not list(tried(move, chain(6), goal_for(cat(6), cat(6), 1, ancillas), 20, spare_gates))


@pytest.mark.parametrize("kind", KINDS)
def test_a_split_makes_outcomes_random_and_keeps_the_number_of_detectors(kind):
    state, start = checked_state(random.Random(0), kind)
    goal = goal_for(state, state, 1, 4)._replace(has_parities=True)
    kept = [as_gate_list(trial, goal) for trial, _ in tried(MOVES["split"], start, goal, 30) if traced(trial, goal)]
    assert kept
    for after in kept:
        assert len(start.starts) in random_ancillas(after, goal.n)
        assert len(constant_parities(after, goal.n)) == len(start.measured)


@pytest.mark.parametrize("kind", KINDS)
def test_a_relay_takes_a_far_gate_through_a_free_site(kind):
    rng, distance = random.Random(0), grid_distances(3, 4)
    state, start = checked_state(rng, kind)
    start = start._replace(sites=rng.sample(range(len(distance)), len(start.starts)))
    goal, ancilla = goal_for(state, state, 1, 4)._replace(distance=distance), len(start.starts)
    relayed = list(tried(lambda context, goal: moves.relay(context, goal, room(4)), start, goal, 20))
    assert len(relayed) == 20
    for after in (as_gate_list(trial, goal) for trial, _ in relayed):
        assert prepares(after, state)
        assert after.sites[:-1] == start.sites and after.sites[-1] not in start.sites
        copied, used, checked = (other for _, other, _ in as_lists(after)[0][ancilla])
        assert copied == checked and distance[start.sites[copied], start.sites[used]] > 1


def test_relocating_moves_one_qubit_or_swaps_two():
    goal = goal_for(cat(4), cat(4), 1, 2)._replace(distance=grid_distances(2, 4))
    network, rng, counts = as_network(chain(4)._replace(sites=[0, 1, 2, 3]), goal, 3), room(1), set()
    for _ in range(40):
        before = as_gate_list(network, goal)
        assert moves.relocate(network, goal, rng) == 0
        after = as_gate_list(network, goal)
        assert as_lists(after) == as_lists(before) and len(set(after.sites)) == 4
        counts.add(sum(old != new for old, new in zip(before.sites, after.sites, strict=True)))
    assert counts == {1, 2}
