"""Proposing layouts in which a circuit might be right, from the likeliest. The verifier has the last word on each."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from stabenc.circuits.basis import basis_of
from stabenc.circuits.screening import Screened, last_measurements, with_read_out
from stabenc.codes.code import StabilizerCode, has_pinned_xs, packed_generators
from stabenc.gf2.bits import Bits, Ints, X, Z, from_letters, to_letters
from stabenc.inference.inputs import InputSearch
from stabenc.inference.output import Output, work_to_eliminate
from stabenc.symmetry.colouring import EXACT, LOCAL, UP_TO_SIGNS, Rules
from stabenc.symmetry.group import Group, permutation_of
from stabenc.symmetry.light import LightElements
from stabenc.symmetry.matching import Block, blocks_of, embedding, placement
from stabenc.symmetry.meter import Meter, OutOfWork
from stabenc.verifier.dilation import dilate
from stabenc.verifier.examination import Examination
from stabenc.verifier.proof import inverse_images

_SHARE_FOR_ONE_CHOICE = 0.8  # Of the work that is left, for one set of inputs or one reading, if there are others.


class Proposal(NamedTuple):
    """In the circuit's own qubit numbers."""

    layout: list[int]
    inputs: list[int] | None = None
    turns: Ints | None = None  # Where it needs one-qubit Cliffords, their relabelling of the code's qubits in place.


class _Wanted(NamedTuple):
    """A group to find. For an encoder with pinned logical operators, it ties them to a reference for each input."""

    blocks: list[Block]
    references: str = ""


class _Reading:
    """The circuit with some of its last measurements taken for a read-out."""

    def __init__(self, output: Output, measured: Sequence[int], named_width: int) -> None:
        self.output, self.width = output, output.dilation.width
        self._is_last_resort = np.isin(np.arange(self.width), measured) | (np.arange(self.width) >= named_width)
        self._known: dict[tuple[tuple[int, ...], str], tuple[Group, list[Block]]] = {}

    def group(self, inputs: Sequence[int], references: str, kinds: Ints, meter: Meter) -> tuple[Group, list[Block]]:
        key = tuple(inputs), references
        if key not in self._known:
            meter.spend(work_to_eliminate(self.output.dilation.size))
            letters, signs = self.output.fixed(range(self.width), inputs, references)
            all_kinds = np.concatenate([np.zeros(self.width, np.int64), kinds if references else kinds[:0]])
            group = Group(from_letters(letters), signs, len(all_kinds), all_kinds)
            self._known[key] = group, blocks_of(group)
        return self._known[key]

    def is_last_resort(self, size: int) -> Bits:
        return np.pad(self._is_last_resort, (0, size - self.width))


