"""What a file says beside its rows may make them another code, and then gets a warning."""

import pytest

from tests.formats.codes.reading import outcome


@pytest.mark.parametrize(
    "text, named",
    [
        ("Z checks\n1100\n0011", "'Z checks' suggests half"),
        ("The X-type stabilizers\n11110000\n11001100", "suggests half"),
        ("g1 = XXXX\ng2 = ZZZZ\nL1 = ZZII", "the label 'L1'"),
        ("g1 = XXXX\ng2 = ZZZZ\nobs = ZZII", "the label 'obs'"),
        ("qubit 3 2 1\nX X I\nZ Z Z", "'qubit 3 2 1'"),
        ("In Qiskit order\nXXI\nZZZ", "'In Qiskit order'"),
        ("Strings are little-endian\nXXI\nZZZ", "little-endian"),
    ],
)
def test_a_title_or_label_that_suggests_another_reading(tmp_path, text, named):
    (warning,) = outcome(tmp_path, text)[1]
    assert named in warning


@pytest.mark.parametrize("title", ["The X and Z checks of a Bell pair", "A code from Qiskit's tutorial"])
def test_a_title_that_does_not(tmp_path, title):
    assert outcome(tmp_path, f"{title}\n1100\n0011") == ("XX ZZ", [])
