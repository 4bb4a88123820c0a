"""An encoder as Cirq's JSON, written without Cirq, whose import alone takes more memory than a million gates."""

import json
from collections.abc import Callable
from functools import cache
from itertools import product
from typing import Any, TypeVar

import stim

from stabenc.circuits.gates import GATE, TABLEAUS, gate_of

Use = TypeVar("Use")

_POWERS = {"H": ("H", 1.0), "S": ("Z", 0.5), "S_DAG": ("Z", -0.5), **{name: (name, 1.0) for name in ("CX", "CY", "CZ")}}
_POWERS |= {f"SQRT_{letter}{end}": (letter, turn) for letter in "XY" for end, turn in (("", 0.5), ("_DAG", -0.5))}


@cache
def gate_fields(name: str) -> dict[str, Any]:
    """The JSON of the Cirq gate that one of our gates is."""
    if name == "I":
        return {"cirq_type": "IdentityGate", "num_qubits": 1}
    if name in ("X", "Y", "Z"):
        return {"cirq_type": f"_Pauli{name}", "exponent": 1.0, "global_shift": 0.0}
    if name in _POWERS:
        return {"cirq_type": f"{_POWERS[name][0]}PowGate", "exponent": _POWERS[name][1], "global_shift": 0.0}
    about_x, about_z = TABLEAUS[GATE["SQRT_X"]], TABLEAUS[GATE["S"]]
    axis, x, z = next(
        (axis, x, z)
        for axis, x, z in product((0, 1, 2, -1), repeat=3)
        if gate_of((about_z**-axis).then(about_x**x).then(about_z ** (axis + z))) == GATE[name]
    )
    return {"cirq_type": "PhasedXZGate", "axis_phase_exponent": axis / 2, "x_exponent": x / 2, "z_exponent": z / 2}


def moments_of(circuit: stim.Circuit, use: Callable[[str, tuple[str, ...]], Use]) -> list[list[Use]]:
    """Each gate in the first moment that its qubits allow."""
    moments: list[list[Use]] = []
    first_free = dict.fromkeys(map(str, range(circuit.num_qubits)), 0)
    for line in str(circuit).splitlines():
        name, *targets = line.split()
        for qubits in zip(*[iter(targets)] * (1 + stim.gate_data(name).is_two_qubit_gate), strict=True):
            moment = max(first_free[qubits[0]], first_free[qubits[-1]])
            first_free[qubits[0]] = first_free[qubits[-1]] = moment + 1
            if moment == len(moments):
                moments.append([])
            moments[moment].append(use(name, qubits))
    return moments


@cache
def _template(name: str) -> str:
    qubits = [{"cirq_type": "LineQubit", "x": "%s"}] * (1 + stim.gate_data(name).is_two_qubit_gate)
    operation = {"cirq_type": "GateOperation", "gate": gate_fields(name), "qubits": qubits}
    return json.dumps(operation, separators=(",", ":")).replace('"%s"', "%s")


def unitary_as_json(circuit: stim.Circuit, notes: list[str]) -> str:
    moments = moments_of(circuit, lambda name, qubits: _template(name) % qubits)
    pieces = [f'],"tags":{json.dumps(notes)}}}\n']
    while moments:  # From the end, to free each moment as its text is made.
        comma = "," * (len(moments) > 1)
        pieces.append(f'{comma}{{"cirq_type":"Moment","operations":[{",".join(moments.pop())}]}}')
    return "".join(['{"cirq_type":"Circuit","moments":[', *reversed(pieces)])