class LayoutSearch:
    """`first` is the examination that failed. Inputs that the caller stated stay the qubits that they were there."""

    def __init__(self, first: Examination) -> None:
        self._first, self._code, self._state = first, first.code, first.question.state
        self._is_encoder = self._state is None and first.code.k > 0
        self._are_inputs_stated = self._is_encoder and first.asked.inputs is not None
        k = first.code.k
        self._kinds = np.arange(1, k + 1) if self._are_inputs_stated else np.ones(k, np.int64)
        self._searches: dict[_Reading, InputSearch] = {}
        self.is_unfinished = False

    def as_asked(self, meter: Meter) -> Iterator[Proposal]:
        """In which it may be right, or wrong by signs alone."""
        return self._for_each_reading(partial(self._matches, self._wanted, UP_TO_SIGNS), meter)

    def as_something_else(self, meter: Meter) -> Iterator[Proposal]:
        """In which it makes the code, but with other logical operators or in another logical state."""
        if self._code.k:
            yield from self._for_each_reading(self._other_things, meter)

    def after_one_qubit_gates(self, meter: Meter) -> Iterator[Proposal]:
        """In which it may be right once each qubit gets a Clifford gate."""
        return self._for_each_reading(partial(self._matches, self._wanted, LOCAL), meter)

    def _for_each_reading(
        self, method: Callable[[_Reading, Meter], Iterator[Proposal]], meter: Meter
    ) -> Iterator[Proposal]:
        try:
            meter.spend(work_to_eliminate(self._first.dilation.size))
            for index, reading in enumerate(self._readings):
                is_last = index == len(self._readings) - 1
                yield from self._until_out_of_work(
                    method(reading, meter if is_last else meter.part(meter.left * _SHARE_FOR_ONE_CHOICE))
                )
        except OutOfWork:
            self.is_unfinished = True

    def _until_out_of_work(self, proposals: Iterator[Proposal]) -> Iterator[Proposal]:
        try:
            yield from proposals
        except OutOfWork:
            self.is_unfinished = True

    @cached_property
    def _readings(self) -> list[_Reading]:
        """Which measurements are a read-out depends on the layout. It is mostly all that can be, or the last n."""
        first, n = self._first, self._code.n
        last = last_measurements(first.screened.parts)
        positions, width = sorted(last), first.screened.given.width
        if len(last) < n:
            return [_Reading(Output(first.dilation, first.inverse), [each.qubits[0] for each in last.values()], width)]
        readings = []
        for read_out in dict.fromkeys([tuple(positions), tuple(positions[-n:]), tuple(positions[:n]), ()]):
            screened: Screened = first.screened._replace(parts=with_read_out(first.screened.parts, read_out))
            dilation = dilate(screened, first.own, first.asked.limits)
            output = Output(dilation, inverse_images(dilation.unitary, dilation.size))
            readings.append(_Reading(output, [last[each].qubits[0] for each in last.keys() - set(read_out)], width))
        return readings

    @cached_property
    def _stabilizers(self) -> LightElements:
        return LightElements(Group(*packed_generators(self._code), self._code.n))

    @cached_property
    def _unpinned(self) -> _Wanted:
        blocks = blocks_of(self._stabilizers.group)
        if len(blocks) == 1:
            blocks[0].light = self._stabilizers
        return _Wanted(blocks)

    @cached_property
    def _wanted(self) -> _Wanted:
        if self._state is not None:
            return _state_of(self._code, self._state)
        if self._is_encoder and self._code.logical_z is not None:
            return _with_references(self._code, self._kinds)
        return self._unpinned

    def _input_search(self, reading: _Reading, meter: Meter) -> InputSearch:
        if reading not in self._searches:
            state, blocks = reading.group((), "", self._kinds, meter)
            is_last_resort = reading.is_last_resort(reading.width)
            self._searches[reading] = InputSearch(self._stabilizers, reading.output, state, blocks, is_last_resort)
        return self._searches[reading]

    def _input_sets(self, reading: _Reading, meter: Meter, *, local: bool) -> Iterator[list[int]]:
        if not self._is_encoder:
            yield []
            return
        if len(self._first.inputs) == self._code.k and (self._first.question.inputs or local):
            yield self._first.inputs
        if not self._are_inputs_stated:
            yield from self._input_search(reading, meter).candidates(meter, local=local)

    def _matches(self, wanted: _Wanted, rules: Rules, reading: _Reading, meter: Meter) -> Iterator[Proposal]:
        tried: set[frozenset[int]] = set()
        for inputs in self._input_sets(reading, meter, local=rules.local):
            if frozenset(inputs) not in tried:
                tried.add(frozenset(inputs))
                is_only = self._are_inputs_stated or not self._is_encoder
                part = meter if is_only else meter.part(meter.left * _SHARE_FOR_ONE_CHOICE)
                yield from self._until_out_of_work(self._match(wanted, rules, reading, inputs, part))

    def _match(
        self, wanted: _Wanted, rules: Rules, reading: _Reading, inputs: list[int], meter: Meter
    ) -> Iterator[Proposal]:
        """First signs aside. If that is turned down, one with the right signs follows."""
        group, blocks = reading.group(inputs, wanted.references, self._kinds, meter)
        n, is_last_resort = self._code.n, reading.is_last_resort(group.n)
        for own_rules in [rules] if rules.local else [rules, EXACT]:
            relabelling = placement(wanted.blocks, blocks, own_rules, meter, is_last_resort)
            if relabelling is None:
                return
            qubits = permutation_of(relabelling).tolist()
            ordered = [inputs[qubit - reading.width] for qubit in qubits[n:]] or inputs
            turns = np.argsort(relabelling[: 3 * n].reshape(n, 3), axis=1) + 3 * np.arange(n)[:, None]
            yield Proposal(qubits[:n], ordered or None, turns.ravel() if rules.local else None)

    def _other_things(self, reading: _Reading, meter: Meter) -> Iterator[Proposal]:
        if self._wanted.references:
            yield from self._until_out_of_work(
                self._matches(self._unpinned, UP_TO_SIGNS, reading, meter.part(meter.left / 3))
            )
        for state in ("zero", "plus", "r" * self._code.k):
            if state != self._state:
                found = self._match(_state_of(self._code, state), UP_TO_SIGNS, reading, [], meter.part(meter.left / 3))
                yield from self._until_out_of_work(found)
        for place in self._input_search(reading, meter).places if self._code.k > 1 else ():
            with suppress(OutOfWork):
                relabelling = embedding(self._stabilizers, place.light, UP_TO_SIGNS, meter.part(meter.left / 2))
                if relabelling is not None:
                    yield Proposal([place.qubits[qubit] for qubit in permutation_of(relabelling)])


def _state_of(code: StabilizerCode, state: str) -> _Wanted:
    (rows, signs), fixed = packed_generators(code), basis_of(code).fixing(state)
    return _Wanted(blocks_of(Group(np.vstack([rows, fixed.rows]), np.concatenate([signs, fixed.signs]), code.n)))


def _with_references(code: StabilizerCode, kinds: Ints) -> _Wanted:
    (rows, signs), basis = packed_generators(code), basis_of(code)
    letters, all_signs = [np.pad(to_letters(rows, code.n), ((0, 0), (0, code.k)))], [signs]
    sides = {X: basis.xs, Z: basis.zs} if has_pinned_xs(code) else {Z: basis.zs}
    for letter, side in sides.items():
        letters.append(np.hstack([to_letters(side.rows, code.n), letter * np.eye(code.k, dtype=np.uint8)]))
        all_signs.append(side.signs)
    all_kinds = np.concatenate([np.zeros(code.n, np.int64), kinds])
    group = Group(from_letters(np.vstack(letters)), np.concatenate(all_signs), len(all_kinds), all_kinds)
    return _Wanted(blocks_of(group), "XZ" if len(sides) == 2 else "Z")
