"""A device's rates as a noise model, for circuits whose qubits are placed on it."""

import math
import warnings
from collections.abc import Iterable, Mapping, Sequence

import cirq
import stim

from stabenc.base.errors import InputError, StabencError, StabencWarning, shorten
from stabenc.base.wording import listed
from stabenc.circuits.chunk import Chunk
from stabenc.circuits.coordinates import grid_places
from stabenc.circuits.given import Check
from stabenc.circuits.instructions import Instruction, instructions_of, one_by_one, operations_among, takes_time
from stabenc.circuits.notes import qubit_word
from stabenc.circuits.operations import Operation
from stabenc.devices.hardware.chip import Chip, load_chip
from stabenc.devices.hardware.rates import Misreading, Rates
from stabenc.devices.native.templates import native_template
from stabenc.gf2.span import Span, mask_of
from stabenc.noise.channels import decay, depolarize, fully_mixing, with_flipped_outcome
from stabenc.noise.model import NoiseModel

_CONTROLLED_PAULIS = ("CX", "CY", "CZ", "XCX", "XCY", "XCZ", "YCX", "YCY", "YCZ")  # Each is one CZ, in some basis.


def per_cz(rates: Rates, natives: int) -> Rates:
    """Returns the rates of a CZ that is made of so many native gates, with one-qubit gates between them."""
    errors = {
        qubits: natives * rate + (natives - 1) * sum(rates.error_of([qubit]) for qubit in qubits)
        for qubits, rate in rates.errors.items()
        if len(qubits) == 2
    }
    time = natives * rates.times.two_qubit + (natives - 1) * rates.times.one_qubit
    return rates._replace(errors=rates.errors | errors, times=rates.times._replace(two_qubit=time))


class DeviceNoise(NoiseModel):
    """The noise of a device. Gates depolarize, outcomes are misread, and waiting qubits relax and dephase.

    Qubit i is on `sites[i]`. Only the `inputs` wait from the start, since the others are in |0> until their first gate.
    However large the scale, no channel goes past the one that leaves its qubits wholly random.
    """

    def __init__(self, rates: Rates, sites: Mapping[int, cirq.Qid], inputs: Iterable[int], scale: float = 1) -> None:
        self._rates, self._sites, self._inputs, self._scale = rates, sites, frozenset(inputs), scale

    def before(self, operation: Operation, position: int) -> list[str]:
        return self._gate_error(operation) if operation.has_outcome else []

    def measurement(self, operation: Operation, position: int) -> str:
        return with_flipped_outcome(operation, self._misreading(operation.qubits[0]).flip(must_be_zero=False))

    def after(self, operation: Operation, position: int) -> list[str]:
        return self._gate_error(operation) if operation.resets or not operation.has_outcome else []

    def _gate_error(self, operation: Operation) -> list[str]:
        if not takes_time(operation):
            return []
        p = self._scale * self._rates.error_of(self._sites[qubit] for qubit in operation.qubits)
        return depolarize(min(p, fully_mixing(len(operation.qubits))), operation.qubits)

    def _misreading(self, qubit: int) -> Misreading:
        return self._rates.misreading(self._sites[qubit]).times(self._scale)

    def duration(self, operation: Operation) -> float:
        times = self._rates.times
        if operation.kind == "gate":
            return times.two_qubit if len(operation.qubits) == 2 else times.one_qubit
        return times.measurement * operation.has_outcome + times.reset * operation.resets

    def waiting_at_start(self, qubits: frozenset[int]) -> frozenset[int]:
        return self._inputs

    def waits_after(self, operation: Operation) -> bool:
        return not (operation.resets and operation.letters == "Z")

    def while_idle(self, qubits: Sequence[int], duration: float) -> list[str]:
        lines = []
        for qubit in sorted(qubits, key=self._sites.__getitem__):
            relaxing, dephasing = (self._scale * duration * rate for rate in self._rates.decay[self._sites[qubit]])
            lines += decay(relaxing, dephasing, qubit)
        return lines


