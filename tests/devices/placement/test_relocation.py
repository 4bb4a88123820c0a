import random

import networkx as nx
import numpy as np
import pytest

from stabenc.devices.hardware.chip import load_chip
from stabenc.devices.placement.pricing import prices_for
from stabenc.devices.placement.relocation import relocated


@pytest.mark.parametrize("seed", range(5))
def test_it_finds_the_best_of_all_embeddings(seed):
    rng, grid = random.Random(seed), load_chip("grid:3x4", (), (), None).whole
    errors = {part: rng.uniform(0.001, 0.02) for part in [*grid.edges, *grid]}
    chip = load_chip("grid:3x4", (), (), errors)
    pairs, turns = [(0, 1), (1, 2), (2, 1), (1, 3), (3, 4)], [1, 3, 0, 2, 1]

    def faults(sites):
        on_couplers = sum(errors[tuple(sorted((sites[a], sites[b])))] for a, b in pairs)
        return on_couplers + sum(count * errors[sites[qubit]] for qubit, count in enumerate(turns))

    prices, uses = prices_for(chip), np.array([(count, 0) for count in turns])
    moved = relocated(prices, np.array([0, 1, 2, 5, 6]), np.array(pairs), uses)
    embeddings = nx.isomorphism.GraphMatcher(grid, nx.Graph(pairs)).subgraph_monomorphisms_iter()
    least = min(faults({qubit: site for site, qubit in each.items()}) for each in embeddings)
    assert faults([prices.sites[site] for site in moved]) == pytest.approx(least)
