"""Effects and timing that follow each change, against Stim and against a trace from scratch."""

import random
from collections import Counter
from graphlib import CycleError

import pytest

from stabenc.build.states.goals import goal_for, timing_of
from stabenc.build.states.many_faults.wiring import (
    AFTER,
    LETTER,
    QUBITS,
    RESIDUAL,
    SIGNATURE,
    add_gate,
    conclude,
    gate_list_of,
    remove_gate,
    retrace,
    time_cost,
    trade_futures,
)
from stabenc.gf2.bits import X, Y, Z
from tests.build.states.many_faults.wirings import assert_same_as_fresh_trace, chains_of, ports_of, read, traced_wiring
from tests.build.states.oracles import (
    as_lists,
    depth_of,
    flipped_ancillas,
    images_at_end,
    prepares,
    residual_of,
    sum_of,
)
from tests.build.states.samples import chain, checked_state, listed
from tests.faults.cats import cat

pytestmark = pytest.mark.usefixtures("plain_python")


def sample(seed):
    state, gate_list = checked_state(random.Random(seed), "CSS", checks=3)
    return state, gate_list, goal_for(state, state, 1, 0)


@pytest.mark.parametrize("seed", range(4))
def test_the_effect_of_each_pauli_is_what_stim_propagates(seed):
    _, gate_list, goal = sample(seed)
    rows, qubits = traced_wiring(gate_list, goal).kept, len(gate_list.starts)
    measured = dict(enumerate(gate_list.measured, goal.n))
    words = {qubit: rows[qubits + qubit, SIGNATURE + (letter ^ Y)] for qubit, letter in measured.items()}
    assert len({0, *words.values()}) == 1 + len(words)
    for (wire, letter), error in images_at_end(chains_of(rows, qubits), rows[:, LETTER]).items():
        if letter != Y:
            assert rows[wire, SIGNATURE + letter] == sum_of(words[each] for each in flipped_ancillas(error, measured))
            assert rows[wire, RESIDUAL + letter] == residual_of(error, goal)
    assert rows[:qubits, AFTER].max() == depth_of(gate_list)


@pytest.mark.parametrize("seed", range(3))
def test_a_gate_list_comes_back_without_its_idle_ancillas(seed):
    _, gate_list, goal = sample(seed)
    padded = listed(gate_list.moves, [*gate_list.starts, X], [*gate_list.measured, X])
    assert as_lists(gate_list_of(traced_wiring(padded, goal).kept, len(padded.starts), goal.n)) == as_lists(gate_list)


def change_at_random(wiring, rng):
    """Whether the change was carried through."""
    qubits = wiring.counters[QUBITS]
    ports = ports_of(wiring.trial, qubits)
    first, second = rng.sample([*range(qubits), *ports], 2)
    draw = rng.randrange(3)
    if draw == 0:
        return remove_gate(wiring, rng.choice(ports))
    return add_gate(wiring, first, rng.choice([X, Z]), second) if draw == 1 else trade_futures(wiring, first, second)


@pytest.mark.parametrize("seed", range(2))
def test_any_change_is_retraced_as_from_scratch_or_refused_and_can_be_undone(seed):
    state, gate_list, goal = sample(seed)
    wiring, qubits, rng = traced_wiring(gate_list, goal, 40), len(gate_list.starts), random.Random(seed)
    outcomes = Counter()
    for _ in range(150):
        before, is_kept = wiring.kept.copy(), False
        if not change_at_random(wiring, rng):
            with pytest.raises(CycleError):
                read(wiring.trial, qubits, goal.n)
            outcomes["cycle"] += 1
        else:
            is_sound = prepares(read(wiring.trial, qubits, goal.n), state)
            assert retrace(wiring) == is_sound
            if is_sound:
                assert_same_as_fresh_trace(wiring.trial, wiring)
                is_kept = rng.random() < 0.6
            outcomes["kept" if is_kept else "undone" if is_sound else "wrong"] += 1
        expected = wiring.trial.copy() if is_kept else before
        conclude(wiring, is_kept)
        assert (wiring.kept == expected).all() and (wiring.trial == expected).all() and not wiring.is_touched.any()
    assert outcomes.keys() == {"cycle", "kept", "undone", "wrong"}


def test_the_rows_of_a_removed_gate_are_free_only_once_that_is_kept():
    wiring = traced_wiring(chain(3), goal_for(cat(3), cat(3), 1, 0), spare_gates=0)
    assert remove_gate(wiring, ports_of(wiring.kept, 3)[-1]) and not add_gate(wiring, 0, Z, 2)
    conclude(wiring, True)
    assert add_gate(wiring, 0, Z, 2)
    assert read(wiring.trial, 3, 3).moves.tolist() == [[0, 2, Z, X], [0, 1, Z, X]]


@pytest.mark.parametrize("seed", range(3))
def test_time_is_paid_for_each_layer_in_use_and_each_past_the_limit(seed):
    _, gate_list, goal = sample(seed)
    wiring, (depth, waiting) = traced_wiring(gate_list, goal), timing_of(gate_list, goal.n)
    assert time_cost(wiring, goal._replace(waiting_price=0.5)) == 0.5 * (waiting + 2 * len(gate_list.moves))
    within, past = (time_cost(wiring, goal._replace(overrun_price=1.0, most_depth=most)) for most in (depth, depth - 1))
    assert within == 0 and past >= 2  # Both qubits of a first gate start too early.
