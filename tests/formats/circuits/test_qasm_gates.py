import cirq
import numpy as np
import pytest
import qiskit
import qiskit.qasm3
from qiskit.circuit import library
from qiskit.quantum_info import Operator

from stabenc import StabencError
from stabenc.formats.circuits.qasm_gates import SIGNATURES, standard_gate
from tests.formats.circuits.reading import tableau_of

HEADER = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[2];\n'
QISKIT_GATES = library.get_standard_gate_name_mapping()
QISKIT_NAMES = {"U": "u", "CX": "cx", "i": "id", "phase": "p", "cphase": "cp", "U1q": "r", "Rz": "rz", "RZZ": "rzz"}


@pytest.mark.parametrize(
    "name",
    sorted({each.name for each in qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS if each.num_qubits < 4} - {"u0", "delay"}),
)
def test_qasm_gates_agree_with_qiskit(name):
    count, n = SIGNATURES[name]
    for quarters in np.random.default_rng(0).integers(-4, 5, (12, count)):
        angles = f"({','.join(f'{each}*pi/2' for each in quarters)})" if count else ""
        text = f"{HEADER.replace('[2]', f'[{n}]')}{name}{angles} {','.join(f'q[{q}]' for q in range(n))};"
        loaded = qiskit.qasm2.loads(text, custom_instructions=qiskit.qasm2.LEGACY_CUSTOM_INSTRUCTIONS)
        matrix = qiskit.quantum_info.Operator(loaded).data
        try:
            qiskit.quantum_info.Clifford.from_matrix(matrix)
        except qiskit.QiskitError:
            with pytest.raises(StabencError, match="non-Clifford"):
                tableau_of(text, n)
        else:
            assert cirq.allclose_up_to_global_phase(
                tableau_of(text, n).to_unitary_matrix(endian="little"), matrix, atol=1e-6
            )


@pytest.mark.parametrize(
    "name",
    sorted(
        name
        for name, (_, n) in SIGNATURES.items()
        if n < 3 and QISKIT_NAMES.get(name, name) in QISKIT_GATES and name != "delay"
    ),
)
def test_every_gates_matrix_is_qiskits(name):
    gate = QISKIT_GATES[QISKIT_NAMES.get(name, name)]
    for angles in np.random.default_rng(0).uniform(-4, 4, (3, SIGNATURES[name][0])).tolist():
        theirs = Operator(gate.base_class(*angles)).reverse_qargs()
        assert theirs.equiv(Operator(standard_gate(name, tuple(angles)).unitary()))
