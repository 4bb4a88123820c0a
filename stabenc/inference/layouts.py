"""Proposing layouts in which a circuit might be right, from the likeliest. The verifier has the last word on each."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from stabenc.circuits.basis import basis_of
from stabenc.codes.code import StabilizerCode, gauge_fixed, gauge_of, has_pinned_xs, packed_generators
from stabenc.gf2.bits import Ints, X, Z, from_letters, to_letters
from stabenc.inference.inputs import InputSearch, Place
from stabenc.inference.output import work_to_eliminate
from stabenc.inference.readings import Interpretation, readings_of, used_qubits
from stabenc.symmetry.colouring import EXACT, LOCAL, UP_TO_SIGNS, Rules
from stabenc.symmetry.containment import orders_within
from stabenc.symmetry.group import PauliGroup, permutation_of
from stabenc.symmetry.light import MOST_GENERATORS_LISTED, LightElements
from stabenc.symmetry.matching import Component, blocks_of, embedding, placement
from stabenc.symmetry.meter import Meter, OutOfWork
from stabenc.verifier.encoder_proof import EncoderProof

_MOST_ORDERS = 4
_SHARE_FOR_ONE_CHOICE = 0.8  # Of the work that is left, for one set of inputs or one reading, if there are others.


class Proposal(NamedTuple):
    """A layout to try, with any inputs, in the circuit's own qubit numbers."""

    layout: list[int]
    inputs: list[int] | None = None
    turns: Ints | None = None  # Where it needs one-qubit Cliffords, their relabelling of the code's qubits in place.


class _Wanted(NamedTuple):
    """A group to find. For an encoder with pinned logical operators, it ties them to a reference for each input."""

    blocks: list[Component]
    references: str = ""


class LayoutSearch:
    """A search for layouts, after the encoder's proof `first` has failed.

    Inputs that the caller stated stay the qubits that they were there. Whole groups are matched, so a subsystem code is
    sought in each of its plain gauges, and in no other.
    """

    def __init__(self, first: EncoderProof) -> None:
        gauge = gauge_of(first.code)
        codes = [first.code] if gauge is None else [gauge_fixed(first.code, each) for each in gauge.plain_fixings]
        self._searches = [_Search(first, code) for code in codes]

    @property
    def is_unfinished(self) -> bool:
        return any(search.is_unfinished for search in self._searches)

    def as_asked(self, meter: Meter) -> Iterator[Proposal]:
        """Yields layouts in which the circuit may be right, or wrong by signs alone."""
        return self._in_turn(_Search.as_asked, meter)

    def as_something_else(self, meter: Meter) -> Iterator[Proposal]:
        """Yields layouts in which it makes the code, but with other logical operators or in another logical state."""
        return self._in_turn(_Search.as_something_else, meter)

    def after_one_qubit_gates(self, meter: Meter) -> Iterator[Proposal]:
        """Yields layouts in which it may be right once each qubit gets a Clifford gate."""
        return self._in_turn(_Search.after_one_qubit_gates, meter)

    def _in_turn(self, method: Callable[["_Search", Meter], Iterator[Proposal]], meter: Meter) -> Iterator[Proposal]:
        *earlier, last = self._searches
        for search in earlier:
            yield from method(search, meter.part(meter.left / len(self._searches)))
        yield from method(last, meter)


