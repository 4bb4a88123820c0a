"""Making sure that a circuit is one that can be proved right, and of bounded size, before Stim runs it.

Stim's simulator samples noise, measurements and resets without a word, and takes sweep-controlled gates as off.
"""

import re
from typing import NamedTuple

import stim

from stabenc.circuits.given import GivenCircuit
from stabenc.circuits.steps import GATES, PLAIN_KINDS, Step, kinds_by_line, steps_in, without_comments
from stabenc.circuits.tags import doubt_about
from stabenc.errors import InputError
from stabenc.limits import Limits

_DECORATIONS = ("QUBIT_COORDS", "SHIFT_COORDS", "OBSERVABLE_INCLUDE")
_READ_OUTS = ("M", "MX", "MY")
DEEPEST_NESTING = 100
_OPENING = re.compile(r"(?:(?:QUBIT_COORDS\([^)\n]*+\)|R[XY]?+|TICK|)[0-9 ]*+\r?\n)++")
_RESET = re.compile(r"^R.*", re.MULTILINE)


class Screened(NamedTuple):
    """`steps` is None for plain gates alone, after any `opening`. Otherwise they are the circuit, less noise and tags.

    Only blocks of unitary gates are still in a REPEAT. Measurements that were set aside are MPAD, so that the others
    keep their positions.
    """

    given: GivenCircuit
    steps: list[Step] | None = None
    set_aside: frozenset[int] = frozenset()
    warnings: tuple[str, ...] = ()
    opening: tuple[list[str], str] | None = None  # Lines of resets that come first, and the plain gates after them.

    def all_steps(self) -> list[Step]:
        if self.steps is not None:
            return self.steps
        steps = steps_in(without_comments(self.given.text or str(self.given.circuit)))
        return [step for step in steps if step.is_plain or step.parts()[0] != "QUBIT_COORDS"]


def screen(given: GivenCircuit, n: int, limits: Limits, *, ignore_noise: bool = False) -> Screened:
    """`n` is the number of the code's qubits, whose closing read-out is set aside."""
    if given.is_known_unitary:
        return Screened(given)
    text = str(given.circuit) if given.text is None else without_comments(given.text)
    kinds = kinds_by_line(text)
    if len(text) < 2 * limits.max_gates:
        if PLAIN_KINDS.issuperset(kinds):
            return Screened(given)
        opening = _OPENING.match(text)
        if opening and PLAIN_KINDS.issuperset(kinds[opening[0].count("\n") :]):
            return Screened(given, opening=(_RESET.findall(opening[0]), text[opening.end() :]))
    walk = _Walk(limits, ignore_noise)
    try:
        for step in steps_in(text, kinds):
            walk.take(step)
    except InputError as error:
        raise error.at(given.source_line(step.line), given.line_word) from None
    warnings = [f"{given.line_word} {given.source_line(line)}: {doubt}" for doubt, line in walk.doubts.items()][:5]
    steps, set_aside = _without_read_out(walk.blocks[0].steps, n) if walk.records else (walk.blocks[0].steps, set())
    if set_aside:
        warnings.append(
            "the closing read-out of the code's qubits was set aside; the verdict is on the state before it"
        )
    return Screened(given, steps, frozenset(set_aside), tuple(warnings))


class _Block(NamedTuple):
    head: Step
    times: int
    repeats: int  # That, times those of the blocks around it.
    steps: list[Step]


