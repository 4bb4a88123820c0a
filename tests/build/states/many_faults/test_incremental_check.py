"""A trial is accepted just when brute force finds it tolerant, and the index of faults stays that of the wiring."""

import math
import random
from collections import Counter
from itertools import islice

import pytest

from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.goals import goal_for
from stabenc.build.states.many_faults.fault_index import family_of, needs_clearing, new_fault_index
from stabenc.build.states.many_faults.incremental_check import accept_if_tolerant, new_fault_changes, refill
from stabenc.build.states.many_faults.wiring import LETTER, RESIDUAL, SIGNATURE, conclude, retrace
from stabenc.gf2.bits import X, Y, Z
from tests.build.states.many_faults.wirings import (
    MOVES,
    chains_of,
    faults_in,
    items_by_effect,
    keep,
    ports_of,
    read,
    traced_wiring,
)
from tests.build.states.oracles import flipped_ancillas, images_at_end, tolerates
from tests.build.states.samples import checked_state, tolerant_cat
from tests.faults.cats import cat

pytestmark = pytest.mark.usefixtures("plain_python")


def indexed(gate_list, goal):
    wiring = traced_wiring(gate_list, goal)
    index = new_fault_index(len(wiring.kept), len(gate_list.measured) + 1, goal)
    refill(goal, wiring, index)
    return wiring, index


def detected_faults(rows, qubits):
    wires = [*range(qubits), *ports_of(rows, qubits)]
    effects = ((rows[wire, SIGNATURE + letter], rows[wire, RESIDUAL + letter]) for wire in wires for letter in (X, Z))
    return Counter(effect for effect in effects if effect[0])


def fired_by_each_fault(rows, qubits, n):
    measured = {qubit: rows[qubits + qubit, LETTER] for qubit in range(n, qubits)}
    images = images_at_end(chains_of(rows, qubits), rows[:, LETTER])
    return {item: flipped_ancillas(error, measured) for item, error in images.items() if item[1] != Y}


def retraced_trials(wiring, by_effect, qubits, n, seed):
    """Endlessly. The caller keeps or undoes each."""
    rng = random.Random(seed)
    while True:
        change = rng.choice(list(MOVES.values()))(wiring, by_effect, rng.choice(ports_of(wiring.kept, qubits)), n)
        if change != FAILED and retrace(wiring):
            yield read(wiring.trial, qubits, n)
        else:
            conclude(wiring, False)


@pytest.mark.parametrize("seed", range(3))
def test_each_fault_is_indexed_under_the_detectors_that_stim_says_it_fires(seed):
    state, gate_list = checked_state(random.Random(seed), "CSS", checks=5)
    (wiring, index), qubits = indexed(gate_list, goal_for(state, state, 3, 0)), len(gate_list.starts)
    assert faults_in(index) == detected_faults(wiring.kept, qubits)
    for (wire, letter), fired in fired_by_each_fault(wiring.kept, qubits, state.n).items():
        family = family_of(index, wiring.kept[wire, SIGNATURE + letter])
        assert index.checks[family, 0] == sum(1 << ancilla - state.n for ancilla in fired)


@pytest.mark.parametrize("n, faults", [(8, 3), (10, 4)])
def test_a_trial_is_accepted_just_when_it_is_tolerant(n, faults):
    start, goal = tolerant_cat(n, faults), goal_for(cat(n), cat(n), faults, 0)
    (wiring, index), qubits = indexed(start, goal), len(start.starts)
    by_effect, changes, verdicts = items_by_effect(wiring), new_fault_changes(len(wiring.kept)), Counter()
    for trial in islice(retraced_trials(wiring, by_effect, qubits, n, 0), 40):
        is_accepted = accept_if_tolerant(goal, wiring, index, changes, math.inf)
        assert is_accepted == tolerates(trial, cat(n), faults)
        if is_accepted:
            keep(wiring, by_effect)
        else:
            conclude(wiring, False)
        assert faults_in(index) == detected_faults(wiring.kept, qubits)
        verdicts[is_accepted] += 1
        if needs_clearing(index):
            refill(goal, wiring, index)
    assert min(verdicts[False], verdicts[True]) >= 5


def test_the_detectors_fired_may_grow_by_just_so_much():
    start, goal = tolerant_cat(8, 3), goal_for(cat(8), cat(8), 3, 0)
    (wiring, index), qubits = indexed(start, goal), len(start.starts)
    by_effect, changes, growths = items_by_effect(wiring), new_fault_changes(len(wiring.kept)), []
    for _ in islice(retraced_trials(wiring, by_effect, qubits, 8, 1), 20):
        old, new = (sum(map(len, fired_by_each_fault(rows, qubits, 8).values())) for rows in wiring[:2])
        assert not accept_if_tolerant(goal, wiring, index, changes, new - old - 0.5)
        if accept_if_tolerant(goal, wiring, index, changes, new - old):
            keep(wiring, by_effect)
            growths.append(new - old)
        else:
            conclude(wiring, False)
    assert min(growths) < 0 < max(growths)
