"""The reader of Cirq circuits. Each gate is taken by its matrix."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

import cirq
import numpy as np
import stimcirq

from stabenc.base.errors import InputError, shorten
from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.names import told_apart
from stabenc.circuits.notes import Notes, claims_in, parse_notes, unread_notes
from stabenc.circuits.operations import Operation
from stabenc.circuits.tags import doubt_about
from stabenc.formats.circuits.builder import CircuitBuilder
from stabenc.formats.circuits.channels import LIKELIER_THAN_NOT, MOST_QUBITS_IN_A_CHANNEL, chance_of_nothing
from stabenc.formats.circuits.cirq_conditions import MeasurementKeys
from stabenc.formats.circuits.cirq_qubits import Numbering, along_layout, numbering_of
from stabenc.formats.circuits.cirq_sizes import check_unrolled_size
from stabenc.formats.circuits.clifford import MOST_QUBITS_BY_MATRIX, GateAction, action_of, action_of_paulis, named
from stabenc.formats.circuits.jumps import rounds_while, run_loop
from stabenc.formats.circuits.parities import ALWAYS, Parity, sum_of
from stabenc.formats.circuits.request import Request

_POWERS = (cirq.CXPowGate, cirq.CZPowGate, cirq.HPowGate, cirq.XPowGate, cirq.YPowGate, cirq.ZPowGate)
_HARMLESS_TAGS = ("PhysicalZTag", "VirtualTag", "RoutingSwapTag", "CalibrationTag", "CompressDurationTag")
_CALLED_NOISE = (
    *(cirq.DepolarizingChannel, cirq.AsymmetricDepolarizingChannel, cirq.BitFlipChannel, cirq.PhaseFlipChannel),
    *(cirq.PhaseDampingChannel, cirq.AmplitudeDampingChannel, cirq.GeneralizedAmplitudeDampingChannel),
    stimcirq.TwoQubitAsymmetricDepolarizingChannel,
)
_MOST_MOMENTS_PER_OPERATION = 16  # No limit counts ticks, so a loop of empty moments must not multiply them.

_Moments = list[Sequence[cirq.Operation]]


def read(source: cirq.AbstractCircuit, request: Request) -> GivenCircuit:
    comments = [tag for tag in source.tags if isinstance(tag, str)]
    notes = parse_notes(comments)
    given = _read_moments(source, numbering_of(_qubits_of(source), notes, request), notes, request)
    given.warnings += unread_notes(comments, notes)
    return given


def _qubits_of(circuit: cirq.AbstractCircuit) -> list[cirq.Qid]:
    # Hashing a Cirq qubit runs Python code, so each object is hashed once.
    objects = {id(qubit): qubit for moment in circuit.moments for each in moment.operations for qubit in each.qubits}
    return sorted(set(objects.values()))


def read_along(circuit: cirq.AbstractCircuit, words: Sequence[str], request: Request) -> GivenCircuit:
    """Reads a circuit with the qubits that `words` name first. Of its notes, only its checks are read."""
    notes = parse_notes(tag for tag in circuit.tags if str(tag).startswith("stabenc checks") and isinstance(tag, str))
    return _read_moments(circuit, along_layout(_qubits_of(circuit), words), notes, request)


def _read_moments(circuit: cirq.AbstractCircuit, numbering: Numbering, notes: Notes, request: Request) -> GivenCircuit:
    request.limits.check_qubits(numbering.width)
    builder = CircuitBuilder(request.limits, "moment", keeps_non_clifford=request.keeps_non_clifford)
    builder.conditions.start_from(request.code_input, lambda: numbering.layout.starts)
    moments = [moment.operations for moment in circuit.moments]
    builder.grow(sum(map(len, moments)))
    reader = _CirqReader(circuit, numbering.numbers, builder)
    try:
        for builder.line, operations in enumerate(moments, 1):
            reader.take_moment(operations)
            if builder.line < len(moments):
                reader.end_moment()
        for builder.line, keys, recent in reader.early_detectors:
            builder.detector(sum_of(map(reader.keys.bit, keys)) ^ recent)
    except InputError as error:
        raise error.at(builder.line, "moment") from None
    # A note that gives a key alone means its last measurement.
    records = {name: index for names in (builder.keys, told_apart(builder.keys)) for index, name in enumerate(names)}
    given = builder.finish(numbering.width, claims_in(notes, records.get), numbering.names)
    given.names = given.names._replace(are_numbers_own=numbering.names is None)
    given.layout, given.is_laid_out = numbering.layout, True
    given.coordinates = numbering.coordinates()
    return given


class _EarlyDetector(NamedTuple):
    """A detector that stands ahead of its measurements. It is on no qubits, so Cirq lets it slide there."""

    line: int
    keys: Iterable[str]
    recent: Parity


class _CirqReader:
    """The state of reading one Cirq circuit into a builder."""

    def __init__(self, circuit: cirq.AbstractCircuit, numbers: dict[cirq.Qid, int], builder: CircuitBuilder) -> None:
        self.uncounted: cirq.AbstractCircuit | None = circuit
        self.numbers, self.builder = numbers, builder
        # Gates are never keys: Cirq calls two equal that differ by a phase, which matters once they are controlled.
        self.by_identity: dict[int, tuple[GateAction, cirq.Gate]] = {}
        self.by_value: dict[object, GateAction] = {}
        self.keys = MeasurementKeys(builder.conditions)
        self.early_detectors: list[_EarlyDetector] = []
        self.is_moment_ended = False  # By the tick that ends the last round of a loop.

    def take_moment(self, operations: Sequence[cirq.Operation]) -> None:
        """Takes a moment's operations. A sub-circuit that has the moment to itself keeps its own moments."""
        if len(operations) == 1 and operations[0].gate is None:
            self._take_new(operations[0], is_alone=True)
        else:
            self.take(operations)

    def end_moment(self) -> None:
        if not self.is_moment_ended:
            self.builder.tick()
        self.is_moment_ended = False

    def take(self, operations: Iterable[cirq.Operation]) -> None:
        numbers, by_identity, add_gate = self.numbers, self.by_identity, self.builder.gate
        for operation in operations:
            known = by_identity.get(id(operation.gate))
            if known is not None and not operation.tags:
                add_gate(known[0], [numbers[qubit] for qubit in operation.qubits], known[1])
            else:
                self._take_new(operation)

    def _take_new(self, tagged: cirq.Operation, *, is_alone: bool = False) -> None:
        if tagged.gate is None and self.uncounted is not None:  # Only now, so that plain circuits do not pay for it.
            check_unrolled_size(self.uncounted, self.builder.limits)
            self.uncounted = None
        gate, operation = tagged.gate, self._untagged(tagged)
        qubits = [self.numbers[qubit] for qubit in tagged.qubits]
        action = self.by_value.get(_parameters(gate))
        if action is None:
            if self._take_other_than_gate(operation, qubits, is_alone):
                return
            action = self._action(operation)
        if action is None:
            self._take_wide_gate(operation, qubits)
        elif not self._take_own_parts(operation, action):
            if gate is not None:
                self.by_identity[id(gate)] = action, gate
            self.builder.gate(action, qubits, _name(operation))

    def _untagged(self, operation: cirq.Operation) -> cirq.Operation:
        for tag in operation.tags:
            if type(tag).__name__ not in _HARMLESS_TAGS:
                self.builder.warn(doubt_about(shorten(_name(operation.untagged), 30), str(tag)))
        return operation.untagged

    def _action(self, operation: cirq.Operation) -> GateAction | None:
        """Returns the gate's action, or None if it is on too many qubits to be taken by its matrix."""
        gate = operation.gate
        if isinstance(gate, cirq.IdentityGate) and len(operation.qubits) in (1, 2):
            return named("I" * len(operation.qubits))
        if len(operation.qubits) > MOST_QUBITS_BY_MATRIX:
            return None
        matrix = cirq.unitary(operation).astype(complex)
        key = matrix.tobytes()
        action = self.by_value[key] = self.by_value.get(key) or action_of(matrix)
        if _parameters(gate) is not None:
            self.by_value[_parameters(gate)] = action
        return action

    def _take_own_parts(self, operation: cirq.Operation, action: GateAction) -> bool:
        """Takes a gate as its parts where that is right, and returns whether it did.

        It is right for a broadcast, and for a gate on three qubits that the author made of Clifford gates.
        """
        if not _is_its_parts(operation):
            return False
        parts = self._parts_of(operation)
        if parts is None or (action.stim is not None and not all(map(cirq.has_stabilizer_effect, parts))):
            return False
        self.take(parts)
        return True

    def _take_wide_gate(self, operation: cirq.Operation, qubits: list[int]) -> None:
        parts = self._parts_of(operation)
        if parts is None:
            raise InputError(f"{shorten(operation)} is a non-Clifford gate, or too large to tell")
        if _is_a_subcircuit(operation):
            self.take(parts)
        else:  # Its parts are Cirq's choice, and say nothing of how it fails.
            with self.builder.one_gate(qubits, _name(operation)):
                self.take(parts)

    def _parts_of(self, operation: cirq.Operation) -> list[cirq.Operation] | None:
        parts = cirq.decompose_once(operation, None)
        if parts is not None:
            self.builder.grow(len(parts))
            if not {qubit for part in parts for qubit in part.qubits} <= set(operation.qubits):
                raise InputError(f"{shorten(operation)} is made of gates on qubits that are not its own")
        return parts

    def _take_other_than_gate(self, operation: cirq.Operation, qubits: list[int], is_alone: bool) -> bool:
        gate, builder = operation.gate, self.builder
        if isinstance(operation, cirq.ClassicallyControlledOperation):
            self._gate_if(self.keys.parity_of(operation.classical_controls), operation.without_classical_controls())
        elif cirq.is_parameterized(operation):
            raise InputError(f"{shorten(operation)} has unresolved parameters")
        elif isinstance(operation, cirq.CircuitOperation):
            self._subcircuit(operation, is_alone)
        elif isinstance(operation, stimcirq.DetAnnotation):
            self._detector(operation)
        elif isinstance(operation, stimcirq.CumulativeObservableAnnotation):
            builder.add(Operation("observable", "OBSERVABLE_INCLUDE", (), builder.line))
        elif isinstance(gate, stimcirq.FeedbackPauli):
            builder.feedback(self._recent([gate.relative_measurement_index]), str(gate.pauli), qubits)
        elif isinstance(gate, stimcirq.SweepPauli):
            raise InputError(f"{shorten(operation)} is under classical control by a sweep bit")
        elif isinstance(gate, cirq.ResetChannel):
            builder.reset(qubits[0])
        elif isinstance(gate, stimcirq.MeasureAndOrResetGate) and not gate.measure:
            builder.reset(qubits[0], gate.basis)
        elif isinstance(gate, stimcirq.MeasureAndOrResetGate | cirq.PauliMeasurementGate | cirq.MeasurementGate):
            self._measure(gate, qubits)
        elif isinstance(gate, stimcirq.IErrorGate | stimcirq.IIErrorGate):
            builder.noise(operation)
        elif _only_waits(operation):
            builder.has_delays |= isinstance(gate, cirq.WaitGate)
        elif cirq.has_unitary(operation):
            return False
        else:
            self._channel(operation)
        return True

    def _channel(self, operation: cirq.Operation) -> None:
        """Takes an operation that is not unitary.

        Kraus operators do not make it noise: it may hold a gate or a reset.
        """
        parts = self._parts_of(operation)
        if parts is not None:
            self.take(parts)
        elif cirq.is_measurement(operation):
            raise InputError(f"{shorten(operation)} is a measurement, but not of Pauli operators")
        elif not cirq.has_kraus(operation):
            raise InputError(f"{shorten(operation)} has no matrix, so what it does is not known")
        elif _is_noise(operation):
            self.builder.noise(operation)
        else:
            raise InputError(
                f"{shorten(operation)} is no gate, reset or Pauli measurement, and is too likely to change the state "
                "to be left out as noise"
            )

    def _measure(
        self, gate: stimcirq.MeasureAndOrResetGate | cirq.PauliMeasurementGate | cirq.MeasurementGate, qubits: list[int]
    ) -> None:
        measure, key = self.builder.measure, str(gate.key)
        if isinstance(gate, stimcirq.MeasureAndOrResetGate):
            if gate.measure_flip_probability:
                self.builder.noise(f"the chance of a flip in '{key}'")
            bits = [measure(qubits, gate.basis, key, inverted=bool(gate.invert_measure), resets=gate.reset)]
        elif isinstance(gate, cirq.PauliMeasurementGate):
            observable = gate.observable()
            letters = "".join("IXYZ"[pauli] for pauli in observable.pauli_mask)
            bits = [measure(qubits, letters, key, inverted=bool(observable.coefficient == -1))]
        else:
            self._confusion(gate)
            keys = [key] if len(qubits) == 1 else [f"{key}[{index}]" for index in range(len(qubits))]
            flips = gate.full_invert_mask()
            bits = [measure([qubit], "Z", keys[at], inverted=bool(flips[at])) for at, qubit in enumerate(qubits)]
        self.keys.history.setdefault(key, []).append(bits)

    def _confusion(self, gate: cirq.MeasurementGate) -> None:
        name = f"the confusion map of '{shorten(gate.key)}'"
        for matrix in gate.confusion_map.values():
            if not np.all(np.diag(matrix) > LIKELIER_THAN_NOT):
                raise InputError(f"{name} is too likely to change an outcome to be left out as noise")
            self.builder.noise(name)

    def _recent(self, offsets: Iterable[int]) -> Parity:
        made = len(self.builder.keys)
        if not all(-made <= offset < 0 for offset in offsets):
            raise InputError("a detector or classical control reads a measurement that has not been made")
        return sum_of(Parity(1 << (made + offset)) for offset in offsets)

    def _detector(self, annotation: stimcirq.DetAnnotation) -> None:
        recent = self._recent(annotation.relative_keys)
        if all(key in self.keys.history for key in annotation.parity_keys):
            self.builder.detector(sum_of(map(self.keys.bit, annotation.parity_keys)) ^ recent)
        else:
            self.early_detectors.append(_EarlyDetector(self.builder.line, annotation.parity_keys, recent))

    def _gate_if(self, condition: Parity, tagged: cirq.Operation) -> None:
        operation = self._untagged(tagged)
        if _only_waits(operation):
            return
        if not cirq.has_unitary(operation):
            self._take_if_decided(condition, operation)
            return
        parts = self._parts_of(operation) if _is_its_parts(operation) else None
        action = self._conditional_action(operation)
        if parts is not None and (action is None or all(map(self._is_pauli, parts))):
            for part in parts:
                self._gate_if(condition, part)
        elif action is not None:
            self.builder.gate_if(condition, action, [self.numbers[each] for each in operation.qubits], _name(operation))
        else:
            self._take_if_decided(condition, operation)

    def _take_if_decided(self, condition: Parity, operation: cirq.Operation) -> None:
        if self.builder.conditions.holds(condition, shorten(operation)):
            self.take([operation])

    def _conditional_action(self, operation: cirq.Operation) -> GateAction | None:
        action = self._action(operation) if operation.qubits else None
        if action is None and isinstance(operation.gate, cirq.BaseDensePauliString):
            return action_of_paulis("IXYZ"[pauli] for pauli in operation.gate.pauli_mask)
        return action

    def _is_pauli(self, operation: cirq.Operation) -> bool:
        if _only_waits(operation):
            return True
        action = self._conditional_action(operation)
        return action is not None and action.pauli_letters(len(operation.qubits)) is not None

    def _subcircuit(self, operation: cirq.CircuitOperation, is_alone: bool) -> None:
        if operation.repeat_until is not None:
            self._repeat_until(operation, operation.repeat_until, is_alone)
            return
        repetitions = int(operation.repetitions)  # type: ignore[arg-type]
        if abs(repetitions) <= 1 or cirq.is_measurement(operation):
            loops = self.builder.loops
            if abs(repetitions) > 1:
                self.builder.loops += 1
            self._take_body(_moments_of(operation), is_alone)
            self.builder.loops = loops
            return
        once = operation.replace(repetitions=1 if repetitions > 0 else -1, repetition_ids=None)
        run_round = partial(self._take_round, _moments_of(once), is_alone)
        if cirq.has_unitary(once):
            self.builder.repeat(abs(repetitions), run_round)
        else:
            for _ in range(abs(repetitions)):
                run_round()
        self.is_moment_ended = is_alone

    def _repeat_until(self, operation: cirq.CircuitOperation, until: cirq.Condition, is_alone: bool) -> None:
        if operation.parent_path or operation.param_resolver:
            raise InputError(f"{shorten(operation)} repeats under classical control, with keys or values from outside")
        moments = _moments_of(operation.replace(repeat_until=None))
        mapped = cirq.with_measurement_key_mapping(until, operation.measurement_key_map)
        run_round = partial(self._take_round, moments, is_alone)
        later_rounds = rounds_while(self.builder, lambda: self.keys.parity_of([mapped]) ^ ALWAYS, run_round)
        run_loop(self.builder, chain([run_round], later_rounds))
        self.is_moment_ended = is_alone

    def _take_round(self, moments: _Moments, with_ticks: bool) -> None:
        """Takes one round of a loop. Every round ends in a tick, the last too, so that all are the same."""
        self._take_body(moments, with_ticks)
        if with_ticks:
            self.end_moment()

    def _take_body(self, moments: _Moments, with_ticks: bool) -> None:
        self.builder.grow(sum(map(len, moments)))
        if not with_ticks:
            self.take(chain.from_iterable(moments))
            return
        for count, operations in enumerate(moments, 1):
            self.take_moment(operations)
            if count < len(moments):
                self.end_moment()


