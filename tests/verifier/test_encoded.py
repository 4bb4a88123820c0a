"""Gates and rounds, against Stim's flows and its simulator."""

import cirq
import pytest
import stim
import stimcirq
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabilizerCode, named_code, verify, verify_gate, verify_round
from tests.oracles import codes

STEANE, FOUR = named_code("steane"), StabilizerCode(["XXXX", "ZZZZ"])
GATES = ["H", "S", "SQRT_X", "X", "Z", "CX", "CZ", "ISWAP"]


def random_circuit(qubits, length, rng):
    lines = []
    for name in rng.choices(GATES, k=length if qubits else 0):
        size = 2 if stim.gate_data(name).is_two_qubit_gate else 1
        if size <= len(qubits):
            lines.append(f"{name} {' '.join(map(str, rng.sample(qubits, size)))}")
    return stim.Circuit("\n".join(lines))


def on_inputs(circuit, inputs):
    lines = (f"{each.name} {' '.join(str(inputs[target.value]) for target in each.targets_copy())}" for each in circuit)
    return stim.Circuit("\n".join(lines))


def acts_as(code, circuit, gate, seed=0):
    """Encodes halves of Bell pairs, runs the circuit, decodes, undoes the gate, and looks for the pairs."""
    encoder, first = stabenc.encode(code, "packed"), max(code.n, circuit.num_qubits)
    run = stim.TableauSimulator(seed=seed)
    for reference, qubit in enumerate(encoder.inputs, first):
        run.h(reference)
        run.cx(reference, qubit)
    run.do(encoder.circuit + circuit + encoder.circuit.inverse() + on_inputs(gate, encoder.inputs).inverse())
    for reference, qubit in enumerate(encoder.inputs, first):
        run.cx(reference, qubit)
        run.h(reference)
    return all(run.peek_z(qubit) == 1 for qubit in [*range(code.n), *range(first, first + code.k)])


@given(codes(st.integers(1, 6), pinned=None), st.randoms())
def test_a_gate_between_a_decoder_and_an_encoder_is_found_with_its_signs(code, rng):
    encoder, gate = stabenc.encode(code, "packed"), random_circuit(list(range(code.k)), 6, rng)
    circuit = encoder.circuit.inverse() + on_inputs(gate, encoder.inputs) + encoder.circuit
    expected = gate.to_tableau() + stim.Tableau(code.k - gate.num_qubits)
    assert verify_gate(code, circuit).logical == expected and verify_gate(code, circuit, gate)
    spoiled = circuit + stim.Circuit(f"{rng.choice('XYZ')} {rng.randrange(code.n)}")
    verdict = verify_gate(code, spoiled, gate)
    assert verdict.ok == acts_as(code, spoiled, gate)
    assert verdict or acts_as(code, spoiled + verdict.repair, gate)


@given(codes(st.integers(1, 3), pinned=None), st.randoms())
def test_any_circuit_with_measurements_gets_the_simulator_s_verdict(code, rng):
    circuit, qubits = stim.Circuit(), list(range(code.n + 1))
    for _ in range(2):
        circuit += random_circuit(qubits, 2, rng)
        circuit += stim.Circuit(f"{rng.choice(['M', 'MX', 'MR', 'MRY'])} {rng.choice([code.n, code.n, 0])}")
        circuit += stim.Circuit(rng.choice(["", f"R {code.n}", f"CZ rec[-1] {rng.choice(qubits)}"]))
    verdict = verify_gate(code, circuit, "I")
    assert verdict.ok == all(acts_as(code, circuit, stim.Circuit(), seed) for seed in range(24))
    if verdict.repair is not None:
        assert all(acts_as(code, circuit + verdict.repair, stim.Circuit(), seed) for seed in range(8))


@given(codes(st.integers(1, 6), pinned=None), st.randoms())
def test_a_round_in_any_order_has_stim_s_flows(code, rng):
    gates = [
        (code.n + index, "IXYZ"[each[qubit]], qubit)
        for index, each in enumerate(code.generators)
        for qubit in each.pauli_indices()
    ]
    for _ in range(rng.randrange(3) if gates else 0):
        gates.insert(rng.randrange(len(gates)), gates.pop(rng.randrange(len(gates))))
    ancillas = " ".join(str(code.n + index) for index in range(len(code.generators)))
    body = "".join(f"C{letter} {ancilla} {qubit}\n" for ancilla, letter, qubit in gates)
    circuit = stim.Circuit(f"RX {ancillas}\n{body}MX {ancillas}")
    verdict = verify_round(code, circuit)
    for index, (generator, outcomes) in enumerate(zip(code.generators, verdict.outcomes, strict=True)):
        solved = circuit.solve_flow_measurements([stim.Flow(input=generator)])[0] if generator.weight else []
        assert (outcomes is None) == (solved is None)
        if outcomes:
            sign = -1 if index in verdict.inverted else 1
            assert circuit.has_flow(stim.Flow(input=generator * sign, measurements=outcomes))
    is_kept = all(acts_as(code, circuit, stim.Circuit(), seed) for seed in range(16))
    assert verdict.ok == (is_kept and None not in verdict.outcomes)


