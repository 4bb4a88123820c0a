import pytest

import stabenc
from stabenc import StabencError
from stabenc.api.facts import describe
from stabenc.api.recipe import Recipe

STEANE = stabenc.named_code("steane")


@pytest.mark.slow
@pytest.mark.parametrize(
    "options, method, by_hand",
    [
        ({"state": "plus"}, "paper plus state", lambda: stabenc.encode(STEANE, "packed", state="plus")),
        ({"optimize": "depth"}, "depth/quick", lambda: stabenc.optimize(STEANE, "depth", "quick", 3)),
        (
            {"state": "plus", "faults": 1},
            "gates/quick plus state t = 1",
            lambda: stabenc.prepare(STEANE, "plus", 1, "quick", 3),
        ),
        ({"device": "line:8"}, "gates/quick on line:8", lambda: stabenc.to_device(STEANE, "line:8", 3, effort="quick")),
    ],
)
def test_it_builds_what_the_function_of_that_name_builds(options, method, by_hand):
    recipe = Recipe(effort="quick", seed=3, **options)
    recipe.check()
    made, verdict = recipe.build(STEANE, workers=1)
    assert (made.circuit, recipe.method, verdict.ok) == (by_hand().circuit, method, True)
    facts = describe(made, verdict)
    assert ("faults" in facts, "device" in facts) == ("faults" in options, "device" in options)


def test_the_objective_is_error_only_where_there_are_rates_and_no_faults():
    rated = [(0, 1, 0.01), (1, 2, 0.02)]
    recipes = Recipe(device=rated), Recipe(device=rated, faults=1), Recipe(device="line:3")
    assert [recipe.objective for recipe in recipes] == ["error", "error", "gates"]


@pytest.mark.parametrize(
    "options, message",
    [
        ({"faults": 1, "optimize": "depth", "device": "line:3"}, "on a device, faults=... searches for few gates"),
        ({"faults": 1, "frame": True}, "frame=True goes with device=... and faults="),
        ({"max_depth": 5}, "go with faults="),
        ({"optimize": "error", "device": "line:3"}, "that has error rates"),
        ({"effort": "exact", "faults": 1}, "effort must be"),
        ({"effort": "exact", "device": "line:3"}, "effort must be"),
        ({"dead_qubits": ("1",)}, "go with device="),
    ],
)
def test_options_that_do_not_go_together_are_refused_before_any_code(options, message):
    with pytest.raises(StabencError, match=message):
        Recipe(**options).check()


def test_faults_need_a_state():
    with pytest.raises(StabencError, match="faults=... goes with state=..."):
        Recipe(faults=1).build(STEANE)
