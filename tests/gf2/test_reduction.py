import numpy as np
import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

from stabenc import StabencError
from stabenc.gf2.bits import from_paulis, to_paulis, unpack_halves
from stabenc.gf2.reduction import ENGINES, reduce_generators
from tests.oracles import codes

CODES = codes(st.integers(1, 9) | st.just(65))


def reduced(paulis, n, engine):
    return reduce_generators(*from_paulis(paulis, n), n, engine)


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=20)
@given(CODES)
def test_the_rows_are_signed_members_of_the_group_each_alone_on_its_pivot(engine, code):
    rows, signs, pivots, b = reduced(code.generators, code.n, engine)
    x, z = unpack_halves(rows, code.n)
    assert np.array_equal(x[:, pivots[:b]], np.eye(code.d, b)) and not x[b:].any()
    assert np.array_equal(z[:, pivots[b:]], np.eye(code.d, code.d - b, -b))

    simulator = stim.TableauSimulator(seed=0)
    simulator.set_state_from_stabilizers(
        to_paulis(rows, code.n, signs) or [stim.PauliString(code.n)], allow_redundant=True, allow_underconstrained=True
    )
    assert all(simulator.peek_observable_expectation(generator) == 1 for generator in code.generators)


@settings(max_examples=20)
@given(CODES)
def test_neither_the_engine_nor_the_choice_of_generators_matters(code):
    mixed = code.generators[::-1]
    for index in range(1, len(mixed)):
        mixed[index] *= mixed[index - 1]
    one, other = reduced(code.generators, code.n, "galois"), reduced(mixed, code.n, "packed")
    assert all(map(np.array_equal, one, other))


def test_an_unknown_engine_is_refused():
    with pytest.raises(StabencError, match="engine must be one of 'galois', 'packed'"):
        reduced([stim.PauliString("Z")], 1, "fast")
