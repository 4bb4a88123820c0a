"""Finding relabellings by singling out one vertex after another, as nauty and Bliss do.

Those libraries take a whole graph. Here the graph is only a guide, and the group itself decides at each step.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from stabenc.gf2.bits import Ints
from stabenc.symmetry.colouring import Colouring, ElementGraph, qubit_colours
from stabenc.symmetry.group import relabelled
from stabenc.symmetry.meter import CALL, Meter, OutOfWork

_DEEPEST_RECURSION = 250
_MOST_FAILED_COMPARISONS = 4  # With a branch that failed. Each costs as much as trying the branch.


class Matcher:
    """A search for a relabelling that takes the source's group into the target's."""

    def __init__(self, source: ElementGraph, target: ElementGraph, meter: Meter) -> None:
        self._source, self._target, self._meter = source, target, meter
        self._within_target = self if source is target else Matcher(target, target, meter)
        self._symmetries: list[Ints] = []  # Those of the target that have been met.

    def find(self) -> Ints | None:
        """Returns such a relabelling, or None if there is none."""
        source, target = self._source.start(self._meter), self._target.start(self._meter)
        return self.extend(source, target) if source.is_like(target) else None

    def extend(self, source: Colouring, target: Colouring, depth: int = 0) -> Ints | None:
        """Returns a relabelling that takes the source's path to the target's, or None. The colourings are alike."""
        guess = _plainest_relabelling(source, target)
        if self._holds(guess):
            return guess
        colour = self._source.colour_to_split(source)
        if colour is None:
            return None
        if depth > _DEEPEST_RECURSION:
            raise OutOfWork
        vertex = source.with_colour(colour)[0]
        child = self._source.singling_out(source, vertex, self._meter)
        first_failure, ruled_out, comparisons_left = None, set[int](), _MOST_FAILED_COMPARISONS
        for image in sorted(target.with_colour(colour), key=lambda image: (image // 3 != vertex // 3, image != vertex)):
            if image in ruled_out:
                continue
            other = self._target.singling_out(target, image, self._meter)
            if not child.is_like(other):
                continue
            if first_failure is not None and comparisons_left:
                if self._within_target._finds_symmetry(first_failure, other, depth):
                    ruled_out = self._within_target._orbits(ruled_out | {image}, target.path)
                    continue
                comparisons_left -= 1
            found = self.extend(child, other, depth + 1)
            if found is not None:
                return found
            first_failure = first_failure or other
            ruled_out |= self._within_target._orbits({image}, target.path)
        return None

    def _finds_symmetry(self, failure: Colouring, other: Colouring, depth: int) -> bool:
        """Whether a symmetry takes a branch that failed to another, which would then fail too. It is recorded."""
        found = self.extend(failure, other, depth + 1)
        if found is not None:
            self._symmetries.append(found)
        return found is not None

    def _orbits(self, vertices: set[int], fixed: Sequence[int]) -> set[int]:
        self._meter.spend(len(self._symmetries) * (4 * CALL + 10 * len(vertices)))
        return orbits_of(vertices, [each for each in self._symmetries if each[list(fixed)].tolist() == list(fixed)])

    def _holds(self, relabelling: Ints) -> bool:
        source, target = self._source.group, self._target.group
        self._meter.spend(50 * CALL + target.work_to_test(len(source.probes)) + target.letters.size / 8)
        if not target.contains(relabelled(source.probes, relabelling, target.n)):
            return False
        self._meter.spend(target.work_to_test(source.rank))
        images = relabelled(source.letters, relabelling, target.n)
        if not target.contains(images):
            return False
        return not self._source.rules.signed or np.array_equal(target.signs_of(images), source.signs)


def _plainest_relabelling(source: Colouring, target: Colouring) -> Ints:
    """Returns a relabelling that keeps the colours, and moves no qubit that it need not.

    Among interchangeable qubits it is often right at once.
    """
    before, after = qubit_colours(source.colours), qubit_colours(target.colours)
    moved, permutation = np.flatnonzero(before != after), np.arange(len(before))
    permutation[moved[np.argsort(before[moved], kind="stable")]] = moved[np.argsort(after[moved], kind="stable")]
    own_order = np.argsort(source.colours.reshape(-1, 3), axis=1, kind="stable")
    its_order = np.argsort(target.colours.reshape(-1, 3)[permutation], axis=1, kind="stable")
    relabelling = np.empty((len(before), 3), np.int64)
    np.put_along_axis(relabelling, own_order, 3 * permutation[:, None] + its_order, axis=1)
    return relabelling.ravel()


def orbits_of(vertices: Iterable[int], relabellings: Sequence[Ints]) -> set[int]:
    """Returns all the vertices that these relabellings can take the given ones to."""
    reached = set(vertices)
    fresh = list(reached)
    while fresh and relabellings:
        fresh = list(set(np.concatenate([each[fresh] for each in relabellings]).tolist()) - reached)
        reached.update(fresh)
    return reached


def symmetries_of(graph: ElementGraph, meter: Meter) -> Iterator[tuple[Ints, int]]:
    """Yields generators of the graph's symmetries that keep the group, each with the order generated so far.

    Those that fix the first vertices of a path are a subgroup. Each one's order is the next one's, times the number of
    places to which it can take the next vertex.
    """
    path = [graph.start(meter)]
    while (colour := graph.colour_to_split(path[-1])) is not None:
        path.append(graph.singling_out(path[-1], path[-1].with_colour(colour)[0], meter))
    matcher, order = Matcher(graph, graph, meter), 1
    generators: list[Ints] = []
    while len(path) > 1:
        child, parent = path.pop(), path[-1]
        orbit, ruled_out = {child.path[-1]}, set[int]()
        for image in parent.with_colour(parent.colours[child.path[-1]]):
            if image in orbit or image in ruled_out:
                continue
            other = graph.singling_out(parent, image, meter)
            found = matcher.extend(child, other) if child.is_like(other) else None
            meter.spend(len(generators) * (2 * CALL + 5 * len(orbit)))
            if found is None:
                ruled_out |= orbits_of([image], generators)
            else:
                generators.append(found)
                orbit = orbits_of(orbit, generators)
                yield found, order * len(orbit)
        order *= len(orbit)
