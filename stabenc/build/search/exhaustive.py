"""The fewest moves there can be, by breadth-first search over codes up to one-qubit Cliffords and renumbering.

A code is a few rows of 2n bits, X half first. Its *key* is its reduced rows after qubits and letters are renumbered by
colour refinement. Codes with one key are truly equivalent, so the search is exact; equivalent codes that happen to get
different keys only cost time. The inner loops select and count without branches, which is measurably faster.
"""

from collections.abc import Callable
from math import factorial, prod
from typing import NamedTuple

import numpy as np

from stabenc.gf2.bits import Bits, Ints
from stabenc.kernels.hashing import mix
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import helper, leaf

MOST_QUBITS = 10
_MOST_WORK = 4 * 10**9
_NODES_BETWEEN_LOOKS = 50
_MOST_NODES = 1 << 21
_ALWAYS_AFFORDABLE = 8  # Qubits.
_FIRST_LETTER_COLOUR = 0x9E3779B9  # Any that differs from a qubit's, which is 0.


class StateGraph(NamedTuple):
    """The codes that the search has reached, and the move that led to each."""

    codes: Ints  # By node, its rows, as the moves from the first node left them.
    keys: Ints
    steps: Ints  # By node: its parent, and the move (a, b, p, q) from there.
    slots: Ints  # A hash table of nodes, counted from 1.


class Scratch(NamedTuple):
    """Memory for the colour refinement of one code."""

    members: Bits  # For each element of the group and each qubit, 4·qubit + letter.
    colours: Ints  # By 4·qubit + letter; letter 0 stands for the qubit itself.
    sums: Ints


def is_affordable(n: int, d: int) -> bool:
    """Returns whether the search is cheap enough, taking classes as codes over the ways to renumber one."""
    if n <= _ALWAYS_AFFORDABLE:
        return True
    if n > MOST_QUBITS:
        return False
    codes = prod(4 ** (n - i) - 1 for i in range(d)) // prod(2 ** (i + 1) - 1 for i in range(d))
    classes = codes // (6**n * factorial(n)) + 1
    work_per_class = 15 * n**3 * (2**d + 32)
    return classes * work_per_class <= _MOST_WORK


@helper
def _letter(row: int, qubit: int, n: int) -> int:
    return (row >> qubit & 1) | (row >> (n + qubit) & 1) << 1


@helper
def _as_row(letter: int, qubit: int, n: int) -> int:
    return (letter & 1) << qubit | (letter >> 1) << (n + qubit)


@helper
def _refine(scratch: Scratch, n: int) -> None:
    members, colours, sums = scratch.members, scratch.colours, scratch.sums
    for element in range(1, len(members)):
        total = 0
        for qubit in range(n):
            total += colours[members[element, qubit]]
        total = (total ^ total >> 23) * 0x2127599BF4325C37 >> 16
        for qubit in range(n):
            sums[members[element, qubit]] += total
    for node in range(4 * n):
        colours[node], sums[node] = mix(colours[node], sums[node]), 0


@helper
def _tied_node(scratch: Scratch, n: int) -> tuple[int, int]:
    """Counts the ties between qubits and between a qubit's letters, and returns also the least node in one."""
    colours, ties, least = scratch.colours, 0, -1
    for node in range(4 * n):
        # A letter's rivals are the later letters of its qubit, and a qubit's are the later qubits.
        rivals = range(node + 1, (node | 3) + 1) if node & 3 else range(node + 4, 4 * n, 4)
        for other in rivals:
            if colours[node] == colours[other]:
                ties += 1
                if least < 0 or colours[node] + colours[node & ~3] < colours[least] + colours[least & ~3]:
                    least = node
    return ties, least


@helper
def _colour(rows: Ints, scratch: Scratch, n: int) -> bool:
    """Gives every node a colour of its own. Returns whether weight-1 Paulis generate the group."""
    members, singles = scratch.members, 0
    for qubit in range(n):
        members[0, qubit] = 4 * qubit
    for element in range(1, len(members)):
        row, weight = rows[lowest_bit(element)], 0
        for qubit in range(n):
            members[element, qubit] = members[element & (element - 1), qubit] ^ _letter(row, qubit, n)
            weight += members[element, qubit] & 3 != 0
        singles += weight == 1
    for node in range(4 * n):
        scratch.colours[node] = _FIRST_LETTER_COLOUR if node & 3 else 0
    before = -1
    while True:
        _refine(scratch, n)
        ties, node = _tied_node(scratch, n)
        if ties == 0:
            return singles == len(rows)
        if ties == before:
            scratch.colours[node] += 1
            ties = _tied_node(scratch, n)[0]
        before = ties


