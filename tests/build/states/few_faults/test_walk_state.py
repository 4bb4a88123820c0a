"""What a walk keeps from step to step is what it would compute afresh."""

import random

import numpy as np
import pytest

from stabenc.build.states.effects import ITEMS, WIRES, build_index, new_index, trace
from stabenc.build.states.few_faults.moves import FAILED
from stabenc.build.states.few_faults.walk_state import (
    DETOUR,
    GATES,
    MALIGNANT,
    PARTS_OF_A_GATE,
    TIME_COST,
    adopt_trial,
    drawn_slack,
    new_walk_state,
    propose,
    start_from,
)
from stabenc.build.states.goals import as_gate_list, as_network, goal_for, timing_of
from tests.build.states.oracles import depth_of, prepares, tolerates
from tests.build.states.samples import KINDS, chain, checked_state, gates_in, grid_distances, traced
from tests.faults.cats import cat

pytestmark = pytest.mark.usefixtures("plain_python")


def started(gate_list, goal):
    network = as_network(gate_list, goal, len(gate_list.moves) + 10)
    walk = new_walk_state(network, goal, 0)
    start_from(network, goal, walk)
    return walk


@pytest.mark.parametrize("kind", KINDS)
def test_after_each_adopted_move_the_effects_and_their_index_are_those_of_a_fresh_trace(kind):
    state, start = checked_state(random.Random(0), kind)
    goal = goal_for(state, state, 1, 4)
    walk, gates, changes = started(start, goal), len(start.moves), set()
    for _ in range(250):
        walk.trial[:] = walk.current
        change = propose(goal, walk)
        if change == FAILED or not trace(walk.trial, goal, walk.trial_effects, gates + change):
            continue
        adopt_trial(goal, walk)
        gates += change
        changes.add(change)
        assert gates == gates_in(walk.current, goal) and prepares(as_gate_list(walk.current, goal), state)
        fresh, index = traced(walk.current, goal), new_index(len(walk.current))
        build_index(goal, fresh, index)
        wires, items = fresh.order[: fresh.counts[WIRES]], index.items[: fresh.counts[ITEMS]]
        assert (walk.effects.counts == fresh.counts).all() and (walk.effects.order[: len(wires)] == wires).all()
        assert (walk.effects.of[wires] == fresh.of[wires]).all()
        assert (walk.effects.place[wires] == fresh.place[wires]).all()
        assert (walk.by_effect.heads == index.heads).all() and (walk.by_effect.links[items] == index.links[items]).all()
    assert changes >= {-1, 0, 1}


@pytest.mark.parametrize("kind", KINDS)
def test_the_status_of_a_start(kind):
    rng, distance = random.Random(1), grid_distances(4, 4)
    for checks in (0, 2, 4):
        state, start = checked_state(rng, kind, checks)
        start = start._replace(sites=rng.sample(range(16), len(start.starts)))
        status = started(start, goal_for(state, state, 1, 6)._replace(distance=distance, waiting_price=0.25)).status
        assert status[GATES] == len(start.moves)
        assert status[DETOUR] == sum(distance[start.sites[a], start.sites[b]] - 1 for a, b, _, _ in start.moves)
        assert status[TIME_COST] == PARTS_OF_A_GATE * 0.25 * timing_of(start, state.n)[1]
        assert (status[MALIGNANT] == 0) == tolerates(start, state, 1)


def test_depth_costs_only_past_the_limit_and_more_with_each_layer():
    goal, depth = goal_for(cat(6), cat(6), 1, 0)._replace(overrun_price=1.0), depth_of(chain(6))
    costs = [started(chain(6), goal._replace(most_depth=depth - cut)).status[TIME_COST] for cut in range(-1, 3)]
    assert 0 == costs[0] == costs[1] < costs[2] < costs[3]


def test_the_slack_accepts_a_rise_with_the_probability_of_metropolis():
    walk = started(chain(2), goal_for(cat(2), cat(2), 1, 0))
    slacks = np.array([drawn_slack(walk, 0.5) for _ in range(3000)])
    assert [(slacks >= rise).mean() for rise in (0, 0.5, 1)] == pytest.approx(np.exp([0, -1, -2]), abs=0.03)
