"""A verdict is about the whole circuit, but for what it says that it set aside."""

import cirq
import numpy as np
import pytest

import stabenc
from stabenc import StabencError, StabencWarning, StabilizerCode, verify

pytestmark = pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")

BELL, CAT = StabilizerCode(["XX", "ZZ"]), StabilizerCode(["XXX", "ZZI", "IZZ"])
A, B = cirq.LineQubit.range(2)


@pytest.mark.parametrize(
    "text",
    [
        "H 0\nCX 0 1\nMX 0\nTICK\nCX 1 2\nTICK\nM 0 1 2",
        "H 0\nCX 0 1 1 2\nM 0 1 2 0",
        "H 0\nCX 0 1 1 2\nREPEAT 2 {\nM 0 1 2\n}",
        "OPENQASM 2.0; qreg q[3]; creg c[3]; h q[0]; cx q[0],q[1]; measure q[0] -> c[0]; cx q[1],q[2]; measure q -> c;",
    ],
)
def test_an_earlier_measurement_is_no_part_of_the_read_out(text):
    assert "disturbed" in [failure.kind for failure in verify(CAT, text).failures]


@pytest.mark.parametrize(
    "before, after, holds",
    [
        ("", "M 0 1\nDETECTOR rec[-1]", False),
        ("", "M 1\nMX 0\nDETECTOR rec[-1] rec[-2]", False),
        ("", "MY 0 1\nDETECTOR rec[-1] rec[-2]", True),
        ("# stabenc checks: m0=0", "M 0 1", False),
        ("# stabenc checks: m0^m1=1", "M 0 1", False),
        ("# stabenc checks: m0^m1=1", "M 0 !1", True),
        ("# stabenc checks: m0^m1=1", "MY 0 1", True),
    ],
)
def test_checks_on_the_read_out_must_hold(before, after, holds):
    verdict = verify(BELL, f"{before}\nH 0\nCX 0 1\n{after}")
    assert [failure.kind for failure in verdict.failures] == ([] if holds else ["detector"])


def test_a_detector_on_an_encoders_read_out_must_hold_for_every_input():
    code = StabilizerCode(["ZZ"])
    assert verify(code, "CX 0 1\nM 0 1\nDETECTOR rec[-1] rec[-2]")
    assert not verify(code, "CX 0 1\nM 0 1\nDETECTOR rec[-1]")


@pytest.mark.parametrize("reset", ["R\r1", "r 1", "RZ\t1", "R[tag] 1", "REPEAT 1 {\nR 1\n}"])
def test_a_late_reset_counts_however_it_is_spelled(reset):
    assert not verify(BELL, f"H 0\nCX 0 1\n{reset}\n")


def test_the_verdict_lists_what_was_set_aside():
    text = "H 0\nX_ERROR(0.1) 0\nCX 0 1\nM(0.1) 0 1\nOBSERVABLE_INCLUDE(0) rec[-1]"
    assert verify(BELL, text, ignore_noise=True).set_aside == [
        "the noise on lines 2, 4",
        "the observables on line 5",
        "the closing read-out of the code's qubits on line 4",
    ]
    (rounded,) = verify(BELL, "OPENQASM 2.0; qreg q[2];\nry(1.5708) q[0];\ncx q[0],q[1];").set_aside
    assert "angles" in rounded and rounded.endswith("line 2")


def test_an_exported_encoder_also_prepares_zero():
    code = stabenc.named_code("steane")
    verdict = verify(code, stabenc.to_text(stabenc.encode(code), "stim"), state="zero")
    assert verdict and "the inputs that the circuit states" in verdict.set_aside[0]


@pytest.mark.parametrize("note", ["stabenc check: m0=1", "stabenc fixes: +XX"])
def test_a_note_that_claims_nothing_gets_a_warning(note):
    with pytest.warns(StabencWarning, match="passed over"):
        verify(BELL, f"# {note}\nH 0\nCX 0 1")


class NoisyX(cirq.Gate):
    def _num_qubits_(self):
        return 1

    def _decompose_(self, qubits):
        return [cirq.X(*qubits), cirq.depolarize(0.001)(*qubits)]


def bell_then(operation):
    return cirq.Circuit(cirq.H(A), cirq.CX(A, B), operation)


@pytest.mark.parametrize("operation", [NoisyX()(A), cirq.ParallelGate(cirq.ResetChannel(), 2)(A, B)])
def test_a_channel_with_parts_keeps_those_that_are_not_noise(operation):
    assert not verify(BELL, bell_then(operation), ignore_noise=True)
    assert verify(BELL, bell_then([NoisyX()(A), NoisyX()(B)]), ignore_noise=True)


@pytest.mark.parametrize(
    "operation",
    [
        cirq.StatePreparationChannel(np.array([1, 0]))(A),
        cirq.amplitude_damp(1)(A),
        cirq.bit_flip(1)(A),
        cirq.X.with_probability(0.999)(A),
        cirq.MixedUnitaryChannel([(0.999, cirq.unitary(cirq.T)), (0.001, np.eye(2))])(A),
        cirq.KrausChannel([np.diag([1, 0]), np.diag([0, 1])])(A),
        cirq.measure(cirq.LineQubit(2), confusion_map={(0,): np.eye(2)[::-1]}),
    ],
    ids=str,
)
def test_a_channel_that_is_not_noise_is_never_left_out(operation):
    with pytest.raises(StabencError, match="too likely to change"):
        verify(BELL, bell_then(operation), ignore_noise=True)


@pytest.mark.parametrize(
    "gate",
    [
        cirq.depolarize(0.75),
        cirq.amplitude_damp(0.3),
        cirq.generalized_amplitude_damp(0.5, 0.1),
        cirq.X.with_probability(0.01),
        cirq.KrausChannel.from_channel(cirq.phase_damp(0.1)),
    ],
    ids=str,
)
def test_noise_is_left_out(gate):
    assert verify(BELL, bell_then(gate(A)), ignore_noise=True).set_aside == ["the noise on moment 3"]
