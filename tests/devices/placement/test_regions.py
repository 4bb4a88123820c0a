import networkx as nx
import numpy as np

from stabenc.devices.hardware.chip import load_chip
from stabenc.devices.placement.regions import Region, checked_placement, distances


def test_distances_stay_among_the_sites():
    chip = load_chip("grid:2x3", (), (), None)
    horseshoe = list(map(chip.find, [(0, 0), (1, 0), (1, 1), (1, 2), (0, 2)]))
    assert distances(chip, horseshoe)[0].tolist() == [0, 1, 2, 3, 4]


def test_a_placement_is_bridged_round_a_dead_qubit():
    chip = load_chip("grid:2x3", [(0, 1)], (), None)
    sites = checked_placement(chip, [(0, 2), (0, 0)], 2)
    assert sites[:2] == [chip.find((0, 2)), chip.find((0, 0))] and sorted(sites) == sorted(chip.working)


def test_annealing_lays_a_shuffled_ring_on_couplers():
    chip = load_chip("grid:5x5", [(2, 2)], (), None)
    pairs = np.array(nx.cycle_graph([3, 0, 5, 1, 4, 2]).edges)
    sites = Region(chip, 6).place(list(pairs), exponent=1, work=10**7, seed=0)
    assert len(set(sites)) == 6 and all(chip.working.has_edge(sites[a], sites[b]) for a, b in pairs)
