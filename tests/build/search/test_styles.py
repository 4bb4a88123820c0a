import numpy as np
import pytest

from stabenc import named_code
from stabenc.build.search import heap
from stabenc.build.search.attempts import sparsified
from stabenc.build.search.styles import device_styles, one_sided_styles, space_for, styles_for
from tests.build.search.oracles import posed


@pytest.mark.parametrize("name", ["steane", "random:30,3"])
@pytest.mark.parametrize("objective", ["gates", "depth"])
def test_in_every_style_a_heavier_operator_costs_more_and_no_sum_overflows(name, objective):
    problem = sparsified(posed(named_code(name)), 0, 0)
    styles = [*styles_for(problem, objective, any_gates=True), *device_styles(problem, objective)]
    for style in styles + one_sided_styles(objective):
        space = space_for(problem, style)
        assert (np.diff(space.cost[1:]) > 0).all()
        assert int(space.cost[-1]) * int(space.emphasis.sum()) < heap.UNBOUNDED
