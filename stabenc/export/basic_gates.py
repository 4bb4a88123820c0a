"""A circuit in the operations that Cirq and OpenQASM share: basic gates, resets and measurements in Z, and feedback."""

from collections.abc import Container, Iterator

import stim

from stabenc.base.errors import StabencError, shorten
from stabenc.base.limits import DEFAULT_LIMITS
from stabenc.circuits.gates import GATE
from stabenc.circuits.instructions import exact_text, instructions_of, unrolled_size
from stabenc.circuits.operations import Operation, operations_of
from stabenc.circuits.steps import GATES, Step, is_operation, steps_in
from stabenc.circuits.tags import doubt_about


def basic_steps(circuit: stim.Circuit, discarded: Container[int] = ()) -> Iterator[Step | Operation]:
    """Yields the circuit unrolled. A gate is in `GATE`, and comes alone or in a plain step.

    Any other step is a tick, an annotation, or the line of a tagged operation, which then follows it without the tag.
    A qubit that is measured in X is turned back only when it is used again, or at the end unless it is `discarded`.
    """
    turned: set[int] = set()
    for step in steps_in(_unrolled_text(circuit)):
        if step.is_plain and not turned and step.text.partition(" ")[0] in GATE:
            yield step
            continue
        name, tag, arguments, targets = step.parts()
        acts = is_operation(name)
        if GATES[name].is_noisy_gate and (arguments or not acts):
            raise StabencError(f"{shorten(step.text)} is noise, which this format lacks; give circuit.without_noise()")
        if tag or not acts:
            yield step
        if not acts:
            continue
        if tag:
            doubt_about(name, tag)  # Refuses one that stands for a non-Clifford gate.
        if "sweep" in targets or name == "MPAD":
            raise StabencError(f"{shorten(step.text)} cannot be written here, with no padding and no sweep bits")
        for operation in operations_of(Step(step.line, name + targets, step.is_plain)):
            owed = () if operation.kind == "reset" else turned.intersection(operation.qubits)
            yield from (_gate("H", qubit) for qubit in sorted(owed))
            turned.difference_update(operation.qubits)
            if operation.name == "MX":
                turned.update(operation.qubits)
                yield _gate("H", operation.qubits[0])
                operation = operation._replace(name="M", letters="Z")
            yield from _decomposed(operation)
    yield from (_gate("H", qubit) for qubit in sorted(turned) if qubit not in discarded)


def _unrolled_text(circuit: stim.Circuit) -> str:
    text = exact_text(circuit)
    if "REPEAT" not in text:
        return text
    size = unrolled_size(instructions_of(circuit))
    if size > DEFAULT_LIMITS.max_gates:
        raise StabencError(
            f"unrolled, the circuit has {size:,} operations, past the limit of {DEFAULT_LIMITS.max_gates:,}"
        )
    return exact_text(circuit.flattened())


def _gate(name: str, qubit: int) -> Operation:
    return Operation("gate", name, (qubit,), 0)


def _decomposed(operation: Operation) -> Iterator[Operation]:
    if operation.name == "MPAD":
        raise StabencError("a measurement of the identity cannot be written here, with no padding")
    if operation.kind == "feedback" or operation.name in GATE:
        yield operation
        return
    is_flipped = operation.is_inverted and operation.has_outcome  # Stim cannot decompose all such measurements.
    plain = operation._replace(is_inverted=operation.is_inverted != is_flipped)
    for each in [plain] if plain.name in ("M", "R") else _in_h_s_and_cx(plain):
        flip = [_gate("X", each.qubits[0])] if is_flipped and each.has_outcome else []
        yield from (*flip, each, *flip)


def _in_h_s_and_cx(operation: Operation) -> list[Operation]:
    steps = steps_in(str(stim.Circuit(str(operation)).decomposed()))
    return [each for step in steps for each in operations_of(step)]
