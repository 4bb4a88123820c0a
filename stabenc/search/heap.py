"""Keeping the lowest few of many keys. A heap has a row of keys and a row of values, with the highest key first."""

from stabenc.gf2.bits import Ints
from stabenc.gf2.jit import helper

UNBOUNDED = 1 << 62


@helper
def reset(heap: Ints) -> None:
    """Fills the heap with placeholders, so that it is always full and its first key is the one to beat."""
    for index in range(heap.shape[1]):
        heap[0, index] = UNBOUNDED


@helper
def replace_highest(heap: Ints, size: int, key: int, value: int) -> None:
    position = 0
    while True:
        child = 2 * position + 1
        if child + 1 < size and heap[0, child + 1] > heap[0, child]:
            child += 1
        if child >= size or heap[0, child] <= key:
            break
        heap[0, position], heap[1, position] = heap[0, child], heap[1, child]
        position = child
    heap[0, position], heap[1, position] = key, value


@helper
def sort(heap: Ints) -> int:
    """Sorts by ascending key, and returns how many entries are no placeholders."""
    filled = 0
    for last in range(heap.shape[1] - 1, -1, -1):
        key, value = heap[0, 0], heap[1, 0]
        replace_highest(heap, last, heap[0, last], heap[1, last])
        heap[0, last], heap[1, last] = key, value
        filled += key != UNBOUNDED
    return filled
