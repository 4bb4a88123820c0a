"""A walk stays among circuits that brute force finds tolerant, and follows its prices."""

import numpy as np
import pytest

from stabenc.build.states.goals import goal_for, timing_of
from stabenc.build.states.many_faults.incremental_walk import Temperatures, walk_incrementally
from tests.build.states.oracles import as_lists, depth_of, prepares, tolerates
from tests.build.states.samples import tolerant_cat
from tests.faults.cats import cat

pytestmark = pytest.mark.slow


def walked(start, goal, temperature, work=2 * 10**6, seed=0, *, is_stopped=False):
    return walk_incrementally(
        start, goal, Temperatures(temperature, 0.006), work, seed, np.array([is_stopped], np.int64)
    )


@pytest.mark.parametrize("temperature", [0.1, 1.0])
@pytest.mark.parametrize("n, faults", [(8, 3), (10, 4)])
def test_every_circuit_on_the_way_is_tolerant(n, faults, temperature):
    goal, met = goal_for(cat(n), cat(n), faults, 0), [tolerant_cat(n, faults)]
    for seed in range(3):
        met.append(walked(met[-1], goal, temperature, seed=seed))
        assert prepares(met[-1], cat(n)) and tolerates(met[-1], cat(n), faults)
        assert as_lists(met[-1]) != as_lists(met[-2])


def test_a_cold_walk_removes_gates_and_a_hot_one_adds_them_again():
    start, goal = tolerant_cat(8, 3), goal_for(cat(8), cat(8), 3, 0)
    cold = walked(start, goal, 0.1)
    assert len(cold.moves) < min(len(start.moves), len(walked(cold, goal, 3.0).moves))


def test_a_price_for_time_cuts_the_waiting_or_the_depth():
    start, goal = tolerant_cat(10, 4), goal_for(cat(10), cat(10), 3, 0)

    def ends(goal):
        return [walked(start, goal, 0.3, seed=seed) for seed in range(4)]

    free, impatient = ends(goal), ends(goal._replace(waiting_price=0.1))
    assert sum(timing_of(each, 10)[1] for each in impatient) < 0.8 * sum(timing_of(each, 10)[1] for each in free)
    assert sum(map(depth_of, ends(goal._replace(most_depth=5, overrun_price=0.2)))) < 0.8 * sum(map(depth_of, free))


def test_the_seed_fixes_the_walk_and_a_stopped_one_stays_at_its_start():
    start, goal = tolerant_cat(8, 3), goal_for(cat(8), cat(8), 3, 0)
    first, again, other = (as_lists(walked(start, goal, 0.3, seed=seed)) for seed in (1, 1, 2))
    assert first == again != other
    assert as_lists(walked(start, goal, 0.3, is_stopped=True)) == as_lists(start)
