"""Choosing which of a device's qubits hold a code, and joining up a placement that the user chose."""

import random
from collections.abc import Sequence
from itertools import islice

import cirq
import networkx as nx
import numpy as np
from scipy.sparse.csgraph import shortest_path

from stabenc.base.errors import StabencError
from stabenc.base.wording import counted
from stabenc.build.search.powers import power
from stabenc.build.search.seeds import next_seed
from stabenc.devices.hardware.chip import Chip, as_list
from stabenc.devices.placement.annealing import PlacementProblem, anneal
from stabenc.gf2.bits import Ints

Sites = list[cirq.Qid]

FEWEST_SITES = 128  # A search sees at least so many, and so the whole of a small device.
_SITES_PER_QUBIT = 3
_MOST_STEPS_PER_PAIR = 300  # For each pair of qubits, so that a small code ends early.
_UNTANGLING_HEAT, _REFINING_HEAT = 0.6, 0.25


def distances(chip: Chip, sites: Sites) -> Ints:
    """Returns the distances between the sites, along paths that stay among them."""
    adjacency = nx.to_scipy_sparse_array(chip.working, sites, weight=None)
    return shortest_path(adjacency, unweighted=True).astype(np.int32, order="C")


def largest_part(chip: Chip, n: int) -> Sites:
    """Returns the most working qubits that are joined to each other. Raises `StabencError` if they are fewer than n."""
    part = sorted(max(nx.connected_components(chip.working), key=len, default=()))
    if len(part) < n:
        is_whole = len(part) == len(chip.whole)
        room = len(part) if is_whole else f"only {counted(len(part), 'working qubit')} joined by working couplers"
        raise StabencError(f"the code needs {n} qubits, but {chip.name} has {room}")
    return part


class Region:
    """The middle of the largest working part of a device, with room enough to arrange n qubits."""

    def __init__(self, chip: Chip, n: int) -> None:
        part = largest_part(chip, n)
        far_end = list(nx.bfs_tree(chip.working, part[0]))[-1]
        across = nx.shortest_path(chip.working, far_end, list(nx.bfs_tree(chip.working, far_end))[-1])
        self.n = n
        outwards = nx.bfs_tree(chip.working, across[len(across) // 2])
        self.sites: Sites = sorted(islice(outwards, max(_SITES_PER_QUBIT * n, FEWEST_SITES)))
        self._distance = distances(chip, self.sites)
        self._neighbours = neighbours_in(self._distance)
        self._central = np.argsort(self._distance.sum(axis=1), kind="stable")[: max(1, (len(self.sites) - n) // 4)]

    def place(self, supports: Sequence[Ints], exponent: float, work: int, seed: int) -> Sites:
        """Anneals on Σ weight², which untangles the whole, and then on Σ weight^exponent."""
        rng = random.Random(seed)
        centre = self._central[int(rng.random() * len(self._central))]
        patch = np.argsort(self._distance[centre], kind="stable")[: self.n]
        site_of = np.array(sorted(patch, key=lambda _: rng.random()))
        supports = [support for support in supports if len(support) > 1]
        if supports:
            containing: list[list[int]] = [[] for _ in range(self.n)]
            for row, support in enumerate(supports):
                for qubit in support:
                    containing[qubit].append(row)
            work_per_step = 60 + sum(len(support) * (30 + len(support) ** 2) for support in supports) // self.n
            steps = 1 + min(work // work_per_step // 2, _MOST_STEPS_PER_PAIR * self.n**2)
            weights = np.maximum(np.arange(8.0 * self.n), 1)
            problem = PlacementProblem(
                padded_lists(supports), padded_lists(containing), self._neighbours, self._distance
            )
            for shape, heat in ((2, _UNTANGLING_HEAT), (exponent, _REFINING_HEAT)):
                costs = power(weights, shape) / (shape or 1)
                anneal(site_of, problem, costs, steps, heat, next_seed(rng.random))
        return [self.sites[site] for site in site_of]


def padded_lists(lists: Sequence[Sequence[int] | Ints]) -> Ints:
    """Returns a table for kernels, in which each row starts with its list's length."""
    table = np.zeros((len(lists), 1 + max(map(len, lists))), np.int64)
    for row, items in zip(table, lists, strict=True):
        row[0], row[1 : 1 + len(items)] = len(items), items
    return table


def neighbours_in(distance: Ints) -> Ints:
    """Returns each site's neighbours, as padded lists."""
    return padded_lists([np.flatnonzero(row == 1) for row in distance])


def checked_placement(chip: Chip, placement: Sequence[object], n: int) -> Sites:
    """Returns the user's qubits, then any helpers that it takes to connect them."""
    sites = [chip.find(qubit) for qubit in as_list("placement", placement)]
    if len(sites) != n or len(set(sites)) != n:
        raise StabencError(
            f"the placement must list {counted(n, 'qubit', 'different qubits')}, one for each of the code's"
        )
    for site in sites:
        if site not in chip.working:
            raise StabencError(f"the placement uses {site}, which is listed as dead")
    while True:
        joined = nx.node_connected_component(chip.working.subgraph(sites), sites[0])
        apart = [site for site in sites if site not in joined]
        if not apart:
            return sites
        paths = nx.multi_source_dijkstra_path(chip.working, sorted(joined))
        if apart[0] not in paths:
            raise StabencError(f"no working couplers lead from {sites[0]} to {apart[0]}")
        sites += min((paths[site] for site in apart if site in paths), key=len)[1:-1]
