import pytest

import stabenc

WRONG = {
    "codes": [None, 5, b"five"],
    "workers": ["2", 0],
    "executor": ["dask"],
    "engine": [None],
    "optimize": [True, ["gates"]],
    "effort": ["hard"],
    "seed": ["1", -1],
    "state": [0],
    "device": [3],
    "timeout": ["5", 0, float("nan")],
    "limits": [100, None],
    "faults": ["1", -1, 1.5, 101],
    "ignore_noise": ["no"],
    "qubits": [3],
    "frame": ["false"],
    "measure_ancillas": [[1]],
    "max_depth": ["3"],
    "idle": ["much"],
    "gate": [True, False],
    "round": ["no"],
    "blocks": [0, "2"],
    "to": ["steane"],
    "distance": [3],
    "rounds": [0],
    "max_work": [0, "1e9"],
}


@pytest.mark.parametrize("argument, value", [(key, value) for key, values in WRONG.items() for value in values])
def test_a_wrong_argument_is_refused_at_once(argument, value):
    with pytest.raises(stabenc.StabencError, match=argument.replace("_", ".")):
        stabenc.run_batch(**{"codes": "five", argument: value})


@pytest.mark.parametrize("argument", ["seed", "effort"])
def test_only_a_search_needs_a_seed_and_an_effort(argument):
    (record,) = stabenc.run_batch(["five"], workers=1, **{argument: None})
    assert record["status"] == "verified"
    with pytest.raises(stabenc.StabencError, match=argument):
        stabenc.run_batch(["five"], optimize="gates", **{argument: None})
