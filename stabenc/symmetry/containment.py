"""Every order of qubits in which a small group lies within a larger one, where light elements tell too little."""

from collections.abc import Iterator

import numpy as np

from stabenc.gf2.bits import Bits, to_letters
from stabenc.symmetry.light import LightElements, compositions
from stabenc.symmetry.meter import CALL, Meter


def orders_within(source: LightElements, target: LightElements, meter: Meter) -> Iterator[list[int]]:
    """Yields each order that takes the source into the target, signs included.

    An order has the target's qubit for each of the source's. Both have as many qubits, and few generators.
    """
    group, n = source.group, source.group.n
    meter.spend(target.group.work_to_test(2**target.group.rank))
    elements = to_letters(target.every_element, n)
    # Each generator must become some element. These are the pairs that still agree on every qubit placed so far.
    are_alike = compositions(group.letters, local=False)[:, None] == compositions(elements, local=False)
    generators, images = np.nonzero(are_alike & (group.signs[:, None] == target.group.signs_of(elements)))

    def extend(order: list[int], pairs: Bits) -> Iterator[list[int]]:
        meter.spend(10 * CALL + 2 * len(pairs))
        if len(np.unique(generators[pairs])) < group.rank:
            return
        if len(order) == n:
            yield order
        for qubit in sorted(set(range(n)) - set(order)):
            agrees = group.letters[generators[pairs], len(order)] == elements[images[pairs], qubit]
            yield from extend([*order, qubit], pairs[agrees])

    return extend([], np.arange(len(generators)))
