"""Moving a finished circuit to the best qubits and couplers that have its shape."""

from collections import Counter
from typing import NamedTuple

import networkx as nx
import numpy as np

from stabenc.devices.placement.pricing import ONE_FAULT, DevicePrices
from stabenc.devices.placement.regions import padded_lists
from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import helper, kernel

_STEPS = 400_000  # Shared among the sites that the first qubit may take.
_NEVER = 1 << 60  # The price of a site that will not do.
_SITE_BITS = 14  # Enough for the largest device.


class Shape(NamedTuple):
    """A circuit's qubits, in the order in which they are placed. Each list starts with its length."""

    links: Ints  # The earlier qubits that each has gates with,
    gates: Ints  # and how many.
    site_price: Ints  # By qubit and site, the price of its one-qubit gates and its waiting.
    least_left: Ints  # A lower bound on what the qubits from each on will cost.


class RelocationContext(NamedTuple):
    """A device's couplers with their prices, and the sites that are taken so far."""

    neighbours: Ints
    per_gate: Ints
    is_taken: Ints


@helper
def _price_at(shape: Shape, context: RelocationContext, chosen: Ints, qubit: int, site: int) -> int:
    price = shape.site_price[qubit, site]
    for link in range(1, shape.links[qubit, 0] + 1):
        slot = context.neighbours[site, 0]
        while slot and context.neighbours[site, slot] != chosen[shape.links[qubit, link]]:
            slot -= 1
        if slot == 0:
            return _NEVER
        price += shape.gates[qubit, link] * context.per_gate[site, slot]
    return price


@helper
def _next_site(shape: Shape, context: RelocationContext, chosen: Ints, qubit: int, floor: int) -> tuple[int, int]:
    """Returns the cheapest free site dearer than `floor`, after its price, whose low bits break ties."""
    lowest, best = _NEVER, -1
    is_linked = shape.links[qubit, 0] > 0
    anchor = chosen[shape.links[qubit, 1]] if is_linked else 0
    for option in range(context.neighbours[anchor, 0] if is_linked else len(context.is_taken)):
        site = context.neighbours[anchor, option + 1] if is_linked else option
        price = _NEVER if context.is_taken[site] else _price_at(shape, context, chosen, qubit, site)
        if price < _NEVER and floor < (price << _SITE_BITS | site) < lowest:
            lowest, best = price << _SITE_BITS | site, site
    return lowest, best


@kernel
def _embed(shape: Shape, context: RelocationContext, best: Ints, steps_each: int) -> None:
    """Improves `best` in place by branch and bound, with so many steps from each site of the first qubit."""
    n = len(best)
    lowest = qubit = steps = 0
    for each in range(n):
        lowest += _price_at(shape, context, best, each, best[each])
    chosen = best.copy()
    floors = np.full(n + 1, -_NEVER)  # For each qubit, the price of the site that it last tried.
    spent = np.zeros(n + 1, np.int64)  # On the qubits before each.
    while qubit >= 0:
        steps = steps + 1 if qubit else 0
        site = -1
        if qubit == n:
            lowest = spent[n]
            for each in range(n):
                best[each] = chosen[each]
        elif steps < steps_each:
            floors[qubit], site = _next_site(shape, context, chosen, qubit, floors[qubit])
            spent[qubit + 1] = spent[qubit] + (floors[qubit] >> _SITE_BITS)
        if site >= 0 and spent[qubit + 1] + shape.least_left[qubit + 1] < lowest:
            chosen[qubit] = site
            context.is_taken[site] = 1
            floors[qubit + 1] = -_NEVER
            qubit += 1
        else:
            qubit -= 1
            context.is_taken[chosen[qubit]] = 0


def relocated(prices: DevicePrices, sites: Ints, pairs: Ints, uses: Ints) -> Ints:
    """Returns sites that are no dearer, for gates on these pairs of qubits, and for what each qubit `uses`."""
    counts = Counter(frozenset(pair) for pair in pairs.tolist())
    graph = nx.Graph(map(sorted, counts))
    graph.add_nodes_from(range(len(sites)))
    order = [
        qubit
        for part in sorted(nx.connected_components(graph), key=len, reverse=True)
        for qubit in nx.bfs_tree(graph, max(sorted(part), key=graph.degree))
    ]
    position = np.argsort(order)
    earlier = [[other for other in graph[qubit] if position[other] < position[qubit]] for qubit in order]
    links = padded_lists([[0]] + [position[others].tolist() if others else [] for others in earlier])[1:]
    gates = padded_lists(
        [[counts[frozenset((a, b))] for b in others] for a, others in zip(order, earlier, strict=True)]
    )
    site_price = uses[order] @ prices.per_use.T
    listed = np.arange(1, prices.per_gate.shape[1]) <= prices.per_gate[:, :1]
    least = site_price.min(axis=1) + gates[:, 1:].sum(axis=1) * prices.per_gate[:, 1:][listed].min(initial=ONE_FAULT)
    shape = Shape(links, gates, site_price, np.append(least[::-1].cumsum()[::-1], 0))
    best, free = sites[order], np.zeros(len(prices.sites), np.int64)
    context = RelocationContext(prices.neighbours, prices.per_gate, free)
    _embed(shape, context, best, max(_STEPS // len(free), 4 * len(best)))
    return best[position]
