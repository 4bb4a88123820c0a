"""A file is proved as it will be read, so an exporter's mistake is never handed out."""

import dataclasses

import pytest
import stim

import stabenc
from stabenc.api import exporting
from stabenc.api.exporting import verified_text
from stabenc.base.errors import SynthesisError

FIVE = stabenc.named_code("five")


def export_wrongly(monkeypatch, other):
    monkeypatch.setattr(exporting, "to_text", lambda _, kind, numbering: stabenc.to_text(other, kind))


@pytest.mark.parametrize("kind", ["stim", "cirq", "qasm", "qasm3"])
def test_text_that_encodes_in_another_logical_basis_is_withheld(monkeypatch, kind):
    encoder = stabenc.encode(FIVE, "packed")
    assert verified_text(encoder, kind) == stabenc.to_text(encoder, kind)
    turned = dataclasses.replace(encoder, circuit=stim.Circuit(f"H {encoder.inputs[0]}") + encoder.circuit)
    assert stabenc.verify(FIVE, turned.circuit)
    export_wrongly(monkeypatch, turned)
    with pytest.raises(SynthesisError):
        verified_text(encoder, kind)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["stim", "cirq", "qasm"])
def test_text_of_the_right_state_that_has_lost_its_tolerance_is_withheld(monkeypatch, kind):
    steane = stabenc.named_code("steane")
    prepared = stabenc.prepare(steane, "zero", effort="quick")
    assert verified_text(prepared, kind) == stabenc.to_text(prepared, kind)
    export_wrongly(monkeypatch, stabenc.encode(steane, "packed", state="zero"))
    with pytest.raises(SynthesisError, match="check of faults"):
        verified_text(prepared, kind)
