import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from stabenc import StabencError, StabencWarning, StabilizerCode, read_code, read_codes
from tests.formats.codes.writers import HALVES, write
from tests.oracles import codes, symplectic

pytestmark = pytest.mark.filterwarnings("error::stabenc.StabencWarning")
HX, HZ = np.ones((1, 6), int), np.array([[1, 1, 0, 0, 0, 0], [0, 1, 1, 1, 1, 0]])
CSS = StabilizerCode.from_css(HX, HZ)


@pytest.mark.parametrize("suffix", HALVES)
@pytest.mark.parametrize("names", [("a_hx", "a_hz"), ("HX_1", "HZ_1"), ("QX9", "QZ9"), ("Hx", "Hz")])
@settings(max_examples=5)
@given(code=codes(st.integers(3, 12), css=True))
def test_css_pairs_round_trip(tmp_path, suffix, names, code):
    hx, hz = (half[half.any(axis=1)] for half in np.hsplit(symplectic(code), 2))
    assume(len(hx) and len(hz))
    x_file, z_file = (
        write(tmp_path / f"{name}.{suffix}", HALVES[suffix](half)) for name, half in zip(names, (hx, hz), strict=True)
    )
    for found in (read_code(x_file), read_code(z_file), read_code(x_file, hz=z_file), *read_codes(tmp_path)):
        assert found.generators == StabilizerCode.from_css(hx, hz).generators
    assert len(list(read_codes(tmp_path))) == 1


def test_half_of_a_pair_is_not_taken_for_a_whole(read, tmp_path):
    with pytest.raises(StabencError, match="hz="):
        read("1111", "lone_hx.txt")
    with pytest.raises(StabencError, match="exchange"):
        read("1100", "lone_hz.txt", hz=tmp_path / "lone_hx.txt")


@pytest.mark.parametrize(
    "names", [("a_X", "a_Z"), ("a_Gx", "a_Gz"), ("codeHx", "codeHz"), ("x", "z"), ("pcmX_6", "pcmZ_6")]
)
def test_halves_find_each_other(tmp_path, names):
    x_file, z_file = (
        write(tmp_path / f"{name}.txt", HALVES["txt"](half)) for name, half in zip(names, (HX, HZ), strict=True)
    )
    assert [code.generators for code in (read_code(x_file), read_code(z_file), *read_codes(tmp_path))] == [
        CSS.generators
    ] * 3
    z_file.unlink()
    with pytest.warns(StabencWarning, match="name suggests the X checks alone"):
        assert read_code(x_file).n == 3


def test_whole_codes_with_such_names_stay_apart(tmp_path):
    write(tmp_path / "a_x.txt", "11|00")
    write(tmp_path / "a_z.txt", "00|11")
    assert [str(code.generators[0]) for code in read_codes(tmp_path)] == ["+XX", "+ZZ"]
