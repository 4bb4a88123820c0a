"""An encoder as Cirq's JSON. Cirq writes one use of each gate, and the others are that with their qubits filled in."""

import json
import re
from functools import cache

import cirq
import stim
import stimcirq

from stabenc.circuits.steps import GATES


@cache
def _template(name: str) -> str:
    gate = stim.Circuit(f"{name} 0 1" if GATES[name].is_two_qubit_gate else f"{name} 0")
    (operation,) = stimcirq.stim_circuit_to_cirq_circuit(gate).all_operations()
    return re.sub(r'("LineQubit","x":)[01]', r"\1%s", cirq.to_json(operation, indent=None, separators=(",", ":")) or "")


def unitary_as_json(circuit: stim.Circuit, notes: list[str]) -> str:
    """Each gate is in the first moment that its qubits allow, as in `to_cirq`."""
    moments: list[list[str]] = []
    first_free = dict.fromkeys(map(str, range(circuit.num_qubits)), 0)
    for line in str(circuit).splitlines():
        name, *targets = line.split()
        template = _template(name)
        for qubits in zip(*[iter(targets)] * (1 + GATES[name].is_two_qubit_gate), strict=True):
            moment = max(first_free[qubits[0]], first_free[qubits[-1]])
            first_free[qubits[0]] = first_free[qubits[-1]] = moment + 1
            if moment == len(moments):
                moments.append([])
            moments[moment].append(template % qubits)
    pieces = [f'],"tags":{json.dumps(notes)}}}\n']
    while moments:  # From the end, to free each moment as its text is made.
        pieces.append(f'{"," * (len(moments) > 1)}{{"cirq_type":"Moment","operations":[{",".join(moments.pop())}]}}')
    return "".join(['{"cirq_type":"Circuit","moments":[', *reversed(pieces)])
