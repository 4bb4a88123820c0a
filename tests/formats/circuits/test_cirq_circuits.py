import json

import cirq
import pytest
import stim
import stimcirq

import stabenc
from stabenc import StabencError, StabilizerCode, verify
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request

BELL = StabilizerCode(["XX", "ZZ"])
A, B = cirq.LineQubit.range(2)


@pytest.mark.parametrize(
    "operations, message",
    [
        ([cirq.Z(A) ** 0.1], "non-Clifford"),
        ([cirq.T(A), cirq.H(A), cirq.T(A)], "non-Clifford"),
        ([cirq.CZ(A, B) ** 0.5], "non-Clifford"),
        ([cirq.depolarize(0.0001).on(A)], "noise"),
        ([cirq.X(A).with_classical_controls("m")], "classical control"),
        (
            [cirq.CircuitOperation(cirq.FrozenCircuit(cirq.H(A)), repetitions=10**12, use_repetition_ids=False)],
            "max_gates=",
        ),
        ([cirq.H(cirq.LineQubit(10**9))], "max_qubits="),
        ([cirq.H(cirq.GridQubit(0, 0))], "with qubits="),
    ],
)
def test_refused_cirq(operations, message):
    for form in (cirq.Circuit(operations), cirq.to_json(cirq.Circuit(operations))):
        with pytest.raises(StabencError, match=message):
            verify(BELL, form)


def test_cirq_features():
    repeated = cirq.CircuitOperation(cirq.FrozenCircuit(cirq.S(A)), repetitions=-3)
    circuit = cirq.Circuit(
        cirq.reset(B),
        cirq.H(A).with_tags(cirq.VirtualTag()),
        repeated,
        cirq.S(A) ** -1,
        cirq.global_phase_operation(1j),
        cirq.CX(A, B),
    )
    assert verify(BELL, circuit) and verify(BELL, circuit.freeze()) and verify(BELL, cirq.to_json(circuit))
    assert verify(BELL, cirq.to_json(stimcirq.stim_circuit_to_cirq_circuit(stim.Circuit("RX 0\nR 1\nCXSWAP 0 1"))))
    for text in ('{"cirq_type": "Nope"}', json.dumps([1]), "{"):
        with pytest.raises(StabencError, match="JSON"):
            verify(BELL, text)


def test_gates_that_cirq_calls_equal_are_told_apart():
    turns = [cirq.PhasedXZGate(x_exponent=x, z_exponent=0, axis_phase_exponent=a) for x, a in ((1, 0), (-1, 1))]
    circuit = cirq.Circuit(cirq.ControlledGate(turn).on(A, B) for turn in turns)
    for form in (circuit, cirq.to_json(circuit)):
        found = read_circuit(form, Request(2, stabenc.Limits())).circuit.to_tableau().to_unitary_matrix(endian="big")
        assert cirq.allclose_up_to_global_phase(found, circuit.unitary(), atol=1e-6)


@pytest.mark.slow
def test_a_preparation_on_chosen_cirq_qubits_reads_back():
    code = stabenc.named_code("steane")
    prepared = stabenc.prepare(code, effort="quick")
    assert stabenc.check_faults(
        code, stabenc.to_cirq(prepared, cirq.GridQubit.rect(1, prepared.counts.qubits)[::-1]), 1
    )
