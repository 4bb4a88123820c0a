"""A memory experiment from a verified round: the round under noise, with local detectors and the observables."""

from collections.abc import Iterable, Iterator, Sequence

import stim

from stabenc.circuits.frame_tracker import Solver, local_parities
from stabenc.circuits.operations import Operation
from stabenc.circuits.records import CircuitWriter
from stabenc.experiments.noise import starts_without_reset
from stabenc.faults.experiments import ancilla_resets
from stabenc.gf2.span import Span, combine, mask_of, relations
from stabenc.verifier.encoded import ChannelProof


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


Key = tuple[object, int]  # The part of the experiment, and a position among that part's outcomes.
_OPENING, _CLOSING = "opening", "closing"


def _keys(part: object, positions: Iterable[int]) -> list[Key]:
    return [(part, position) for position in sorted(positions)]


class _RoundParities:
    """The parities of a round's outcomes that give each generator, each check, and each change of an observable."""

    def __init__(self, channel: ChannelProof, kept: Sequence[Operation]) -> None:
        tracker, generators = channel.tracker, channel.stage.before.generators
        syndromes, self.count = channel.syndrome_sensitivities, len(tracker.outcomes)
        earliest, latest = (Solver(tracker.outcomes, range(self.count)[::step]) for step in (1, -1))
        self.before = [_solved(earliest, each) for each in syndromes]  # Each generator as the round starts.
        self.after = [  # And as it ends: the last outcomes that gave it, and those that have changed it since.
            set(_solved(latest, syndrome)) ^ set(_solved(latest, syndrome ^ tracker.at_end(generator)))
            for generator, syndrome in zip(generators, syndromes, strict=True)
        ]
        self.frames = [_solved(latest, tracker.at_start(each) ^ tracker.at_end(each)) for each in kept]
        # A relation among redundant generators spans the whole code, and follows from their own detectors.
        masks = list(map(mask_of, self.before))
        implied = Span((combine(masks, subset), 0) for subset in relations(syndromes))
        self.checks = [
            parity
            for last, parity in local_parities(tracker.outcomes).items()
            if tracker.measurements[last].qubits and implied.add(mask_of(parity))[0]
        ]

    def write(
        self, writer: CircuitWriter, lines: list[str], number: int, earlier: Sequence[list[Key] | None]
    ) -> list[list[Key]]:
        """Appends a round with its detectors, and returns the outcomes that give each generator afterwards.

        `earlier` has those that gave it before, or None for a generator that is not known.
        """
        writer.add(*lines, outcomes=_keys(number, range(self.count)))
        for index, (own, known) in enumerate(zip(self.before, earlier, strict=True)):
            if known is not None and (own or known):
                writer.detector(known + _keys(number, own), index, 0)
        for index, check in enumerate(self.checks, len(self.before)):
            writer.detector(_keys(number, check), index, 0)
        for index, frame in enumerate(self.frames):
            if frame:
                writer.observable(index, _keys(number, frame))
        writer.add("SHIFT_COORDS(0, 1)", "TICK")
        return [_keys(number, each) for each in self.after]


def _solved(solver: Solver, sensitivity: int) -> list[int]:
    outcomes = solver.outcomes_for(sensitivity)
    assert outcomes is not None  # The round is verified.
    return outcomes


def memory_of(channel: ChannelProof, rounds: int, basis: str, p: float) -> stim.Circuit:
    """Returns the noisy experiment.

    It starts and ends on each qubit by itself if the code's operators allow that, and otherwise with a perfect round.
    """
    _, operations, blocks, _, _ = channel.stage
    generators, data = blocks.generators, list(blocks.qubits)
    kept = blocks.logicals[: blocks.k] if basis == "X" else blocks.logicals[blocks.k :]
    is_transversal = all(set(each.letters) <= {basis} for each in kept) and all(
        set(each.letters) in ({"X"}, {"Z"}, set()) for each in generators
    )
    writer, numbers = CircuitWriter(), " ".join(map(str, data))
    known: Sequence[list[Key] | None]
    if is_transversal:
        place_of = {qubit: place for place, qubit in enumerate(data)}
        closing, size = [_flip(basis, p, data), f"M{basis} {numbers}"], len(data)
        read = [[place_of[qubit] for qubit in each.qubits] for each in generators + kept]
        known = [[] if set(each.letters) == {basis} else None for each in generators]
        writer.add(f"R{basis} {numbers}", _flip(basis, p, data))
    else:
        closing, size = list(map(str, generators + kept)), len(generators) + len(kept)
        read = [[position] for position in range(size)]
        known = [_keys(_OPENING, each) for each in read[: len(generators)]]
        writer.add(*closing, outcomes=_keys(_OPENING, range(size)))
        _observe(writer, _OPENING, read[len(generators) :])
    starts = sorted(set(starts_without_reset(operations)).difference(data))
    body, parities = [f"DEPOLARIZE1({p!r}) {numbers}", *_noisy(operations, p)], _RoundParities(channel, kept)
    latest = parities.write(writer, [_flip("Z", p, starts), "TICK", *body], 0, known)
    if rounds > 1:  # The second round stands for all the later ones, whose offsets are the same.
        writer.add(f"REPEAT {rounds - 1} {{")
        latest = parities.write(writer, [*_noisy(ancilla_resets(operations, data), p), *body], 1, latest)
        writer.add("}")
    writer.add(*closing, outcomes=_keys(_CLOSING, range(size)))
    for index, outcomes in enumerate(latest):
        if known[index] is not None:
            writer.detector(outcomes + _keys(_CLOSING, read[index]), index, 0)
    _observe(writer, _CLOSING, read[len(generators) :])
    return writer.circuit()


def _observe(writer: CircuitWriter, part: str, parities: Sequence[Sequence[int]]) -> None:
    for index, positions in enumerate(parities):
        writer.observable(index, _keys(part, positions))