class _Walk:
    def __init__(self, limits: Limits, ignore_noise: bool) -> None:
        self.limits, self.ignore_noise = limits, ignore_noise
        self.blocks = [_Block(Step(0, "", True), 1, 1, [])]
        self.size = self.records = 0
        self.doubts: dict[str, int] = {}

    def take(self, step: Step) -> None:
        block = self.blocks[-1]
        if step.is_plain:
            name, *targets = step.text.split()
            self._grow(len(targets) >> GATES[name.upper()].is_two_qubit_gate)
            block.steps.append(step)
            return
        name, tag, arguments, targets_text = step.parts()
        if name == "}":
            self._close()
        elif name == "REPEAT":
            if len(self.blocks) > DEEPEST_NESTING:
                raise InputError(f"REPEAT blocks are nested more than {DEEPEST_NESTING} deep")
            count = int(targets_text.strip(" \t\r{"))
            self.blocks.append(_Block(Step(step.line, f"REPEAT {count} {{", False), count, block.repeats * count, []))
            self._grow(1)  # Even an empty block takes time to repeat.
        else:
            self._grow(len(targets_text.replace("*", " ").split()) >> GATES[name].is_two_qubit_gate)
            kept = self._checked(name, tag, arguments, targets_text, step.line)
            if kept is not None:
                block.steps.append(Step(step.line, kept, kinds_by_line(kept)[0] in PLAIN_KINDS))

    def _grow(self, gates: int) -> None:
        self.size += self.blocks[-1].repeats * max(gates, 1)
        self.limits.check_gates(self.size)

    def _close(self) -> None:
        head, count, _, steps = self.blocks.pop()
        is_unitary = all(step.is_plain or step.text.startswith(("REPEAT", "}", "SPP")) for step in steps)
        self.blocks[-1].steps.extend([head, *steps, Step(head.line, "}", False)] if is_unitary else steps * count)

    def _checked(self, name: str, tag: str, arguments: str, targets: str, line: int) -> str | None:
        """The instruction without its tag and noise, or None if nothing is left of it."""
        gate = GATES[name]
        if name in _DECORATIONS or name == "TICK":
            return "TICK" if name == "TICK" else None
        if name == "DETECTOR":
            return f"DETECTOR{targets}"
        is_measurement = gate.produces_measurements and not name.startswith("HERALDED")
        is_noise = any(stim.Circuit(f"M{arguments} 0")[0].gate_args_copy()) if is_measurement else gate.is_noisy_gate  # type: ignore[union-attr]
        if (is_noise or name.endswith("_ERROR")) and not self.ignore_noise:
            raise InputError(
                f"{name} is {'noisy' if is_measurement else 'noise'}; give --ignore-noise to leave noise out"
            )
        if gate.produces_measurements:
            count = stim.Circuit(f"{name}{arguments}{targets}").num_measurements
            self.records += self.blocks[-1].repeats * count
            self.limits.check_measurements(self.records)
            if not is_measurement:
                return "MPAD" + " 0" * count
        elif not gate.is_unitary and not gate.is_reset:
            return None
        if "sweep" in targets.lower():
            raise InputError(f"{name} is under classical control by a sweep bit, whose value is not known")
        if tag:
            self.doubts.setdefault(doubt_about(name, tag), line)
        return f"{name}{targets}"


def _without_read_out(steps: list[Step], n: int) -> tuple[list[Step], set[int]]:
    """Sets aside one-qubit measurements that come last on every qubit of the code, unless feedback reads them."""
    closing: dict[int, set[int]] = {}  # By step, the qubits.
    is_open, read_out = set(range(n)), set()
    for position in reversed(range(len(steps))):
        name, _, _, targets = steps[position].parts()
        if name in ("}", "REPEAT", "TICK", "DETECTOR", "MPAD", "I"):
            continue
        qubits = {
            each.value for each in stim.Circuit(f"{name}{targets}")[0].targets_copy() if each.qubit_value is not None
        }  # type: ignore[union-attr]
        if name in _READ_OUTS:
            closing[position] = qubits & is_open
            read_out |= closing[position]
        elif (qubits & is_open) - read_out:
            return steps, set()
        else:
            is_open -= qubits
        if not is_open:
            break
    if len(read_out) < n:
        return steps, set()
    kept: list[Step] = []
    set_aside: set[int] = set()
    records = 0
    for position, step in enumerate(steps):
        if step.is_plain or step.text.startswith(("REPEAT", "}")) or not step.parts()[3].strip():
            kept.append(step)
            continue
        instruction = stim.Circuit(step.text)[0]
        assert isinstance(instruction, stim.CircuitInstruction)
        targets_read = {
            records + each.value for each in instruction.targets_copy() if each.is_measurement_record_target
        }
        if position in closing:
            for record, word in enumerate(step.text.split()[1:], records):
                is_closing = int(word.lstrip("!")) in closing[position]
                set_aside.update([record] * is_closing)
                kept.append(step._replace(text="MPAD 0" if is_closing else f"{instruction.name} {word}"))
        elif not targets_read & set_aside:
            kept.append(step)
        elif instruction.name != "DETECTOR":
            return steps, set()
        records += instruction.num_measurements
    return kept, set_aside