@given(codes(pinned=None))
def test_our_own_round_is_right(code):
    verdict = verify_round(code, stabenc.syndrome_circuit(code))
    assert verdict and not verdict.inverted


def test_teleporting_needs_its_feedback_or_a_frame():
    bare = StabilizerCode([], n=1)
    circuit = "RX 1\nCX 1 2 0 1\nMX 0\nM 1\nSWAP 0 2"
    failed, framed = verify_gate(bare, circuit, "I"), verify_gate(bare, circuit, "X 0", frame=True)
    assert {each.kind for each in failed.failures} == {"frame"} and "frame=True" in failed.hint
    assert acts_as(bare, stim.Circuit(circuit) + failed.repair, stim.Circuit())
    assert all(acts_as(bare, stim.Circuit(circuit) + framed.frame, stim.Circuit("X 0"), seed) for seed in range(8))
    assert not verify_gate(FOUR, "X 0\nRX 4\nCZ 4 0 4 1\nM 4", frame=True)


def test_blocks_and_another_code():
    two, three = (StabilizerCode(each, logical_x=[x], logical_z=[z]) for each, x, z in CODES)
    assert verify_gate(two, "CX 1 2", "I", to=three) and verify_gate(three, "CX 1 2", "I", to=two)
    assert verify_gate(three, "I 0", to=two).failures[0].kind == "logical_lost"
    assert verify_gate(two, "CX 2 0 3 1", blocks=2).logical == stim.Tableau.from_named_gate("XCZ")
    assert verify_gate(two, "CX 2 0 3 1", "CX 0 1", 2, qubits=[2, 3, 0, 1])


CODES = [(["ZZ"], "XX", "ZI"), (["ZZI", "IZZ"], "XXX", "ZII")]


@pytest.mark.parametrize(
    "circuit, kind, words",
    [
        ("RX 4 5\nCX 4 0\nCZ 5 1\nCX 4 1 4 2 4 3\nCZ 5 0 5 2 5 3\nMX 4 5", "checks_cross", "(+XXXX), read by MX 4"),
        ("MPP XXXX ZZZZ Z0*Z1", "logical_measured", "m2 gives it"),
        ("MPP XXXX", "not_measured", "generator 1"),
        ("MPP XXXX ZZZZ\nX 0 1", "logical_sign", "should become"),
        ("MPP XXXX ZZZZ\nRX 4\nM 4\nDETECTOR rec[-1]", "detector", "line 4"),
    ],
)
def test_a_failed_round_says_why(circuit, kind, words):
    circuit = circuit.replace("XXXX", "X0*X1*X2*X3").replace("ZZZZ", "Z0*Z1*Z2*Z3")
    failure = verify_round(FOUR, circuit).failures[0]
    assert failure.kind == kind and words in failure.message


def test_flags_are_told_from_generators():
    flagged = "RX 4\nCX 4 0 4 5 4 1 4 2 4 5 4 3\nMX 4\nM 5\nMPP !Z0*Z1*Z2*Z3"
    verdict = verify_round(FOUR, flagged)
    assert (verdict.outcomes, verdict.flags, verdict.inverted) == ([[0], [2]], [1], [1])


def test_every_format_is_read():
    circuit = stabenc.syndrome_circuit(STEANE)
    in_cirq = stimcirq.stim_circuit_to_cirq_circuit(circuit)
    for form in (in_cirq, cirq.to_json(in_cirq), cirq.qasm(in_cirq), circuit.to_qasm(open_qasm_version=3)):
        assert verify_round(STEANE, form)
    assert verify_gate(STEANE, stim.Circuit("H 0 1 2 3 4 5 6").to_tableau(), "H 0")


