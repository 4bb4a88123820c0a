"""Cirq circuits, and DeviceEncoders. Each gate is taken by its matrix."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import cirq
import stimcirq
import sympy

from stabenc.circuits.basis import Operators
from stabenc.circuits.given import Check, Claims, GivenCircuit
from stabenc.circuits.notes import Notes, claims_in, parse_notes, qubit_word
from stabenc.circuits.tags import doubt_about
from stabenc.errors import InputError, shorten
from stabenc.formats.circuits.builder import CircuitBuilder, Parity
from stabenc.formats.circuits.clifford import Action, action_of, named
from stabenc.formats.circuits.request import Request

_POWERS = (cirq.CXPowGate, cirq.CZPowGate, cirq.HPowGate, cirq.XPowGate, cirq.YPowGate, cirq.ZPowGate)
_PASSED_OVER = (stimcirq.ShiftCoordsAnnotation, stimcirq.CumulativeObservableAnnotation)
_HARMLESS_TAGS = ("PhysicalZTag", "VirtualTag", "RoutingSwapTag", "CalibrationTag", "CompressDurationTag")


def read(source: Any, request: Request) -> GivenCircuit:
    if not isinstance(source, cirq.AbstractCircuit):
        return _read_placed(source, request)
    moments = [moment.operations for moment in source.moments]
    # Hashing a Cirq qubit runs Python code, so each object is hashed once.
    objects = {id(qubit): qubit for moment in moments for operation in moment for qubit in operation.qubits}
    return _read_moments(moments, set(objects.values()), source.tags, request)


def _read_placed(placed: Any, request: Request) -> GivenCircuit:
    """A DeviceEncoder is judged on its attributes as they are, whatever its circuit's tags say."""
    circuit, sites = placed.circuit, [*(placed.qubits if request.layout is None else request.layout), *placed.helpers]
    words = list(map(_layout_word, sites))
    count = len(words) - len(placed.helpers)
    notes = [f"stabenc qubits: {' '.join(words[:count])}", f"stabenc helpers: {' '.join(words[count:])}"]
    notes += [tag for tag in circuit.tags if str(tag).startswith("stabenc checks")]
    given = read(circuit.untagged.with_tags(*notes), request._replace(layout=None))
    for qubit in placed.inputs:
        if qubit_word(qubit) not in words:
            raise InputError(f"the input {shorten(qubit)} is not one of the encoder's qubits")
    inputs = [words.index(qubit_word(qubit)) for qubit in placed.inputs]
    xs, zs = (Operators.of(listed, placed.code.n) for listed in (placed.logical_x, placed.logical_z))
    checks: tuple[Check, ...] = given.claims.checks
    given.claims = Claims(inputs, placed.state, len(placed.helpers), xs, zs, checks)
    return given


def _read_moments(
    moments: Sequence[Sequence[cirq.Operation]], qubits: Iterable[cirq.Qid], tags: Iterable[Any], request: Request
) -> GivenCircuit:
    notes = parse_notes(tag for tag in tags if isinstance(tag, str))
    if request.layout is not None:
        notes["qubits"] = list(map(_layout_word, request.layout))
    reader = _Reader(_number_qubits(sorted(qubits), notes, request.n), request)
    request.limits.check_qubits(max(reader.numbers.values(), default=0) + 1)
    reader.grow(sum(map(len, moments)))
    builder = reader.builder
    try:
        for builder.line, moment in enumerate(moments, 1):
            reader.take(moment)
        for keys in reader.early_detectors:
            builder.detector(reader.parity_of(keys))
    except InputError as error:
        raise error.at(builder.line, "moment") from None
    return builder.finish(claims_in(notes, reader.record_named))


def _layout_word(qubit: Any) -> str:
    word = qubit_word(qubit).removeprefix("(").removesuffix(")") if isinstance(qubit, tuple) else qubit_word(qubit)
    return f"q({word})" if word[:1].isdigit() and not isinstance(qubit, cirq.Qid) else word


