"""A walk may pass through networks with malignant sets, but its best has none."""

import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stabenc.build.states.few_faults.blocks import four_blocks
from stabenc.build.states.few_faults.penalty_walk import PenaltyTemperatures, most_malignant, penalty, walk_with_penalty
from stabenc.build.states.few_faults.walk_state import MALIGNANT, new_walk_state, start_from
from stabenc.build.states.goals import as_gate_list, as_network, goal_for
from stabenc.gf2.bits import X
from tests.build.states.oracles import as_lists, depth_of, prepares, tolerates
from tests.build.states.samples import chain, random_state, tolerant_cat
from tests.faults.cats import cat


@given(st.integers(0, 10**6))
def test_most_malignant_inverts_the_penalty(count):
    assert most_malignant(penalty(count)) == count == most_malignant((penalty(count) + penalty(count + 1)) / 2)


def test_only_malignant_sets_have_a_penalty():
    assert penalty(0) == 0 < penalty(1) and most_malignant(-math.ulp(1)) == -1


def walked(start, goal, malignant_price, work=10**6, seed=0):
    """The best gate list, or None, the last one, and the walk's state."""
    network = as_network(start, goal, len(start.moves) + 16)
    best, walk = network.copy(), new_walk_state(network, goal, seed)
    temperatures = PenaltyTemperatures(0.4, malignant_price)
    has_best = walk_with_penalty(network, best, goal, walk, temperatures, work, np.zeros(1, np.int64))
    return as_gate_list(best, goal) if has_best else None, as_gate_list(network, goal), walk


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_four_blocks_shrink_to_a_tolerant_circuit_that_is_no_deeper(seed):
    state, bare = random_state(random.Random(seed), "CSS", n=7, gates=12)
    start = four_blocks([bare] * 4, state.n, X)
    goal = goal_for(state, state, 1, 26)._replace(has_parities=True, most_depth=depth_of(start), overrun_price=0.3)
    best, _, _ = walked(start, goal, 200.0, seed=seed)
    assert prepares(best, state, parities=True) and tolerates(best, state, 1)
    assert len(best.moves) < len(start.moves) and depth_of(best) <= depth_of(start)


@pytest.mark.slow
@pytest.mark.usefixtures("plain_python")
@pytest.mark.parametrize("malignant_price, ends_tolerant", [(0.01, False), (1000.0, True)])
def test_the_price_decides_whether_a_walk_ends_with_malignant_sets(malignant_price, ends_tolerant):
    goal = goal_for(cat(8), cat(8), 2, 16)._replace(has_parities=True, most_depth=30, waiting_price=0.02)
    best, last, walk = walked(tolerant_cat(8, 2), goal, malignant_price)
    assert all(prepares(each, cat(8), parities=True) for each in (best, last)) and tolerates(best, cat(8), 2)
    assert tolerates(last, cat(8), 2) == (walk.status[MALIGNANT] == 0) == ends_tolerant
    fresh = new_walk_state(walk.current, goal, 0)
    start_from(walk.current, goal, fresh)
    assert walk.status.tolist() == fresh.status.tolist()


@pytest.mark.slow
def test_with_no_work_only_a_tolerant_start_is_the_best():
    goal, start = goal_for(cat(8), cat(8), 2, 16)._replace(most_depth=30), tolerant_cat(8, 2)
    assert walked(chain(8), goal, 200.0, work=0)[0] is None
    assert as_lists(walked(start, goal, 200.0, work=0)[0]) == as_lists(start)
