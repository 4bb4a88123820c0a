import cirq
import pytest
import stim
import stimcirq

from stabenc import StabencError, StabencWarning, StabilizerCode, verify

BELL = StabilizerCode(["XX", "ZZ"])
REPETITION = StabilizerCode(["ZZI", "IZZ"])
A, B = cirq.LineQubit.range(2)


@pytest.mark.parametrize("line", ["S[T] 0", "S_DAG[T:x] 0", "I[R_X(theta=0.1*pi)] 0", "SPP[R_PAULI(0.3)] X0*X1"])
def test_tags_that_stand_for_other_gates(line):
    circuit = stim.Circuit(f"H 0\nCX 0 1\n{line}")
    converted = stimcirq.stim_circuit_to_cirq_circuit(circuit)
    for form in (circuit, str(circuit), converted, cirq.to_json(converted)):
        with pytest.raises(StabencError, match="non-Clifford"):
            verify(BELL, form)


def test_any_other_tag_gets_a_warning():
    for form in ("H[mine] 0\nCX 0 1", cirq.Circuit(cirq.H(A).with_tags("mine"), cirq.CX(A, B))):
        with pytest.warns(StabencWarning, match="the tag 'mine'"):
            assert verify(BELL, form)
