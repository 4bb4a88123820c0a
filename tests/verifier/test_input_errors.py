"""What rounds do to errors on their input, against Stim's products of Paulis."""

import re
import warnings
from collections import Counter

import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabilizerCode, named_code, verify_gate, verify_round
from tests.verifier.lookups import factors, in_qasm, table_for

STEANE = named_code("steane")
WORDS = ("corrected", "left on one qubit", "made larger", "made a logical error")


def fates(code, correction_for):
    """Counts what becomes of each detected single error, once it is multiplied by its syndrome's correction."""
    encoder = stabenc.encode(code, "packed")
    singles = [stim.PauliString(f"{letter}{qubit}") for letter in "XYZ" for qubit in range(code.n)]

    def flips(error, operators):
        return sum((not error.commutes(each)) << bit for bit, each in enumerate(operators))

    def is_unseen(error):
        return not flips(error, code.generators)

    def is_harmless(error):
        return is_unseen(error) and not flips(error, encoder.logical_x + encoder.logical_z)

    counts = Counter()
    for error in (each for each in singles if not is_unseen(each)):
        left = error * correction_for(flips(error, code.generators))
        if is_harmless(left):
            counts[WORDS[0]] += 1
        elif any(is_harmless(left * each) for each in singles):
            counts[WORDS[1]] += 1
        else:
            counts[
                WORDS[3] if any(is_unseen(left * each) for each in [*singles, stim.PauliString(1)]) else WORDS[2]
            ] += 1
    return counts


def quietly(verify, *arguments, **options):
    with warnings.catch_warnings(action="ignore"):
        return verify(*arguments, **options)


def assert_has_fates(code, circuit, expected):
    verdict = quietly(verify_round, code, circuit)
    if not verdict.dependence:
        assert verdict and set(expected) == {WORDS[1]}
        return
    said = {words: int(count) for count, words in re.findall(rf"(\d+) ({'|'.join(WORDS)})", verdict.dependence[-1])}
    assert said == expected
    for found in (verdict, quietly(verify_gate, code, circuit)):
        assert any("comes out as a logical error" in each for each in found.warnings) == (WORDS[3] in expected)


def random_pauli(n, rng):
    pauli = stim.PauliString(n)
    for qubit in rng.sample(range(n), rng.randint(0, 3)):
        pauli[qubit] = rng.choice("XYZ")
    return pauli


@given(st.sampled_from(["five", "steane", "eight", "repetition:3", "surface:3", "bacon-shor:3"]), st.randoms())
def test_feedback_on_the_syndrome(name, rng):
    code = named_code(name)
    paulis = [random_pauli(code.n, rng) if rng.random() < 0.3 else stim.PauliString(code.n) for _ in code.generators]
    feedback = [
        f"C{letter.upper()} rec[{index - len(paulis)}] {qubit}"
        for index, pauli in enumerate(paulis)
        for letter, qubit in factors(pauli)
    ]

    def correction_for(syndrome):
        product = stim.PauliString(code.n)
        for index, pauli in enumerate(paulis):
            product *= pauli if syndrome >> index & 1 else stim.PauliString(code.n)
        return product

    circuit = stabenc.syndrome_circuit(code) + stim.Circuit("\n".join(feedback))
    assert_has_fates(code, circuit, fates(code, correction_for))


@settings(max_examples=15)
@given(st.sampled_from(["five", "repetition:4", "bacon-shor:3"]), st.randoms())
def test_a_table_with_one_wrong_entry(name, rng):
    code = named_code(name)
    table = table_for(code.generators)
    table[rng.choice(list(table))] = random_pauli(code.n, rng)
    assert_has_fates(code, in_qasm(code.n, [(code.generators, table)]), fates(code, table.get))


def test_the_verdict_names_the_logical_operator_and_the_error():
    miswired = stabenc.syndrome_circuit(STEANE) + stim.Circuit("CX rec[-1] 0 rec[-1] 1 rec[-1] 2")
    with pytest.warns(stabenc.StabencWarning, match="X3 on the input comes out as a logical error, with logical X0"):
        verdict = verify_round(STEANE, miswired)
    assert re.search(r"where generator 5 .* is -1, the output gets \S+, which is logical X0", str(verdict))
    assert verdict.to_dict()["dependence"] == verdict.dependence
    with pytest.warns(stabenc.StabencWarning, match="logical error"):
        assert stabenc.fault_distance(miswired, STEANE).upper == 2


def test_a_correction_by_gates_is_seen_as_feedback_is():
    code = StabilizerCode(["ZZI", "IZZ"])
    verdict = quietly(verify_round, code, "CX 0 3 1 3 1 4 2 4\nCX 4 0 4 1 4 2\nM 3 4")
    assert "which is logical X0" in verdict.dependence[0] and "logical error" in verdict.warnings[0]


def test_a_plain_round_says_that_it_leaves_errors_alone():
    verdict = verify_round(STEANE, stabenc.syndrome_circuit(STEANE))
    assert verdict.dependence == verdict.warnings == [] and "left as they are" in str(verdict)


def test_an_error_on_each_of_two_blocks_is_no_logical_error():
    copies = "".join(f"CX {qubit} {qubit + 7}\n" for qubit in range(7))
    assert verify_gate(STEANE, f"{copies}RX 14\nM 14\nCX rec[-1] 14", blocks=2).warnings == []


def test_a_frame_that_needs_an_overwritten_outcome_is_warned_of():
    teleport = (
        "qreg q[3]; creg c[1]; h q[1]; cx q[1],q[2]; cx q[0],q[1]; h q[0]; measure q[0]->c[0]; measure q[1]->c[0];"
    )
    with pytest.warns(stabenc.StabencWarning, match=r"the frame needs c\[0\]#1, which the circuit overwrites"):
        verify_gate(StabilizerCode([], n=1), f"OPENQASM 2.0; {teleport} swap q[0],q[2];", "I 0", frame=True)
