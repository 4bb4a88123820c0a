import shlex

import pytest


@pytest.mark.parametrize("code", ["five", "five.txt", "XZZXI,IXZZX,XIXZZ,ZXIXZ"])
def test_a_code_gets_the_command_that_finds_its_distance(cli, tmp_path, code):
    (tmp_path / "five.txt").write_text("XZZXI\nIXZZX\nXIXZZ\nZXIXZ\n")
    done = cli("distance", code)
    assert done.status == 2 and "distance 3" in cli(*shlex.split(done.err.split("`")[1])[1:]).out


def test_a_circuit_keeps_its_own_error(cli, tmp_path):
    (tmp_path / "checks.stim").write_text("MPP X0*X1 Z0*Z1\n")
    assert "no observables" in cli("distance", "checks.stim").err
    assert "No such file" in cli("distance", "absent.txt").err
