"""`to_text` and `to_cirq` on Stim circuits that stabenc did not build."""

import cirq
import pytest
import stim
import stimcirq
from qiskit import qasm3

import stabenc
from stabenc import StabencError, to_cirq, to_text
from stabenc.base.limits import DEFAULT_LIMITS
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request
from tests.circuits.random_circuits import assert_same_channel, random_circuit
from tests.pins import built

MEMORY = stim.Circuit.generated("surface_code:rotated_memory_z", distance=3, rounds=3)


@pytest.mark.parametrize("seed", range(40))
def test_openqasm_is_the_same_channel(seed):
    circuit = random_circuit(seed)
    assert_same_channel(circuit, read_circuit(to_text(circuit, "qasm3"), Request(0, DEFAULT_LIMITS)).circuit)


def test_qiskit_loads_a_memory_with_its_ticks_and_the_detectors_are_comments():
    text = to_text(MEMORY + stim.Circuit("CX rec[-1] 1"), "qasm3")
    counts = qasm3.loads(text).count_ops()
    assert (counts["barrier"], counts["measure"], counts["if_else"]) == (MEMORY.num_ticks, MEMORY.num_measurements, 1)
    assert text.count("// DETECTOR") == MEMORY.num_detectors and "// DETECTOR(2, 0, 1) m[8] m[0]\n" in text


@pytest.mark.parametrize(
    "text, form, cause",
    [
        ("X_ERROR(0.1) 0", "qasm3", "is noise"),
        ("M(0.1) 0", "qasm", "is noise"),
        ("M 0\nCX rec[-1] 0", "qasm", 'needs the format "qasm3"'),
        ("CX rec[-1] 0", "qasm3", "has not been made"),
        ("CX sweep[0] 0", "qasm3", "no sweep bits"),
        ("MPAD 0", "qasm3", "no padding"),
        ("S[T] 0", "qasm", "non-Clifford"),
        ("REPEAT 1000000000000 {\nH 0\n}", "qasm", "limit"),
    ],
)
def test_what_openqasm_cannot_hold_is_refused(text, form, cause):
    with pytest.raises(StabencError, match=cause):
        to_text(stim.Circuit(text), form)


def test_the_other_formats():
    noisy = stabenc.add_noise(MEMORY, "uniform:0.001")
    assert stim.Circuit(to_text(noisy)) == noisy and to_text(noisy, "svg").startswith("<svg")
    loaded = cirq.read_json(
        json_text=to_text(MEMORY, "cirq"), resolvers=[*cirq.DEFAULT_RESOLVERS, stimcirq.JSON_RESOLVER]
    )
    assert stimcirq.cirq_circuit_to_stim_circuit(loaded).num_detectors == MEMORY.num_detectors


def test_on_request_qubits_go_on_the_grid():
    assert to_cirq(MEMORY, grid=True) == stimcirq.stim_circuit_to_cirq_circuit(MEMORY)
    assert to_cirq(MEMORY).all_qubits() == set(cirq.LineQubit.range(MEMORY.num_qubits))
    mixed = to_cirq(stim.Circuit("QUBIT_COORDS(3, -1) 0\nQUBIT_COORDS(0, 0) 2\nCX 0 1"), grid=True)
    assert mixed.all_qubits() == {cirq.q(3, -1), cirq.q(1), cirq.q(0, 0)}


@pytest.mark.parametrize(
    "text, cause",
    [
        ("H 0", "needs a circuit whose qubits have coordinates"),
        ("QUBIT_COORDS(0.5, 1) 0", "two whole numbers"),
        ("QUBIT_COORDS(1) 0", "two whole numbers"),
        ("QUBIT_COORDS(1, 1) 0 1", "qubits 0 and 1 both"),
    ],
)
def test_coordinates_that_are_no_grid_are_refused(text, cause):
    with pytest.raises(StabencError, match=cause):
        to_cirq(stim.Circuit(text), grid=True)


@pytest.mark.slow
def test_a_placed_circuit_is_its_native_one():
    assert to_cirq(built("place five")) == built("place five").circuit


@pytest.mark.parametrize("form", ["stim", "cirq", "qasm", "svg"])
def test_an_outcome_before_the_first_is_refused(form):
    with pytest.raises(StabencError, match="DETECTOR rec.-2. reads a measurement that has not been made"):
        to_text(stim.Circuit("REPEAT 3 {\nM 0\nDETECTOR rec[-2]\n}"), form)


def test_numbers_keep_their_digits():
    circuit = stim.Circuit("REPEAT[a] 2 {\nX_ERROR[b](0.00123456789) 0\nM 0\nDETECTOR(1000000.5) rec[-1]\n}")
    assert stim.Circuit(to_text(circuit)) == circuit and "0.00123456789" in repr(to_cirq(circuit))


@pytest.mark.parametrize("form", ["cirq", "qasm3"])
@pytest.mark.parametrize("check", ["MZZ 0 2", "MPP Z0*Z2", "CX 0 3 2 3\nMR 3\nCX rec[-1] 0", "CZ 0 3 2 3\nMX !3\nMX 3"])
def test_a_state_with_any_measurements_is_written_as_it_is(form, check):
    circuit = stim.Circuit(f"RX 0 3\n{'' if 'CZ' in check else 'R 3'}\nCX 0 1 1 2\n{check}")
    code = stabenc.named_code("repetition:3")
    checks, plain = stabenc.verify(code, circuit, state="plus").checks, stabenc.encode(code, "packed")
    state = stabenc.Preparation(code, circuit, "plus", 0, plain.counts, checks, plain._basis)
    verdict = stabenc.verify(code, to_text(state, form))
    assert verdict.ok and verdict.checks == checks != []
