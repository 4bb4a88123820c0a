"""An operator's weight: one more than the moves it takes to shrink it to one qubit.

On a device that is 1 + Σ (2·distance - 1) over a spanning tree of its support: each gap is filled, then emptied.
"""

from stabenc.build.search.space import GAPS, QUBIT_MASK, SPARE_BITS, SUPPORT, TREE, Space, State, half_words
from stabenc.gf2.bits import Ints
from stabenc.kernels.hashing import mix
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import helper

_SPARE_MASK = (1 << SPARE_BITS) - 1
_FAR = 1 << 30  # Past any distance on a device.


@helper
def load_support(space: Space, state: State, operator: int, other: int) -> None:
    """Puts the support of an operator, times another unless that is NO_OPERATOR, in scratch memory."""
    half = half_words(state)
    for word in range(half):
        x, z = state[word, operator], state[half + word, operator]
        if other >= 0:
            x, z = x ^ state[word, other], z ^ state[half + word, other]
        space.scratch[SUPPORT, word] = x | z


@helper
def list_support(space: Space) -> int:
    """Lists the qubits of the loaded support in the TREE row, and returns how many there are."""
    size = 0
    for word in range((space.n + 63) >> 6):
        remaining = space.scratch[SUPPORT, word]
        while remaining:
            space.scratch[TREE, size] = 64 * word + lowest_bit(remaining)
            remaining &= remaining - 1
            size += 1
    return size


@helper
def tree_weight(distance: Ints, qubits: Ints, gaps: Ints, size: int) -> int:
    """Returns a support's weight by Prim's algorithm from its last qubit, and leaves a leaf of the tree first."""
    weight = 1
    for index in range(size):
        gaps[index] = _FAR
    for outside in range(size - 1, 0, -1):
        from_newest = distance[qubits[outside]]
        nearest = 1 << 60  # The least gap, with its index in the spare bits, so that one minimum finds both.
        for index in range(outside):
            gap = min(gaps[index], from_newest[qubits[index] & QUBIT_MASK])
            gaps[index] = gap
            nearest = min(nearest, (gap << SPARE_BITS) | index)
        chosen, last = nearest & _SPARE_MASK, outside - 1
        weight += 2 * (nearest >> SPARE_BITS) - 1
        qubits[chosen], qubits[last] = qubits[last], qubits[chosen]
        gaps[chosen] = gaps[last]
    return weight


@helper
def device_weight(space: Space) -> int:
    """Returns the weight of the loaded support. States in a beam share most supports, so it is cached."""
    key = 1
    for word in range((space.n + 63) >> 6):
        key = mix(key, space.scratch[SUPPORT, word])
    slot = key & (len(space.known_weights) - 1)
    if space.known_weights[slot] >> SPARE_BITS != key >> SPARE_BITS:
        size = list_support(space)
        weight = tree_weight(space.distance, space.scratch[TREE], space.scratch[GAPS], size)
        space.known_weights[slot] = (key >> SPARE_BITS << SPARE_BITS) | weight
        space.meter[0] += 30 + size * size // 2
    return space.known_weights[slot] & _SPARE_MASK
