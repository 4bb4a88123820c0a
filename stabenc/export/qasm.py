"""OpenQASM 2 and 3, in the gates of the original qelib1.inc, which every reader knows and stdgates.inc shares.

Stim's own `to_qasm` is not used: version 1.16 writes the wrong unitary for several one-qubit gates.
"""

from collections.abc import Iterator
from functools import cache
from itertools import count

import stim

from stabenc.base.errors import StabencError
from stabenc.circuits.gates import GATE, TABLEAUS, gate_of
from stabenc.circuits.operations import Operation, operations_of
from stabenc.circuits.steps import GATES, steps_in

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


def to_qasm(circuit: stim.Circuit, notes: list[str], version: int = 2) -> str:
    """A program on the register q, with measurement i in m[i]. The notes become comments."""
    library = "stdgates.inc" if version == 3 else "qelib1.inc"
    pieces = [
        f'OPENQASM {version}.0;\ninclude "{library}";\n',
        *(f"// {note}\n" for note in notes),
        _registers(circuit.num_qubits, circuit.num_measurements, version),
    ]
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
    """A reset, or a measurement into the next of the bits."""
    if operation.name not in ("R", "RX", "M", "MX") or operation.is_inverted:
        raise StabencError(f"{operation} is not among the operations that stabenc writes")
    qubit = f"q[{operation.qubits[0]}]"
    turn = f"h {qubit};\n" if operation.letters == "X" else ""
    if operation.kind == "reset":
        return f"reset {qubit};\n{turn}"
    bit = next(bits)
    # A measured ancilla is reset or left, so it is not turned back.
    return turn + (f"{bit} = measure {qubit};\n" if version == 3 else f"measure {qubit} -> {bit};\n")
