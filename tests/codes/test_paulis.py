import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

from stabenc import Limits, StabencError, StabencWarning, StabilizerCode
from stabenc.codes.paulis import brief, parse_pauli, shown, sparse_text


@pytest.mark.parametrize("text", ["-XIZ", "−X_Z", "-x ⊗ i ⊗ z", "-X0*Z2", "-Z2X0", "-X_0 Z_{2}", "-X₀Z₂", "-X(0) Z[2]"])
def test_spellings_of_one_operator(text):
    assert parse_pauli(text, Limits()).to_stim(3) == stim.PauliString("-XIZ")


@given(st.text("IXYZ", min_size=1).filter(lambda text: text.strip("I")))
def test_sparse_text_is_read_alike_by_stim_and_by_us(text):
    pauli = stim.PauliString(text)
    sparse = sparse_text(pauli)
    assert stim.PauliString(sparse) * stim.PauliString(len(text)) == pauli
    assert parse_pauli(sparse, Limits()).to_stim(len(text)) == pauli


@pytest.mark.parametrize("text", ["1XZ", "XX  Z"])
def test_what_could_be_an_identity_is_warned_of(text):
    with pytest.warns(StabencWarning, match="write I for the identity"):
        parse_pauli(text, Limits())


@pytest.mark.parametrize(
    "text, message",
    [("X*ZZ", "may join factors"), ("X.Z", "write I"), ("X0*", "middle of a product"), ("X" + "9" * 19, "any limit")],
)
def test_refusals(text, message):
    with pytest.raises(StabencError, match=message):
        parse_pauli(text, Limits())


@pytest.mark.parametrize("sparse, n, expected", [("-X1", 3, "-_X_"), ("-X70*Z71", 81, "-X70*Z71"), ("X70", 81, "X70")])
def test_a_long_operator_keeps_its_sign_and_its_letters(sparse, n, expected):
    pauli = parse_pauli(sparse, Limits()).to_stim(n)
    assert brief(pauli) == expected and shown([pauli]) == [expected]


@pytest.mark.parametrize(
    "generators, message",
    [
        (["I" * 60 + "X" * 40, "I" * 61 + "Z" * 39], r"\(X60\*X61.*X\d\d\*\.\.\.\) and 1 \(Z61.* qubits 61, 62, "),
        (["I" * 80 + "X" * 20, "I" * 80 + "X" * 19 + "Z"], "clash on qubit 99$"),
        (["I" * 91 + "QI"], "it is character 92"),
    ],
)
def test_messages_point_into_long_operators(generators, message):
    with pytest.raises(StabencError, match=message):
        StabilizerCode(generators)
