import cirq
import pytest

from stabenc import StabencError
from stabenc.devices.hardware.chip import is_device_name, load_chip


@pytest.mark.parametrize("spelling", [cirq.GridQubit(1, 2), (1, 2), [1, 2], "1,2", "q(1, 2)", "q1_2"], ids=repr)
def test_every_spelling_finds_the_qubit(spelling):
    assert load_chip("grid:2x3", (), (), None).find(spelling) == cirq.GridQubit(1, 2)


def test_dead_parts_leave_the_working_graph_of_this_chip_only():
    chip = load_chip("line:5", [0], ["2-3"], None)
    assert [(a.x, b.x) for a, b in chip.working.edges] == [(1, 2), (3, 4)]
    assert chip.whole.number_of_edges() == load_chip("line:5", (), (), None).working.number_of_edges() == 4


def test_a_name_wins_over_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("weber", "grid", "ours"):
        (tmp_path / name).write_text("0 1")
    words = "weber", "Grid:2.5", "unheard", "grid", "ours", "absent.csv"
    assert list(filter(is_device_name, words)) == ["weber", "Grid:2.5", "unheard"]


def test_a_dead_coupler_that_is_no_pair_is_refused():
    with pytest.raises(StabencError, match="a dead coupler is a pair of qubits, not 2"):
        load_chip("line:5", (), (2, 3), None)