@helper
def _write_key(rows: Ints, scratch: Scratch, n: int, key: Ints) -> None:
    colours = scratch.colours
    for index in range(len(rows)):
        key[index] = 0
    for qubit in range(n):
        position = 0
        for other in range(n):
            position += colours[4 * other] < colours[4 * qubit]
        for index in range(len(rows)):
            node, letter = 4 * qubit + _letter(rows[index], qubit, n), 0
            last = node | 3 if node & 3 else 0  # The identity stays 0. Any other letter becomes its rank.
            for other in range(4 * qubit + 1, last + 1):
                letter += colours[other] <= colours[node]
            key[index] |= letter << 2 * position
    for index in range(len(key)):
        for later in range(index + 1, len(key)):
            if key[later] > key[index]:
                key[index], key[later] = key[later], key[index]
        for other in range(len(key)):
            key[other] = key[other] if other == index else min(key[other], key[other] ^ key[index])


@helper
def _is_new(graph: StateGraph, node: int) -> bool:
    digest = 0
    for row in graph.keys[node]:
        digest = mix(digest, row)
    slot = digest & (len(graph.slots) - 1)
    while graph.slots[slot]:
        difference = 0
        for index in range(graph.keys.shape[1]):
            difference |= graph.keys[node, index] ^ graph.keys[graph.slots[slot] - 1, index]
        if difference == 0:
            return False
        slot = (slot + 1) & (len(graph.slots) - 1)
    graph.slots[slot] = node + 1
    return True


@leaf
def _expand(graph: StateGraph, scratch: Scratch, n: int, start: int, stop: int, size: int) -> tuple[int, bool]:
    """Adds the new neighbours of these nodes. Returns the number of nodes, and whether the last is finished."""
    for node in range(start, stop):
        for move in range(9 * n * n):
            a, b = move // (9 * n), move // 9 % n
            p, q = move // 3 % 3 + 1, move % 3 + 1
            if a >= b:
                continue
            for index in range(graph.codes.shape[1]):
                row = graph.codes[node, index]
                u, v = _letter(row, a, n), _letter(row, b, n)
                row ^= _as_row(q, b, n) if (u != 0) & (u != p) else 0
                row ^= _as_row(p, a, n) if (v != 0) & (v != q) else 0
                graph.codes[size, index] = row
            steps = graph.steps[size]
            steps[0], steps[1], steps[2], steps[3], steps[4] = node, a, b, p, q
            if _colour(graph.codes[size], scratch, n):
                return size + 1, True
            _write_key(graph.codes[size], scratch, n, graph.keys[size])
            if _is_new(graph, size):
                size += 1
    return size, False


def fewer_moves(letters: Bits, known: int, should_stop: Callable[[int], bool]) -> tuple[Ints | None, int]:
    """Returns the fewest moves if they are fewer than `known`, and a proved bound on their number.

    The generators must be independent and need some moves. The bound is the true minimum, unless `should_stop`, which
    is told the bound so far, has ended the search.
    """
    d, n = letters.shape
    graph = StateGraph(
        codes=np.zeros((_MOST_NODES, d), np.int64),
        keys=np.zeros((_MOST_NODES, d), np.int64),
        steps=np.zeros((_MOST_NODES, 5), np.int64),
        slots=np.zeros(2 * _MOST_NODES, np.int64),
    )
    most_neighbours = 5 * n * n  # Nine moves for each pair of qubits.
    graph.codes[0] = np.hstack([letters & 1, letters >> 1]) @ (1 << np.arange(2 * n))
    scratch = Scratch(
        members=np.zeros((1 << d, n), np.uint8), colours=np.zeros(4 * n, np.int64), sums=np.zeros(4 * n, np.int64)
    )
    level_start, size = 0, 1
    for depth in range(1, known):
        level_end = size
        for start in range(level_start, level_end, _NODES_BETWEEN_LOOKS):
            if should_stop(depth) or size + _NODES_BETWEEN_LOOKS * most_neighbours > _MOST_NODES:
                return None, depth
            size, is_finished = _expand(graph, scratch, n, start, min(start + _NODES_BETWEEN_LOOKS, level_end), size)
            if is_finished:
                path = [size - 1]
                while graph.steps[path[-1], 0]:
                    path.append(graph.steps[path[-1], 0])
                return graph.steps[path[::-1], 1:], depth
        level_start = level_end
    return None, known
