"""A circuit as the passes take it: operations in order, between its ticks and annotations, with loops kept folded."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import stim

from stabenc.base.errors import InputError, shorten
from stabenc.circuits.operations import Operation, operations_of
from stabenc.circuits.parts import IDENTITIES, Part, Repeat
from stabenc.circuits.steps import Step, is_operation, steps_in, targets_per_gate

Simultaneous = tuple[Operation, ...]  # On different qubits.
TICK = "TICK"


class Repetition(NamedTuple):
    """A REPEAT block."""

    times: int
    body: list["Instruction"]
    tag: str = ""


Instruction = Simultaneous | Repetition | str  # Text is a tick or an annotation, and is passed on as it is.


def is_tick(instruction: Instruction) -> bool:
    """Whether it is a TICK, with or without a tag."""
    return isinstance(instruction, str) and instruction.startswith(TICK)


def takes_time(operation: Operation) -> bool:
    """Whether hardware runs it. An identity only marks a qubit, and feedback is tracked in software."""
    is_run = operation.kind in ("gate", "reset") or operation.has_outcome
    return is_run and bool(operation.qubits) and operation.name not in IDENTITIES


def exact_text(circuit: stim.Circuit) -> str:
    """Returns the circuit's text, with all the digits of its numbers. Stim writes only six."""
    text = str(circuit)
    if "(" not in text or stim.Circuit(text) == circuit:
        return text
    lines = []
    for position, each in enumerate(circuit):
        if isinstance(each, stim.CircuitRepeatBlock):
            head = str(circuit[position : position + 1]).partition("\n")[0]
            lines += [head, exact_text(each.body_copy()), "}"]
        else:
            name, tag, arguments, targets = Step(0, str(each), False).parts()
            numbers = f"({', '.join(map(repr, each.gate_args_copy()))})" if arguments else ""
            lines.append(f"{name}{f'[{tag}]' if tag else ''}{numbers}{targets}")
    return "\n".join(lines)


def check_records(circuit: stim.Circuit) -> None:
    """Refuses a `rec` target that reads an outcome before the first. Stim parses that, and crashes on drawing it."""
    if "rec" in str(circuit):
        _check_records(circuit, 0)


def _check_records(circuit: stim.Circuit, made: int) -> None:
    for each in circuit:
        if isinstance(each, stim.CircuitRepeatBlock):
            _check_records(each.body_copy(), made)
        elif any(target.is_measurement_record_target and -target.value > made for target in each.targets_copy()):
            raise InputError(f"{shorten(each)} reads a measurement that has not been made")
        made += each.num_measurements


def instructions_of(circuit: stim.Circuit) -> list[Instruction]:
    """Returns the instructions of a noiseless circuit. Each operation keeps its text, with any tag or sweep bit."""
    blocks = [Repetition(1, [])]
    for step in steps_in(exact_text(circuit)):
        name, tag, _, targets = step.parts()
        if name == "REPEAT":
            blocks.append(Repetition(int(targets.strip(" {")), [], tag))
        elif name == "}":
            blocks[-2].body.append(blocks.pop())
        else:
            blocks[-1].body.extend(_from_step(step))
    return blocks[0].body


def instructions_in(parts: Iterable[Part]) -> list[Instruction]:
    """Returns the instructions of a reader's parts. A gate of the source stays one operation, whatever it is."""
    found: list[Instruction] = []
    for part in parts:
        if isinstance(part, Repeat):
            found.append(Repetition(part.times, instructions_in(part.parts)))
        elif not isinstance(part, Operation):
            found += [each for step in part.steps() for each in _from_step(step)]
        elif part.kind not in ("noise", "observable"):
            found.append(str(part) if part.kind == "detector" else (part,))
    return found


def _from_step(step: Step) -> Iterator[Instruction]:
    name, tag, _, targets = step.parts()
    words = targets.split()
    if not words or not is_operation(name):
        yield step.text.strip()
        return
    head, size = f"{name}[{tag}]" if tag else name, targets_per_gate(name)
    group: list[Operation] = []
    busy: set[int] = set()
    for start in range(0, len(words), size):
        operation = _operation(name, head, words[start : start + size], step)
        if not busy.isdisjoint(operation.qubits):
            yield tuple(group)
            group, busy = [], set()
        group.append(operation)
        busy.update(operation.qubits)
    yield tuple(group)


def _operation(name: str, head: str, targets: list[str], step: Step) -> Operation:
    text = " ".join([head, *targets])
    if step.is_plain:
        return Operation("gate", name, tuple(map(int, targets)), step.line, action=text)
    if not any(target.startswith("sweep") for target in targets):
        for operation in operations_of(Step(step.line, " ".join([name, *targets]), False)):
            return operation._replace(action=text)
    qubits = tuple(int(target) for target in targets if target.isdigit())
    return Operation("feedback", name, qubits, step.line, action=text)  # Under a sweep bit, or doing nothing.


def written_out(instructions: Iterable[Instruction], *, unrolled: bool = False) -> Iterator[Simultaneous | str]:
    """Yields the instructions with the bodies of loops in their place, once each unless they are `unrolled`."""
    for each in instructions:
        if isinstance(each, Repetition):
            yield from list(written_out(each.body, unrolled=unrolled)) * (each.times if unrolled else 1)
        else:
            yield each


def operations_among(instructions: Iterable[Instruction]) -> list[Operation]:
    """Returns each operation as it is written, so that of a loop only once."""
    return [operation for each in written_out(instructions) if not isinstance(each, str) for operation in each]


def one_by_one(instructions: Iterable[Instruction]) -> list[Instruction]:
    """Returns the instructions unrolled, with each operation as an instruction of its own."""
    found: list[Instruction] = []
    for each in written_out(instructions, unrolled=True):
        found += [each] if isinstance(each, str) else [(operation,) for operation in each]
    return found


def unrolled_size(instructions: Iterable[Instruction]) -> int:
    """Returns how many operations and annotations are run, without unrolling them."""
    size = 0
    for each in instructions:
        if isinstance(each, Repetition):
            size += each.times * unrolled_size(each.body)
        else:
            size += 1 if isinstance(each, str) else len(each)
    return size