def _moments_of(subcircuit: cirq.CircuitOperation) -> _Moments:
    """Returns the operations of each moment, without the empty moments if nearly all are empty."""
    moments: _Moments = [moment.operations for moment in subcircuit.mapped_circuit().moments]
    is_nearly_empty = len(moments) > _MOST_MOMENTS_PER_OPERATION * (1 + sum(map(len, moments)))
    return list(filter(None, moments)) if is_nearly_empty else moments


def _name(operation: cirq.Operation) -> object:
    return operation if operation.gate is None else operation.gate


def _only_waits(operation: cirq.Operation) -> bool:
    gate = operation.gate
    if isinstance(gate, cirq.IdentityGate):
        return len(operation.qubits) not in (1, 2)
    return isinstance(gate, cirq.WaitGate | cirq.GlobalPhaseGate) or isinstance(
        operation, stimcirq.ShiftCoordsAnnotation
    )


def _is_a_subcircuit(operation: cirq.Operation) -> bool:
    """Whether the author, rather than Cirq, says what it is made of."""
    gate = operation.gate
    return isinstance(gate, cirq.ParallelGate) or not type(_name(operation)).__module__.startswith("cirq.")


def _is_its_parts(operation: cirq.Operation) -> bool:
    """Whether faults belong to its parts. A gate on one or two qubits is one operation, whatever it is made of."""
    if isinstance(operation, cirq.CircuitOperation) or isinstance(operation.gate, cirq.ParallelGate):
        return True
    return len(operation.qubits) > 2 and _is_a_subcircuit(operation)


def _is_noise(operation: cirq.Operation) -> bool:
    """Whether it is one of Cirq's noise channels and not certain to act, or any other that is likelier not to."""
    if isinstance(operation.gate, cirq.DepolarizingChannel):
        return True
    if len(operation.qubits) > MOST_QUBITS_IN_A_CHANNEL:
        return isinstance(operation.gate, _CALLED_NOISE)
    least = 0 if isinstance(operation.gate, _CALLED_NOISE) else LIKELIER_THAN_NOT
    return chance_of_nothing(cirq.kraus(operation)) > least


def _parameters(gate: cirq.Gate | None) -> tuple[object, ...] | None:
    """Returns a key that settles a common gate's matrix without the cost of making it, or None for other gates."""
    if type(gate) is cirq.PhasedXZGate:
        return gate.x_exponent, gate.z_exponent, gate.axis_phase_exponent
    return (type(gate), gate.exponent) if isinstance(gate, _POWERS) and type(gate) in _POWERS else None
