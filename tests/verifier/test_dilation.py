import csv
import random

import cirq
import galois
import numpy as np
import pytest
import stim
import stimcirq
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabencWarning, StabilizerCode, verify
from tests.measured_oracles import branches, is_right, mutated, teleported, with_checks
from tests.oracles import codes

REPETITION = StabilizerCode(["ZZI", "IZZ"])
BELL = StabilizerCode(["XX", "ZZ"])
JOIN = "H 1\nCX 1 2 0 3 1 3\nM 3\n"


@pytest.mark.slow
@settings(max_examples=120)
@given(codes(st.integers(2, 5)), st.sampled_from([None, "zero"]), st.integers(0, 2**32))
def test_verdicts_checks_and_repairs_agree_with_every_branch(code, state, seed):
    rng, encoder = random.Random(seed), stabenc.encode(code, "packed", state=state)
    fixed, inputs = encoder.logical_z if state else [], encoder.inputs
    circuit = with_checks(encoder.circuit, code.generators + fixed or [stim.PauliString(code.n)], rng, 2)
    circuit = teleported(circuit, rng.randrange(code.n), code.n, code.n + 1) if rng.random() < 0.5 else circuit
    assert verify(code, circuit, state=state).inputs == inputs
    for _ in range(4):
        changed = mutated(circuit, rng, code.n + 3) + stim.Circuit(
            "X 0 0"
        )  # The last gate rules out a closing read-out.
        verdict = verify(code, changed, inputs, state=state)
        assert verdict.ok == is_right(code, changed, inputs, fixed)
        inferred = verify(code, changed, state=state)
        assert inferred.ok >= verdict.ok and (not inferred or is_right(code, changed, inferred.inputs, fixed))
        if verdict:
            records = np.array([record for record, _ in branches(changed, inputs, code.n + 3)], int)
            assert all(set(records[:, list(some)].sum(axis=1) % 2) == {value} for some, value in verdict.checks)
            varying = np.linalg.matrix_rank(galois.GF2(records ^ records[0])) if records.size else 0
            assert len(verdict.checks) == records.shape[1] - varying
        elif verdict.repair is not None or {each.kind for each in verdict.failures} <= {"frame", "sign"}:
            repair = (
                verdict.repair if isinstance(verdict.repair, stim.Circuit) else verdict.repair.to_tableau().to_circuit()
            )
            assert is_right(code, changed + repair, inputs, fixed)


@pytest.mark.parametrize(
    "text, kind, words",
    [
        ("CX 0 1 0 2 0 3\nM 3", "input_measured", "input 0 is measured by M 3 on line 2"),
        ("CX 0 1 0 2\nR 0 1 2", "input_lost", "input 0 is lost at the reset R 0 on line 2"),
        ("CX 0 1 0 2 0 3", "entangled", "entangled with ancilla qubit 3"),
        ("CX 0 1 0 2\nMX 0", "input_measured|disturbed", "MX 0 on line 2"),
        (JOIN, "frame", "Pauli frame"),
        ("CX 0 1 0 2 0 3\nMX 3", "frame", "outcome m0"),
        ("CX 0 1 0 2\nMX 3\nDETECTOR rec[-1]", "detector", "DETECTOR 0 on line 3 is not constant"),
        ("# stabenc checks: m0=1\nCX 0 1 0 2\nM 3", "detector", "m0 = 1 does not always hold"),
    ],
)
def test_each_failure_says_what_happened(text, kind, words):
    verdict = verify(REPETITION, text)
    assert verdict.inputs == [0] and verdict.failures[0].kind in kind.split("|") and words in str(verdict)


def test_the_repair_of_a_frame_is_feedback():
    assert verify(REPETITION, JOIN).repair == stim.Circuit("CX rec[-1] 1 rec[-1] 2")
    assert verify(REPETITION, JOIN + "CX rec[-1] 1 rec[-1] 2")


def test_an_input_may_start_on_an_ancilla():
    assert verify(REPETITION, "SWAP 0 5\nCX 0 1 0 2").inputs == [5]


def test_repeated_rounds_and_the_files_own_detectors():
    text = "CX 0 1 0 2\nREPEAT 3 {\n    CX 0 3 1 3\n    MR !3\n}\nDETECTOR rec[-1] rec[-2]"
    assert verify(REPETITION, text).checks == [((1, 2), 0), ((0,), 1), ((1,), 1)]


