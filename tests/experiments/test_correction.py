from itertools import product

import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabencWarning, StabilizerCode, named_code
from tests.experiments.errors import errors_of_weight, syndrome_of
from tests.oracles import codes


def is_corrected(encoder, correct, error):
    residue = error * correct(syndrome_of(encoder.code, error))
    return all(map(residue.commutes, encoder.code.generators + encoder.logical_x + encoder.logical_z))


@pytest.mark.slow
def test_golay_corrects_every_error_up_to_weight_three():
    encoder = stabenc.encode(named_code("golay"))
    correct = stabenc.corrector(encoder.code)
    generators = encoder.code.generators  # Taken once, since each is a copy.
    kept = generators + encoder.logical_x + encoder.logical_z
    for error in (error for weight in (1, 2, 3) for error in errors_of_weight(23, weight)):
        residue = error * correct([not error.commutes(each) for each in generators])
        assert all(map(residue.commutes, kept)), error


@pytest.mark.slow
@pytest.mark.parametrize(
    "name, method", [("surface:7", "matching"), ("toric:5", "matching"), ("bb:72", "bposd"), ("random:30,1", "bposd")]
)
def test_large_codes_use_an_existing_decoder(name, method):
    encoder = stabenc.encode(named_code(name))
    correct = stabenc.corrector(encoder.code)
    assert correct.method == method
    assert all(is_corrected(encoder, correct, error) for error in errors_of_weight(encoder.code.n, 1))
    assert stabenc.simulate(encoder, 0.001, shots=300)[0].failures <= 2


@given(codes(st.integers(1, 6), css=True))
def test_a_css_code_gets_the_lightest_correction_with_the_fewest_ys(code):
    correct, lightest = stabenc.corrector(code), {}

    def weights(error):
        return error.weight, len(error.pauli_indices("Y"))

    for error in stim.PauliString.iter_all(code.n):
        syndrome = tuple(syndrome_of(code, error))
        lightest[syndrome] = min(weights(error), lightest.get(syndrome, weights(error)))
    assert {syndrome: weights(correct(syndrome)) for syndrome in lightest} == lightest


def mixed_steane():
    """With redundant generators that have both Xs and Zs."""
    generators = named_code("steane").generators
    return StabilizerCode([*generators, generators[0] * generators[-1], generators[1] * generators[-2]])


@pytest.mark.parametrize("p", [0, 0.01, 0.5])
@pytest.mark.parametrize("name", ["five", "steane", "sixteen", "hamming:4", "shyps:3", "toric:3", "mixed"])
def test_bposd_corrects_every_single_error(name, p):
    encoder = stabenc.encode(mixed_steane() if name == "mixed" else named_code(name), "packed")
    correct = stabenc.corrector(encoder.code, "bposd", p=p)
    assert all(is_corrected(encoder, correct, error) for error in errors_of_weight(encoder.code.n, 1))


def test_bposd_corrects_two_errors_of_the_golay_code():
    encoder = stabenc.encode(named_code("golay"), "packed")
    correct = stabenc.corrector(encoder.code, "bposd")
    assert all(is_corrected(encoder, correct, error) for error in errors_of_weight(23, 2))


def test_matching_corrects_a_y_in_a_code_that_is_not_css():
    encoder = stabenc.encode(named_code("five"), "packed")
    correct = stabenc.corrector(encoder.code, "matching")
    assert all(is_corrected(encoder, correct, error) for error in errors_of_weight(5, 1))


@pytest.mark.parametrize("method", ["matching", "bposd"])
@pytest.mark.parametrize("name", ["five", "surface:3", "repetition:5"])
def test_every_syndrome_gets_an_error_that_has_it(name, method):
    code = named_code(name)
    correct = stabenc.corrector(code, method)
    for syndrome in product((0, 1), repeat=code.d):
        assert tuple(syndrome_of(code, correct(syndrome))) == syndrome


@pytest.mark.parametrize("p", ["0.1", None, True, -1, 2, float("nan"), [0.1]])
def test_the_assumed_rate_is_a_probability(p):
    with pytest.raises(StabencError, match="p must be"):
        stabenc.corrector(named_code("five"), p=p)


def test_a_rate_that_the_method_ignores_brings_a_warning():
    with pytest.warns(StabencWarning, match="p has no effect on lookup"):
        stabenc.corrector(named_code("five"), "lookup", p=0.2)
