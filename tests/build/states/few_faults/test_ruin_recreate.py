"""The search's networks prepare the state and tolerate the faults, by brute force."""

import random

import numpy as np
import pytest

from stabenc.build.states.few_faults.ruin_recreate import _walk, ruin_and_recreate
from stabenc.build.states.few_faults.walk_state import MALIGNANT, UNFINISHED, new_walk_state, start_from
from stabenc.build.states.goals import as_gate_list, as_network, goal_for
from tests.build.states.oracles import as_lists, depth_of, prepares, tolerates
from tests.build.states.samples import KINDS, chain, grid_distances, random_state, tolerant_cat
from tests.faults.cats import cat

pytestmark = pytest.mark.slow


def searched(start, goal, work=10**6, seed=0, *, is_stopped=False):
    """The best gate list, or None, and its score."""
    incumbent = as_network(start, goal, len(start.moves) + 50)
    best, walk = incumbent.copy(), new_walk_state(incumbent, goal, seed)
    score, _ = ruin_and_recreate(incumbent, best, goal, walk, work, np.array([is_stopped], np.int64))
    return as_gate_list(best, goal) if score < UNFINISHED else None, score


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", KINDS)
def test_any_state_is_made_tolerant(kind, seed):
    state, bare = random_state(random.Random(seed), kind, n=7, gates=24)
    best, _ = searched(bare, goal_for(state, state, 1, 12), seed=seed)
    assert prepares(best, state) and tolerates(best, state, 1)


@pytest.mark.parametrize("n, faults", [(4, 1), (6, 2), (8, 3), (10, 4)])
def test_the_smallest_cat_state_that_so_many_faults_can_harm_is_made_tolerant(n, faults):
    best, _ = searched(chain(n), goal_for(cat(n), cat(n), faults, 12), work=faults * 5 * 10**5)
    assert prepares(best, cat(n)) and tolerates(best, cat(n), faults)


def test_needless_checks_are_dropped_and_the_score_falls():
    start, goal = tolerant_cat(8, 3), goal_for(cat(8), cat(8), 1, 16)
    (same, first_score), (best, score) = (searched(start, goal, work) for work in (0, 10**6))
    assert as_lists(same) == as_lists(start) and score < first_score
    assert (len(best.moves), len(best.measured)) == (7 + 2, 1)


@pytest.mark.usefixtures("plain_python")
def test_steps_keep_the_status_of_the_network_and_never_add_malignant_sets():
    goal = goal_for(cat(8), cat(8), 2, 8)._replace(distance=grid_distances(4, 4), waiting_price=0.05)
    network = as_network(chain(8)._replace(sites=list(range(0, 16, 2))), goal, 24)
    walk, fresh = (new_walk_state(network, goal, 0) for _ in range(2))
    start_from(network, goal, walk)
    statuses = [walk.status.copy()]
    for _ in range(20):
        _walk(goal, walk, 2)
        start_from(walk.current, goal, fresh)
        assert walk.status.tolist() == fresh.status.tolist() and walk.status[MALIGNANT] <= statuses[-1][MALIGNANT]
        statuses.append(walk.status.copy())
    assert np.ptp(statuses, axis=0).all()  # Each entry has changed.


def test_on_a_device_every_gate_of_the_best_is_between_neighbours():
    distance = grid_distances(4, 4)
    goal = goal_for(cat(6), cat(6), 1, 10)._replace(distance=distance)
    best, _ = searched(chain(6)._replace(sites=[0, 15, 3, 12, 5, 10]), goal)
    assert prepares(best, cat(6)) and tolerates(best, cat(6), 1) and len(set(best.sites)) == len(best.sites)
    assert {distance[best.sites[a], best.sites[b]] for a, b, _, _ in best.moves.tolist()} == {1}


def test_the_best_is_within_the_depth_or_there_is_none():
    goal = goal_for(cat(8), cat(8), 1, 8)._replace(overrun_price=0.3)
    best, _ = searched(chain(8), goal._replace(most_depth=5))
    assert depth_of(best) <= 5 and tolerates(best, cat(8), 1)
    assert searched(chain(8), goal._replace(most_depth=2))[0] is None  # Two layers reach only four qubits.


def test_a_search_that_is_stopped_has_no_best_unless_its_start_is_tolerant():
    goal, start = goal_for(cat(6), cat(6), 2, 12), tolerant_cat(6, 2)
    assert searched(chain(6), goal, is_stopped=True)[0] is None
    assert as_lists(searched(start, goal, is_stopped=True)[0]) == as_lists(start)
