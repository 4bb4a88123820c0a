"""A verified circuit between a perfect codeword and a perfect round, with every fault that it can have as noise."""

from collections.abc import Sequence
from functools import reduce
from operator import xor
from typing import NamedTuple

import stim

from stabenc.base.errors import LimitError
from stabenc.circuits.frame_tracker import FrameTracker, local_parities
from stabenc.circuits.names import Names
from stabenc.circuits.operations import ADDED, Operation
from stabenc.circuits.records import CircuitWriter
from stabenc.faults.channels import RATE
from stabenc.noise.applying import noisy_lines
from stabenc.noise.channels import WIDEST, depolarize, with_flipped_outcome
from stabenc.noise.model import NoiseModel
from stabenc.verifier.encoded import EncodedCircuit, with_reference
from stabenc.verifier.gate import images_of

PERFECT = "perfect"  # The tag of the measurements before and after the circuit.
START = "start"  # That of the faults before the first gate. Any other is the position of an operation.


class Experiment(NamedTuple):
    """A circuit between two perfect rounds of measurement.

    `opening` and `closing` measure the generators and then what is to be kept, which `observed` counts.
    """

    opening: list[Operation]
    operations: list[Operation]
    closing: list[Operation]
    observed: int
    inputs: Sequence[int]
    width: int  # Of the circuit. References follow its qubits.
    round_starts: Sequence[int] = ()  # Where the circuit is repeated, the position at which each repeat starts.
    faultless: Sequence[int] = ()
    readable: list[list[int]] | None = None  # The parities of one repeat's outcomes that can be read, if not all.

    @property
    def outcomes_in_a_repeat(self) -> int:
        return sum(each.has_outcome for each in self.operations) // (1 + len(self.round_starts))

    def unread_outcomes(self) -> list[int]:
        """Returns the positions of the first repeat's measurements that are in no parity which can be read."""
        if self.readable is None:
            return []
        read = {position for parity in self.readable for position in parity}
        outcomes = [each for each in self.operations if each.has_outcome][: self.outcomes_in_a_repeat]
        return [position for position, each in enumerate(outcomes) if each.qubits and position not in read]


def ancilla_resets(operations: Sequence[Operation], data: Sequence[int]) -> list[Operation]:
    """Returns the resets that a circuit needs before it runs again, of ancillas that it takes to start in |0>."""
    first = {qubit: each for each in reversed(operations) for qubit in each.qubits}
    last = {qubit: each for each in operations for qubit in each.qubits}
    return [
        Operation("reset", "R", (qubit,), ADDED, "Z")
        for qubit in sorted(first.keys() - set(data))
        if first[qubit].kind != "reset" and not (last[qubit].resets and last[qubit].letters == "Z")
    ]


def unused_qubits(stage: EncodedCircuit) -> list[int]:
    """The code's qubits that no generator and no operation has, as where a chip's qubit is dead."""
    before = stage.before
    used = {qubit for each in before.generators + before.gauge + stage.operations for qubit in each.qubits}
    return sorted(set(before.qubits) - used) if before.generators else []


def repeated(stage: EncodedCircuit, logical: stim.Tableau, rounds: int, readable: list[list[int]] | None) -> Experiment:
    """Returns the experiment that repeats a gate or a round, whose logical action up to signs is `logical`."""
    _, operations, before, after, width = stage
    images = images_of(logical**rounds)
    opening, closing = (
        [with_reference(each, index, before.k, width) for index, each in enumerate(operators)]
        for operators in (before.logicals, list(map(after.logical, images)))
    )
    again = ancilla_resets(operations, before.qubits) + operations
    return Experiment(
        opening=before.generators + opening,
        operations=operations + again * (rounds - 1),
        closing=after.generators + closing,
        observed=len(closing),
        inputs=before.qubits,
        width=width,
        round_starts=[len(operations) + each * len(again) for each in range(rounds - 1)],
        faultless=unused_qubits(stage),
        readable=readable,
    )


def _perfect(measurement: Operation) -> str:
    name, _, targets = str(measurement).partition(" ")
    return f"{name}[{PERFECT}] {targets}"


class _EveryFault(NoiseModel):
    """The noise model in which every operation has all its faults, tagged with its position."""

    has_idle_noise = False

    def __init__(self, names: Names) -> None:
        self._names = names

    def at_start(self, qubits: Sequence[int]) -> list[str]:
        return [line for qubit in qubits for line in depolarize(RATE, [qubit], START)]

    def measurement(self, operation: Operation, position: int) -> str:
        return with_flipped_outcome(operation, RATE, str(position))

    def after(self, operation: Operation, position: int) -> list[str]:
        if len(operation.qubits) > WIDEST:
            cause = f"acts on {len(operation.qubits)} qubits, and past {WIDEST} its faults are too many to list"
            raise LimitError(f"{operation.name} {cause}").at(operation.line, self._names.line_word)
        return depolarize(RATE, operation.qubits, str(position))


def _readings(experiment: Experiment, outcomes: int) -> list[list[int]]:
    """Returns the parities that can be read, perfect outcomes included. The bits are read after each repeat."""
    if experiment.readable is None:
        return [[position] for position in range(outcomes)]
    first, end, step = len(experiment.opening), outcomes - len(experiment.closing), experiment.outcomes_in_a_repeat
    repeats = range(first, end, step or 1)
    own = [[start + position for position in parity] for start in repeats for parity in experiment.readable]
    return [*([position] for position in range(first)), *own, *([position] for position in range(end, outcomes))]


def with_every_fault(experiment: Experiment, names: Names) -> stim.Circuit:
    """Returns the noisy circuit. Every constant parity that can be read is a detector, whatever the file declares."""
    opening, operations, closing, observed, inputs, width, _, faultless, _ = experiment
    model = _EveryFault(names)
    # The file's detectors become empty lines, so that they keep their positions.
    own = [(each._replace(action="") if each.kind == "detector" else each,) for each in operations]
    lines = [
        *map(_perfect, opening),
        *model.at_start([qubit for qubit in range(width) if qubit not in faultless]),
        *noisy_lines(own, model),
        *map(_perfect, closing),
    ]
    references = range(width, 1 + max((qubit for each in closing for qubit in each.qubits), default=0))
    unknown = [*inputs, *references]
    sensitivities = FrameTracker([*opening, *operations, *closing], width + len(references), unknown, names).outcomes
    readings = _readings(experiment, len(sensitivities))
    first_observed = len(readings) - observed
    reading_sensitivities = [reduce(xor, (sensitivities[each] for each in reading)) for reading in readings]
    writer = CircuitWriter()
    writer.add(*lines, outcomes=range(len(sensitivities)))
    for last, parity in local_parities(reading_sensitivities, len(opening)).items():
        outcomes = [each for index in parity for each in readings[index]]
        if last < first_observed:
            writer.detector(outcomes)
        else:
            writer.observable(last - first_observed, outcomes)
    return writer.circuit()
