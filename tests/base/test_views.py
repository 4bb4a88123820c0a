import base64
import re
import xml.etree.ElementTree as xml

import pytest

import stabenc

NAME = "<script>alert(1)</script>"


def test_every_view_keeps_the_users_text_as_text():
    code = stabenc.StabilizerCode(stabenc.named_code("steane").generators, name=NAME)
    encoder = stabenc.encode(code, state="zero")
    with pytest.warns(stabenc.StabencWarning):
        doubted = stabenc.verify(code, f"H[{NAME}] 0")
    views = {
        "[[7,1]] CSS code": code,
        "Logical zero state of": encoder,
        "faults tolerated": stabenc.prepare(code, effort="quick"),
        "from waiting": stabenc.to_device(code, "willow_pink", effort="quick"),
        "FAILED": doubted,
        "NOT FAULT TOLERANT": stabenc.check_faults(code, encoder, 1),
    }
    for words, each in views.items():
        view = each._repr_html_()
        assert words in view and "<script" not in view
        for picture in re.findall('base64,([^"]+)', view):
            assert not xml.fromstring(base64.b64decode(picture)).findall(".//{*}script")


def test_large_ones_are_summarised():
    code = stabenc.named_code("random:600,100")
    for each in (code, stabenc.encode(code, "packed"), stabenc.verify(code, "H 0")):
        assert len(each._repr_html_()) < 20_000 and " more" in each._repr_html_()
