"""Finding an encoder's inputs, when the order of its qubits is not known either.

From |0...0> an encoder makes a state whose group holds the code's. The code's part is what rests on no input.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from stabenc.gf2.bits import Bits, Ints, X, Y, Z, pack, to_letters
from stabenc.gf2.span import Span, as_integers, as_words
from stabenc.inference.hitting import Quotas, choices
from stabenc.inference.output import OutputState
from stabenc.symmetry.colouring import LOCAL, UP_TO_SIGNS, Rules
from stabenc.symmetry.group import PauliGroup, clashes, relabelled
from stabenc.symmetry.light import MOST_GENERATORS_LISTED, LightElements, common_depth, compositions
from stabenc.symmetry.matching import Component, embedding
from stabenc.symmetry.meter import CALL, Meter, OutOfWork

_MOST_PLACES = 50
_MOST_SUBSETS_SEEN = 2000
_MOST_BLIND_CHOICES = 20_000
_MOST_QUBITS_IN_PAIRS = 100
_SHARE_WHILE_LISTING = 0.3  # Counting seldom succeeds before the code's elements span it.


class Place(NamedTuple):
    """A set of as many qubits as the code has, which are in a pure state of their own."""

    qubits: list[int]
    light: LightElements


def places(state: PauliGroup, blocks: list[Component], n: int, reluctance: Ints) -> Iterator[Place]:
    """Yields the places, from the likeliest. Of those that differ only in their lone qubits, one stands for all."""
    pure = [block for block in blocks if block.rank == len(block.qubits)]
    pure.sort(key=lambda block: (-len(block.qubits), reluctance[block.qubits].max()))
    wide, lone = [each for each in pure if len(each.qubits) > 1], [each for each in pure if len(each.qubits) == 1]
    by_letter = [[each.qubits[0] for each in lone if each.lone_stabilizer[0] == letter] for letter in (Z, X, Y)]
    for chosen in islice(_subsets(wide, n - len(lone), n), _MOST_SUBSETS_SEEN):
        taken = [qubit for block in chosen for qubit in block.qubits]
        for others in _shares_of(by_letter, n - len(taken)):
            qubits = sorted(taken + others)
            yield Place(qubits, LightElements(state.on(qubits)))


def _subsets(blocks: list[Component], least: int, most: int) -> Iterator[list[Component]]:
    """Yields the sets of blocks with from `least` to `most` qubits, starting with those that take the first blocks."""
    after = np.cumsum([0, *(len(block.qubits) for block in reversed(blocks))])[::-1]
    unfinished: list[tuple[int, int, list[Component]]] = [(0, 0, [])]
    for _ in range(_MOST_SUBSETS_SEEN * (len(blocks) + 1)):
        if not unfinished:
            return
        index, size, chosen = unfinished.pop()
        if size > most or size + after[index] < least:
            continue
        if index == len(blocks):
            yield chosen
        else:
            block = blocks[index]
            unfinished += [(index + 1, size, chosen), (index + 1, size + len(block.qubits), [*chosen, block])]


def _shares_of(lists: list[list[int]], count: int) -> Iterator[list[int]]:
    """Each way to take so many items from the fronts of the lists."""
    if not lists:
        yield []
        return
    first, *others = lists
    for own in range(min(count, len(first)), max(0, count - sum(map(len, others))) - 1, -1):
        for rest in _shares_of(others, count - own):
            yield first[:own] + rest


class InputSearch:
    """A search for an encoder's inputs. `code` has the stabilizers alone, and `state` is what |0...0> becomes."""

    def __init__(
        self, code: LightElements, output: OutputState, state: PauliGroup, blocks: list[Component], reluctance: Ints
    ) -> None:
        self._code, self._output, self._k = code, output, code.group.n - code.group.rank
        self._state, self._blocks, self._reluctance = state, blocks, reluctance
        self._may_be_input = np.isin(np.arange(state.n), output.may_be_inputs)

    @cached_property
    def places(self) -> list[Place]:
        return list(islice(places(self._state, self._blocks, self._code.group.n, self._reluctance), _MOST_PLACES))

    def candidates(self, meter: Meter, *, local: bool) -> Iterator[list[int]]:
        """Sets of inputs that may be right, some more than once."""
        options = self._output.may_be_inputs
        if len(options) <= self._k:
            yield from map(list, combinations(options, self._k))
            return
        unsettled = list(self.places)
        unembedded = list(self.places) if self._code.group.rank > MOST_GENERATORS_LISTED else []
        for allowance in meter.allowances():
            for place in list(unsettled):
                depth = common_depth(self._code, place.light, meter.part(allowance))
                is_spanned = self._code.spans_by(depth)
                with suppress(OutOfWork):
                    if is_spanned and place in unembedded:
                        yield from self._by_embedding(place, LOCAL if local else UP_TO_SIGNS, meter.part(allowance))
                        unembedded.remove(place)
                with suppress(OutOfWork):
                    share = allowance if is_spanned else allowance * _SHARE_WHILE_LISTING
                    yield from self._by_counting(place, depth, share, meter, local=local)
                    unsettled.remove(place)
            if not unsettled:
                break
        else:
            raise OutOfWork
        if self._state.n > self._code.group.n and self._has_bare_logical():  # Then it matters which lone qubits.
            if math.comb(len(options), self._k) > _MOST_BLIND_CHOICES:
                raise OutOfWork
            yield from map(list, combinations(options, self._k))

    def _has_bare_logical(self) -> bool:
        group = self._code.group
        return bool((~clashes(group.letters).any(axis=1) & clashes(group.logicals).any(axis=1)).any())

    def _by_embedding(self, place: Place, rules: Rules, meter: Meter) -> Iterator[list[int]]:
        """Yields inputs by embedding the code in the state, as counting fails on light logical operators."""
        relabelling, group = embedding(self._code, place.light, rules, meter), self._code.group
        if relabelling is None:
            return
        generators, logicals = (relabelled(each, relabelling, group.n) for each in (group.letters, group.logicals))
        is_input = self._may_be_input & ~self._output.origins(generators, place.qubits, "Z").any(axis=0)
        if is_input.sum() > self._k:
            is_input &= self._output.origins(logicals, place.qubits, "X").any(axis=0)
        if is_input.sum() == self._k:
            yield np.flatnonzero(is_input).tolist()

    def _by_counting(
        self, place: Place, depth: int, allowance: float, meter: Meter, *, local: bool
    ) -> Iterator[list[int]]:
        """Yields the sets of inputs that leave as many light stabilizers of each kind as the code has.

        The allowance covers what the caller spends on trying each set, since loose quotas let many through.
        """
        part, floor = meter.part(allowance), meter.left - allowance
        quotas = self._quotas(place, depth, part, local=local)
        if not len(quotas.kinds) and not self._code.spans_by(depth):
            raise OutOfWork
        for inputs in choices(quotas, self._may_be_input, self._k, part):
            yield sorted(inputs)
            part.left = min(part.left, meter.left - floor)

    def _quotas(self, place: Place, depth: int, meter: Meter, *, local: bool) -> Quotas:
        own, its = (light.letters_up_to(depth) for light in (self._code, place.light))
        meter.spend(place.light.group.work_to_test(len(its)))
        # A stabilizer that is the product of two lighter logical operators is listed for the code, but not the state.
        sizes = zip(self._code.sizes(depth)[0], place.light.sizes(depth)[0], strict=True)
        first_surplus = next((weight for weight, (ours, theirs) in enumerate(sizes, 1) if ours != theirs), depth + 1)
        is_surely_listed = (own > 0).sum(axis=1) < 2 * first_surplus
        if self._code.group.rank <= MOST_GENERATORS_LISTED:
            its = np.vstack([its, self._plainly_foreign(place, meter, local=local)])
        names, kinds = np.unique(compositions(np.vstack([own, its]), local=local), return_inverse=True)
        own_kinds, its_kinds = kinds[: len(own)], kinds[len(own) :]
        return Quotas(
            self._output.origins(its, place.qubits, "Z").astype(bool),
            its_kinds,
            least=np.bincount(own_kinds[is_surely_listed], minlength=len(names)),
            most=np.bincount(own_kinds, minlength=len(names)),
        )

    def _plainly_foreign(self, place: Place, meter: Meter, *, local: bool) -> Bits:
        """Elements that rest on few qubits, and are of a kind that a code of few generators has none of."""
        group = place.light.group
        meter.spend(50 * CALL + self._code.every_element.size * 8 + group.n**2 * min(group.n, _MOST_QUBITS_IN_PAIRS))
        origins = as_integers(pack(self._output.origins(group.letters, place.qubits, "Z")))
        span = Span(zip(origins, as_integers(group.rows), strict=True))
        rows = as_words([span.reduce(each)[1] for each in span.reduced_basis()], group.rows.shape[1])
        if group.n <= _MOST_QUBITS_IN_PAIRS:
            firsts, seconds = np.triu_indices(len(rows), 1)
            rows = np.vstack([rows, rows[firsts] ^ rows[seconds]])
        letters, own = to_letters(rows, group.n), to_letters(self._code.every_element, group.n)
        return letters[~np.isin(compositions(letters, local=local), compositions(own, local=local))]
