import re

import pytest
import stim

from stabenc import StabencWarning, StabilizerCode, encode, verify

REPETITION = StabilizerCode(["ZZI", "IZZ"])


@pytest.mark.parametrize(
    "circuit, state, hint",
    [
        ("R 0 1 2", None, 'logical zero; state="zero"'),
        ("RX 0\nCX 0 1 0 2", None, 'logical plus; state="plus"'),
        ("RX 0\nCX 0 1 0 2", "zero", 'logical plus; state="plus"'),
        ("RY 0\nCX 0 1 0 2", None, 'logical r; state="r"'),
        ("R 0 1 2\nX 1", None, "up to signs it prepares logical zero"),
    ],
)
def test_a_failure_names_the_state_that_is_prepared(circuit, state, hint):
    assert hint in verify(REPETITION, circuit, state=state).hint


def test_a_closing_reset_is_named_where_it_alone_is_to_blame():
    assert "no read-out" in verify(REPETITION, "CX 0 1 0 2\nMR 0 1 2").hint
    assert "no read-out" not in (verify(REPETITION, "CX 0 1\nMR 0 1 2").hint or "")
    with pytest.warns(StabencWarning, match="read-out"):
        assert verify(REPETITION, "CX 0 1 0 2\nM 0 1 2") and verify(REPETITION, "CX 0 1 0 2\nMPP Z0 X1 !Z2")


def test_an_entangled_logical_state_verifies_once_it_is_pinned():
    code = StabilizerCode(["XXXX", "ZZZZ"])
    encoder = encode(code, "packed")
    circuit = stim.Circuit("H {0}\nCX {0} {1}".format(*encoder.inputs)) + encoder.circuit
    fixed = re.search(
        r"fixed by (.*), in which logical qubits are entangled; pin", verify(code, circuit, state="zero").hint
    )
    assert verify(StabilizerCode(code.generators, logical_z=fixed[1].split()), circuit, state="zero")


@pytest.mark.parametrize("notes", ["", "# stabenc inputs:\n# stabenc state: plus\n# stabenc fixes: +XXX\n"])
def test_inputs_that_were_stated_for_a_state_are_not_dropped(notes):
    circuit = f"{notes}H 0\nCX 0 1 0 2"
    hint = verify(REPETITION, circuit, [0], state="plus").hint
    assert hint == 'it does prepare logical plus; state="plus", without inputs, verifies that'
    assert verify(REPETITION, circuit, state="plus")
    assert not verify(REPETITION, circuit, [0], state="plus", qubits="find")


@pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")
def test_advice_that_needs_the_notes_gone_says_so():
    circuit, note = "H 0\nM 0\nCX 1 2 1 3", "# stabenc frame: m0=X0\n"
    assert verify(REPETITION, note + circuit).hint.endswith("inputs=[0], once its stabenc notes are removed")
    assert verify(REPETITION, circuit, [0], qubits=[1, 2, 3])
    assert not verify(REPETITION, note + circuit, [0], qubits=[1, 2, 3])
