import json

import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from tests.oracles import codes, encodes

FOUR = stabenc.StabilizerCode(["XXXX", "ZZZZ"])
GATES = {"0": "I", "1": "X", "+": "H", "-": "SQRT_Y_DAG", "r": "SQRT_X_DAG", "l": "SQRT_X"}


def through_the_encoder(code, letters):
    encoder = stabenc.encode(code, "packed")
    opening = "\n".join(f"{GATES[letter]} {qubit}" for letter, qubit in zip(letters, encoder.inputs, strict=True))
    return stim.Circuit(opening) + encoder.circuit


def stabilizers_of(circuit):
    return circuit.to_tableau().to_stabilizers(canonicalize=True)


@st.composite
def codes_and_states(draw):
    code = draw(codes(st.integers(1, 7), pinned=None).filter(lambda code: code.k))
    return code, draw(st.text("01+-rl", min_size=code.k, max_size=code.k))


@given(codes_and_states())
def test_a_state_is_what_the_encoder_makes_of_those_inputs(case):
    code, state = case
    built, expected = stabenc.encode(code, "packed", state=state), through_the_encoder(code, state)
    assert stabilizers_of(built.circuit) == stabilizers_of(expected)
    assert stabenc.verify(code, expected, state=state)
    assert stabenc.verify(code, stabenc.to_text(built, "qasm")).state == state


@given(codes_and_states(), st.randoms())
def test_a_failure_names_the_state_that_is_prepared(case, rng):
    code, state = case
    other = rng.choice([letter for letter in GATES if letter != state[0]]) + state[1:]
    circuit = through_the_encoder(code, state)
    verdict = stabenc.verify(code, circuit, state=other)
    named = verdict.hint.split('state="')[1].split('"')[0]
    assert not verdict and stabilizers_of(stabenc.encode(code, "packed", state=named).circuit) == stabilizers_of(
        circuit
    )


def test_r_is_the_plus_one_state_of_y():
    assert stabenc.verify(stabenc.StabilizerCode([], n=1), "RY 0", state="r").fixed_by == [stim.PauliString("Y")]


@pytest.mark.parametrize("state", ["0", "000", "", "two", "0 1", 0, ["0", "1"]])
def test_what_spells_no_state_of_the_code_is_refused(state):
    for call in (lambda: stabenc.encode(FOUR, "packed", state=state), lambda: stabenc.verify(FOUR, "", state=state)):
        with pytest.raises(stabenc.StabencError, match="for each logical qubit"):
            call()


@pytest.mark.parametrize("words", [["--state", "--"], ["--state=--"], ["--state", "-0"], ["--state", "-l"]])
def test_a_state_may_start_with_a_minus_sign(cli, words):
    state = words[-1].removeprefix("--state=")
    assert cli("encode", "XXXX,ZZZZ", *words, "--engine", "packed", "-o", "c.stim").status == 0
    assert json.loads(cli("verify", "XXXX,ZZZZ", "c.stim", *words, "--json").out)["state"] == state


@pytest.mark.slow
@pytest.mark.parametrize("name, state", [("steane", "one"), ("steane", "l"), ("five", "minus"), ("toric:2", "+1")])
def test_every_builder_takes_any_state(name, state):
    code = stabenc.named_code(name)
    expected = stabilizers_of(stabenc.encode(code, "packed", state=state).circuit)
    prepared = stabenc.prepare(code, state, 1, effort="quick")
    placed = stabenc.to_device(code, "grid:3x3", effort="quick", state=state)
    whole = stabenc.StabilizerCode(expected)
    for circuit in (stabenc.optimize(code, effort="quick", state=state).circuit, prepared.circuit, placed.stim_circuit):
        assert encodes(whole, circuit, [])
    assert stabenc.check_faults(code, stabenc.to_text(prepared), 1)
    assert stabenc.simulate(prepared, 0.0, shots=50)[0].rate == 0