def test_a_failed_encoder_is_named_for_what_it_is():
    assert "S_DAG 0" in verify(STEANE, "S 0 1 2 3 4 5 6").hint
    assert "verify_round(...) verifies" in verify(STEANE, stabenc.syndrome_circuit(STEANE)).hint
    assert "verify_gate(..., blocks=2)" in verify(STEANE, "".join(f"CZ {q} {q + 7}\n" for q in range(7))).hint
    assert "verify_gate(...) verifies" in verify_round(STEANE, "H 0 1 2 3 4 5 6\nM 7").hint
    assert "verify_gate(..., blocks=2)" in verify(STEANE, "".join(f"CX {q} {q + 7}\n" for q in range(7))).hint


@pytest.mark.parametrize(
    "options, message",
    [
        ({"gate": "T 0"}, "Clifford gates"),
        ({"gate": "M 0"}, "Clifford gates"),
        ({"gate": "CX sweep[0] 0"}, "sweep bit"),
        ({"gate": "H 1"}, "1 logical qubit"),
        ({"gate": "H \udcff"}, "in Stim's words"),
        ({"gate": stim.Circuit("H 0") * 10**15}, "too large"),
        ({"gate": "REPEAT 2 {;" * 10**5 + "};" * 10**5}, "nested"),
        ({"gate": "H 0", "blocks": 10**9}, "past the limit"),
        ({"blocks": 0}, "blocks"),
        ({"to": FOUR}, "have 1 and 2"),
        ({"qubits": "find"}, "not searched for"),
    ],
)
def test_refusals_say_why(options, message):
    with pytest.raises(StabencError, match=message):
        verify_gate(STEANE, "I 0", **options)


def test_a_long_circuit_is_not_held_to_a_qubit_for_each_measurement():
    circuit = "REPEAT 30 {\nMPP X0*X1*X2*X3 Z0*Z1*Z2*Z3\n}"
    verdict = verify_round(FOUR, circuit, limits=stabenc.Limits(max_qubits=10))
    assert verdict and verdict.checks[-1].measurements == (57, 59)


QASM = """OPENQASM 2.0; include "qelib1.inc"; qreg q[5]; creg a[1]; creg b[1];
cx q[0],q[3]; cx q[1],q[3]; measure q[3] -> a[0];
"""


@pytest.mark.parametrize(
    "branch", ["if(a==1) h q[4];", "if(a==1) reset q[4];", "if(a==0) id q[0]; if(a==1) cx q[0],q[4];"]
)
def test_a_round_that_branches_on_the_syndrome_is_refused(branch):
    circuit = f"{QASM}cx q[1],q[4]; cx q[2],q[4];\n{branch}\nmeasure q[4] -> b[0];"
    with pytest.raises(StabencError, match="line 4: the condition reads a.0., which depends on the syndrome"):
        verify_round(named_code("repetition:3"), circuit)


def test_an_outcome_that_is_overwritten_is_warned_of():
    with pytest.warns(stabenc.StabencWarning, match="the syndrome needs a.0.#1, which the circuit overwrites"):
        assert verify_round(named_code("repetition:3"), f"{QASM}cx q[1],q[4]; cx q[2],q[4]; measure q[4] -> a[0];")


@pytest.mark.parametrize("qubit", [0, 1])
def test_any_gate_passes_with_a_frame_where_a_named_one_does(qubit):
    code = StabilizerCode(["ZZ"], logical_x=["XX"], logical_z=["ZI"])
    assert verify_gate(code, f"RX 2\nM 2\nCX rec[-1] {qubit}\nX 0", frame=True)


@given(st.randoms())
def test_a_gate_with_blocks_is_what_stim_unrolls(rng):
    gate = stim.Circuit()
    for _ in range(3):
        inner = random_circuit([0, 1], 2, rng) * rng.randint(1, 3) + random_circuit([0, 1, 2], 2, rng)
        gate += inner * rng.randint(1, 4)
    assert verify_gate(StabilizerCode([], n=3), gate.flattened(), str(gate).replace("\n", ";"))


def test_a_wrong_gate_is_not_put_down_to_the_circuit_s_file(cli, tmp_path):
    (tmp_path / "h.stim").write_text("H 0 1 2 3 4 5 6")
    assert cli("verify", "steane", "h.stim", "--gate", "REPEAT 9999999 {; H 0; }").status == 0
    done = cli("verify", "steane", "h.stim", "--gate", "REPEAT 1000000000000 {; H 0; }")
    assert done.status == 2 and "past the limit" in done.err and "h.stim" not in done.err
