"""Every parameter of every public function is given values of the wrong type or size, and must refuse each."""

import dataclasses
import inspect
import math
import threading
from functools import cache, reduce
from pathlib import Path

import numpy as np
import pytest
import stim

import stabenc
from stabenc import Limits, Noise, StabencError, StabilizerCode
from stabenc.formats.codes.options import ReadKeywords

VALUES = {
    "None": None,
    "word": "no",
    "bytes": b"\x01",
    "fraction": 2.5,
    "nan": math.nan,
    "negative": -1,
    "three": 3,
    "True": True,
    "complex": 1j,
    "list": [None],
    "ragged": [[1], 2],
    "dict": {"a": 1},
    "array": np.array([-1.5, 2.5]),
    "object": object(),
}
# By parameter, the values above that are right for it. None is right too wherever it is the default.
RIGHT = {
    "None True": "by_faults distance frame grid ignore_noise interleaved local measure_ancillas one_based "
    "qiskit_order run_batch.round y_is_xz",
    "three": "blocks faults line max_depth n rounds seed shots workers read_code.qubits read_codes.qubits",
    "three fraction": "count gates idle max_bytes max_gates max_qubits max_terms max_work rows scale size time_limit "
    "timeout Limits.check_qubits.qubits Limits.check_rows.qubits",
    "three fraction None": "verify.max_work",
    "": "Noise.idle",  # A rate here, and elsewhere a factor.
    "three negative word": "StabilizerCode.name StabilizerCode.from_css.name StabilizerCode.from_symplectic.name",
    "True list word ragged dict array bytes": "run_batch.codes",  # A bad code gets a record of its own.
    "word list ragged dict array": "run_batch.qubits",  # Whether these two fit depends on each row.
    "word": "run_batch.gate",
    "None": "run_batch.effort",  # Nothing is searched for.
    "None three": "run_batch.seed",
}
KEYWORDS = {"options": [*ReadKeywords.__annotations__, "unknown"], "keywords": ["name", "n", "limits", "unknown"]}
SEARCHING = ("optimize", "prepare", "to_device", "DeviceEncoder.noisy_stim_circuit", "run_batch")

CODE = StabilizerCode(["ZZ"])
ENCODER = stabenc.encode(CODE, "packed")
GATE, ROUND = stim.Circuit("Z 0"), stim.Circuit("MPP Z0*Z1")
QUICK = {"code": CODE, "effort": "quick", "workers": 1}
# Arguments that are right, for each function that needs any.
CALLS = {
    "Limits.check_bytes": {"size": 1},
    "Limits.check_gates": {"gates": 1},
    "Limits.check_measurements": {"count": 1},
    "Limits.check_qubits": {"qubits": 1},
    "Limits.check_rows": {"rows": 1, "qubits": 1},
    "StabilizerCode": {"generators": ["ZZ"]},
    "StabilizerCode.from_css": {"hx": [[1, 1]], "hz": [[1, 1]]},
    "StabilizerCode.from_symplectic": {"matrix": [[0, 0, 1, 1]]},
    "Noise.si1000": {"p": 0.1},
    "Noise.uniform": {"p": 0.1},
    "add_noise": {"circuit": GATE, "noise": "uniform:0.1"},
    "check_faults": {"code": CODE, "circuit": "I 1", "faults": 0, "state": "zero"},
    "code_of": {"circuit": ENCODER},
    "equivalence": {"a": CODE, "b": CODE},
    "encode": {"code": CODE, "engine": "packed"},
    "fault_distance": {"circuit": GATE, "code": CODE},
    "memory_circuit": {"code": CODE, "round": ROUND},
    "named_code": {"name": "five"},
    "optimize": QUICK,
    "prepare": QUICK,
    "round_trip_circuit": {"encoder": ENCODER, "p": 0.1},
    "run_batch": {"codes": [], "workers": 1},
    "simulate": {"encoder": ENCODER, "p": 0.1, "shots": 10},
    "to_device": {**QUICK, "device": [(0, 1, 0.01)]},
    "verify": {"code": CODE, "circuit": ENCODER},
    "verify_gate": {"code": CODE, "circuit": GATE},
    "verify_round": {"code": CODE, "circuit": ROUND},
    **dict.fromkeys(["read_code", "read_codes"], {"path": "code.txt"}),
    **dict.fromkeys(["to_cirq", "to_text"], {"encoder": ENCODER}),
    **dict.fromkeys(
        ["codewords", "corrector", "distance", "standard_form", "symmetries", "syndrome_circuit"], {"code": CODE}
    ),
}
HOLDERS = {"Limits": Limits, "DeviceEncoder": cache(lambda: call("to_device"))}


