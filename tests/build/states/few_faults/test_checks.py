"""A proposed check is a stabilizer of the circuit, and detects malignant sets, by Stim's propagation."""

import random
from functools import reduce

import pytest
import stim

from stabenc.build.states.few_faults.checks import prepare_finder, propose_check
from stabenc.build.states.few_faults.malignant_sets import count_malignant_sets
from stabenc.build.states.few_faults.walk_state import MALIGNANT, UNFINISHED, new_walk_state, start_from
from stabenc.build.states.goals import as_network, goal_for
from stabenc.build.states.network import LETTER
from stabenc.gf2.bits import X, Y, Z
from tests.build.states.oracles import flipped_ancillas, images_at_end, ordered_gates, sum_of
from tests.build.states.samples import chain, chains_of, checked_state, with_check
from tests.faults.cats import cat
from tests.measured_oracles import least_weights

pytestmark = pytest.mark.usefixtures("plain_python")


def cat_with_checks(*stabilizers):
    return cat(8), reduce(with_check, map(stim.PauliString, stabilizers), chain(8))


# The state, its gate list, and the faults. All have malignant sets of X faults, if they are CSS.
SAMPLES = {
    "cat": lambda: (*cat_with_checks(), 1),
    "cat, which only pairs can harm": lambda: (*cat_with_checks("Z0*Z7"), 2),
    "cat, with a second word of detectors": lambda: (*cat_with_checks(*["ZZ"] * 56, "X" * 8), 1),
    "not CSS": lambda: (*checked_state(random.Random(3), "not CSS", checks=1), 1),
}


@pytest.fixture(params=SAMPLES)
def sample(request, plain_python):
    """With a walk whose finder is prepared, and what each Pauli on each wire becomes."""
    state, gate_list, faults = SAMPLES[request.param]()
    goal = goal_for(state, state, faults, len(gate_list.measured) + 2)
    network = as_network(gate_list, goal, len(gate_list.moves))
    walk = new_walk_state(network, goal, 0)
    start_from(network, goal, walk)
    assert walk.status[MALIGNANT]
    count_malignant_sets(goal, walk.effects, walk.tables, UNFINISHED, X, True)
    prepare_finder(network, goal, walk.effects, walk.tables, walk.finder, walk.rng)
    measured = dict(enumerate(gate_list.measured, goal.n))
    return state, goal, walk, measured, images_at_end(chains_of(network, goal), network[:, LETTER])


def product_of(items, images):
    product = stim.PauliString(0)
    for item in items:
        product *= images[item]
    return product


def sampled_sets(walk, images):
    """The faults of each of the 64, with those that are alike left out."""
    planted = walk.finder.planted.tolist()
    return {tuple(item for item in images if planted[item[0]][item[1]] >> bit & 1): bit for bit in range(64)}


def test_each_sampled_set_is_malignant(sample):
    state, goal, walk, measured, images = sample
    weights, sets = (
        least_weights(state.generators, "X" if goal.is_css else "XYZ", goal.faults),
        sampled_sets(walk, images),
    )
    assert len(sets) > 1
    for faults in sets:
        error = product_of(faults, images)
        syndrome = sum((not error.commutes(each)) << index for index, each in enumerate(state.generators))
        size = len(faults) if goal.is_css else 1  # A fault on both qubits of a gate is two items.
        assert not flipped_ancillas(error, measured) and weights.get(syndrome, goal.faults + 1) > size


def test_a_wire_sees_the_sets_whose_earlier_faults_anticommute_with_it(sample):
    _, goal, walk, _, images = sample
    gates = ordered_gates(chains_of(walk.current, goal), walk.current[:, LETTER])
    times = {wire: time for time, port in enumerate(gates, 1) for wire in (port, port + 1)}
    for faults, bit in sampled_sets(walk, images).items():
        for (wire, letter), image in images.items():
            earlier = [fault for fault in faults if times.get(fault[0], 0) < times.get(wire, 0)]
            assert walk.finder.sees[wire, letter] >> bit & 1 != product_of(earlier, images).commutes(image)


def test_a_proposed_check_is_a_stabilizer_that_sees_some_of_the_sets(sample):
    state, goal, walk, measured, images = sample
    seeing = 0
    for _ in range(6):
        size, _ = propose_check(goal, walk.effects, walk.by_effect, walk.finder, Z, walk.rng)
        items = [divmod(item, 4) for item in walk.finder.chosen[:size].tolist()]
        product = product_of(items, images)
        assert size > 1 and {letter for _, letter in items} <= ({Z} if goal.is_css else {X, Y, Z})
        assert not flipped_ancillas(product, measured) and all(product.commutes(each) for each in state.generators)
        seeing += sum_of(walk.finder.sees[item] for item in items) != 0
    assert seeing >= 5
