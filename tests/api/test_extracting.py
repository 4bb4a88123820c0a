import gzip
import io
import json
import random

import cirq
import pytest
import qiskit
import stim
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabencWarning, StabilizerCode, code_of
from tests.measured_oracles import teleported
from tests.oracles import encodes, random_tableau, same_group
from tests.test_released_interface import FIXTURES

CAT = StabilizerCode(["XXX", "ZZI", "IZZ"])


@given(st.integers(1, 9), st.integers(0, 2**32))
def test_it_is_what_stim_makes_of_each_qubit(n, seed):
    rng = random.Random(seed)
    tableau, inputs = random_tableau(n, rng), rng.sample(range(n), rng.randint(0, n))
    circuit = tableau.to_circuit()
    code = code_of(teleported(circuit, 0, n, n + 1), inputs, qubits=range(n))
    assert same_group(code, StabilizerCode([tableau.z_output(q) for q in range(n) if q not in inputs], n=n))
    assert encodes(code, circuit, inputs, code.logical_x or (), code.logical_z or ())


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("exports_0_2/*")), ids=lambda path: path.name)
def test_exported_files_give_their_code_by_their_notes(path):
    code, named = code_of(path), stabenc.named_code(path.name.partition("-")[0])
    assert (code.n, code.k) == (named.n, 0 if "checks" in path.name else 1)
    assert same_group(code, StabilizerCode(code.generators + named.generators))


def test_one_of_our_own():
    encoder = stabenc.encode(stabenc.named_code("eight"), "packed")
    code = code_of(encoder)
    assert same_group(code, encoder.code) and stabenc.verify(code, encoder.circuit, encoder.inputs)


def test_measured_ancillas_are_left_out_aloud():
    with pytest.warns(StabencWarning, match="qubit 1 was taken for an ancilla, as with qubits=\\[0, 2, 3\\]"):
        assert same_group(code_of("H 0\nCX 0 1 0 2 0 3 0 1\nM 1"), CAT)
    with pytest.warns(StabencWarning, match="read-out"):
        assert same_group(code_of("H 0\nCX 0 1 0 2\nM 0 1 2"), CAT)


def test_other_libraries():
    a, b, c = cirq.GridQubit.rect(1, 3)
    assert same_group(code_of(cirq.Circuit(cirq.H(a), cirq.CX(a, b), cirq.CX(a, c))), CAT)
    circuit = qiskit.QuantumCircuit(3)
    circuit.cx(1, [0, 2])
    routed = qiskit.transpile(
        circuit, coupling_map=[[0, 1], [1, 2], [2, 3], [3, 4]], initial_layout=[4, 0, 2], seed_transpiler=1
    )
    assert same_group(code_of(routed, [1]), StabilizerCode(["ZZI", "IZZ"]))


@pytest.mark.parametrize(
    "circuit, options, cause",
    [
        ("H 0\nCX 0 1", {"qubits": [0]}, "entangled with others"),
        ("CX 0 1 0 2\nM 2", {"inputs": [0]}, "lost an input"),
        ("RX 0 1 2\nCX 0 3 1 3 1 4 2 4\nM 3 4", {}, "frame=True accepts"),
        ("H 0\nT 0\nCX 0 1", {}, "T is a non-Clifford"),
        ("R 0\nCX 0 1", {"inputs": [0]}, "resets it"),
        ("H 0", {"inputs": [1]}, "input 1 is not one of"),
        ("", {}, "no qubits"),
    ],
)
def test_what_makes_no_one_code_is_refused(circuit, options, cause):
    with pytest.raises(StabencError, match=cause):
        code_of(circuit, **options)


def test_a_frame_and_an_injection():
    with pytest.warns(StabencWarning):
        assert same_group(code_of("RX 0 1 2\nCX 0 3 1 3 1 4 2 4\nM 3 4", frame=True), CAT)
        assert code_of("H 0\nT 0\nCX 0 1", [0]).logical_x == [stim.PauliString("XX")]


def test_info_takes_a_circuit_however_it_comes(cli, tmp_path, monkeypatch):
    text = b"H 0\nCX 0 1 0 2\n"
    (tmp_path / "cat.txt").write_bytes(text)
    (tmp_path / "cat.stim.gz").write_bytes(gzip.compress(text))
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text)))
    for source in ("cat.txt", "cat.stim.gz", "-"):
        assert same_group(StabilizerCode(json.loads(cli("info", source, "--json").out)["generators"]), CAT)
    assert "[[3,1]]" in cli("info", "cat.txt", "--inputs", "0").out


def test_info_reports_a_mistake_in_the_terms_of_what_the_file_is(cli, tmp_path):
    (tmp_path / "a.txt").write_text("XX\nZQ\n")
    (tmp_path / "b.txt").write_text("H 0\nCX 0\n")
    assert "Pauli" in cli("info", "a.txt").err and "line 2: Stim cannot read" in cli("info", "b.txt").err


def test_ancillas_that_are_reset_beside_a_read_out():
    memory = stim.Circuit.generated("surface_code:rotated_memory_z", distance=3, rounds=2)
    with pytest.warns(StabencWarning):
        assert same_group(code_of("H 0\nCX 0 1 1 2 0 3 2 3\nMR 3\nM 0 1 2"), CAT)
        state = code_of(memory, frame=True)
    assert (state.n, stabenc.distance(state).upper) == (9, 2)
