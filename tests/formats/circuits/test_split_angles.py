"""Qiskit's and Cirq's own compilers are the authors here."""

import cirq
import cirq_google
import pytest
import qiskit
import qiskit.qasm3
import stim

import stabenc
from stabenc import StabencError, StabilizerCode, verify
from tests.formats.circuits.authors import in_qiskit
from tests.oracles import make_code

BELL = StabilizerCode(["XX", "ZZ"])
REPETITION = StabilizerCode(["ZZI", "IZZ"])


@pytest.mark.parametrize("gates", [["rz", "sx", "x", "cz"], ["rz", "sx", "x", "ecr"], ["u", "cx"], ["rx", "ry", "rxx"]])
@pytest.mark.parametrize("level", [1, 3])
def test_transpiled_encoders(gates, level):
    for seed, code in enumerate([stabenc.named_code("five"), stabenc.named_code("eight"), make_code(7, 2, 5)]):
        made = qiskit.transpile(in_qiskit(code), basis_gates=gates, optimization_level=level, seed_transpiler=seed)
        layout = made.layout and made.layout.final_index_layout()  # Level 3 drops swaps, and renumbers instead.
        assert verify(code, made)
        assert all(verify(code, writer.dumps(made), qubits=layout) for writer in (qiskit.qasm2, qiskit.qasm3))
        made.y(0)
        assert not verify(code, made)


@pytest.mark.parametrize("gate", ["t", "rz(1e-4)", "rx(2e-5)", "ry(0.3)"])
def test_one_non_clifford_gate_anywhere_is_refused(gate):
    code = stabenc.named_code("five")
    made = qiskit.transpile(
        in_qiskit(code), basis_gates=["rz", "sx", "x", "cz"], optimization_level=3, seed_transpiler=0
    )
    lines = qiskit.qasm2.dumps(made).splitlines()
    for position in range(3, len(lines) + 1):
        for qubit in (position % 5, (position + 2) % 5):
            with pytest.raises(StabencError, match="line .*non-Clifford"):
                verify(code, "\n".join([*lines[:position], f"{gate} q[{qubit}];", *lines[position:]]))


def test_rounding_is_stated_and_cannot_add_up():
    start = "OPENQASM 2.0; qreg q[2]; ry(1.5708) q[0]; cx q[0],q[1];\n"
    assert "3.7e-06 rad in all, with a tolerance of 5e-06" in str(verify(BELL, start))
    with pytest.raises(StabencError, match="add up"):
        verify(BELL, start + "rz(4e-6) q[0]; cx q[0],q[1];\n" * 1000)


@pytest.mark.filterwarnings("error::stabenc.StabencWarning")
@pytest.mark.parametrize(
    "gateset", [cirq.SqrtIswapTargetGateset(), cirq_google.SycamoreTargetGateset(), cirq.CZTargetGateset()]
)
@pytest.mark.parametrize("name", ["five", "eight"])
def test_cirq_compilations_and_googles_serializer(gateset, name):
    code = stabenc.named_code(name)
    qubits = cirq.GridQubit.rect(1, code.n)
    plain = stabenc.to_cirq(
        in_stim := stim.Tableau.from_stabilizers(code.generators, allow_underconstrained=True).to_circuit(), qubits
    )
    made = cirq.optimize_for_target_gateset(plain, gateset=gateset)
    made.append(cirq.Z(qubits[0]).with_tags(cirq_google.PhysicalZTag()) for _ in range(2))
    serializer = cirq_google.CircuitSerializer()
    for form in (made, cirq.to_json(made), serializer.deserialize(serializer.serialize(made))):
        assert verify(code, form).inputs == verify(code, in_stim).inputs and verify(code, form)
