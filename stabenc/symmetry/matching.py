"""Isomorphisms, embeddings and symmetries of groups. Each search alternates with listing light elements."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stabenc.gf2.bits import Ints
from stabenc.symmetry.backtracking import Matcher, symmetries_of
from stabenc.symmetry.colouring import LOCAL, ElementGraph, Rules
from stabenc.symmetry.group import PauliGroup, vertices_of
from stabenc.symmetry.light import LightElements, common_depth, compositions
from stabenc.symmetry.meter import CALL, Meter, OutOfWork

_MOST_OF_THE_RANK = 0.75  # Levels with this much of it often guide a search well enough.
_SHARE_FOR_A_BLIND_SEARCH, _SHARE_FOR_A_GUIDED_SEARCH = 0.2, 8  # Beside the work of listing.
_SHARE_FOR_GIVEN_CHECKS = 0.1


def _graph(light: LightElements, depth: int, rules: Rules) -> ElementGraph:
    return ElementGraph(light.group, light.rising_levels(depth), rules, by_syndromes=not light.spans_by(depth))


def _given_graph(group: PauliGroup, rules: Rules) -> ElementGraph:
    """Returns the graph of the generators as given.

    It may have fewer symmetries than the group, but needs no listing.
    """
    checks = np.unique(group.given[group.given.any(axis=1)], axis=0)
    weights = (checks > 0).sum(axis=1)
    levels = [vertices_of(checks[weights == weight], weight) for weight in np.unique(weights).tolist()]
    return ElementGraph(group, levels, rules, by_syndromes=False)


def _by_turns(source: LightElements, target: LightElements, meter: Meter) -> Iterator[tuple[int, Meter]]:
    """Yields, with more work each time, the weight to which both are listed and the work for a search on that."""
    share = _MOST_OF_THE_RANK
    for allowance in meter.allowances():
        part = meter.part(allowance)
        listing = part if share < 1 else part.part(allowance / 2)
        depth = common_depth(source, target, listing, must_agree=True, share=share)
        if source.spans_by(depth):
            yield depth, meter
            return
        if source.ranks[depth] >= _MOST_OF_THE_RANK * source.group.rank:
            share = 1
            yield depth, meter.part(allowance * _SHARE_FOR_A_GUIDED_SEARCH)
        else:
            yield depth, meter.part(allowance * _SHARE_FOR_A_BLIND_SEARCH)


def isomorphism(source: LightElements, target: LightElements, rules: Rules, meter: Meter) -> Ints | None:
    """A relabelling that takes one group to the other, or None if there is none. They have one size and rank."""
    for depth, part in _by_turns(source, target, meter):
        if source.sizes(depth) != target.sizes(depth):
            return None
        with suppress(OutOfWork):
            return Matcher(_graph(source, depth, rules), _graph(target, depth, rules), part).find()
    raise OutOfWork


def by_given_checks(source: PauliGroup, target: PauliGroup, rules: Rules, meter: Meter) -> Ints | None:
    """Returns a relabelling that takes the generators as given to the target's. None here proves nothing."""
    with suppress(OutOfWork):
        part = meter.part(meter.left * _SHARE_FOR_GIVEN_CHECKS)
        return Matcher(_given_graph(source, rules), _given_graph(target, rules), part).find()
    return None


def embedding(source: LightElements, target: LightElements, rules: Rules, meter: Meter) -> Ints | None:
    """A relabelling that takes a group into a larger one on as many qubits. None here proves nothing.

    The larger has light elements of its own, so the search is guided only by the kinds of which it has no more.
    """
    for allowance in meter.allowances():
        depth = common_depth(source, target, meter.part(allowance))
        own_levels, its_levels = [], []
        for weight in range(1, depth + 1):
            own, its = (compositions(each.letters_at(weight), local=rules.local) for each in (source, target))
            shared = [kind for kind in np.unique(own) if (own == kind).sum() == (its == kind).sum()]
            if shared:
                own_levels.append(source.levels[weight - 1][np.isin(own, shared)])
                its_levels.append(target.levels[weight - 1][np.isin(its, shared)])
        if own_levels:
            own_graph = ElementGraph(source.group, own_levels, rules, by_syndromes=False)
            its_graph = ElementGraph(target.group, its_levels, rules, by_syndromes=False)
            with suppress(OutOfWork):
                return Matcher(own_graph, its_graph, meter.part(allowance)).find()
        elif source.spans_by(depth):
            return None
    raise OutOfWork


