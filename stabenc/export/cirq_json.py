"""An encoder as Cirq's JSON, written without Cirq, whose import alone takes more memory than a million gates."""

import json
from collections.abc import Callable
from functools import cache
from itertools import product
from typing import TypeVar

import stim

from stabenc.circuits.gates import GATE, TABLEAUS, gate_of

Use = TypeVar("Use")

# The gates that are a power of one of Cirq's, with that gate and the exponent.
_POWERS = {
    "H": ("H", 1.0),
    "S": ("Z", 0.5),
    "S_DAG": ("Z", -0.5),
    "SQRT_X": ("X", 0.5),
    "SQRT_X_DAG": ("X", -0.5),
    "SQRT_Y": ("Y", 0.5),
    "SQRT_Y_DAG": ("Y", -0.5),
    "CX": ("CX", 1.0),
    "CY": ("CY", 1.0),
    "CZ": ("CZ", 1.0),
}
_QUARTER_TURNS = (0, 1, 2, -1)


@cache
def gate_fields(name: str) -> dict[str, object]:
    """The JSON of the Cirq gate that one of our gates is."""
    if name == "I":
        return {"cirq_type": "IdentityGate", "num_qubits": 1}
    if name in ("X", "Y", "Z"):
        return {"cirq_type": f"_Pauli{name}", "exponent": 1.0, "global_shift": 0.0}
    if name in _POWERS:
        base, exponent = _POWERS[name]
        return {"cirq_type": f"{base}PowGate", "exponent": exponent, "global_shift": 0.0}
    about_x, about_z = TABLEAUS[GATE["SQRT_X"]], TABLEAUS[GATE["S"]]
    axis, x, z = next(
        (axis, x, z)
        for axis, x, z in product(_QUARTER_TURNS, repeat=3)
        if gate_of((about_z**-axis).then(about_x**x).then(about_z ** (axis + z))) == GATE[name]
    )
    return {"cirq_type": "PhasedXZGate", "axis_phase_exponent": axis / 2, "x_exponent": x / 2, "z_exponent": z / 2}


def _qubits_of(name: str) -> int:
    return 2 if stim.gate_data(name).is_two_qubit_gate else 1


def moments_of(circuit: stim.Circuit, use: Callable[[str, tuple[str, ...]], Use]) -> list[list[Use]]:
    """Returns the moments, with what `use` makes of each gate's name and qubits in the first that it fits."""
    moments: list[list[Use]] = []
    first_free = dict.fromkeys(map(str, range(circuit.num_qubits)), 0)
    for line in str(circuit).splitlines():
        name, *targets = line.split()
        for qubits in zip(*[iter(targets)] * _qubits_of(name), strict=True):  # One at a time, or in pairs.
            moment = max(first_free[qubits[0]], first_free[qubits[-1]])
            first_free[qubits[0]] = first_free[qubits[-1]] = moment + 1
            if moment == len(moments):
                moments.append([])
            moments[moment].append(use(name, qubits))
    return moments


@cache
def _template(name: str) -> str:
    qubits = [{"cirq_type": "LineQubit", "x": "%s"}] * _qubits_of(name)
    operation = {"cirq_type": "GateOperation", "gate": gate_fields(name), "qubits": qubits}
    return json.dumps(operation, separators=(",", ":")).replace('"%s"', "%s")


def unitary_as_json(circuit: stim.Circuit, notes: list[str]) -> str:
    """Returns Cirq's JSON for a circuit of plain gates, on line qubits. The notes become the circuit's tags."""
    moments = moments_of(circuit, lambda name, qubits: _template(name) % qubits)
    pieces = [f'],"tags":{json.dumps(notes)}}}\n']
    while moments:  # From the end, to free each moment as its text is made.
        comma = "," if len(moments) > 1 else ""
        pieces.append(f'{comma}{{"cirq_type":"Moment","operations":[{",".join(moments.pop())}]}}')
    return "".join(['{"cirq_type":"Circuit","moments":[', *reversed(pieces)])
