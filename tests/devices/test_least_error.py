import math

import cirq
import pytest

from stabenc import named_code
from tests.devices.placing import quick


@pytest.mark.slow
@pytest.mark.parametrize("name", ["five", "eight", "color:5"])
def test_the_default_has_the_least_error(name):
    least, *others = (quick(named_code(name), "willow_pink", objective=each) for each in (None, "gates", "depth"))
    assert least.expected_faults <= min(each.expected_faults for each in others)


@pytest.mark.slow
def test_good_couplers_are_preferred():
    line = cirq.LineQubit.range(12)
    errors = {(line[i], line[i + 1]): 0.001 if 7 <= i <= 9 else 0.1 for i in range(11)}
    placed = quick(named_code("repetition:4"), "line:12", calibration=errors)
    assert set(placed.qubits) == set(line[7:11]) and math.isclose(placed.estimated_error, 1 - math.exp(-0.003))
