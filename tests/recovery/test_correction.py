import pytest
import stim
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from stabenc import named_code
from tests.oracles import codes
from tests.recovery.errors import errors_of_weight, syndrome_of


def is_corrected(encoder, correct, error):
    residue = error * correct(syndrome_of(encoder.code, error))
    return all(map(residue.commutes, encoder.code.generators + encoder.logical_x + encoder.logical_z))


@pytest.mark.slow
def test_golay_corrects_every_error_up_to_weight_three():
    encoder = stabenc.encode(named_code("golay"))
    correct = stabenc.corrector(encoder.code)
    assert all(is_corrected(encoder, correct, error) for weight in (1, 2, 3) for error in errors_of_weight(23, weight))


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
