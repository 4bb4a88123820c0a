import pytest

from stabenc import StabencError, named_code, optimize

pytestmark = pytest.mark.slow


def test_minimal_is_said_only_when_proved(cli):
    assert "6 two-qubit gates (minimal)" in cli("encode", "five", "--optimize", "gates", "--effort", "exact").err
    assert "minimal" not in cli("encode", "five", "--optimize", "gates").err
    with pytest.raises(StabencError, match="up to 8 qubits"):
        optimize(named_code("golay"), effort="exact")
