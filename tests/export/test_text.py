import xml.etree.ElementTree as xml

import pytest
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabilizerCode, verify
from tests.export.reading import tableau_of
from tests.oracles import codes


@given(
    codes(st.integers(1, 7), pinned=None),
    st.sampled_from(["stim", "cirq", "qasm", "qasm3"]),
    st.sampled_from([None, "plus"]),
)
def test_exports_read_back_with_their_inputs(code, kind, state):
    encoder = stabenc.encode(code, "packed", state=state)
    text = stabenc.to_text(encoder, kind)
    verdict = verify(code, text)
    assert verdict and verdict.inputs == encoder.inputs and not verdict.inputs_inferred
    assert tableau_of(text, code.n) == encoder.circuit.to_tableau()


def test_a_name_stays_text_in_every_export():
    code = StabilizerCode(["ZZ"], name='x\nX 0\rx q[0];\n# stabenc inputs: 1\u2028</text><script>&"\0')
    encoder = stabenc.encode(code, "packed")
    for kind in ("stim", "qasm", "cirq"):
        text = stabenc.to_text(encoder, kind)
        assert tableau_of(text, 2) == encoder.circuit.to_tableau() and verify(code, text).inputs == encoder.inputs
    picture = xml.fromstring(stabenc.to_text(encoder, "svg"))
    assert "<script>" in "".join(picture.itertext()) and "input q0" in "".join(picture.itertext())


def test_refusals():
    encoder = stabenc.encode(StabilizerCode(["ZZ"]), "packed")
    with pytest.raises(StabencError, match="format must be one of"):
        stabenc.to_text(encoder, "quil")
    with pytest.raises(StabencError, match="placed on a device"):
        stabenc.to_text(encoder, numbering="device")
    with pytest.raises(StabencError, match="not a StabilizerCode"):
        stabenc.to_text(encoder.code)