class _Search:
    """The search for the layouts of one stabilizer code."""

    def __init__(self, first: EncoderProof, code: StabilizerCode) -> None:
        self._first, self._code, self._state = first, code, first.question.state
        self._is_encoder = self._state is None and first.code.k > 0
        self._are_inputs_stated = self._is_encoder and first.asked.inputs is not None
        k = first.code.k
        self._kinds = np.arange(1, k + 1) if self._are_inputs_stated else np.ones(k, np.int64)
        self._searches: dict[Interpretation, InputSearch] = {}
        self._read: list[Interpretation] = []
        self.is_unfinished = False

    def as_asked(self, meter: Meter) -> Iterator[Proposal]:
        return self._for_each_reading(partial(self._matches, self._wanted, UP_TO_SIGNS), meter)

    def as_something_else(self, meter: Meter) -> Iterator[Proposal]:
        if self._code.k:
            yield from self._for_each_reading(self._other_things, meter)

    def after_one_qubit_gates(self, meter: Meter) -> Iterator[Proposal]:
        return self._for_each_reading(partial(self._matches, self._wanted, LOCAL), meter)

    def _for_each_reading(
        self, method: Callable[[Interpretation, Meter], Iterator[Proposal]], meter: Meter
    ) -> Iterator[Proposal]:
        with self._noting_unfinished():
            meter.spend(work_to_eliminate(self._first.dilation.size))
            for reading in self._readings():
                meter.spend(work_to_eliminate(self._first.dilation.size))
                part = meter.part(meter.left * _SHARE_FOR_ONE_CHOICE) if self._first.dilation.records else meter
                proposals = self._until_out_of_work(method(reading, part))
                yield from (each for each in proposals if not self._used or not self._used.isdisjoint(each.layout))

    @contextmanager
    def _noting_unfinished(self) -> Iterator[None]:
        try:
            yield
        except OutOfWork:
            self.is_unfinished = True

    def _until_out_of_work(self, proposals: Iterator[Proposal]) -> Iterator[Proposal]:
        with self._noting_unfinished():
            yield from proposals

    @cached_property
    def _used(self) -> set[int]:
        """The qubits that the circuit uses. A layout with none of them is only gaps in the numbering."""
        return used_qubits(self._first)

    @cached_property
    def _unread(self) -> Iterator[Interpretation]:
        return readings_of(self._first, self._used)

    def _readings(self) -> Iterator[Interpretation]:
        """Yields the ways to take the last measurements. Each is made when it is first needed, and then kept."""
        yield from list(self._read)
        for reading in self._unread:
            self._read.append(reading)
            yield reading

    @cached_property
    def _stabilizers(self) -> LightElements:
        return LightElements(PauliGroup(*packed_generators(self._code), self._code.n))

    @cached_property
    def _unpinned(self) -> _Wanted:
        blocks = blocks_of(self._stabilizers.group)
        if len(blocks) == 1:
            blocks[0].light = self._stabilizers
        return _Wanted(blocks)

    @cached_property
    def _wanted(self) -> _Wanted:
        if self._state is not None:
            return self._state_of(self._state)
        if self._is_encoder and self._code.logical_z is not None:
            return _with_references(self._code, self._kinds)
        return self._unpinned

    def _input_search(self, reading: Interpretation, meter: Meter) -> InputSearch:
        if reading not in self._searches:
            state, blocks = reading.group((), "", self._kinds, meter)
            self._searches[reading] = InputSearch(
                self._stabilizers, reading.output, state, blocks, reading.reluctance(blocks)
            )
        return self._searches[reading]

    def _input_sets(self, reading: Interpretation, meter: Meter, *, local: bool) -> Iterator[list[int]]:
        if not self._is_encoder:
            yield []
            return
        if len(self._first.inputs) == self._code.k and (self._first.question.inputs or local):
            yield self._first.inputs
        if not self._are_inputs_stated:
            yield from self._input_search(reading, meter).candidates(meter, local=local)

    def _matches(self, wanted: _Wanted, rules: Rules, reading: Interpretation, meter: Meter) -> Iterator[Proposal]:
        tried: set[frozenset[int]] = set()
        for inputs in self._input_sets(reading, meter, local=rules.local):
            if frozenset(inputs) not in tried:
                tried.add(frozenset(inputs))
                is_only = self._are_inputs_stated or not self._is_encoder
                part = meter if is_only else meter.part(meter.left * _SHARE_FOR_ONE_CHOICE)
                yield from self._until_out_of_work(self._match(wanted, rules, reading, inputs, part))

    def _match(
        self, wanted: _Wanted, rules: Rules, reading: Interpretation, inputs: list[int], meter: Meter
    ) -> Iterator[Proposal]:
        """Yields a layout that matches up to signs and, if that is turned down, one with the right signs."""
        _, blocks = reading.group(inputs, wanted.references, self._kinds, meter)
        n, reluctance = self._code.n, reading.reluctance(blocks)
        for own_rules in [rules] if rules.local else [rules, EXACT]:
            relabelling = placement(wanted.blocks, blocks, own_rules, meter, reluctance)
            if relabelling is None:
                return
            qubits = permutation_of(relabelling).tolist()
            ordered = [inputs[qubit - reading.width] for qubit in qubits[n:]] or inputs
            turns = np.argsort(relabelling[: 3 * n].reshape(n, 3), axis=1) + 3 * np.arange(n)[:, None]
            yield Proposal(qubits[:n], ordered or None, turns.ravel() if rules.local else None)

    def _other_things(self, reading: Interpretation, meter: Meter) -> Iterator[Proposal]:
        if self._wanted.references:
            yield from self._until_out_of_work(
                self._matches(self._unpinned, UP_TO_SIGNS, reading, meter.part(meter.left / 3))
            )
        for state in ("zero", "plus", "r" * self._code.k):
            if state != self._state:
                found = self._match(self._state_of(state), UP_TO_SIGNS, reading, [], meter.part(meter.left / 3))
                yield from self._until_out_of_work(found)
        for place in self._input_search(reading, meter).places if self._code.k > 1 else ():
            with self._noting_unfinished():
                for order in self._orders_within(place, meter.part(meter.left / 2)):
                    yield Proposal([place.qubits[qubit] for qubit in order])

    def _orders_within(self, place: Place, meter: Meter) -> Iterator[list[int]]:
        """Yields orders of the place's qubits in which the state is in the code, whichever logical state it is."""
        if self._code.n <= MOST_GENERATORS_LISTED:
            yield from islice(orders_within(self._stabilizers, place.light, meter), _MOST_ORDERS)
        relabelling = embedding(self._stabilizers, place.light, UP_TO_SIGNS, meter)
        if relabelling is not None:
            yield permutation_of(relabelling).tolist()

    def _state_of(self, state: str) -> _Wanted:
        (rows, signs), fixed = packed_generators(self._code), basis_of(self._first.code).fixing(state)
        group = PauliGroup(np.vstack([rows, fixed.rows]), np.concatenate([signs, fixed.signs]), self._code.n)
        return _Wanted(blocks_of(group))


def _with_references(code: StabilizerCode, kinds: Ints) -> _Wanted:
    (rows, signs), basis = packed_generators(code), basis_of(code)
    letters, all_signs = [np.pad(to_letters(rows, code.n), ((0, 0), (0, code.k)))], [signs]
    sides = {X: basis.xs, Z: basis.zs} if has_pinned_xs(code) else {Z: basis.zs}
    for letter, side in sides.items():
        letters.append(np.hstack([to_letters(side.rows, code.n), letter * np.eye(code.k, dtype=np.uint8)]))
        all_signs.append(side.signs)
    all_kinds = np.concatenate([np.zeros(code.n, np.int64), kinds])
    group = PauliGroup(from_letters(np.vstack(letters)), np.concatenate(all_signs), len(all_kinds), all_kinds)
    return _Wanted(blocks_of(group), "XZ" if len(sides) == 2 else "Z")
