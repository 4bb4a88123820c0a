"""A memory experiment from a verified round: the round under noise, with local detectors and the observables."""

from collections.abc import Iterable, Iterator, Sequence

import stim

from stabenc.circuits.operations import Operation
from stabenc.experiments.noise import starts_without_reset
from stabenc.faults.experiments import ancilla_resets
from stabenc.gf2.span import Span, combine, mask_of, relations
from stabenc.verifier.encoded import ChannelProof
from stabenc.verifier.frame_tracker import Solver, local_parities


def _flip(letter: str, p: float, qubits: Iterable[int]) -> str:
    return f"{'Z' if letter == 'X' else 'X'}_ERROR({p!r}) {' '.join(map(str, qubits))}"


def _noisy(operations: Iterable[Operation], p: float) -> Iterator[str]:
    """As in Stim's generated circuits. A measurement of a product has its outcome flipped instead."""
    for each in operations:
        qubits = " ".join(map(str, each.qubits))
        if each.has_outcome and len(each.qubits) == 1:
            yield from (_flip(each.letters, p, each.qubits), str(each))
        elif each.has_outcome and each.qubits:
            yield from (str(each).replace(" ", f"({p!r}) ", 1), f"DEPOLARIZE1({p!r}) {qubits}")
        elif each.kind != "detector":
            yield str(each)
        if each.resets:
            yield _flip(each.letters, p, each.qubits)
        elif each.kind == "gate":
            yield f"DEPOLARIZE{2 if len(each.qubits) == 2 else 1}({p!r}) {qubits}"


def _parity(name: str, offsets: Iterable[int]) -> str:
    return " ".join([name, *(f"rec[{offset}]" for offset in sorted(offsets))])


class _RoundParities:
    """What a round's outcomes give, each counted back from its end."""

    def __init__(self, channel: ChannelProof, kept: Sequence[Operation]) -> None:
        tracker, generators = channel.tracker, channel.stage.before.generators
        self.count = len(tracker.outcomes)
        earliest, latest = (Solver(tracker.outcomes, range(self.count)[::step]) for step in (1, -1))
        before = [earliest.outcomes_for(sensitivity) or [] for sensitivity in channel.syndrome_sensitivities]
        self.before = list(map(self._counted_back, before))  # For each generator, its value as the round starts.
        self.after = []  # And as it ends: the last outcomes that gave it, and those that have changed it since.
        for generator, sensitivity in zip(generators, channel.syndrome_sensitivities, strict=True):
            last, changes = (
                latest.outcomes_for(each) for each in (sensitivity, sensitivity ^ tracker.at_end(generator))
            )
            self.after.append(sorted(set(self._counted_back(last)) ^ set(self._counted_back(changes))))
        self.frames = [
            self._counted_back(latest.outcomes_for(tracker.at_start(each) ^ tracker.at_end(each))) for each in kept
        ]
        # A relation among redundant generators spans the whole code, and follows from their own detectors.
        masks = list(map(mask_of, before))
        implied = Span((combine(masks, subset), 0) for subset in relations(channel.syndrome_sensitivities))
        self.checks = [
            self._counted_back(parity)
            for last, parity in local_parities(tracker.outcomes).items()
            if tracker.measurements[last].qubits and implied.add(mask_of(parity))[0]
        ]

    def _counted_back(self, outcomes: Sequence[int] | None) -> list[int]:
        assert outcomes is not None  # The round is verified.
        return [position - self.count for position in outcomes]

    def annotations(self, earlier: Sequence[Sequence[int] | None]) -> Iterator[str]:
        """`earlier` has, for each generator that is known, the outcomes before the round that give it."""
        for index, (own, known) in enumerate(zip(self.before, earlier, strict=True)):
            if known is not None and (own or known):
                yield _parity(f"DETECTOR({index}, 0)", [*own, *(offset - self.count for offset in known)])
        yield from (
            _parity(f"DETECTOR({index}, 0)", check) for index, check in enumerate(self.checks, len(self.before))
        )
        yield from (_parity(f"OBSERVABLE_INCLUDE({index})", each) for index, each in enumerate(self.frames) if each)
        yield from ("SHIFT_COORDS(0, 1)", "TICK")


def memory_of(channel: ChannelProof, rounds: int, basis: str, p: float) -> stim.Circuit:
    """The ends are on each qubit by itself if the code's operators allow that, and are otherwise perfect."""
    _, operations, blocks, _, _ = channel.stage
    generators, data = blocks.generators, list(blocks.qubits)
    kept = blocks.logicals[: blocks.k] if basis == "X" else blocks.logicals[blocks.k :]
    is_transversal = all(set(each.letters) <= {basis} for each in kept) and all(
        set(each.letters) in ({"X"}, {"Z"}, set()) for each in generators
    )
    own, numbers = _RoundParities(channel, kept), " ".join(map(str, data))
    if is_transversal:
        offset_of = {qubit: place - len(data) for place, qubit in enumerate(data)}
        opening, closing = (
            [f"R{basis} {numbers}", _flip(basis, p, data)],
            [_flip(basis, p, data), f"M{basis} {numbers}"],
        )
        read = [[offset_of[qubit] for qubit in each.qubits] for each in generators + kept]
        is_known = [set(each.letters) == {basis} for each in generators]
        first: list[list[int] | None] = [[] if known else None for known in is_known]
        made = len(data)
    else:
        closing, made = list(map(str, generators + kept)), len(generators) + len(kept)
        read, is_known = [[offset] for offset in range(-made, 0)], [True] * len(generators)
        first = list(read[: len(generators)])
        opening = closing + _observed(read[len(generators) :])
    resets = ancilla_resets(operations, data)
    starts = sorted(set(starts_without_reset(operations)).difference(data))
    body = [f"DEPOLARIZE1({p!r}) {numbers}", *_noisy(operations, p)]
    lines = [*opening, _flip("Z", p, starts), "TICK", *body, *own.annotations(first)]
    if rounds > 1:
        lines += [f"REPEAT {rounds - 1} {{", *_noisy(resets, p), *body, *own.annotations(own.after), "}"]
    lines += closing
    for index, known in enumerate(is_known):
        if known:
            lines.append(_parity(f"DETECTOR({index}, 0)", [*read[index], *(each - made for each in own.after[index])]))
    return stim.Circuit("\n".join(lines + _observed(read[len(generators) :])))


def _observed(parities: Sequence[Sequence[int]]) -> list[str]:
    return [_parity(f"OBSERVABLE_INCLUDE({index})", offsets) for index, offsets in enumerate(parities)]
