"""Gates and rounds whose conditions read the syndrome."""

import pytest
import qiskit
import stim

import stabenc
from stabenc import StabencError, StabilizerCode, named_code, verify_gate, verify_round
from tests.verifier.lookups import in_cirq, in_qasm, in_qiskit, table_for

pytestmark = pytest.mark.filterwarnings("ignore:what runs only when a check fails")

STEANE = named_code("steane")
XS, ZS = ([each for each in STEANE.generators if letter in str(each)] for letter in "XZ")
IN_TURN = [(XS, table_for(XS, "Z")), (ZS, table_for(ZS, "X"))]


@pytest.mark.parametrize("write", [in_qasm, in_qiskit, in_cirq])
@pytest.mark.parametrize("generators", [["-ZZI", "IZZ"], ["XXI", "-IXX"], ["XZZXI", "-IXZZX", "XIXZZ", "-ZXIXZ"]])
def test_a_right_look_up_is_a_gate_and_a_round(write, generators):
    code = StabilizerCode(generators)
    circuit = write(code.n, [(code.generators, table_for(code.generators, "XZY"))])
    assert verify_gate(code, circuit, "I 0")
    verdict = verify_round(code, circuit)
    assert verdict.outcomes == [[index] for index in range(code.d)] and len(verdict.warnings) == 1
    assert ("15 corrected" if code.n == 5 else "3 corrected, 3 left on one qubit") in verdict.dependence[-1]
    assert stabenc.fault_distance(circuit, code).upper == (2 if code.n == 5 else 1)


def test_a_correction_may_come_before_the_checks_that_it_does_not_flip():
    assert verify_round(STEANE, in_qasm(7, IN_TURN)).dependence[-1].endswith("21 corrected")


def test_a_correction_that_flips_a_later_check_is_refused():
    with pytest.raises(StabencError, match=r"line 8: .* the Pauli gates under the conditions change s1\[\d\]"):
        verify_round(STEANE, in_qasm(7, [(XS, table_for(XS, "Y")), (ZS, {})]))


def test_a_check_that_a_correction_flips_does_not_hold_whatever_the_syndrome():
    again = [(XS, {}), (ZS, {})]
    verdict = verify_round(STEANE, in_qasm(7, [(ZS, {}), IN_TURN[0], *again]))
    assert [check.measurements for check in verdict.checks] == [(0, 9), (1, 10), (2, 11)]


def test_a_look_up_of_some_generators_fails_as_a_round():
    assert {each.kind for each in verify_round(STEANE, in_qasm(7, IN_TURN[:1])).failures} == {"not_measured"}


def test_the_codeword_is_put_where_the_layout_says():
    code = StabilizerCode(["XXI", "-IXX"])
    steps = [(code.generators, table_for(code.generators, "Z"))]
    text = in_qasm(3, steps, ["data[2]", "data[0]", "data[1]"])
    for layout in ("data[2],data[0..1]", [3, 1, 2]):
        assert verify_round(code, text, qubits=layout)
        assert verify_round(code, qiskit.qasm2.loads(text), qubits=layout)
    assert verify_round(code, f"// stabenc layout: 3 1 2\n{text}")
    assert verify_round(code, qiskit.transpile(in_qiskit(3, steps), initial_layout=[2, 3, 0, 1], optimization_level=0))
    moved = in_cirq(3, steps).transform_qubits(lambda qubit: qubit + 1 if qubit.x < 3 else qubit - 3)
    assert verify_round(code, moved, qubits=[1, 2, 3])


def test_each_block_is_a_codeword():
    code = StabilizerCode(["XXI", "-IXX"])
    steps = []
    for block in range(2):
        own = [stim.PauliString(3 * block) + each + stim.PauliString(3 - 3 * block) for each in code.generators]
        steps.append((own, table_for(own, "Z")))
    assert verify_round(code, in_qasm(6, steps), blocks=2).outcomes == [[0], [1], [2], [3]]


def test_a_condition_that_holds_on_a_codeword_is_followed():
    code = StabilizerCode(["XXI", "IXX"], logical_x=["XII"], logical_z=["ZZZ"])
    circuit = in_qasm(3, [(code.generators, {0: stim.PauliString("XII")})])
    assert verify_gate(code, circuit, "X 0") and not verify_gate(code, circuit, "I 0")


def test_a_condition_on_a_logical_qubit_is_not_decided():
    code = StabilizerCode(["ZZI", "IZZ"])
    with pytest.raises(StabencError, match="unless checks decide it"):
        verify_gate(code, in_qasm(3, [([stim.PauliString("ZII"), code.generators[1]], {})]) + "if(s0==1) h q[0];")


def test_a_gate_that_only_a_rare_syndrome_reaches_is_found():
    rare = in_qasm(7, [(XS + ZS, {})]) + "\nif(s0==5) x q[0];\nif(s0==29) h q[0];"
    with pytest.raises(StabencError, match="line 12: .* only Pauli gates can be under it"):
        verify_round(STEANE, rare)


def test_too_many_syndromes_are_refused_and_a_memory_keeps_no_look_up():
    code = named_code("repetition:15")
    with pytest.raises(StabencError, match="too many to follow"):
        verify_round(code, in_qasm(15, [(code.generators, table_for(code.generators, "X"))]))
    with pytest.raises(StabencError, match="under one parity"):
        stabenc.memory_circuit(STEANE, in_qasm(7, IN_TURN))


def test_a_look_up_that_fails_as_an_encoder_is_named_for_a_gate():
    code = named_code("repetition:3")
    verdict = stabenc.verify(code, in_qasm(3, [(code.generators, table_for(code.generators, "X"))]))
    assert not verdict and "--gate verifies" in verdict.hint