class PostSelectedNoise(DeviceNoise):
    """The noise of a device on a circuit of ours, whose runs are kept only if its checks hold.

    Stim flips 0 and 1 alike, so an outcome that must be 0 gets the flip that leaves the kept runs as they should be. An
    ancilla does not wait once it is measured, as it is then in |0>, or is reset, or is not used again.
    """

    unrolls = True

    def __init__(
        self, rates: Rates, sites: Mapping[int, cirq.Qid], inputs: Iterable[int], scale: float, checks: Iterable[Check]
    ) -> None:
        super().__init__(rates, sites, inputs, scale)
        self._parities = Span((mask_of(check.measurements), 0) for check in checks)
        self._must_be_zero: dict[int, int] = {}  # By position, the qubit of each such measurement.

    def prepare(self, instructions: list[Instruction]) -> list[Instruction]:
        instructions = one_by_one(instructions)
        measurements = [each for each in enumerate(operations_among(instructions)) if each[1].has_outcome]
        for outcome, (position, operation) in enumerate(measurements):
            if not self._parities.reduce(1 << outcome)[0]:
                self._must_be_zero[position] = operation.qubits[0]
        return instructions

    def measurement(self, operation: Operation, position: int) -> str:
        misreading = self._misreading(operation.qubits[0])
        return with_flipped_outcome(operation, misreading.flip(must_be_zero=position in self._must_be_zero))

    def waits_after(self, operation: Operation) -> bool:
        return operation.kind == "gate"

    @property
    def kept_factor(self) -> float:
        """The share of runs that the device keeps, over the share that the prepared circuit keeps under this noise."""
        return math.prod(self._misreading(qubit).kept_factor for qubit in self._must_be_zero.values())


def noise_on_device(name: str, circuit: stim.Circuit, chunk: Chunk | None) -> NoiseModel:
    """Returns a named device's noise for a circuit whose coordinates place it. `chunk` is the circuit's, or None."""
    chip = load_chip(name, (), (), None)
    if chip.rates is None:
        raise StabencError(f"{chip.name} has no error rates")
    sites = {qubit: cirq.GridQubit(*place) for qubit, place in grid_places(circuit).items()}
    operations = list(filter(takes_time, operations_among(instructions_of(circuit))))
    for each in operations:
        _check_is_native(each, sites, chip)
    for warning in chip.rates.warnings:
        warnings.warn(f"{chip.name}: {warning}", StabencWarning, stacklevel=4)
    if turned := sorted({each.name for each in operations if not _is_in_z(each)}):
        left_out = f"the one-qubit gates that {chip.name} needs around {listed(turned)} have no error here"
        warnings.warn(f"{left_out}; write them out, with CZ, M and R, to count them", StabencWarning, stacklevel=4)
    rates = per_cz(chip.rates, native_template(chip).gates_per_cz)
    if chunk is not None and chunk.placement is not None:
        return PostSelectedNoise(rates, sites, chunk.inputs, 1, chunk.checks)
    return DeviceNoise(rates, sites, () if chunk is None else chunk.inputs)


def _is_in_z(operation: Operation) -> bool:
    """Whether a chip runs it with no change of basis."""
    return operation.name in ("CZ", "M", "R", "MR") or (operation.kind == "gate" and len(operation.qubits) == 1)


def _check_is_native(operation: Operation, sites: Mapping[int, cirq.Qid], chip: Chip) -> None:
    for qubit in operation.qubits:
        if qubit not in sites:
            raise InputError(f"qubit {qubit} has no coordinates; QUBIT_COORDS(row, column) places it on {chip.name}")
        if sites[qubit] not in chip.working:
            raise InputError(f"qubit {qubit} is at {qubit_word(sites[qubit])}, which {chip.name} does not have")
    own = [sites[qubit] for qubit in operation.qubits]
    if len(own) > 1 and operation.name not in _CONTROLLED_PAULIS:
        raise InputError(f"{shorten(operation)} is not one CZ in any basis; write it in CZ and one-qubit gates")
    if len(own) > 1 and not chip.working.has_edge(*own):
        raise InputError(f"{shorten(operation)} is on {' and '.join(map(qubit_word, own))}, which have no coupler")