def _number_qubits(qubits: list[cirq.Qid], notes: Notes, n: int) -> dict[cirq.Qid, int]:
    """The code's qubits first. Any that the layout leaves out are ancillas."""
    if any(qubit.dimension != 2 for qubit in qubits):
        raise InputError("the circuit has qudits, and codes here are on qubits")
    if "qubits" in notes:
        words = notes["qubits"] + notes.get("helpers", [])
        if len(words) == 1 and words[0].count(",") == n - 1 > 0:  # As in 11,6,16.
            words = notes["qubits"] = [f"q({number})" for number in words[0][2:-1].split(",")]
        position = {word: index for index, word in enumerate(words)}
        if len(notes["qubits"]) != n or len(position) != len(words) or len(set(map(qubit_word, qubits))) < len(qubits):
            raise InputError(f"the layout must name {n} different qubits, one for each of the code's")
        return {qubit: position.setdefault(qubit_word(qubit), len(position)) for qubit in qubits}
    numbered = [re.fullmatch(r"q_?\(?([0-9]{1,18})\)?", str(qubit)) for qubit in qubits]
    numbers = [int(match[1]) for match in numbered if match]
    if len(set(numbers)) == len(qubits):
        return dict(zip(qubits, numbers, strict=True))
    if len(qubits) != n:
        raise InputError(f"cannot match the circuit's {len(qubits)} qubits to the code's {n}; give them with --layout")
    return {qubit: index for index, qubit in enumerate(qubits)}


