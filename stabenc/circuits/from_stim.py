"""A Stim circuit as a circuit in memory. Walking its text is many times faster than asking for each instruction."""

import re
from typing import NamedTuple

import stim

from stabenc.base.errors import InputError
from stabenc.base.limits import NO_LIMITS, Limits
from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.operations import Operation, operations_of
from stabenc.circuits.parts import Opening, Part, Repeat, Run
from stabenc.circuits.steps import GATES, PLAIN_KINDS, Step, kinds_by_line, steps_in, targets_per_gate, without_comments
from stabenc.circuits.tags import MOST_DOUBTS, doubt_about, is_non_clifford

DEEPEST_NESTING = 100
_DRAWING = ("QUBIT_COORDS", "SHIFT_COORDS", "TICK")
_AFTER_OPENING = re.compile(r"\n(?!(?:QUBIT_COORDS\([^)\n]*\)|R[XY]?|TICK|)[0-9 ]*\r?\n)")
_RESET = re.compile(r"\nR([XY]?)(.*)")


def from_stim(
    circuit: stim.Circuit, text: str | None = None, limits: Limits = NO_LIMITS, *, keeps_non_clifford: bool = False
) -> GivenCircuit:
    """Returns a Stim circuit as a circuit in memory.

    `text` is what the circuit was parsed from. Without it, lines are those of `str(circuit)`.
    """
    text = str(circuit) if text is None else without_comments(text)
    kinds = kinds_by_line(text)
    is_surely_within_limit = len(text) < 2 * limits.max_gates
    plain = _plain_parts(circuit, text, kinds) if is_surely_within_limit else None
    if plain is not None:
        return GivenCircuit(plain, circuit.num_qubits, stim_source=circuit)
    walk = _StepReader(limits, keeps_non_clifford)
    for step in steps_in(text, kinds):
        try:
            walk.take(step)
        except InputError as error:
            raise error.at(step.line) from None
    warnings = [f"line {line}: {doubt}" for doubt, line in walk.doubts.items()][:MOST_DOUBTS]
    return GivenCircuit(
        walk.blocks[0].parts,
        circuit.num_qubits,
        stim_source=circuit,
        looped_lines=walk.looped,
        warnings=warnings,
        coordinates=circuit.get_final_qubit_coordinates() if walk.has_coordinates else {},
    )


def _plain_parts(circuit: stim.Circuit, text: str, kinds: list[bytes]) -> list[Part] | None:
    """Returns the parts quickly if the circuit is plain gates alone after any opening resets, and otherwise None."""
    if PLAIN_KINDS.issuperset(kinds):
        return [Run(text, parsed=circuit)]
    rest = _AFTER_OPENING.search("\n" + text)
    opening = text[: rest.start()] if rest else ""
    first = opening.count("\n")
    if not PLAIN_KINDS.issuperset(kinds[first:]):
        return None
    resets = _RESET.findall("\n" + opening)
    letters = {int(qubit): letter or "Z" for letter, qubits in resets for qubit in qubits.split()}
    return [Opening(opening, letters), Run(text[len(opening) :], range(first + 1, len(kinds) + 1))]


class _OpenRepeat(NamedTuple):
    """A REPEAT block whose closing brace has not been read yet."""

    times: int
    repeats: int  # That, times those of the blocks around it.
    parts: list[Part]


class _StepReader:
    """A reader that turns the steps of Stim text into parts, and holds them to the limits."""

    def __init__(self, limits: Limits, keeps_non_clifford: bool) -> None:
        self.limits, self.keeps_non_clifford = limits, keeps_non_clifford
        self.blocks = [_OpenRepeat(1, 1, [])]
        self.size = self.records = 0
        self.looped: set[int] = set()
        self.doubts: dict[str, int] = {}
        self.has_coordinates = False

    def take(self, step: Step) -> None:
        block = self.blocks[-1]
        if step.is_plain:
            name, *targets = step.text.split()
            self._grow(len(targets) // targets_per_gate(name.upper()))
            block.parts.append(Run(step.text, (step.line,)))
            return
        name, _, _, targets_text = step.parts()
        if name == "}":
            self.blocks.pop()
            self.blocks[-1].parts.append(Repeat(block.times, block.parts))
        elif name == "REPEAT":
            if len(self.blocks) > DEEPEST_NESTING:
                raise InputError(f"REPEAT blocks are nested more than {DEEPEST_NESTING} deep")
            times = int(targets_text.strip(" \t\r{"))
            self.blocks.append(_OpenRepeat(times, block.repeats * times, []))
            self._grow(1)  # Even an empty block takes time to repeat.
        else:
            self._grow(len(targets_text.replace("*", " ").split()) // targets_per_gate(name))
            block.parts.extend(self._parts_of(step))

    def _grow(self, gates: int) -> None:
        self.size += self.blocks[-1].repeats * max(gates, 1)
        self.limits.check_gates(self.size)

    def _parts_of(self, step: Step) -> list[Part]:
        name, tag, arguments, targets = step.parts()
        gate = GATES[name]
        if name in _DRAWING:
            self.has_coordinates |= name == "QUBIT_COORDS"
            return [Run("TICK", (step.line,))] if name == "TICK" else []
        if name == "OBSERVABLE_INCLUDE":
            return [Operation("observable", name, (), step.line)]
        if name == "DETECTOR":
            return list(operations_of(step))
        parts: list[Part] = []
        if gate.produces_measurements:
            instruction = stim.Circuit(f"{name}{arguments}{targets}\n")[0]
            assert isinstance(instruction, stim.CircuitInstruction)
            self.records += self.blocks[-1].repeats * instruction.num_measurements
            self.limits.check_measurements(self.records)
            if self.blocks[-1].repeats > 1:
                self.looped.add(step.line)
            if name.startswith("HERALDED"):  # Its heralds keep their places among the outcomes.
                quiet = Operation("measure", "MPAD", (), step.line)
                return [Operation("noise", name, (), step.line), *(quiet for _ in range(instruction.num_measurements))]
            if any(instruction.gate_args_copy()):
                parts.append(Operation("noise", f"the argument of the noisy {name}", (), step.line))
        elif not gate.is_unitary and not gate.is_reset:
            return [Operation("noise", name, (), step.line)]
        elif gate.is_reset:  # A qubit's first reset may cost the proof nothing, but a repeated one is unrolled.
            self.records += (self.blocks[-1].repeats - 1) * len(targets.split())
            self.limits.check_measurements(self.records)
        if "sweep" in targets.lower():
            raise InputError(f"{name} is under classical control by a sweep bit, whose value is not known")
        if self.keeps_non_clifford and gate.is_unitary and is_non_clifford(tag):
            return [Operation("non_clifford", tag, each.qubits, step.line, action="") for each in operations_of(step)]
        if tag:
            self.doubts.setdefault(doubt_about(name, tag), step.line)
        if kinds_by_line(name + targets)[0] in PLAIN_KINDS:
            return [Run(name + targets, (step.line,))]
        return [*parts, *operations_of(step)]
