import dataclasses

import cirq
import numpy as np
import pytest
import stim

import stabenc
from tests.oracles import FIVE

PINNED = {"logical_x": ["XXXXX"], "logical_z": ["ZZZZZ"]}
MAKERS = {
    "code": lambda code: code,
    "encoder": stabenc.encode,
    "optimized": lambda code: stabenc.optimize(code, effort="quick", state="zero"),
    "form": stabenc.standard_form,
    "placed": lambda code: stabenc.to_device(code, "grid:2x3", effort="quick"),
    "verdict": lambda code: stabenc.verify(code, stabenc.encode(code).circuit + stim.Circuit("X 0")),
    "faults": lambda code: stabenc.check_faults(code, stabenc.encode(code, state="zero"), 1),
    "distance": stabenc.distance,
}


def spoil(value):
    if isinstance(value, stim.PauliString):
        value *= -1
    elif isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            spoil(item)
        value.clear()
    elif isinstance(value, stim.Circuit):
        value.append("X", [0])
    elif isinstance(value, cirq.Circuit):
        del value[0]
    elif isinstance(value, np.ndarray):
        value[...] = 0


@pytest.mark.parametrize("kind", MAKERS)
def test_nothing_handed_out_changes_what_it_came_from(kind):
    code = stabenc.StabilizerCode(FIVE, **PINNED)
    made = MAKERS[kind](code)
    names = [name for name in {*dir(made), *vars(made)} if name[0] != "_" and not callable(getattr(made, name))]

    def snapshot():
        return [
            repr(getattr(holder, name))
            for holder, some in ((made, names), (code, ["generators", *PINNED]))
            for name in some
        ]

    before = snapshot()
    for name in names:
        spoil(getattr(made, name))
    spoil(made.to_dict() if hasattr(made, "to_dict") else None)
    assert snapshot() == before


def test_a_placed_encoder_is_judged_on_its_qubits_as_they_are():
    code = stabenc.named_code("five")
    placed = stabenc.to_device(code, "grid:2x3", effort="quick")
    first, second, *rest = placed.qubits
    assert stabenc.verify(code, dataclasses.replace(placed, circuit=placed.circuit.untagged))
    assert not stabenc.verify(code, dataclasses.replace(placed, qubits=[second, first, *rest]))
    assert not stabenc.verify(
        code, dataclasses.replace(placed, inputs=[next(q for q in rest if q not in placed.inputs)])
    )
