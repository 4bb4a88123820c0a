import cirq
import pytest

from stabenc import StabilizerCode, verify

pytestmark = pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")
BELL = StabilizerCode(["XX", "ZZ"])
REPETITION = StabilizerCode(["ZZI", "IZZ"])


def test_advice_names_registers_and_bits():
    text = (
        "OPENQASM 2.0; qreg data[2]; qreg flag[1]; creg seen[2];\nh data;\n"
        "cx data[0],flag[0]; cx data[1],flag[0];\nmeasure flag[0] -> seen[1];\n"
    )
    verdict = verify(BELL, text)
    assert "depends on outcome seen[1]" in str(verdict) and "X(data[1]) if seen[1] is 1" in str(verdict)
    assert (verdict.qubit_names, verdict.measurement_names) == (["data[0]", "data[1]", "flag[0]"], ["seen[1]"])
    assert verify(BELL, text + "if(seen==2) x data[1];")


def test_advice_names_cirqs_qubits_and_keys():
    a, b, flag = cirq.GridQubit(4, 5), cirq.GridQubit(3, 5), cirq.NamedQubit("flag")
    circuit = cirq.Circuit(cirq.H.on_each(a, b), cirq.CX(a, flag), cirq.CX(b, flag), cirq.measure(flag, key="zz"))
    assert "X(q(3,5)) if zz is 1" in str(verify(BELL, circuit, qubits=[a, b]))
    assert verify(BELL, circuit + cirq.X(b).with_classical_controls("zz"), qubits=[a, b])


def test_inputs_are_shown_by_qubit_and_by_their_place_in_the_layout():
    verdict = verify(REPETITION, "CX 11 6 11 16", qubits=[6, 11, 16])
    assert verdict.inputs == [1] and verdict.to_dict()["input_qubits"] == ["11"]
    assert "input 11 (inferred; counted along the layout, that is inputs=[1])" in str(verdict)
    assert "input 11 is measured by M 4 on line 2" in str(
        verify(REPETITION, "CX 11 6 11 16 6 4\nM 4", qubits=[6, 11, 16])
    )
