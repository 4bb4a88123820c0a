"""OpenQASM 2 in the gates of the original qelib1.inc, which every reader knows.

Stim's own `to_qasm` is not used: version 1.16 writes the wrong unitary for several one-qubit gates.
"""

from functools import cache

import stim

from stabenc.circuits.gates import GATE, TABLEAUS, gate_of

_NAMES = {"H": "h", "S": "s", "S_DAG": "sdg", "X": "x", "Y": "y", "Z": "z"}


@cache
def _shortest_words() -> dict[int, list[str]]:
    words: dict[int, list[str]] = {GATE["I"]: []}
    reached = [GATE["I"]]
    for gate in reached:
        for name, spelled in _NAMES.items():
            longer = gate_of(TABLEAUS[gate].then(TABLEAUS[GATE[name]]))
            if longer not in words:
                words[longer] = [*words[gate], spelled]
                reached.append(longer)
    return {**words, GATE["I"]: ["id"], **{GATE[name]: [name.lower()] for name in ("CX", "CY", "CZ")}}


def to_qasm(circuit: stim.Circuit, notes: list[str]) -> str:
    lines = ["OPENQASM 2.0;", 'include "qelib1.inc";', *(f"// {note}" for note in notes)]
    lines.append(f"qreg q[{circuit.num_qubits}];")
    for instruction in circuit:
        assert isinstance(instruction, stim.CircuitInstruction)
        for group in instruction.target_groups():
            operands = ",".join(f"q[{target.value}]" for target in group)
            lines += [f"{name} {operands};" for name in _shortest_words()[GATE[instruction.name]]]
    return "\n".join(lines) + "\n"
