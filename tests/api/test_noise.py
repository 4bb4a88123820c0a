"""`add_noise` on each form of circuit, and on a device."""

import cirq
import pytest
import qiskit
import stim

import stabenc
from stabenc import StabencError, StabencWarning, add_noise
from tests.devices.placing import WILLOW
from tests.pins import built, error_model

QASM = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\ncreg c[2];\n'
ON_WILLOW = "QUBIT_COORDS(5, 5) 0\nQUBIT_COORDS(5, 6) 1\nQUBIT_COORDS(5, 7) 2\n"


def test_a_gate_of_the_source_has_the_faults_of_one():
    noisy = add_noise(QASM + "rzz(pi/2) q[0],q[1];\nu3(pi/2,pi/2,0) q[2];", "gates:0.125")
    assert [str(each) for each in noisy if each.gate_args_copy()] == ["DEPOLARIZE2(0.125) 0 1", "DEPOLARIZE1(0.125) 2"]


def test_a_file_is_read_and_named(tmp_path):
    (path := tmp_path / "mine.stim").write_text("H 0\nT 0\n")
    with pytest.raises(StabencError, match="mine.stim, line 2: T is a non-Clifford"):
        add_noise(path, "uniform:0.001")


@pytest.mark.parametrize(
    "circuit", ["M(0.1) 0", "X_ERROR(0.1) 0\nM 0", cirq.Circuit(cirq.bit_flip(0.1)(cirq.q(0)), cirq.measure(cirq.q(0)))]
)
def test_noise_that_is_there_is_refused_or_replaced(circuit):
    with pytest.raises(StabencError, match="has noise already"):
        add_noise(circuit, "uniform:0.25")
    assert (
        add_noise(circuit, stabenc.Noise(measurement=0.25), ignore_noise=True).flattened()[-1]
        == stim.Circuit("M(0.25) 0")[0]
    )


def test_a_branch_that_noise_would_take_is_not_dropped():
    with pytest.raises(StabencError, match="line 7: Stim cannot hold this condition"):
        add_noise(QASM + "measure q[0] -> c[0];\nmeasure q[1] -> c[1];\nif(c==3) h q[2];", "uniform:0.001")


def test_a_model_that_unrolls_is_held_to_the_limits():
    with pytest.raises(StabencError, match="limit"):
        add_noise("REPEAT 1000000000000 {\nCX 0 1\n}", "layered:0.001")


def test_a_device_gives_each_qubit_its_own_rates():
    noisy = add_noise(ON_WILLOW + "H 0 2\nTICK\nCZ 0 1\nTICK\nM 0\nTICK\nM 1", "willow_pink")
    found = {(each.name, t.value): each.gate_args_copy() for each in noisy for t in each.targets_copy()}
    first, last = cirq.GridQubit(5, 5), cirq.GridQubit(5, 7)
    assert found["M", 0] == pytest.approx([sum(WILLOW.readout_errors[first]) / 2])
    assert (
        found["DEPOLARIZE2", 0][0] >= WILLOW.gate_pauli_errors[cirq.OpIdentifier(cirq.CZPowGate, first, first + (0, 1))]
    )
    assert found["PAULI_CHANNEL_1", 2][0] == pytest.approx(
        WILLOW.gate_times_ns[cirq.MeasurementGate] / WILLOW.t1_ns[last] / 4
    )
    assert ("PAULI_CHANNEL_1", 0) in found  # It may have been found to be 1.


@pytest.mark.parametrize(
    "text, cause",
    [
        ("H 0", "qubit 0 has no coordinates"),
        ("QUBIT_COORDS(50, 5) 0\nH 0", "which willow_pink does not have"),
        ("QUBIT_COORDS(5.5, 5) 0\nH 0", "two whole numbers"),
        (ON_WILLOW + "CZ 0 2", "which have no coupler"),
        (ON_WILLOW + "SWAP 0 1", "not one CZ"),
        (ON_WILLOW + "MZZ 0 1", "not one CZ"),
    ],
)
def test_what_a_device_cannot_run_is_refused(text, cause):
    with pytest.raises(StabencError, match=cause):
        add_noise(text, "willow_pink")


def test_changes_of_basis_that_are_not_counted_are_named():
    with pytest.warns(StabencWarning, match="around CX, RX have no error"):
        add_noise(ON_WILLOW + "RX 0\nCX 0 1", "willow_pink")


def test_a_device_without_rates_is_refused():
    with pytest.raises(StabencError, match="grid:3x3 has no error rates"):
        add_noise("H 0", "grid:3x3")


@pytest.mark.slow
def test_a_placed_circuit_gets_the_noise_that_it_is_simulated_with():
    placed = built("place steane")
    assert error_model(add_noise(placed, "willow_pink")) == error_model(placed.noisy_stim_circuit()) != ""


def qiskit_with_a_delay():
    circuit = qiskit.QuantumCircuit(1)
    circuit.delay(100, 0)
    return circuit


@pytest.mark.parametrize(
    "circuit",
    [
        cirq.Circuit(cirq.wait(cirq.q(0), nanos=20)),
        cirq.to_json(cirq.Circuit(cirq.X(cirq.q(0)), cirq.wait(cirq.q(0), nanos=20))),
        "OPENQASM 3.0;\nqubit q;\ndelay[100ns] q;",
        QASM + "opaque delay(t) a;\ndelay(100) q[0];",
        qiskit_with_a_delay(),
    ],
    ids=["cirq", "json", "qasm3", "qasm", "qiskit"],
)
def test_a_delay_that_gets_no_noise_is_warned_of(circuit):
    with pytest.warns(StabencWarning, match="waits and delays are left out"):
        add_noise(circuit, "uniform:0.001")
