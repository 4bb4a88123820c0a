import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

from stabenc import StabencError, StabencWarning, StabilizerCode, check_faults, encode, named_code, verify
from tests.measured_oracles import branches, is_right, tolerated
from tests.oracles import codes

CAT = StabilizerCode(["XXX", "ZZI", "IZZ"])
PROJECTED = "RX 0 1 2\nCX 0 3 1 3 1 4 2 4\nM 3 4"


def measuring(paulis):
    circuit = stim.Circuit()
    for pauli in (each for each in paulis if each.weight):
        circuit.append("MPP", stim.target_combined_paulis(pauli))
    return circuit


@given(codes(st.integers(1, 5), pinned=None), st.randoms())
def test_a_projected_state_is_accepted_exactly_if_some_run_is_right(code, rng):
    fixed = encode(code, "packed").logical_z
    opening = "\n".join(f"{rng.choice(['R', 'RX', 'RY'])} {q}\n{rng.choice('IXZ')} {q}" for q in range(code.n))
    circuit = stim.Circuit(opening) + measuring(code.generators + fixed) + stim.Circuit("H 0 0")  # No read-out.
    runs = [run for _, run in branches(circuit, [], code.n)]
    expected = any(all(run.peek_observable_expectation(each) == 1 for each in code.generators + fixed) for run in runs)
    verdict = verify(code, circuit, state="zero", frame=True)
    assert verdict.ok == expected
    if verdict:
        assert is_right(code, circuit + (verdict.frame or stim.Circuit()), [], fixed)
        records = {tuple(run.current_measurement_record()) for run in runs}
        assert (verdict.frame is None) == (len(records) == 1) == verify(code, circuit, state="zero").ok


def test_the_frame_is_said_and_is_not_the_default():
    refused, accepted = verify(CAT, PROJECTED), verify(CAT, PROJECTED, frame=True)
    assert not refused and "frame=True" in refused.hint and refused.frame is None
    assert accepted.allowances and "up to a Pauli frame" in accepted.proved and "CX rec[" in str(accepted)


def test_a_sign_that_never_varies_is_still_wrong():
    verdict = verify(CAT, f"{PROJECTED}\nZ 0", frame=True)
    assert [each.kind for each in verdict.failures] == ["sign"] and verdict.repair is not None
    assert verify(CAT, f"{PROJECTED}\nZ 0").hint is None


def test_a_teleported_encoder_gets_the_frame_of_its_logical_operators():
    code = StabilizerCode(["ZZ"], logical_x=["XX"], logical_z=["ZI"])
    circuit = stim.Circuit("RX 0\nR 1 2\nCX 0 1 0 2 3 2\nMX 3\nM 2")
    verdict = verify(code, circuit, frame=True)
    assert verdict.inputs == [3] and verify(code, circuit + verdict.frame, [3]) and not verify(code, circuit, [3])


def test_a_frame_leaves_the_detectors_of_a_read_out_as_they_are():
    with pytest.warns(StabencWarning, match="read-out"):
        assert verify(CAT, f"{PROJECTED}\nM 0 1 2\nDETECTOR rec[-5] rec[-3] rec[-2]", frame=True)


def test_the_state_is_named_up_to_a_frame():
    hint = verify(StabilizerCode(["ZZI", "IZZ"]), PROJECTED, state="zero").hint
    assert 'state="plus", frame=True' in hint


@pytest.mark.parametrize("rounds, order", [(1, 0), (2, 1)])
def test_a_flipped_outcome_changes_the_frame(rounds, order):
    code = named_code("repetition:5")
    circuit = (
        stim.Circuit("RX 0 1 2 3 4") + stim.Circuit("R 5 6 7 8\nCX 0 5 1 5 1 6 2 6 2 7 3 7 3 8 4 8\nM 5 6 7 8") * rounds
    )
    found = check_faults(code, circuit, 1, state="plus", frame=True)
    checks = [each.measurements for each in found.verdict.checks]
    assert found.orders["X"] == tolerated(circuit + found.verdict.frame, checks, code.generators, "X", 1) == order
    assert "frame=True" in str(check_faults(code, circuit, 1, state="plus"))


@pytest.mark.parametrize(
    "note, kinds",
    [
        ("m0=X0 m1=X2", []),
        ("m0=X1*X2 m1=X0 m1=X1", []),
        ("m0=X0", ["noted_frame"]),
        ("m0=X0 m1=Y2", ["noted_frame"]),
    ],
)
def test_a_noted_frame_is_proved(note, kinds):
    text = f"# stabenc frame: {note}\n{PROJECTED}"
    assert [failure.kind for failure in verify(CAT, text, frame=True).failures] == kinds
    assert {failure.kind for failure in verify(CAT, text).failures} == {"frame"}


def test_a_noted_frame_that_spoils_an_exact_state_fails_it():
    text = "# stabenc frame: m0=X0\nH 0 3\nCX 0 1 0 2\nM 3"
    assert [failure.kind for failure in verify(CAT, text).failures] == ["noted_frame"]


@pytest.mark.parametrize("note", ["m0=X3", "m2=X0", "m0", "m0=W1", "m0=X0*", "m0^m1=X0"])
def test_a_noted_frame_that_makes_no_sense_is_refused(note):
    with pytest.raises(StabencError, match="stabenc frame"):
        verify(CAT, f"# stabenc frame: {note}\n{PROJECTED}", frame=True)


def test_no_layout_excuses_a_wrong_noted_frame():
    text = f"# stabenc frame: m0=X0\n{PROJECTED}"
    assert verify(CAT, text, frame=True).hint is None and not verify(CAT, text, frame=True, qubits="find")
