import pytest

from stabenc import StabencError, named_code, read_code
from tests.formats.codes.writers import write
from tests.oracles import same_group

pytestmark = pytest.mark.filterwarnings("error::stabenc.StabencWarning")


def words(tmp_path, name, content, **options):
    code = read_code(write(tmp_path / name, content), **options)
    return " ".join(str(each).replace("_", "I").lstrip("+") for each in code.generators)


def test_gf4_needs_its_convention(tmp_path):
    with pytest.raises(StabencError, match="line 1: .*gf4="):
        words(tmp_path, "a.txt", "[1 w w^2 0]")
    assert words(tmp_path, "a.txt", "[1 w w^2 0]", gf4="ZXY") == "ZXYI"
    five = read_code(write(tmp_path / "b.txt", "1 ω ω 1 0\n0 1 ω ω 1"), gf4="XZY,linear")
    assert same_group(five, named_code("five"))
