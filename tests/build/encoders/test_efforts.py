import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stabenc import optimize
from tests.oracles import codes

pytestmark = pytest.mark.slow


@settings(max_examples=12)
@given(codes(sizes=st.integers(3, 6), pinned=None), st.sampled_from(["gates", "depth"]))
def test_more_effort_is_never_worse(code, objective):
    counts = [optimize(code, objective, effort).counts for effort in ("quick", "default", "max")]
    sizes = [each.two_qubit if objective == "gates" else each.depth for each in counts]
    assert sizes == sorted(sizes, reverse=True)
