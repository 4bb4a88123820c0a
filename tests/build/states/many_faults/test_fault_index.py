"""The index of faults against a plain counter, and its search for malignant sets against all subsets."""

import random
from collections import Counter
from functools import reduce
from itertools import combinations
from operator import xor

import pytest

from stabenc.build.states.goals import goal_for
from stabenc.build.states.many_faults.fault_index import (
    add_family,
    add_fault,
    clear,
    family_of,
    is_heavier,
    is_in_malignant_set,
    needs_clearing,
    new_fault_index,
    remove_fault,
)
from stabenc.gf2.bits import X
from tests.build.states.many_faults.wirings import faults_in
from tests.build.states.oracles import sum_of
from tests.faults.cats import cat

pytestmark = pytest.mark.usefixtures("plain_python")

# A fault here is a pair of masks: of the detectors that it fires, and of the qubits of a cat state that it flips.
N = 12
DETECTORS = [0, 1, 2, 3, 62, 63, 64, 65]  # On both sides of the end of a word.
WORDS = [random.Random(detector).getrandbits(63) for detector in DETECTORS]


@pytest.fixture(scope="module")
def goal():
    return goal_for(cat(N), cat(N), 5, 0)


def weight(flipped):
    return min(flipped.bit_count(), N - flipped.bit_count())


def residual(flipped, goal):
    return sum_of(goal.residuals[qubit, X] for qubit in range(N) if flipped >> qubit & 1)


def signature(fired):
    return sum_of(word for place, word in enumerate(WORDS) if fired >> place & 1)


def empty_index(goal):
    """It knows the family of each single detector."""
    index = new_fault_index(60, 66, goal)
    clear(index)
    for detector, word in zip(DETECTORS, WORDS, strict=True):
        index.checks[add_family(index, word, 0, 0)].view("uint64")[detector // 64] = 1 << detector % 64
    return index


def family(index, fired):
    lowest = fired & -fired
    return family_of(index, signature(fired)) or add_family(
        index, signature(fired), family(index, lowest), family(index, fired ^ lowest)
    )


def test_it_holds_the_faults_that_were_added_and_not_removed(goal):
    rng, index, held = random.Random(0), empty_index(goal), []
    signatures = rng.sample(range(1, 256), 12)
    for step in range(300):
        if held and rng.random() < (0.3 if step < 150 else 0.7):
            fired, flipped = held.pop(rng.randrange(len(held)))
            remove_fault(index, family(index, fired), residual(flipped, goal))
        else:
            held.append((rng.choice(signatures), rng.randrange(4)))
            assert add_fault(index, family(index, held[-1][0]), residual(held[-1][1], goal))
        if step % 10 == 0:
            assert faults_in(index) == Counter((signature(fired), residual(flipped, goal)) for fired, flipped in held)
    assert add_fault(index, family(index, 1), 0)
    clear(index)
    assert faults_in(index) == {} and not any(family_of(index, signature(each)) for each in signatures)


def test_a_full_family_refuses_only_new_residual_errors(goal):
    index = empty_index(goal)
    room = index.residuals.shape[1]
    assert all(add_fault(index, 1, residual(flipped, goal)) for flipped in range(room))
    before = faults_in(index)
    assert not add_fault(index, 1, residual(room, goal)) and faults_in(index) == before
    assert add_fault(index, 1, residual(0, goal))


def test_it_asks_to_be_cleared_while_a_whole_trial_still_fits(goal):
    wires = 10
    index, rng = new_fault_index(wires, 1, goal), random.Random(0)
    clear(index)
    last = 0
    while not needs_clearing(index):
        last = add_family(index, rng.getrandbits(63), 0, 0)
    assert last > 2 * wires and last + 2 * wires <= len(index.signatures)


def test_errors_are_weighed_up_to_stabilizers_whether_or_not_they_are_recent(goal):
    index, rng = empty_index(goal), random.Random(0)
    for flipped in [0, 2**N - 1, *rng.sample(range(2**N), 100)]:
        heavier = [is_heavier(goal.light, index, residual(flipped, goal), most) for most in range(6)]
        assert heavier == [weight(flipped) > most for most in range(6)]


def is_undetected(faults):
    return reduce(xor, (fired for fired, _ in faults)) == 0


def malignant_sets(faults, most):
    sets = (each for size in range(2, most + 1) for each in combinations(faults, size))
    return [each for each in sets if is_undetected(each) and weight(reduce(xor, (f for _, f in each))) > len(each)]


def has_undetected_part(faults):
    return any(is_undetected(part) for size in range(2, len(faults)) for part in combinations(faults, size))


@pytest.mark.parametrize("most", [3, 4, 5])
def test_every_fault_of_a_minimal_malignant_set_is_found_and_none_if_there_is_no_set(goal, most):
    rng, smallest = random.Random(most), set()
    for _ in range(30):
        signatures = [sum(1 << place for place in rng.sample(range(1, 7), 2)) for _ in range(8)]
        faults = {
            (fired, sum(1 << qubit for qubit in rng.sample(range(N), rng.choice([1, 1, 2])))) for fired in signatures
        }
        faults, index = sorted(faults), empty_index(goal)
        entries = {fault: (family(index, fault[0]), residual(fault[1], goal)) for fault in faults}
        assert all(add_fault(index, *entry) for entry in entries.values())
        found = {fault for fault, entry in entries.items() if is_in_malignant_set(goal.light, index, *entry, most)}
        sets = malignant_sets(faults, most)
        assert found >= {fault for each in sets if not has_undetected_part(each) for fault in each}
        assert bool(found) == bool(sets)
        smallest.add(min(map(len, sets), default=None))
    assert smallest >= {None, 2, 3, min(most, 4)}


@pytest.mark.parametrize("size", [3, 4, 5])
def test_a_cycle_of_faults_is_malignant_only_once_so_many_are_asked_for(goal, size):
    index = empty_index(goal)
    cycle = [(1 << place | 1 << (place + 1) % size, 1 << place | (place == 0) << N - 1) for place in range(size)]
    entries = [(family(index, fired), residual(flipped, goal)) for fired, flipped in cycle]
    assert all(add_fault(index, *entry) for entry in entries)
    for most in (3, 4, 5):
        assert {is_in_malignant_set(goal.light, index, *entry, most) for entry in entries} == {most >= size}
