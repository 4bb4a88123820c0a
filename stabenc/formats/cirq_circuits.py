"""Cirq circuits and Cirq JSON as Stim circuits. Each gate is taken by its matrix, and must be exactly Clifford."""

import contextlib
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import cirq
import stim
import stimcirq

from stabenc.circuits.annotated import AnnotatedCircuit, annotate, parse_notes, qubit_word
from stabenc.circuits.screening import refusal
from stabenc.errors import InputError, import_extra, shorten
from stabenc.formats.clifford import Template, clifford_template, stim_lines
from stabenc.formats.sycamore import has_sycamore_gates, with_sycamore_pairs_merged
from stabenc.limits import Limits


def read_cirq_json(text: str) -> cirq.AbstractCircuit:
    if "SycamoreGate" in text or "cirq.google" in text:
        import_extra("cirq_google", "google")
    resolvers = [*cirq.DEFAULT_RESOLVERS, stimcirq.JSON_RESOLVER]
    try:
        circuit = cirq.read_json(json_text=text, resolvers=resolvers)
    except MemoryError:
        raise
    except Exception as error:  # Any of Cirq's constructors may object.
        raise InputError(f"Cirq cannot read this JSON: {shorten(error, 200)}", getattr(error, "lineno", None)) from None
    if not isinstance(circuit, cirq.AbstractCircuit):
        raise InputError(f"this JSON holds a {type(circuit).__name__}, not a Cirq circuit")
    return circuit


def from_cirq(circuit: cirq.AbstractCircuit, n: int, layout: Sequence[Any] | None, limits: Limits) -> AnnotatedCircuit:
    notes = parse_notes(tag for tag in circuit.tags if isinstance(tag, str))
    if layout is not None:
        notes["qubits"] = [qubit_word(qubit) for qubit in layout]
    numbers = _number_qubits(sorted(circuit.all_qubits()), notes, n)
    limits.check_qubits(max(numbers.values(), default=0) + 1)
    limits.check_gates(_unrolled_size(circuit))
    operations: Iterable[cirq.Operation] = circuit.all_operations()
    if has_sycamore_gates(circuit):
        operations = with_sycamore_pairs_merged(list(operations))
    return annotate(stim.Circuit("\n".join(_lines(operations, numbers, {}))), notes)


def _number_qubits(qubits: list[cirq.Qid], notes: dict[str, list[str]], n: int) -> dict[cirq.Qid, int]:
    if any(qubit.dimension != 2 for qubit in qubits):
        raise InputError("the circuit has qudits, and codes here are on qubits")
    if "qubits" in notes:
        words = notes["qubits"] + notes.get("helpers", [])
        position = {word: index for index, word in enumerate(words)}
        if len(notes["qubits"]) != n or len(position) != len(words) or len(set(map(qubit_word, qubits))) < len(qubits):
            raise InputError(f"the layout must name {n} different qubits, one for each of the code's")
        for qubit in qubits:
            if qubit_word(qubit) not in position:
                raise InputError(f"the circuit acts on {shorten(qubit)}, which is not in its layout")
        return {qubit: position[qubit_word(qubit)] for qubit in qubits}
    numbered = [re.fullmatch(r"q_?\(?([0-9]{1,18})\)?", str(qubit)) for qubit in qubits]
    numbers = [int(match[1]) for match in numbered if match]
    if len(set(numbers)) == len(qubits):
        return dict(zip(qubits, numbers, strict=True))
    if len(qubits) != n:
        raise InputError(f"cannot match the circuit's {len(qubits)} qubits to the code's {n}; give them with --layout")
    return {qubit: index for index, qubit in enumerate(qubits)}


def _unrolled_size(circuit: cirq.AbstractCircuit) -> int:
    size = 1
    for operation in circuit.all_operations():
        inner = operation.untagged
        if isinstance(inner, cirq.CircuitOperation) and isinstance(inner.repetitions, int):
            size += abs(inner.repetitions) * _unrolled_size(inner.circuit)
        else:
            size += 1
    return size


def _lines(
    operations: Iterable[cirq.Operation], numbers: dict[cirq.Qid, int], known: dict[Any, Template]
) -> Iterator[str]:
    for tagged in operations:
        operation, gate = tagged.untagged, tagged.gate
        if cirq.is_parameterized(operation):
            raise refusal(f"{shorten(operation)} has unresolved parameters")
        if isinstance(operation, cirq.CircuitOperation) and operation.repeat_until is None:
            repetitions = int(operation.repetitions)  # type: ignore[arg-type]
            if repetitions:
                once = operation.replace(repetitions=1 if repetitions > 0 else -1, repetition_ids=None)
                yield f"REPEAT {abs(repetitions)} {{"
                yield from _lines(once.mapped_circuit().all_operations(), numbers, known)
                yield "}"
            continue
        template = None
        with contextlib.suppress(TypeError):  # Not every gate can be hashed.
            template = known.get(gate)
        if template is None:
            template = _template(operation)
            if template is not None and gate is not None:
                with contextlib.suppress(TypeError):
                    known[gate] = template
        if template is not None:
            yield from stim_lines(template, [numbers[qubit] for qubit in operation.qubits])
            continue
        parts = cirq.decompose_once(operation, None) if len(operation.qubits) > 3 else None
        if parts is None:
            raise refusal(f"{shorten(operation)} is a non-Clifford gate")
        yield from _lines(parts, numbers, known)


def _template(operation: cirq.Operation) -> Template | None:
    gate = operation.gate
    if cirq.control_keys(operation):
        raise refusal(f"{shorten(operation)} is under classical control")
    if isinstance(gate, stimcirq.MeasureAndOrResetGate) and not gate.measure:
        return ((f"R{gate.basis}", (0,)),)
    if isinstance(gate, cirq.ResetChannel):
        return (("R", (0,)),)
    if cirq.is_measurement(operation):
        raise refusal(f"{shorten(operation)} is a measurement")
    if isinstance(gate, cirq.IdentityGate | cirq.WaitGate | cirq.GlobalPhaseGate):
        return ()
    if isinstance(operation, stimcirq.ShiftCoordsAnnotation):
        return ()
    if not operation.qubits or not cirq.has_unitary(operation):
        raise refusal(f"{shorten(operation)} is noise, or not a unitary gate")
    return clifford_template(cirq.unitary(operation)) if len(operation.qubits) <= 3 else None
