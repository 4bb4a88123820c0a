"""Whatever kind of circuit was built, the rest of stabenc can treat it alike."""

import dataclasses
import pickle
from functools import cache

import pytest
import stim

import stabenc
from stabenc.base.errors import SynthesisError
from stabenc.built.base import Built
from tests.measured_oracles import is_right

STEANE = stabenc.named_code("steane")
BUILDERS = {
    "encoder": lambda: stabenc.encode(STEANE, "packed"),
    "state": lambda: stabenc.encode(STEANE, "packed", state="plus"),
    "preparation": lambda: stabenc.prepare(STEANE, "zero", effort="quick"),
    "placed encoder": lambda: stabenc.to_device(STEANE, "grid:3x3", effort="quick"),
    "placed preparation": lambda: stabenc.to_device(STEANE, "grid:4x4", effort="quick", state="zero", faults=1),
}
KINDS = [pytest.param(kind, marks=[] if kind in ("encoder", "state") else [pytest.mark.slow]) for kind in BUILDERS]


@cache
def built(kind):
    return BUILDERS[kind]()


@pytest.mark.parametrize("kind", KINDS)
def test_its_stim_form_does_what_its_attributes_say(kind):
    made = built(kind)
    circuit, notes = made._in_stim("code", "m{}")
    assert isinstance(made, Built) and (made.faults is None) == (not made.checks)
    assert is_right(STEANE, circuit, made._input_positions(), made._fixed_by() if made.state else [])
    assert circuit.num_measurements == made.counts.measurements == len(made.checks)
    assert f"stabenc inputs: {' '.join(map(str, made._input_positions()))}".rstrip() in notes


@pytest.mark.parametrize("kind", KINDS)
def test_it_is_certified_as_it_is_now(kind):
    made = built(kind)
    assert made._certified().state == made.state and pickle.loads(pickle.dumps(made))._certified()
    with pytest.raises(SynthesisError, match="withheld"):
        dataclasses.replace(made, circuit=made.circuit[len(made.circuit) // 2 :])._certified()


def test_a_replaced_circuit_loses_the_shortcut_of_a_gate_array():
    noisy = dataclasses.replace(built("encoder"), circuit=built("encoder").circuit + stim.Circuit("X_ERROR(0) 0"))
    with pytest.raises(stabenc.StabencError, match="noise"):
        noisy._certified()
