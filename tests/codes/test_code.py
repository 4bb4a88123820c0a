import pytest
import stim

from stabenc import StabencError, StabilizerCode
from tests.oracles import FIVE


@pytest.mark.parametrize(
    "generators, message",
    [
        (["XX", "ZZ", "ZI"], r"generators 0 \(\+XX\) and 2 \(\+Z_\) anticommute"),
        (["XXI", "IIZ", "ZZI", "YYI"], r"generators 0 \S+, 2 \S+ and 3 \S+ multiply to -I"),
        (["Z", "-Z"], "multiply to -I"),
        (["-II"], "is -I"),
        (["iXX"], "imaginary"),
        ([stim.PauliString("-iZ")], "imaginary"),
        (["XX", "ZZZ"], "qubits"),
        ([stim.PauliString("XX"), stim.PauliString("ZZZ")], "qubits"),
        (["XQ"], "not a Pauli letter"),
        (["X0*Z0"], "twice"),
        (["X0*X999999999"], "limit"),
        ([], "give n"),
        ("XX", "list"),
        ([3], "str or"),
    ],
)
def test_refusals(generators, message):
    with pytest.raises(StabencError, match=message):
        StabilizerCode(generators)


def test_generators_are_kept_as_given_and_copied():
    given_list = [stim.PauliString("-ZZI"), stim.PauliString("-ZZI")]
    code = StabilizerCode(given_list)
    given_list[0][2] = "X"
    code.generators[1][2] = "X"
    assert code.generators == [stim.PauliString("-ZZI")] * 2
    assert (code.n, code.k, code.d) == (3, 2, 1)
    assert StabilizerCode(["Z0*Z1"], n=4).generators == [stim.PauliString("ZZII")]


def test_css_is_a_property_of_the_group():
    assert StabilizerCode(["XXXX", "YYYY"]).is_css
    assert not StabilizerCode(FIVE).is_css