@pytest.mark.parametrize("ending", ["M 0 1", "MX 1\nMX 0\nDETECTOR rec[-1] rec[-2]\nM 2", "M 2 1 0\nM 2"])
def test_a_closing_read_out_is_set_aside(ending):
    with pytest.warns(StabencWarning, match="read-out"):
        assert verify(BELL, f"H 0\nCX 0 1\n{ending}") and not verify(BELL, f"CX 0 1\n{ending}")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("ending", ["M 0", "MR 0 1", "M 0 1\nCX rec[-1] 2", "M 0 1\nH 0"])
def test_other_measurements_of_the_code_are_not(ending):
    assert not verify(BELL, f"H 0\nCX 0 1\n{ending}")


@pytest.mark.parametrize(
    "version, lines",
    [
        (2, "creg c[1]; measure q[3] -> c[0]; if(c==1) x q[1];"),
        (2, "creg c[4]; measure q[3] -> c[2]; x q[1]; if(c==0) x q[1]; if(c==1) z q[1];"),
        (3, "bit[2] c; c[1] = measure q[3]; if (c[1]) { x q[1]; }"),
        (3, "bit c = measure q[3]; if (!c) { id q[0]; } else { rx(pi) q[1]; }"),
        (3, "bit[3] c; c[0] = measure q[3]; c[1] = measure q[4]; c[2] = c[0] ^ c[1]; if (c[2] == true) x q[1];"),
    ],
)
def test_feedback_in_openqasm(version, lines):
    start = f"OPENQASM {version}.0; qreg q[5]; h q[1]; cx q[0],q[3]; cx q[1],q[3];\n"
    assert verify(REPETITION, f"{start}{lines} cx q[1],q[2];")
    assert not verify(REPETITION, f"{start}{lines.replace('q[3]', 'q[4]')} cx q[1],q[2];")


@pytest.mark.parametrize(
    "line", ["if(c==3) x q[0];", "if(c[0]==1) h q[0];", "if (c[0] && c[1]) x q[0];", "if(c[0]==1) reset q[0];"]
)
def test_control_that_is_no_pauli_on_a_parity_is_refused(line):
    with pytest.raises(StabencError, match="line 2: .*classical control"):
        verify(BELL, f"OPENQASM 2.0; qreg q[2]; qreg a[2]; creg c[2]; h a; measure a -> c;\n{line}")


@pytest.mark.parametrize("condition", ["m", sympy.Eq(sympy.Symbol("m"), 1), cirq.BitMaskKeyCondition("m", bitmask=1)])
def test_feedback_in_cirq(condition):
    q = cirq.LineQubit.range(4)
    start = cirq.Circuit(cirq.H(q[1]), cirq.CX(q[1], q[2]), cirq.CX(q[0], q[3]), cirq.CX(q[1], q[3]))
    for flipped in (False, True):
        circuit = start + [
            cirq.measure(q[3], key="m", invert_mask=(flipped,)),
            *(cirq.X(q[i]).with_classical_controls(condition) for i in (1, 2)),
        ]
        assert verify(REPETITION, circuit).ok == verify(REPETITION, cirq.to_json(circuit)).ok == (not flipped)


def test_stimcirq_keeps_the_verdict():
    circuit = stim.Circuit(JOIN + "TICK\nCX rec[-1] 1 rec[-1] 2\nTICK\nMPP !Z0*Z1\nDETECTOR rec[-1]\nTICK\nRX 3\nMRX 3")
    converted = stimcirq.stim_circuit_to_cirq_circuit(circuit)
    for form in (circuit, converted, cirq.to_json(converted)):
        assert verify(REPETITION, form).checks == [((1,), 1), ((2,), 0)]


def test_reference_cases(cli, shared):
    for row in csv.DictReader((shared / "cases" / "measured.csv").read_text().splitlines()):
        files = shared / "cases" / "groups" / f"{row['group']}.txt", shared / "cases" / "measured" / row["file"]
        arguments = "verify", *files, *["--state", row["state"]] * bool(row["state"])
        assert cli(*arguments).status == (row["outcome"] == "failed"), row
        assert not row["order"] or cli(*arguments, "--faults", 1).status == 1 - int(row["order"]), row
