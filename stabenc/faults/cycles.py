"""The fewest faults that flip an observable unseen, where none fires more than two detectors: a shortest cycle.

Detectors are nodes, and so is the boundary. Each fault is an edge, and is labelled with the observables that it flips.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stabenc.faults.error_model import Effect, detectors_of
from stabenc.gf2.bits import Ints, Words
from stabenc.kernels.jit import helper, quick_kernel

_BOUNDARY, _NONE = 0, -1
_LABEL_BITS = 62


class _Tree(NamedTuple):
    """The tree of a breadth-first search from one node."""

    depths: Ints  # _NONE where it has not come.
    labels: Words  # The sum along the way to each node.
    edges: Ints  # That by which it came.
    queue: Ints


@helper
def _grow(
    tree: _Tree, starts: Ints, around: Ints, ends: Ints, labels: Words, is_gone: Ints, root: int, shortest: int
) -> tuple[int, int, int]:
    """Returns the length of any labelled cycle below `shortest`, its closing edge, and how many nodes it reached."""
    tree.queue[0], tree.depths[root], tree.labels[root], tree.edges[root] = root, 0, 0, _NONE
    head, size, closing = 0, 1, _NONE
    while head < size and 2 * tree.depths[tree.queue[head]] + 1 < shortest:
        node, head = tree.queue[head], head + 1
        for edge in around[starts[node] : starts[node + 1]]:
            other, label = ends[edge, 0] ^ ends[edge, 1] ^ node, tree.labels[node] ^ labels[edge]
            if is_gone[other]:
                continue
            if tree.depths[other] == _NONE:
                tree.depths[other], tree.labels[other], tree.edges[other] = tree.depths[node] + 1, label, edge
                tree.queue[size], size = other, size + 1
            elif tree.labels[other] != label and tree.depths[node] + tree.depths[other] + 1 < shortest:
                shortest, closing = tree.depths[node] + tree.depths[other] + 1, edge
    return shortest, closing, size


@quick_kernel
def _shortest_cycle(starts: Ints, around: Ints, ends: Ints, labels: Words, roots: Ints) -> Ints:
    """Returns the edges of a shortest labelled cycle. Every such cycle must pass one of the roots.

    A root is taken out once it has been searched from. A search that reaches all that it can and closes no labelled
    cycle clears all those nodes, so that a code with boundaries takes just two searches.
    """
    nodes = len(starts) - 1
    tree = _Tree(np.full(nodes, _NONE), np.zeros(nodes, np.int64), np.zeros(nodes, np.int64), np.zeros(nodes, np.int64))
    is_gone, cycle, shortest = np.zeros(nodes, np.int64), np.zeros(0, np.int64), 2 * nodes + 2
    may_clear = True
    for root in roots:
        if is_gone[root]:
            continue
        length, closing, size = _grow(tree, starts, around, ends, labels, is_gone, root, shortest)
        if closing != _NONE:
            shortest, cycle, count = length, np.full(length, closing), 1
            for node in ends[closing]:
                while tree.edges[node] != _NONE:
                    cycle[count], count = tree.edges[node], count + 1
                    node = ends[tree.edges[node], 0] ^ ends[tree.edges[node], 1] ^ node
        tree.depths[tree.queue[:size]] = _NONE
        if may_clear and root != _BOUNDARY:
            _, closing, size = _grow(tree, starts, around, ends, labels, is_gone, root, 2 * nodes + 2)
            may_clear = closing == _NONE
            is_gone[tree.queue[:size]] = may_clear
            tree.depths[tree.queue[:size]] = _NONE
        is_gone[root] = 1
    return cycle


def shortest_cycle(effects: Sequence[Effect]) -> list[Effect] | None:
    """Returns the fewest of these effects that flip an observable and fire no detector, or None if none do."""
    node_of: dict[int, int] = {}
    pairs = [[node_of.setdefault(each, 1 + len(node_of)) for each in detectors_of(effect)] for effect in effects]
    ends = np.array([[*pair, _BOUNDARY, _BOUNDARY][:2] for pair in pairs], np.int64).reshape(-1, 2)
    order = np.argsort(ends.ravel(), kind="stable")
    starts = np.searchsorted(ends.ravel()[order], np.arange(len(node_of) + 2))
    observables = sorted({each for effect in effects for each in effect if each < 0})
    cycles = []
    for first in range(0, len(observables), _LABEL_BITS):
        bits = {each: 1 << place for place, each in enumerate(observables[first : first + _LABEL_BITS])}
        labels = np.array([sum(bits.get(each, 0) for each in effect) for effect in effects], np.int64)
        roots = np.unique(np.append(ends[labels != 0].min(axis=1), _BOUNDARY))
        cycles.append(_shortest_cycle(starts, order // 2, ends, labels, roots).tolist())
    return [effects[edge] for edge in min(filter(None, cycles), key=len, default=())] or None
