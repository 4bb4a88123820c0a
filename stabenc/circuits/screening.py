"""Making sure that a circuit is a unitary of bounded size before Stim runs it.

Stim's simulator samples noise, measurements and resets without a word, and takes sweep-controlled gates as off.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import stim

from stabenc.errors import InputError, shorten
from stabenc.limits import Limits

_PREPARATIONS = {"R": "I", "RX": "H", "RY": "H_YZ"}
_DECORATIONS = {"TICK", "QUBIT_COORDS", "SHIFT_COORDS"}
_NON_CLIFFORD_TAG = re.compile(r"T$|T_DAG$|R_?[XYZ]\(|U3\(")  # How extensions of Stim spell such gates: S[T].


class Screened(NamedTuple):
    """`preparation` does to |0> what the leading resets do, `unitary` is the rest; `marked` are the reset qubits."""

    preparation: stim.Circuit
    unitary: stim.Circuit
    marked: frozenset[int]


class Refused(InputError):
    """An operation that no encoder has."""


def refusal(cause: str, line: int | None = None) -> Refused:
    return Refused(f"{cause}; an encoder has only Clifford gates, after any leading resets", line)


def screen(circuit: stim.Circuit, limits: Limits) -> Screened:
    """Splits off the leading resets, and refuses anything else that is not a Clifford gate."""
    limits.check_gates(_unrolled_size(circuit, 0))
    prepared: dict[int, str] = {}
    has_resets = any(instruction.name in _PREPARATIONS for instruction, _ in _instructions(circuit))
    touched: set[int] | None = set() if has_resets else None
    for instruction, repeated in _instructions(circuit):
        check_operation(instruction, touched, repeated)
        if instruction.name in _PREPARATIONS:
            prepared.update((target.value, _PREPARATIONS[instruction.name]) for target in instruction.targets_copy())
    preparation = stim.Circuit("\n".join(f"{gate} {qubit}" for qubit, gate in prepared.items()))
    return Screened(preparation, _gates_only(circuit), frozenset(prepared))


def check_operation(instruction: stim.CircuitInstruction, touched: set[int] | None, repeated: bool) -> None:
    """Refuses all but Clifford gates, decorations and leading resets. Adds a gate's qubits to `touched`."""
    name = instruction.name
    gate = stim.gate_data(name)
    if name in _DECORATIONS:
        return
    if name in _PREPARATIONS:
        for target in instruction.targets_copy():
            if repeated or target.value in (touched or ()):
                place = "inside a REPEAT block" if repeated else "after a gate on it"
                raise refusal(f"{name} is a reset of qubit {target.value} {place}")
        return
    if gate.produces_measurements and not name.startswith("HERALDED"):
        raise refusal(f"{name} is a measurement")
    if gate.is_noisy_gate or name.endswith("_ERROR"):
        raise refusal(f"{name} is noise")
    if not gate.is_unitary:
        raise refusal(f"{name} is an annotation of measurements")
    if _NON_CLIFFORD_TAG.match(instruction.tag):
        raise refusal(f"{name}[{shorten(instruction.tag)}] stands for a non-Clifford gate")
    if gate.takes_measurement_record_targets and re.search(r" (rec|sweep)\[", str(instruction)):
        raise refusal(f"{name} is under classical control, by a measurement record (rec) or a sweep bit")
    if touched is not None and name not in ("I", "II"):
        touched.update(target.value for target in instruction.targets_copy() if not target.is_combiner)


def _instructions(circuit: stim.Circuit, repeated: bool = False) -> Iterator[tuple[stim.CircuitInstruction, bool]]:
    for index in range(len(circuit)):
        item = circuit[index]
        if isinstance(item, stim.CircuitRepeatBlock):
            yield from _instructions(item.body_copy(), repeated or item.repeat_count > 1)
        else:
            yield item, repeated


def _unrolled_size(circuit: stim.Circuit, depth: int) -> int:
    if depth > 100:
        raise InputError("REPEAT blocks are nested more than 100 deep")
    size = 1 if depth else 0  # Even an empty block takes time to repeat.
    for index in range(len(circuit)):
        item = circuit[index]
        if isinstance(item, stim.CircuitRepeatBlock):
            size += item.repeat_count * _unrolled_size(item.body_copy(), depth + 1)
        else:
            targets = str(item).count(" ")
            size += max(1, targets // 2 if stim.gate_data(item.name).is_two_qubit_gate else targets)
    return size


def _gates_only(circuit: stim.Circuit) -> stim.Circuit:
    kept = stim.Circuit()
    for index in range(len(circuit)):
        item = circuit[index]
        if isinstance(item, stim.CircuitRepeatBlock):
            kept += _gates_only(item.body_copy()) * item.repeat_count
        elif item.name not in _PREPARATIONS and item.name not in _DECORATIONS:
            kept += circuit[index : index + 1]
    return kept
