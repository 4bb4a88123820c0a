import json

import pytest

from tests.pins import CASES, PINS

SEARCHING = ("optimize", "prepare", "place")


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] if name.startswith(SEARCHING) else []) for name in CASES]
)
def test_the_circuit_and_its_error_models_are_as_pinned(name):
    assert CASES[name]() == json.loads(PINS.read_text())[name]
