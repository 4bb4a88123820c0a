"""OpenQASM 2 and 3, in the gates of the original qelib1.inc, which every reader knows and stdgates.inc shares.

Stim's own `to_qasm` is not used: version 1.16 writes the wrong unitary for several one-qubit gates.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import count

import stim

from stabenc.base.errors import StabencError, shorten
from stabenc.base.limits import DEFAULT_LIMITS
from stabenc.circuits.gates import GATE, TABLEAUS, gate_of
from stabenc.circuits.instructions import TICK, has_noise, instructions_of, is_tick, unrolled_size, written_out
from stabenc.circuits.operations import Operation, operations_of
from stabenc.circuits.steps import GATES, Step, steps_in
from stabenc.circuits.tags import doubt_about

_NAMES = {"H": "h", "S": "s", "S_DAG": "sdg", "X": "x", "Y": "y", "Z": "z"}
RECORD_NAME = "m[{}]"


@cache
def _shortest_words() -> dict[int, list[str]]:
    """For each one-qubit Clifford, the fewest of OpenQASM's gates that make it, by breadth-first search."""
    words: dict[int, list[str]] = {GATE["I"]: []}
    reached = [GATE["I"]]
    for gate in reached:
        for name, spelled in _NAMES.items():
            longer = gate_of(TABLEAUS[gate].then(TABLEAUS[GATE[name]]))
            if longer not in words:
                words[longer] = [*words[gate], spelled]
                reached.append(longer)
    return {**words, GATE["I"]: ["id"]}


def _gate_lines(name: str, qubits: list[str]) -> str:
    if name not in GATE:
        raise StabencError(f"{name} is not among the gates that stabenc writes")
    if GATES[name].is_two_qubit_gate:
        return f"{name.lower()} q[%s],q[%s];\n" * (len(qubits) // 2) % tuple(qubits)
    return "".join([f"{word} q[{qubit}];\n" for qubit in qubits for word in _shortest_words()[GATE[name]]])


def _registers(qubits: int, bits: int, version: int) -> str:
    quantum = f"qubit[{qubits}] q;\n" if version == 3 else f"qreg q[{qubits}];\n"
    classical = f"bit[{bits}] m;\n" if version == 3 else f"creg m[{bits}];\n"
    return quantum + classical if bits else quantum


def _header(circuit: stim.Circuit, notes: list[str], version: int) -> list[str]:
    library = "stdgates.inc" if version == 3 else "qelib1.inc"
    return [
        f'OPENQASM {version}.0;\ninclude "{library}";\n',
        *(f"// {note}\n" for note in notes),
        _registers(max(circuit.num_qubits, 1), circuit.num_measurements, version),
    ]


def to_qasm(circuit: stim.Circuit, notes: list[str], version: int = 2) -> str:
    """Returns a builder's circuit as a program on the register q, with measurement i in m[i]. Notes become comments."""
    pieces = _header(circuit, notes, version)
    bits = map(RECORD_NAME.format, count())
    for step in steps_in(str(circuit)):
        name, *targets = step.text.split()
        if step.is_plain:
            if name != "TICK":
                pieces.append(_gate_lines(name, targets))
        elif not name.startswith(("DETECTOR", "QUBIT_COORDS")):  # The notes have the checks.
            pieces += [_collapse(each, bits, version) for each in operations_of(step)]
    return "".join(pieces)


def _collapse(operation: Operation, bits: Iterator[str], version: int) -> str:
    """Returns a reset, or a measurement into the next of the bits."""
    if operation.name not in ("R", "RX", "M", "MX") or operation.is_inverted:
        raise StabencError(f"{operation} is not among the operations that stabenc writes")
    qubit = f"q[{operation.qubits[0]}]"
    turn = f"h {qubit};\n" if operation.letters == "X" else ""
    if operation.kind == "reset":
        return f"reset {qubit};\n{turn}"
    bit = next(bits)
    # A measured ancilla is reset or left, so it is not turned back.
    return turn + (f"{bit} = measure {qubit};\n" if version == 3 else f"measure {qubit} -> {bit};\n")


def any_to_qasm(circuit: stim.Circuit, version: int) -> str:
    """Returns any Stim circuit as OpenQASM. Loops are unrolled, ticks become barriers, and other gates decomposed."""
    if has_noise(circuit):
        raise StabencError("OpenQASM has no noise; give circuit.without_noise()")
    DEFAULT_LIMITS.check_gates(unrolled_size(instructions_of(circuit)))
    pieces, made = _header(circuit, [], version), 0
    for instruction in written_out(instructions_of(circuit.flattened())):
        if isinstance(instruction, str):
            pieces.append("barrier q;\n" if instruction == TICK else _comment(instruction, made))
            continue
        for operation in instruction:
            name, tag, _, _ = Step(operation.line, str(operation), False).parts()
            if tag:
                doubt_about(name, tag)  # Refuses one that stands for a non-Clifford gate.
                pieces.append(_comment(str(operation), made))
            pieces += _statements(operation, made, version)
            made += operation.has_outcome
    return "".join(pieces)


def _comment(line: str, made: int) -> str:
    """Returns a line of Stim as a comment, with its `rec` targets as bits."""
    text = re.sub(r"rec\[(-[0-9]+)\]", lambda target: RECORD_NAME.format(made + int(target[1])), line)
    return ("barrier q; " if is_tick(line) else "") + f"// {shorten(text, len(text))}\n"


def _statements(operation: Operation, made: int, version: int) -> Iterator[str]:
    """Yields the statements of an operation that follows so many outcomes."""
    shown = shorten(operation)
    if operation.name == "MPAD" or (operation.kind == "feedback" and operation.qubits and not operation.records):
        raise StabencError(f"{shown} cannot be written in OpenQASM, which has no padding and no sweep bits")
    if operation.kind == "feedback":
        for offset in operation.records:
            if version == 2:
                raise StabencError(f'{shown} is feedback, which needs the format "qasm3"')
            if made + offset < 0:
                raise StabencError(f"{shown} reads a measurement that has not been made")
            yield f"if ({RECORD_NAME.format(made + offset)}) {operation.letters.lower()} q[{operation.qubits[0]}];\n"
        return
    is_flipped = operation.is_inverted and operation.has_outcome  # Stim cannot decompose all such measurements.
    plain = stim.Circuit(str(operation._replace(action=None, is_inverted=operation.is_inverted != is_flipped)))
    for step in steps_in(str(plain if operation.name in GATE else plain.decomposed())):
        for each in operations_of(step):
            flip = f"x q[{each.qubits[0]}];\n" if is_flipped and each.has_outcome else ""
            if each.kind == "gate":
                yield _gate_lines(each.name, list(map(str, each.qubits)))
            else:
                yield flip + _collapse(each, iter([RECORD_NAME.format(made)]), version) + flip
