"""A memory experiment from a verified round: the round under noise, with local detectors and the observables."""

from collections.abc import Iterable, Sequence

import stim

from stabenc.circuits.chunk import Chunk
from stabenc.circuits.flows import flows_of
from stabenc.circuits.operations import ADDED, Kind, Operation
from stabenc.circuits.records import CircuitWriter
from stabenc.codes.vectors import as_vector
from stabenc.faults.experiments import ancilla_resets
from stabenc.gf2.span import Span, combine, mask_of, relations
from stabenc.noise.applying import noisy_lines, starts_without_reset
from stabenc.noise.channels import depolarize_each
from stabenc.noise.presets import MemoryNoise


def _noisy(operations: Iterable[Operation], noise: MemoryNoise) -> list[str]:
    return noisy_lines([(each,) for each in operations if each.kind != "detector"], noise)


def _on_each(kind: Kind, name: str, basis: str, qubits: Iterable[int], noise: MemoryNoise) -> list[str]:
    return noisy_lines([tuple(Operation(kind, name + basis, (qubit,), ADDED, basis) for qubit in qubits)], noise)


Key = tuple[object, int]  # The part of the experiment, and a position among that part's outcomes.
_OPENING, _CLOSING = "opening", "closing"


def _keys(part: object, positions: Iterable[int]) -> list[Key]:
    return [(part, position) for position in sorted(positions)]


class _RoundParities:
    """The parities of a round's outcomes that give each generator, each check, and each change of an observable."""

    def __init__(self, chunk: Chunk, kept: slice) -> None:
        measured, generators, logicals = flows_of(chunk)
        self.count = sum(each.has_outcome for each in chunk.operations())
        self.before = [flow.outcomes for flow in measured if flow is not None]  # A round measures them all.
        self.after = [flow.outcomes for flow in generators]
        self.frames = [flow.outcomes for flow in logicals[kept]]
        # A relation among redundant generators spans the whole code, and follows from their own detectors.
        masks, vectors = list(map(mask_of, self.before)), list(map(as_vector, chunk.code.generators))
        implied = Span((combine(masks, subset), 0) for subset in relations(vectors))
        self.checks = [check.measurements for check in chunk.checks if implied.add(mask_of(check.measurements))[0]]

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


def memory_of(chunk: Chunk, rounds: int, basis: str, p: float) -> stim.Circuit:
    """Returns the noisy experiment.

    It starts and ends on each qubit by itself if the code's operators allow that, and otherwise with a perfect round.
    """
    operations, generators, data, k = chunk.operations(), chunk.block.generators(), chunk.block.qubits, chunk.code.k
    of_the_basis = slice(k) if basis == "X" else slice(k, None)
    kept = chunk.block.logicals()[of_the_basis]
    is_transversal = all(set(each.letters) <= {basis} for each in kept) and all(
        set(each.letters) in ({"X"}, {"Z"}, set()) for each in generators
    )
    writer, noise = CircuitWriter(), MemoryNoise(p)
    known: Sequence[list[Key] | None]
    if is_transversal:
        place_of = {qubit: place for place, qubit in enumerate(data)}
        closing, size = _on_each("measure", "M", basis, data, noise), len(data)
        read = [[place_of[qubit] for qubit in each.qubits] for each in generators + kept]
        known = [[] if set(each.letters) == {basis} else None for each in generators]
        writer.add(*_on_each("reset", "R", basis, data, noise))
    else:
        closing, size = list(map(str, generators + kept)), len(generators) + len(kept)
        read = [[position] for position in range(size)]
        known = [_keys(_OPENING, each) for each in read[: len(generators)]]
        writer.add(*closing, outcomes=_keys(_OPENING, range(size)))
        _observe(writer, _OPENING, read[len(generators) :])
    starts = sorted(set(starts_without_reset(operations)).difference(data))
    body, parities = [depolarize_each(p, data), *_noisy(operations, noise)], _RoundParities(chunk, of_the_basis)
    latest = parities.write(writer, [*noise.at_start(starts), "TICK", *body], 0, known)
    if rounds > 1:  # The second round stands for all the later ones, whose offsets are the same.
        writer.add(f"REPEAT {rounds - 1} {{")
        latest = parities.write(writer, [*_noisy(ancilla_resets(operations, data), noise), *body], 1, latest)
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
