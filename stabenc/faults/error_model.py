"""A noisy circuit's faults by their effects, and simpler models whose distance is no greater.

Dropping detectors, or adding some together, can only let more sets of faults go unseen.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

import stim
from networkx.utils import UnionFind

Effect = tuple[int, ...]  # The detectors that a fault fires in order, after the observables that it flips as -1 - i.
SitesOf = dict[Effect, set[str]]  # For each effect, the tags of the errors that have it.

ANY_SITE = ""  # The tag of an error that excludes no other.
_ERROR = re.compile(r"^error[^ \n]* (.*)$", re.MULTILINE)
_TAGGED_ERROR = re.compile(r"^error(?:\[(\d+)\])?[^ \n]* (.*)$", re.MULTILINE)


def effects_in(model: stim.DetectorErrorModel) -> list[Effect]:
    """Returns each effect in a model with no tags once. Reading its text is many times the quickest way."""
    return lightest_first(set(map(effect_of, dict.fromkeys(_ERROR.findall(str(model.flattened()))))))


def sites_in(model: stim.DetectorErrorModel) -> SitesOf:
    """Returns each effect with its tags, which are numbers."""
    sites_of: SitesOf = defaultdict(set)
    for site, targets in _TAGGED_ERROR.findall(str(model.flattened())):
        sites_of[effect_of(targets)].add(site)
    return dict(sites_of)


def lightest_first(effects: Iterable[Effect]) -> list[Effect]:
    return sorted(effects, key=lambda effect: (len(effect), effect))


def effect_of(targets: str) -> Effect:
    """Returns the effect that Stim writes as in "D3 D4 L0"."""
    return tuple(sorted(map(_number, targets.split())))


def _number(word: str) -> int:
    return int(word[1:]) if word[0] == "D" else -1 - int(word[1:])


def as_model(effects: Iterable[Effect]) -> stim.DetectorErrorModel:
    lines = (" ".join(f"D{each}" if each >= 0 else f"L{-1 - each}" for each in effect) for effect in effects)
    return stim.DetectorErrorModel("\n".join(f"error(0.5) {line}" for line in lines))


def detectors_of(effect: Effect) -> Effect:
    return effect if not effect or effect[0] >= 0 else tuple(each for each in effect if each >= 0)


class Model(NamedTuple):
    """A simpler error model. `sources` has the finer model's effects behind each of its own; the rest `vanished`."""

    sources: dict[Effect, list[Effect]]
    vanished: list[Effect]

    @property
    def is_graph(self) -> bool:
        return all(len(effect) <= 2 or effect[-3] < 0 for effect in self.sources)


def _mapped(effects: Iterable[Effect], image_of: Callable[[Effect], Effect]) -> Model:
    sources: dict[Effect, list[Effect]] = defaultdict(list)
    for effect in effects:
        sources[image_of(effect)].append(effect)
    vanished = sources.pop((), [])
    return Model(dict(sources), vanished)


def _splits(effect: Effect, known: set[Effect], ending_with: dict[int, list[Effect]]) -> bool:
    """Whether it is two other faults side by side. One of those has its last detector."""
    members = set(effect)
    parts = (part for part in ending_with[effect[-1]] if members.issuperset(part))
    return any(tuple(each for each in effect if each not in part) in known for part in parts)


def bases(effects: list[Effect]) -> Iterator[set[int]]:
    """Yields each group of observables, with the detectors that faults which do not split join to them.

    In a CSS circuit these are the X detectors or the Z detectors, with no need of coordinates.
    """
    groups, known = UnionFind(), set(effects)
    group_of: dict[int, int] = {}  # As last looked up. One that is out of date only makes a fault look harder.
    ending_with: dict[int, list[Effect]] = defaultdict(list)
    for effect in effects:
        parts: dict[int, list[int]] = defaultdict(list)
        for each in effect:
            parts[group_of.get(each, each)].append(each)
        if len(parts) > 1 and not all(tuple(part) in known for part in parts.values()):
            group_of.update((each, groups[each]) for each in effect)
            if len({group_of[each] for each in effect}) > 1 and not _splits(effect, known, ending_with):
                groups.union(*effect)
        ending_with[effect[-1]].append(effect)
    members: dict[int, set[int]] = defaultdict(set)
    for each in {each for effect in effects for each in effect}:
        members[groups[each]].add(each)
    return iter(sorted((group for group in members.values() if min(group) < 0), key=min, reverse=True))


def within(effects: Iterable[Effect], is_kept: Callable[[int], bool]) -> Model:
    """Returns the model that has only some of the detectors and observables."""
    return _mapped(effects, lambda effect: tuple(filter(is_kept, effect)))


def summed_over_time(effects: Collection[Effect]) -> Model:
    """Returns the model in which detectors that one fault fires as a pair, as a flipped outcome does, are added."""
    groups = UnionFind()
    for effect in effects:
        if len(effect) == 2 and effect[0] >= 0:
            groups.union(*effect)
    first_of = {each: min(group) for group in groups.to_sets() for each in group}

    def image_of(effect: Effect) -> Effect:
        odd: set[int] = set()
        for each in effect:
            odd ^= {first_of.get(each, each)}
        return tuple(sorted(odd))

    return _mapped(effects, image_of)