class _Reader:
    def __init__(self, numbers: dict[cirq.Qid, int], request: Request) -> None:
        self.numbers, self.request = numbers, request
        self.builder = CircuitBuilder(request.limits, "moment")
        # Gates are never keys: Cirq calls two equal that differ by a phase, which matters once they are controlled.
        self.by_identity: dict[int, tuple[Action, cirq.Gate]] = {}
        self.by_value: dict[object, Action] = {}
        self.outcomes: dict[str, list[list[Parity]]] = {}
        self.early_detectors: list[Iterable[str]] = []
        self.size = 0

    def grow(self, gates: int) -> None:
        self.size += gates
        self.request.limits.check_gates(self.size)

    def take(self, operations: Iterable[cirq.Operation]) -> None:
        numbers, by_identity, add_gate = self.numbers, self.by_identity, self.builder.gate
        for operation in operations:
            known = by_identity.get(id(operation.gate))
            if known is not None and not operation.tags:
                add_gate(known[0], [numbers[qubit] for qubit in operation.qubits], operation)
            else:
                self._take_new(operation)

    def _take_new(self, tagged: cirq.Operation) -> None:
        gate = tagged.gate
        operation, qubits = tagged.untagged, [self.numbers[qubit] for qubit in tagged.qubits]
        for tag in tagged.tags:
            if type(tag).__name__ not in _HARMLESS_TAGS:
                doubt = doubt_about(shorten(gate or operation, 30), str(tag))
                self.builder.warnings += [doubt] * (
                    doubt not in self.builder.warnings and len(self.builder.warnings) < 5
                )
        action = self.by_value.get(_parameters(gate))
        if action is None and not self._take_other_than_gate(operation, qubits):
            action = self._action(operation)
            if action is None:
                parts = cirq.decompose_once(operation, None)
                if parts is None:
                    raise InputError(f"{shorten(operation)} is a non-Clifford gate, or too large to tell")
                self.grow(len(parts))
                self.take(parts)
        if action is not None:
            if gate is not None:
                self.by_identity[id(gate)] = action, gate
            self.builder.gate(action, qubits, operation)

    def _action(self, operation: cirq.Operation) -> Action | None:
        if isinstance(operation.gate, cirq.IdentityGate | cirq.WaitGate | cirq.GlobalPhaseGate):
            return Action("")
        if len(operation.qubits) > 3:
            return None
        matrix = cirq.unitary(operation).astype(complex)
        key = matrix.tobytes()
        action = self.by_value[key] = self.by_value.get(key) or action_of(matrix)
        if _parameters(operation.gate) is not None:
            self.by_value[_parameters(operation.gate)] = action
        return action

    def _take_other_than_gate(self, operation: cirq.Operation, qubits: list[int]) -> bool:
        gate, builder = operation.gate, self.builder
        if isinstance(operation, cirq.ClassicallyControlledOperation):
            self._conditional(operation, qubits)
        elif cirq.is_parameterized(operation):
            raise InputError(f"{shorten(operation)} has unresolved parameters")
        elif isinstance(operation, cirq.CircuitOperation):
            self._repeat(operation)
        elif isinstance(operation, stimcirq.DetAnnotation):
            self._detector(operation)
        elif isinstance(gate, stimcirq.FeedbackPauli):
            builder.feedback(self._recent([gate.relative_measurement_index]), named(str(gate.pauli)), qubits, operation)
        elif isinstance(gate, stimcirq.SweepPauli):
            raise InputError(f"{shorten(operation)} is under classical control by a sweep bit")
        elif isinstance(gate, cirq.ResetChannel):
            builder.reset(qubits[0])
        elif isinstance(gate, stimcirq.MeasureAndOrResetGate) and not gate.measure:
            builder.reset(qubits[0], gate.basis)
        elif cirq.is_measurement(operation) or isinstance(gate, stimcirq.MeasureAndOrResetGate):
            self._measure(operation, qubits)
        elif isinstance(gate, stimcirq.IErrorGate | stimcirq.IIErrorGate) or not (
            isinstance(operation, _PASSED_OVER) or cirq.has_unitary(operation)
        ):
            if not cirq.has_kraus(operation):
                raise InputError(f"{shorten(operation)} has no matrix, so what it does is not known")
            self._allow_noise(operation)
        else:
            return isinstance(operation, _PASSED_OVER)
        return True

    def _allow_noise(self, operation: cirq.Operation) -> None:
        if not self.request.ignore_noise:
            raise InputError(f"{shorten(operation)} is noise; give --ignore-noise to leave noise out")

    def _measure(self, operation: cirq.Operation, qubits: list[int]) -> None:
        gate, measure = operation.gate, self.builder.measure
        if getattr(gate, "measure_flip_probability", 0) or getattr(gate, "confusion_map", None):
            self._allow_noise(operation)
        if isinstance(gate, stimcirq.MeasureAndOrResetGate):
            bits = [measure(qubits, gate.basis, inverted=gate.invert_measure, resets=gate.reset)]
        elif isinstance(gate, cirq.PauliMeasurementGate):
            observable = gate.observable()
            letters = "".join("IXYZ"[pauli] for pauli in observable.pauli_mask)
            bits = [measure(qubits, letters, inverted=observable.coefficient == -1)]
        elif isinstance(gate, cirq.MeasurementGate):
            bits = [
                measure([qubit], "Z", inverted=flip)
                for qubit, flip in zip(qubits, gate.full_invert_mask(), strict=True)
            ]
        else:
            raise InputError(f"{shorten(operation)} is a measurement, but not of Pauli operators")
        self.outcomes.setdefault(str(gate.key), []).append(bits)

    def record_named(self, key: str) -> int | None:
        return self.outcomes[key][-1][0].records.bit_length() - 1 if key in self.outcomes else None

    def _bit(self, key: object, index: int = -1, mask: int | None = None) -> Parity:
        history = self.outcomes.get(str(key), [])
        if not -len(history) <= index < len(history):
            raise InputError(f"the classical control or detector reads '{shorten(key)}', which has not been measured")
        bits = [bit for place, bit in enumerate(reversed(history[index])) if mask is None or mask >> place & 1]
        if len(bits) != 1:
            raise InputError(
                f"the classical control reads the {len(bits)} bits of '{shorten(key)}'; only parities are taken"
            )
        return bits[0]

    def parity_of(self, keys: Iterable[object]) -> Parity:
        parity = Parity()
        for key in keys:
            parity ^= self._bit(key)
        return parity

    def _recent(self, offsets: Iterable[int]) -> Parity:
        if not all(-self.builder.records <= offset < 0 for offset in offsets):
            raise InputError("a detector or classical control reads a measurement that has not been made")
        return Parity(sum(1 << (self.builder.records + offset) for offset in offsets))

    def _detector(self, annotation: Any) -> None:
        if all(key in self.outcomes for key in annotation.parity_keys):
            self.builder.detector(self.parity_of(annotation.parity_keys) ^ self._recent(annotation.relative_keys))
        else:  # It is on no qubits, so Cirq lets it slide ahead of its measurements.
            self.early_detectors.append(annotation.parity_keys)

    def _conditional(self, operation: Any, qubits: list[int]) -> None:
        inner = operation.without_classical_controls()
        action = self._action(inner) if cirq.has_unitary(inner) else None
        if len(operation.classical_controls) != 1 or action is None:
            raise InputError(
                f"{shorten(operation)} is under classical control, and only a Pauli gate on a parity may be"
            )
        (condition,) = operation.classical_controls
        if isinstance(condition, cirq.KeyCondition):
            parity = self._bit(condition.key, condition.index)
        elif isinstance(condition, cirq.BitMaskKeyCondition) and condition.target_value in (0, condition.bitmask or 1):
            is_inverted = bool(condition.target_value) != condition.equal_target
            parity = self._bit(condition.key, condition.index, condition.bitmask) ^ Parity(0, int(is_inverted))
        else:
            parity = self._expression(getattr(condition, "expr", condition))
        self.builder.feedback(parity, action, qubits, inner)

    def _expression(self, node: Any) -> Parity:
        if isinstance(node, sympy.Symbol):
            return self._bit(node.name)
        if isinstance(node, sympy.Integer) and node in (0, 1):
            return Parity(0, int(node))
        if not isinstance(node, sympy.Xor | sympy.Not | sympy.Eq | sympy.Ne):
            raise InputError(f"the classical control '{shorten(node)}' is not a parity of outcomes")
        parity = Parity(0, int(isinstance(node, sympy.Not | sympy.Eq)))
        for argument in node.args:
            parity ^= self._expression(argument)
        return parity

    def _repeat(self, operation: cirq.CircuitOperation) -> None:
        if operation.repeat_until is not None:
            raise InputError(f"{shorten(operation)} repeats under classical control")
        count, builder = abs(int(operation.repetitions)), self.builder  # type: ignore[arg-type]
        self.request.limits.check_gates(self.size + count * _unrolled_size(operation.circuit))
        if count < 100 or builder.held or not cirq.has_unitary(operation):
            return self._take_all(operation)
        once = operation.replace(repetitions=int(operation.repetitions) // count, repetition_ids=None)  # type: ignore[arg-type]
        head, shape_head, size, rounding = len(builder.chunks), len(builder.shape), self.size, builder.rounding
        self._take_all(once)
        if builder.held:
            for _ in range(count - 1):
                self._take_all(once)
            return None
        for lines, start in ((builder.chunks, head), (builder.shape, shape_head)):
            lines[start:] = [f"REPEAT {count} {{\n{''.join(lines[start:])}}}\n"]
        builder.lines[head:] = [builder.line]
        builder.round_by((count - 1) * (builder.rounding - rounding))
        return self.grow((count - 1) * (self.size - size))

    def _take_all(self, operation: cirq.CircuitOperation) -> None:
        operations = list(operation.mapped_circuit().all_operations())
        self.grow(len(operations))
        self.take(operations)


def _parameters(gate: Any) -> tuple[Any, ...] | None:
    """What settles the matrix of the commonest gates, without the cost of making it."""
    if type(gate) is cirq.PhasedXZGate:
        return gate.x_exponent, gate.z_exponent, gate.axis_phase_exponent
    return (type(gate), gate.exponent) if type(gate) in _POWERS else None


def _unrolled_size(circuit: cirq.AbstractCircuit) -> int:
    size = 1
    for operation in circuit.all_operations():
        inner = operation.untagged
        is_loop = isinstance(inner, cirq.CircuitOperation) and isinstance(inner.repetitions, int)
        size += abs(inner.repetitions) * _unrolled_size(inner.circuit) if is_loop else 1  # type: ignore[attr-defined]
    return size
