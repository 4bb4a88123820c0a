import cirq
import pytest

from stabenc import StabencError, StabencWarning, StabilizerCode, verify

BELL = StabilizerCode(["XX", "ZZ"])
REPETITION = StabilizerCode(["ZZI", "IZZ"])
A, B = cirq.LineQubit.range(2)


def test_lines_end_where_stim_ends_them(tmp_path):
    for ending in "\u2028\f\r\x85":
        text = f"CX 0 1\n# left out:{ending}CX 0 2\n"
        (tmp_path / "c.stim").write_bytes(text.encode())
        for form in (text, tmp_path / "c.stim"):
            with pytest.warns(StabencWarning, match="line 2: Stim ends a line only at a line feed"):
                assert not verify(REPETITION, form)


def test_layouts_and_noise():
    text = "R 6 16\nREPEAT 3 {\nCX 11 6 11 16\nDEPOLARIZE2(0.1) 11 6\n}\nMPP(0.1) Z11*Z16\nDETECTOR(11) rec[-1]"
    assert verify(REPETITION, text, qubits=[6, 11, 16], ignore_noise=True).inputs == [1]
    assert not verify(REPETITION, text, qubits=[6, 11, 15], ignore_noise=True)
    with pytest.raises(StabencError, match="line 4: .*ignore_noise=True"):
        verify(REPETITION, text, qubits=[6, 11, 16])
    assert verify(BELL, cirq.Circuit(cirq.H(A), cirq.CX(A, B)).with_noise(cirq.depolarize(0.1)), ignore_noise=True)


@pytest.mark.parametrize("layout", ["", "# stabenc layout: 2 1 0"])
def test_the_helpers_that_a_note_names_are_those_that_are_checked(layout):
    text = f"{layout}\n# stabenc helpers: 4\nCX 0 1 0 2\n"
    assert verify(REPETITION, text + "X 3") and "helper qubit 4" in str(verify(REPETITION, text + "X 4"))
    with pytest.raises(StabencError, match="disagree"):
        verify(REPETITION, text.replace("helpers: 4", "helpers: 1"))


@pytest.mark.parametrize("words", ["3,4", "3,", "3-4", "q(4)"])
def test_helpers_that_are_no_numbers_are_refused(words):
    with pytest.raises(StabencError, match="line 1: .*must list qubit numbers"):
        verify(REPETITION, f"# stabenc helpers: {words}\nCX 0 1 0 2\nX 4")
