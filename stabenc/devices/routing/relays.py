"""Fitting any fault-tolerant circuit on a device, by sending each gate between far qubits along free ones.

A *relay* copies one side's letter along a path of ancillas, applies the gate from the last, takes the copies back, and
measures them. Whatever goes wrong in it unseen is a Pauli on the gate's two qubits, so no tolerance is lost.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from stabenc.build.search.powers import EXPONENTIAL, Floats
from stabenc.build.states.goals import GateList
from stabenc.devices.placement.annealing import exchange_sites
from stabenc.devices.routing.router import CouplingGraph
from stabenc.gf2.bits import Ints, X, Z
from stabenc.kernels.hashing import mix
from stabenc.kernels.jit import helper, kernel

_BLOCKED = 8  # Added to the distance of a pair that no free qubits join.
_LONGEST_DETOUR = 4  # Steps past the direct way, beyond which a pair counts as blocked.
_FINAL_TEMPERATURE, _COOLING = 0.15, 1.2  # In ancillas. The temperature falls by the second, to the first.
_PRICE_OF_SITE = 1000  # Against 1 for each round that it is busy: the shortest path, and then the soonest free.


class RelayState(NamedTuple):
    """A layout, and memory for finding the paths of relays in it."""

    site_of: Ints
    qubit_at: Ints  # -1 where free.
    queue: Ints
    steps: Ints  # For each site, how far a search has come to it; 0 between searches.


@helper
def _relay_length(state: RelayState, graph: CouplingGraph, start: int, end: int) -> int:
    """Returns how many free sites the shortest path between two sites has."""
    queue, steps = state.queue, state.steps
    head, size = 0, 1
    found = -1
    queue[0], steps[start] = start, 1
    while head < size and found < 0:
        site, head = queue[head], head + 1
        if graph.distance[site, end] == 1:
            found = steps[site] - 1
        for way in range(1, graph.neighbours[site, 0] + 1):
            other = graph.neighbours[site, way]
            is_near = steps[site] + graph.distance[other, end] <= graph.distance[start, end] + _LONGEST_DETOUR
            if is_near and state.qubit_at[other] < 0 and steps[other] == 0:
                steps[other] = steps[site] + 1
                queue[size] = other
                size += 1
    for site in queue[:size]:
        steps[site] = 0
    return found if found >= 0 else graph.distance[start, end] + _BLOCKED


@helper
def _total(state: RelayState, graph: CouplingGraph, pairs: Ints, most: float) -> int:
    """Returns the ancillas that all relays take, or some number above `most`."""
    total = 0
    for index in range(len(pairs)):
        total += graph.distance[state.site_of[pairs[index, 0]], state.site_of[pairs[index, 1]]] - 1
    for index in range(len(pairs)):
        start, end = state.site_of[pairs[index, 0]], state.site_of[pairs[index, 1]]
        if total <= most and graph.distance[start, end] > 1:
            total += _relay_length(state, graph, start, end) - (graph.distance[start, end] - 1)
    return total


@kernel
def _anneal(
    state: RelayState, graph: CouplingGraph, pairs: Ints, exponential: Floats, steps: int, seed: int
) -> tuple[int, Ints]:
    current = lowest = _total(state, graph, pairs, np.inf)
    best = state.site_of.copy()
    for step in range(steps):
        draw = mix(seed, step)
        left = right = state.site_of[(draw >> 10) % len(best)]
        for hop in range(1 + (draw >> 60)):
            right = graph.neighbours[right, 1 + (draw >> (28 + 8 * hop)) % graph.neighbours[right, 0]]
        most = current + (_FINAL_TEMPERATURE + _COOLING * (1 - step / steps)) * exponential[draw & 1023]
        exchange_sites(state.site_of, state.qubit_at, left, right)
        total = _total(state, graph, pairs, most)
        if total > most:
            exchange_sites(state.site_of, state.qubit_at, left, right)
            continue
        current = total
        if total < lowest:
            lowest, best = total, state.site_of.copy()
    return lowest, best


def laid_out(gate_list: GateList, graph: CouplingGraph, steps: int, seed: int) -> GateList:
    """Returns the circuit on the sites that need the shortest relays. Qubits with none start on the nearest free."""
    taken = [site for site in gate_list.sites if site >= 0]
    nearest = np.argsort(graph.distance[taken or [0]].sum(axis=0), kind="stable").tolist()
    free = iter(site for site in nearest if site not in taken)
    site_of = np.array([site if site >= 0 else next(free) for site in gate_list.sites])
    state = RelayState(
        site_of, np.full(len(nearest), -1), np.zeros(len(nearest), np.int64), np.zeros(len(nearest), np.int64)
    )
    state.qubit_at[site_of] = np.arange(len(site_of))
    if len(gate_list.moves):
        _, site_of = _anneal(state, graph, gate_list.moves, EXPONENTIAL, steps, seed)
    return gate_list._replace(sites=site_of.tolist())


def relayed(gate_list: GateList, graph: CouplingGraph) -> tuple[GateList, list[int]] | None:
    """Returns the circuit on couplers, and each gate's *round*. A site's ancilla is measured before its next starts."""
    couplers, sites = nx.from_numpy_array(graph.distance == 1), list(gate_list.sites)
    moves: list[tuple[int, ...]] = []
    rounds: list[int] = []
    ready = dict.fromkeys(couplers, 0)  # The first round in which each site can be used.

    def steps(_from: int, site: int, _edge: object) -> int:
        return _PRICE_OF_SITE + ready[site]

    for a, b, p, q in _from_z_side(gate_list):
        path = _free_path(couplers, gate_list.sites, sites[a], sites[b], steps)
        if path is None:
            return None
        relay = _relay([a, *range(len(sites), len(sites) + len(path) - 2)], b, p, q)
        sites += path[1:-1]
        moves += relay
        own = max(ready[site] for site in path)
        rounds += [own] * len(relay)
        ready |= dict.fromkeys(path, own + 1) | {path[0]: own, path[-1]: own}
    return _with_relays(gate_list, moves, sites), rounds


def relayed_in_one_round(gate_list: GateList, graph: CouplingGraph, price_of_sharing: int) -> GateList | None:
    """Returns the circuit on couplers, with every measurement last. Paths that cross share their ancillas.

    A relay leaves an X error on its ancillas as it found it, so one such fault is still seen at the end. Two may
    cancel, so for more faults the result must be checked. `price_of_sharing` is the steps round that are worth taking
    to avoid a shared ancilla.
    """
    couplers, sites = nx.from_numpy_array(graph.distance == 1), list(gate_list.sites)
    moves: list[tuple[int, ...]] = []
    ancilla_at: dict[int, int] = {}

    def steps(_from: int, site: int, _edge: object) -> int:
        return 1 + price_of_sharing if site in ancilla_at else 1

    for a, b, p, q in _from_z_side(gate_list):
        path = _free_path(couplers, gate_list.sites, sites[a], sites[b], steps)
        if path is None:
            return None
        for site in path[1:-1]:
            if site not in ancilla_at:
                ancilla_at[site] = len(sites)
                sites.append(site)
        moves += _relay([a, *(ancilla_at[site] for site in path[1:-1])], b, p, q)
    return _with_relays(gate_list, moves, sites)


def _from_z_side(gate_list: GateList) -> list[tuple[int, int, int, int]]:
    """Returns the moves with any Z first. Copying that side keeps a network of CXs one."""
    return [(b, a, q, p) if q == Z else (a, b, p, q) for a, b, p, q in gate_list.moves.tolist()]


def _free_path(
    couplers: nx.Graph, taken: list[int], start: int, end: int, steps: Callable[[int, int, object], int]
) -> list[int] | None:
    open_ground = nx.restricted_view(couplers, set(taken) - {start, end}, [])
    return nx.shortest_path(open_ground, start, end, weight=steps) if nx.has_path(open_ground, start, end) else None


def _relay(chain: list[int], target: int, p: int, q: int) -> list[tuple[int, ...]]:
    """Returns the moves of a gate from the chain's first qubit to the target. The chain's others are ancillas."""
    copies = [(source, copy, p if source == chain[0] else Z, X) for source, copy in pairwise(chain)]
    return [*copies, (chain[-1], target, Z if copies else p, q), *copies[::-1]]


def _with_relays(gate_list: GateList, moves: list[tuple[int, ...]], sites: list[int]) -> GateList:
    added = [Z] * (len(sites) - len(gate_list.sites))
    table = np.array(moves, np.int64).reshape(-1, 4)
    return GateList(table, gate_list.starts + added, gate_list.measured + added, sites)
