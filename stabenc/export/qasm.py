"""OpenQASM 2 and 3, in the gates of the original qelib1.inc, which every reader knows and stdgates.inc shares.

Stim's own `to_qasm` is not used: version 1.16 writes the wrong unitary for several one-qubit gates.
"""

import re
from collections.abc import Container
from functools import cache

import stim

from stabenc.base.errors import StabencError, shorten
from stabenc.circuits.gates import GATE, TABLEAUS, gate_of
from stabenc.circuits.instructions import TICK, is_tick
from stabenc.circuits.operations import Operation
from stabenc.circuits.steps import GATES
from stabenc.export.basic_gates import basic_steps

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
    if GATES[name].is_two_qubit_gate:
        return f"{name.lower()} q[%s],q[%s];\n" * (len(qubits) // 2) % tuple(qubits)
    return "".join([f"{word} q[{qubit}];\n" for qubit in qubits for word in _shortest_words()[GATE[name]]])


def _registers(qubits: int, bits: int, version: int) -> str:
    quantum = f"qubit[{qubits}] q;\n" if version == 3 else f"qreg q[{qubits}];\n"
    classical = f"bit[{bits}] m;\n" if version == 3 else f"creg m[{bits}];\n"
    return quantum + classical if bits else quantum


def to_qasm(circuit: stim.Circuit, notes: list[str] | None, version: int = 2, discarded: Container[int] = ()) -> str:
    """Returns a program on the register q, with measurement i in m[i]. `discarded` is as for `basic_steps`.

    Notes become comments, and stand for the circuit's annotations. With None, those are comments and ticks barriers.
    """
    library = "stdgates.inc" if version == 3 else "qelib1.inc"
    pieces = [
        f'OPENQASM {version}.0;\ninclude "{library}";\n',
        *(f"// {note}\n" for note in notes or ()),
        _registers(max(circuit.num_qubits, 1), circuit.num_measurements, version),
    ]
    made = 0
    for each in basic_steps(circuit, discarded):
        if isinstance(each, Operation):
            pieces.append(_statement(each, made, version))
            made += each.has_outcome
        elif each.is_plain and not is_tick(each.text):
            name, *targets = each.text.split()
            pieces.append(_gate_lines(name, targets))
        elif notes is None:
            pieces.append(_annotation(each.text, made))
    return "".join(pieces)


def _annotation(line: str, made: int) -> str:
    """Returns a line of Stim as a comment, with its `rec` targets as bits, or a tick as a barrier."""
    if line == TICK:
        return "barrier q;\n"
    text = re.sub(r"rec\[(-[0-9]+)\]", lambda target: RECORD_NAME.format(made + int(target[1])), line)
    return ("barrier q; " if is_tick(line) else "") + f"// {shorten(text, len(text))}\n"


def _statement(operation: Operation, made: int, version: int) -> str:
    """Returns the statement of a basic operation that follows so many outcomes."""
    qubit, bit = f"q[{operation.qubits[0]}]", RECORD_NAME.format(made + sum(operation.records))
    if operation.kind == "gate":
        return _gate_lines(operation.name, list(map(str, operation.qubits)))
    if operation.kind == "reset":
        return f"reset {qubit};\n"
    if operation.has_outcome:
        return f"{bit} = measure {qubit};\n" if version == 3 else f"measure {qubit} -> {bit};\n"
    if version == 2:
        raise StabencError(f'{operation} is feedback, which needs the format "qasm3"')
    return f"if ({bit}) {operation.letters.lower()} {qubit};\n"