class Component:
    """A smallest set of qubits that no generator ties to any others, with the group's factor on it."""

    def __init__(self, whole: PauliGroup, qubits: list[int]) -> None:
        self._whole, self.qubits = whole, qubits
        self._rows = np.flatnonzero(whole.letters[:, qubits].any(axis=1))
        self.rank = len(self._rows)
        self.shape = self.rank, sorted(whole.kinds[qubits].tolist())

    @cached_property
    def light(self) -> LightElements:
        return LightElements(self._whole.on(self.qubits))

    def relabelling_to(self, other: "Component", rules: Rules, meter: Meter) -> Ints | None:
        """Returns a relabelling to a component of the same shape, in the numberings of the two, or None."""
        if len(self.qubits) > 1:
            return isomorphism(self.light, other.light, rules, meter)
        meter.spend(10 * CALL)
        (letter, sign), (its_letter, its_sign) = self.lone_stabilizer, other.lone_stabilizer
        if (letter != its_letter and not rules.local) or (sign != its_sign and rules.signed):
            return None
        return (np.arange(3) + its_letter - letter) % 3

    @cached_property
    def lone_stabilizer(self) -> tuple[int, int]:
        """The letter, or 0 if there is none, and the sign bit of the stabilizer of a component of one qubit."""
        return int(self._whole.letters[self._rows, self.qubits[0]].sum()), int(self._whole.signs[self._rows].sum())


def blocks_of(group: PauliGroup) -> list[Component]:
    return [Component(group, qubits) for qubits in group.blocks()]


def placement(
    source: list[Component], target: list[Component], rules: Rules, meter: Meter, costs: Ints | None = None
) -> Ints | None:
    """Returns a relabelling that takes each component of the source to one of the target's, or None if none does.

    The target may have more. Of equal components, the one whose highest `costs` on a qubit is least is taken.
    """

    def preference(block: Component, other: Component) -> tuple[int, bool]:
        return 0 if costs is None else costs[other.qubits].max(), block.qubits != other.qubits

    relabelling, unused = np.empty((sum(len(block.qubits) for block in source), 3), np.int64), list(target)
    for block in source:
        meter.spend(CALL * len(unused))
        alike = [other for other in unused if other.shape == block.shape]
        for other in sorted(alike, key=lambda other: preference(block, other)):
            found = block.relabelling_to(other, rules, meter)
            if found is not None:
                relabelling[block.qubits] = (3 * np.array(other.qubits)[found // 3] + found % 3).reshape(-1, 3)
                unused.remove(other)
                break
        else:
            return None
    return relabelling.ravel()


class SymmetryGenerators(NamedTuple):
    """Generators of a group of symmetries. Unless they are proved to be all, the order is a lower bound."""

    generators: list[Ints]
    order: int
    is_complete: bool


def all_symmetries(group: PauliGroup, meter: Meter, rules: Rules = LOCAL) -> SymmetryGenerators:
    """Returns the relabellings that keep the group: by default, permutations with one-qubit Cliffords, signs aside."""
    light, for_proof = LightElements(group), meter.part(meter.left * (1 - _SHARE_FOR_GIVEN_CHECKS))
    attempts = []
    for depth, part in _by_turns(light, light, for_proof):
        attempts.append(_symmetries_within(_graph(light, depth, rules), part))
        if attempts[-1].is_complete:
            return attempts[-1]
    attempts.append(_symmetries_within(_given_graph(group, rules), meter))
    return max(attempts, key=lambda found: found.order)._replace(is_complete=False)


def _symmetries_within(graph: ElementGraph, meter: Meter) -> SymmetryGenerators:
    generators, order = [], 1
    try:
        for generator, order in symmetries_of(graph, meter):  # noqa: B007 (the last order is the result)
            generators.append(generator)
    except OutOfWork:
        return SymmetryGenerators(generators, order, is_complete=False)
    return SymmetryGenerators(generators, order, is_complete=True)
