import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc.kernels import jit
from tests.oracles import codes


@pytest.mark.slow
@settings(max_examples=25)
@given(codes(st.integers(1, 12) | st.sampled_from([64, 65]), pinned=None), st.sampled_from([None, "plus"]))
@pytest.mark.filterwarnings("error")
def test_kernels_give_the_same_uncompiled(monkeypatch, code, state):
    monkeypatch.setattr(jit, "_MOST_ELEMENTS_UNCOMPILED", 10**9)
    results = []
    for seconds in (0, 1e9):
        monkeypatch.setattr(jit.Kernel, "seconds_left_uncompiled", seconds)
        again = stabenc.StabilizerCode(code.generators, n=code.n, logical_x=code.logical_x, logical_z=code.logical_z)
        encoder = stabenc.encode(again, "packed", state=state)
        verdicts = [
            stabenc.verify(again, encoder.circuit + stim.Circuit(extra), state=state) for extra in ("", "Y 0", "H 0")
        ]
        results.append(repr((again, encoder.circuit, encoder.counts, encoder.logical_x, verdicts)))
    assert results[0] == results[1]
