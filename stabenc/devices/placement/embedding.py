"""Ways to put a graph on a device so that each of its edges is a coupler.

networkx lists them too, but it cannot be given a limit on its work, and a graph that just fails to fit takes it hours.
"""

import random
from collections.abc import Iterator

import networkx as nx

_STEPS_PER_NODE = 40  # Of one try. Many short tries find more than one long one.
_MOST_FRUITLESS_TRIES = 400


def _placing_order(shape: nx.Graph) -> list[int]:
    """Orders the nodes so that the next has the most neighbours placed, and a wrong choice shows early."""
    placed_neighbours = dict.fromkeys(shape, 0)
    order: list[int] = []
    nearness = {node: place for part in _outwards(shape) for place, node in enumerate(part)}
    while placed_neighbours:
        node = max(placed_neighbours, key=lambda each: (placed_neighbours[each], -nearness[each], shape.degree[each]))
        del placed_neighbours[node]
        order.append(node)
        for other in shape[node]:
            if other in placed_neighbours:
                placed_neighbours[other] += 1
    return order


def _outwards(shape: nx.Graph) -> Iterator[list[int]]:
    for part in nx.connected_components(shape):
        yield list(nx.bfs_tree(shape, max(sorted(part), key=shape.degree)))


def _one_try(shape: nx.Graph, order: list[int], couplers: list[set[int]], rng: random.Random) -> dict[int, int] | None:
    site_of: dict[int, int] = {}
    taken: set[int] = set()

    def options(node: int) -> list[int]:
        beside = [couplers[site_of[other]] for other in shape[node] if other in site_of]
        sites = set.intersection(*beside) if beside else set(range(len(couplers)))
        fitting = sorted(site for site in sites - taken if len(couplers[site]) >= len(shape[node]))
        return sorted(fitting, key=lambda _: rng.random())

    untried = [options(order[0])]
    for _ in range(_STEPS_PER_NODE * len(order)):
        if not untried:
            break
        node = order[len(untried) - 1]
        if node in site_of:
            taken.remove(site_of.pop(node))
        if not untried[-1]:
            untried.pop()
            continue
        site_of[node] = untried[-1].pop()
        taken.add(site_of[node])
        if len(site_of) == len(order):
            return site_of
        untried.append(options(order[len(untried)]))
    return None


def embeddings(shape: nx.Graph, couplers: list[set[int]], most: int, seed: int) -> list[dict[int, int]]:
    """Returns up to so many random embeddings, as the site of each node. `couplers` has each site's neighbours.

    The search is not exhaustive, so finding none proves nothing.
    """
    needed, offered = (sorted(each, reverse=True) for each in (dict(shape.degree).values(), map(len, couplers)))
    if len(needed) > len(offered) or any(a > b for a, b in zip(needed, offered, strict=False)):
        return []
    order, rng = _placing_order(shape), random.Random(seed)
    found: dict[tuple[int, ...], dict[int, int]] = {}
    fruitless = 0
    while len(found) < most and fruitless < _MOST_FRUITLESS_TRIES:
        site_of = _one_try(shape, order, couplers, rng) or {}
        sites = tuple(site_of.values())
        if site_of and sites not in found:
            found[sites] = site_of
        else:
            fruitless += 1
    return list(found.values())