def public_functions():
    """All that take arguments. The classes of results are made by stabenc, so only their methods count."""
    for name in stabenc.__all__:
        found = getattr(stabenc, name)
        if inspect.isfunction(found) or found in (Limits, Noise, StabilizerCode):
            yield name
        elif inspect.isclass(found):
            assert dataclasses.is_dataclass(found) or issubclass(found, tuple | Exception), name
        for member, method in inspect.getmembers(found, inspect.isroutine) if inspect.isclass(found) else ():
            is_ours = not member.startswith("_") and str(getattr(method, "__module__", "")).startswith("stabenc.")
            if is_ours and set(inspect.signature(method).parameters) - {"self"}:
                yield f"{name}.{member}"


def function_named(name):
    holder, _, method = name.partition(".")
    if method and holder in HOLDERS:
        return getattr(HOLDERS[holder](), method)
    return reduce(getattr, name.split("."), stabenc)


def call(function, /, **changes):
    result = function_named(function)(**{**CALLS.get(function, {}), **changes})
    return list(result) if inspect.isgenerator(result) else result


def wrong_values(name):
    """Pairs of a parameter and the name of a value."""
    right = {parameter: set(values.split()) for values, listed in RIGHT.items() for parameter in listed.split()}
    for each in inspect.signature(function_named(name)).parameters.values():
        for parameter in KEYWORDS[each.name] if each.kind is each.VAR_KEYWORD else [each.name]:
            allowed = right.get(f"{name}.{parameter}", right.get(parameter, set()))
            if each.default is None or (each.kind is each.VAR_KEYWORD and parameter not in ("limits", "unknown")):
                allowed = allowed | {"None"}
            yield from ((parameter, value) for value in VALUES if value not in allowed)


@pytest.fixture(autouse=True)
def code_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("code.txt").write_text("ZZ\n")


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.slow] if name in SEARCHING else []) for name in public_functions()],
)
def test_every_wrong_value_is_refused(name):
    call(name)
    missed = []
    for parameter, value in wrong_values(name):
        try:
            call(name, **{parameter: VALUES[value]})
            missed.append(f"{parameter}={value} was accepted")
        except StabencError:
            pass
        except Exception as error:
            missed.append(f"{parameter}={value} raised {type(error).__name__}")
    assert not missed, "\n".join(missed)


@pytest.mark.parametrize(
    "name, argument, value",
    [
        ("verify", "ignore_noise", "no"),
        ("verify", "limits", 5),
        ("verify", "qubits", 3),
        ("verify", "inputs", [True]),
        ("code_of", "qubits", []),
        ("distance", "progress", 3),
        ("distance", "max_work", 10**400),
        ("optimize", "stop", threading.Event),
        ("read_code", "path", 0),
        pytest.param("check_faults", "faults", 10**5000, id="past the digits that Python prints"),
        ("Limits", "max_qubits", "100"),
    ],
)
def test_the_refusal_names_the_argument(name, argument, value):
    with pytest.raises(StabencError, match=f"^{argument} must "):
        call(name, **{argument: value})


def test_other_spellings_of_right_values_are_taken():
    assert call("verify", qubits=range(2), inputs=np.array(ENCODER.inputs), frame=0, ignore_noise=np.True_).ok
    assert call("verify", qubits=iter([0, 1]), limits=Limits(max_gates=1e6, max_qubits=math.inf)).ok
    assert call("check_faults", faults=np.int64(0), measure_ancillas=1).ok
    assert call("read_code", path=Path("code.txt"), qubits=np.int8(3), select=np.int64(1), one_based=0).n == 3
    assert call("StabilizerCode", generators=("ZZ",), n=np.int64(3), name=7).name == "7"
    assert call("distance", max_work=math.inf).upper == 1


@pytest.mark.slow
def test_numpys_integers_seed_a_search_as_pythons_do():
    assert call("optimize", seed=np.int64(3), workers=np.int64(1)).circuit == call("optimize", seed=3).circuit
