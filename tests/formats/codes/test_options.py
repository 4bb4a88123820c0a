from typing import get_type_hints

import pytest

from stabenc import StabencError
from stabenc.formats.codes.options import ReadKeywords, ReadOptions


def test_the_public_keywords_are_the_options():
    assert get_type_hints(ReadKeywords) == get_type_hints(ReadOptions)


@pytest.mark.parametrize("option, value", [("format", "doc"), ("gf4", "XXZ"), ("qubits", 0), ("qubits", 10**9)])
def test_a_bad_option_is_refused_by_name(option, value):
    with pytest.raises(StabencError, match=option):
        ReadOptions(**{option: value})
