import json
import pickle
import random
import re
import shlex

import cirq
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencWarning, StabilizerCode, encode, named_code, verify
from tests.oracles import codes, encodes, random_tableau
from tests.symmetry.oracles import CLIFFORDS, disguised, moved, renumbered

STEANE = named_code("steane")
RELABELLED = "H 0 1 2\nCX 0 3 0 4 0 6 1 3 1 5 1 6 2 4 2 5 2 6"


def with_flags(circuit, code, rng, count):
    """Each measures a generator, and every other one is left unmeasured."""
    lines = []
    for flag, generator in enumerate(rng.choices(code.generators, k=count) if code.d else (), code.n):
        gates = [f"C{'IXYZ'[generator[qubit]]} {flag} {qubit}" for qubit in generator.pauli_indices()]
        lines += [f"H {flag}", *gates, f"H {flag}", f"M {flag}" if flag % 2 else ""]
    return circuit + stim.Circuit("\n".join(lines))


def shuffled(circuit, rng):
    return renumbered(circuit, rng.sample(range(circuit.num_qubits), circuit.num_qubits))


def assert_right_along(code, circuit, verdict):
    order = verdict.layout + sorted(set(range(circuit.num_qubits)) - set(verdict.layout))
    back = renumbered(circuit, [order.index(qubit) for qubit in range(len(order))])
    whole = StabilizerCode(code.generators + verdict.fixed_by, n=code.n)
    pinned = (code.logical_x or (), code.logical_z or ()) if verdict.inputs else ()
    assert encodes(whole, back, verdict.inputs, *pinned)


@settings(max_examples=100)
@given(codes(st.integers(2, 10), pinned=None), st.booleans(), st.integers(0, 3), st.randoms(use_true_random=False))
def test_a_shuffled_circuit_is_found(code, is_state, flags, rng):
    state = "".join(rng.choices("01+-rl", k=code.k)) if is_state and code.k else None
    circuit = shuffled(with_flags(encode(code, "packed", state=state).circuit, code, rng, flags), rng)
    verdict = verify(code, circuit, state=state, qubits="find")
    assert verdict, verdict
    assert_right_along(code, circuit, verdict)
    assert verify(code, circuit, verdict.inputs, state=state, qubits=verdict.layout)


@settings(max_examples=20)
@given(codes(st.integers(2, 8), pinned=None), st.booleans(), st.integers(0, 2**32))
def test_the_advice_for_a_twisted_circuit_holds(code, is_state, seed):
    rng, state = random.Random(seed), "zero" if is_state else None
    twist = stim.Circuit("\n".join(f"{rng.choice(CLIFFORDS)} {qubit}" for qubit in range(code.n)))
    circuit = shuffled(encode(code, "packed", state=state).circuit + twist, rng)
    verdict = verify(code, circuit, state=state, qubits="find")
    advice = re.search(
        r"it verifies(?: with qubits=(\[.*?\]))?(?:, inputs=(\[.*?\]))? once it has (.*) at its end", str(verdict)
    )
    assert verdict or advice or "in the closest" in str(verdict) or verdict.repair or verdict.hint
    if advice:
        qubits, inputs = (each and json.loads(each) for each in advice.group(1, 2))
        mended = circuit + stim.Circuit(advice[3].replace(", then ", "\n"))
        assert verify(code, mended, inputs, state=state, qubits=qubits)


def test_a_failure_has_the_layout_as_its_hint(cli, tmp_path):
    (tmp_path / "c.stim").write_text(RELABELLED)
    failed = cli("verify", "steane", "c.stim", "--state", "zero")
    flags = shlex.split(re.search("it verifies with (.*)", failed.out)[1])
    assert failed.status == 1 and cli("verify", "steane", "c.stim", "--state", "zero", *flags).status == 0
    assert (
        f"allowed: a layout that was found: {' '.join(flags)}"
        in cli("verify", "steane", "c.stim", "--state", "zero", "--layout", "find").out
    )


