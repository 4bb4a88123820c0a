"""Keeping the lowest few of many keys. A heap has a row of keys and a row of values, with the highest key first."""

from stabenc.gf2.bits import Ints
from stabenc.kernels.jit import helper

Heap = Ints
KEY, VALUE = range(2)
UNBOUNDED = 1 << 62


@helper
def reset(heap: Heap) -> None:
    """Fills the heap with placeholders, so that it is always full and its first key is the one to beat."""
    for index in range(heap.shape[1]):
        heap[KEY, index] = UNBOUNDED


@helper
def replace_highest(heap: Heap, size: int, key: int, value: int) -> None:
    """Drops the highest key among the first `size` entries, and adds this one."""
    position = 0
    while True:
        child = 2 * position + 1
        if child + 1 < size and heap[KEY, child + 1] > heap[KEY, child]:
            child += 1
        if child >= size or heap[KEY, child] <= key:
            break
        heap[KEY, position], heap[VALUE, position] = heap[KEY, child], heap[VALUE, child]
        position = child
    heap[KEY, position], heap[VALUE, position] = key, value


@helper
def sort(heap: Heap) -> int:
    """Sorts by ascending key, and returns how many entries are no placeholders."""
    filled = 0
    for last in range(heap.shape[1] - 1, -1, -1):
        key, value = heap[KEY, 0], heap[VALUE, 0]
        replace_highest(heap, last, heap[KEY, last], heap[VALUE, last])
        heap[KEY, last], heap[VALUE, last] = key, value
        if key != UNBOUNDED:
            filled += 1
    return filled
