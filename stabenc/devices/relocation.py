"""Moving a finished circuit to the best couplers that have its shape."""

from collections import Counter

import cirq
import networkx as nx

from stabenc.devices.chip import Chip
from stabenc.devices.placement import Sites
from stabenc.gf2.bits import Ints

_STEPS_FROM_EACH_START = 1500


def relocated(chip: Chip, sites: Sites, pairs: Ints) -> tuple[float, Sites]:
    """The lowest summed error found for gates on these pairs of qubits, and the sites that give it."""
    uses = Counter(frozenset(pair) for pair in pairs.tolist())
    shape = nx.Graph(map(tuple, uses))
    shape.add_nodes_from(range(len(sites)))
    order = [
        qubit
        for part in sorted(nx.connected_components(shape), key=len, reverse=True)
        for qubit in nx.bfs_tree(shape, max(part, key=shape.degree))
    ]
    position = {qubit: index for index, qubit in enumerate(order)}
    earlier = [
        [(position[other], uses[frozenset((qubit, other))]) for other in shape[qubit] if position[other] < index]
        for index, qubit in enumerate(order)
    ]
    # Each two-qubit gate brings about one one-qubit gate on each of its qubits.
    nodes: list[cirq.Qid] = list(chip.working)
    number = {site: index for index, site in enumerate(nodes)}
    rates = [
        {number[b]: chip.error_of((a, b)) + chip.error_of([a]) + chip.error_of([b]) for b in chip.working[a]}
        for a in nodes
    ]
    best = [number[sites[qubit]] for qubit in order]
    lowest = sum(
        count * rates[best[index]][best[other]] for index, links in enumerate(earlier) for other, count in links
    )
    least_rate = min((rate for row in rates for rate in row.values()), default=0.0)
    still_to_pay = [
        least_rate * sum(count for links in earlier[index:] for _, count in links) for index in range(len(order) + 1)
    ]

    for start in range(len(nodes)):
        stack = [(0.0, [start])]
        for _ in range(_STEPS_FROM_EACH_START):
            if not stack:
                break
            error, chosen = stack.pop()
            if error + still_to_pay[len(chosen)] >= lowest - 1e-12:
                continue
            if len(chosen) == len(order):
                lowest, best = error, chosen
                continue
            links = earlier[len(chosen)]
            options = [
                (error + sum(count * rates[site][chosen[other]] for other, count in links), [*chosen, site])
                for site in (rates[chosen[links[0][0]]] if links else range(len(nodes)))
                if site not in chosen and all(chosen[other] in rates[site] for other, _ in links)
            ]
            stack += sorted(options, reverse=True)
    return lowest, [nodes[best[position[qubit]]] for qubit in range(len(sites))]