@pytest.mark.parametrize(
    "ending, state, words",
    [
        ("", "plus", 'it does prepare logical zero; state="zero" verifies that'),
        ("", None, 'state="zero" verifies that'),
        ("X 3", "zero", "only signs are wrong"),
        ("H 3", "zero", "only after one-qubit Cliffords"),
    ],
)
def test_what_else_is_wrong_is_said_with_the_layout(ending, state, words):
    hint = verify(STEANE, f"{RELABELLED}\n{ending}", state=state).hint
    assert words in hint and "qubits=" in hint
    found = verify(STEANE, f"{RELABELLED}\n{ending}", state=state, qubits="find")
    assert found.failures[0].kind == "layout" and (words in str(found) or found.repair)


def test_a_wrong_circuit_is_not_found_and_is_not_ruled_out():
    verdict = verify(STEANE, f"{RELABELLED}\nCX 0 1", state="zero", qubits="find")
    assert not verdict and "not found within the limit" in str(verdict) and verdict.hint is None
    dense = named_code("random:80,4,1")
    circuit = shuffled(encode(dense, "packed").circuit, random.Random(0))
    assert "not found within the limit (see max_work=...)" in str(verify(dense, circuit, qubits="find", max_work=1e8))


def test_stated_inputs_are_the_circuits_own_qubits():
    code, circuit = StabilizerCode(["ZZI", "IIX"]), "CX 4 2\nH 1"
    verdict = verify(code, circuit, [4], qubits="find")
    assert verdict and verdict.layout[verdict.inputs[0]] == 4 and not verify(code, circuit, [2], qubits="find")


@pytest.mark.parametrize("form", [lambda made: made, stabenc.to_text, stabenc.to_cirq])
@pytest.mark.parametrize("state", [None, "zero"])
def test_notes_move_with_their_qubits_when_the_code_is_in_another_order(form, state):
    code, order = named_code("shor"), random.Random(3).sample(range(9), 9)
    other = StabilizerCode([moved(each, order) for each in code.generators])
    circuit = form(encode(code, "packed", state=state))
    verdict = verify(other, circuit, qubits="find")
    assert verdict and verdict.set_aside == [] and verify(other, circuit, qubits=verdict.layout)


def test_notes_that_hold_in_no_way_are_set_aside_aloud():
    with pytest.warns(StabencWarning, match="notes .* was set aside"):
        verdict = verify(StabilizerCode(["ZZI", "IIX"]), "# stabenc inputs: 0\nCX 2 1\nH 0", qubits="find")
    assert verdict and "inputs=" in verdict.allowances[0]


def test_named_qubits_with_an_ancilla_and_a_read_out():
    a, b, c, flag = cirq.GridQubit.rect(2, 2)
    circuit = cirq.Circuit(cirq.H(b), cirq.CX(b, flag), cirq.CX(b, c), cirq.CX(b, flag), cirq.H(a))
    circuit.append(cirq.measure(a, b, c, flag))
    code = StabilizerCode(["XXI", "ZZI", "IIX"])
    with pytest.warns(StabencWarning, match="read-out"):
        verdict = verify(code, circuit, qubits="find")
        assert verdict.layout[2] == "q(0,0)" and verify(code, circuit, qubits=verdict.layout)


def test_a_layout_is_found_up_to_a_frame():
    circuit, cat = "RX 4 1 3\nCX 4 0 1 0 1 2 3 2\nM 0 2", StabilizerCode(["XXX", "ZZI", "IZZ"])
    assert sorted(verify(cat, circuit, qubits="find", frame=True).layout) == [1, 3, 4]
    assert "qubits=" in verify(cat, circuit).hint and "frame=True" in verify(cat, circuit).hint


def test_a_hint_is_about_the_circuit_as_it_was():
    circuit = stim.Circuit(RELABELLED)
    verdict = verify(STEANE, circuit, state="zero")
    circuit.clear()
    assert "it verifies with qubits=" in pickle.loads(pickle.dumps(verdict)).hint


