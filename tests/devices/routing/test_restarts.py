"""Both routers, through the functions that run them."""

import random
from itertools import permutations

import numpy as np
import pytest

from stabenc.build.search.control import Control
from stabenc.build.search.space import move_table
from stabenc.devices.hardware.chip import load_chip
from stabenc.devices.placement.regions import distances, neighbours_in
from stabenc.devices.routing.restarts import RoutingProblem, replanned, routed
from stabenc.devices.routing.router import CouplingGraph
from tests.devices.moves import circuit_of, random_moves

N = 8


def assert_same_but_for_sites_and_letters(guide, routing, graph):
    rows = move_table(routing.moves)
    assert (graph.distance[rows[:, 0], rows[:, 1]] == 1).all()
    wanted = [(routing.start[a], routing.start[b], p, q) for a, b, p, q in move_table(guide.moves)]
    rest = (circuit_of(wanted, N).inverse() + circuit_of(rows, N)).to_tableau()
    assert all(rest.x_output(qubit).weight == rest.z_output(qubit).weight == 1 for qubit in range(N))


@pytest.mark.parametrize("may_move", [False, True])
@pytest.mark.parametrize("device", ["line:8", "grid:2x4"])
def test_routings_do_what_the_guide_does_and_planning_shortens_them(device, may_move):
    chip, control = load_chip(device, (), (), None), Control(1, None, None, None)
    distance = distances(chip, list(chip.working))
    graph = CouplingGraph(distance, neighbours_in(distance))
    moves = random_moves(list(permutations(range(N), 2)), 40, random.Random(0))
    guide = RoutingProblem(moves, np.zeros(N, np.int64), may_move)
    greedy = routed(guide, graph, 10**5, 0, control)
    planned = replanned(guide, graph, greedy, work=10**7, seed=0, control=control)
    for routing in (greedy, planned):
        assert_same_but_for_sites_and_letters(guide, routing, graph)
        assert may_move or routing.start.tolist() == list(range(N))
    assert len(planned.moves) < len(greedy.moves)