@pytest.mark.slow
@pytest.mark.parametrize("name", ["hamming_31_21_3", "tables_32_5_8", "golay_23_1_7", "color_37_1_7", "bb_72_12_6"])
def test_reference_codes_in_any_logical_basis(shared, name):
    code, rng = stabenc.read_code(shared / "codes" / "named" / f"{name}.txt"), random.Random(0)
    encoder = encode(code, "packed")
    scrambled = renumbered(random_tableau(code.k, rng).to_circuit(), encoder.inputs) + encoder.circuit
    for circuit in (encoder.circuit, scrambled):
        other, circuit = disguised(code, rng), shuffled(with_flags(circuit, code, rng, 2), rng)
        assert_right_along(other, circuit, verify(other, circuit, qubits="find"))


@pytest.mark.parametrize("order", [[0, 1, 2, 3, 4, 5, 6, 7], [0, 2, 4, 6, 1, 3, 5, 7]])
def test_the_block_that_is_kept_is_preferred_to_the_one_that_checks_it(order):
    cat = StabilizerCode(["XXXX", "ZZII", "IZZI", "IIZZ"])
    circuit = stim.Circuit("H 4 0\nCX 4 5 5 6 6 7 0 2 2 1 1 3\nCX 4 0 5 1 6 2 7 3\nM 0 1 2 3")
    found = stabenc.check_faults(cat, renumbered(circuit, order), 1, qubits="find")
    assert found and sorted(found.verdict.layout) == order[4:]


@pytest.mark.filterwarnings("ignore:the closing read-out")
@pytest.mark.parametrize("name", ["repetition:3", "steane", "surface:5"])
def test_a_read_out_among_the_measurements_that_project(name):
    code, rng = named_code(name), random.Random(0)
    lines = [f"H {' '.join(map(str, range(code.n)))}"]
    for ancilla, check in enumerate(code.generators, code.n):
        lines += [f"{'IXYZ'[check[qubit]]}CX {qubit} {ancilla}" for qubit in check.pauli_indices()]
    circuit = shuffled(stim.Circuit("\n".join(lines)), rng)
    circuit.append("M", range(circuit.num_qubits))
    assert verify(code, circuit, state="plus", qubits="find", frame=True)


@pytest.mark.filterwarnings("ignore:the closing read-out")
@pytest.mark.parametrize(
    "generators, circuit",
    [
        ("XXI,ZZI,IIZ", "H 1\nCX 1 2\nM 1 2 3"),
        ("XXI,ZZI,IIX", "H 0 4\nCX 0 1 1 2\nMX 1\nCZ rec[-1] 2"),
        ("XI,IZ", "H 0\nCX 2 0\nM 0 2"),
    ],
)
def test_the_right_one_of_several_lone_qubits_is_taken(generators, circuit):
    assert verify(StabilizerCode(generators.split(",")), circuit, qubits="find")


def test_gaps_in_the_numbering_are_no_layout():
    verdict = verify(named_code("repetition:3"), "H 0\nCX 0 3 0 6", state="zero", qubits="find")
    assert not verdict and 'state="plus"' in verdict.hint
    assert "never uses (0)" in str(verify(StabilizerCode(["XXI", "ZZI", "IIZ"]), "H 1\nCX 1 2", qubits="find"))


@pytest.mark.filterwarnings("ignore:the circuit calls its state")
@pytest.mark.parametrize("seed", range(5))
def test_a_noted_state_that_has_another_name_once_the_code_is_reordered(seed):
    code, order = named_code("eight"), random.Random(seed).sample(range(8), 8)
    text = stabenc.to_text(encode(code, "packed", state="+r1"))
    assert verify(StabilizerCode([moved(each, order) for each in code.generators]), text, qubits="find")


def test_a_long_loop_is_not_unrolled_for_a_hint():
    assert "qubits=" in verify(STEANE, f"{RELABELLED}\nREPEAT 4000000 {{\nH 0 0\n}}", state="zero").hint
