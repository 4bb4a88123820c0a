import json
import subprocess
import sys

import pytest
import stim


@pytest.mark.parametrize("suffix", ["stim", "json", "qasm", "qasm3"])
def test_encode_then_verify(cli, suffix):
    assert cli("encode", "eight", "-o", f"c.{suffix}").status == 0
    assert cli("verify", "eight", f"c.{suffix}").out.startswith("verified: inputs 0 1 2\n  proved: an encoder")
    wrong = cli("verify", "XXXXXXXX,ZZZZZZZZ,XIXIZYZY,XIYZXIYZ,XZIYIYXZ", f"c.{suffix}", "--json")
    assert wrong.status == 1 and [each["kind"] for each in json.loads(wrong.out)["failures"]] == ["sign"] * 3


def test_states(cli, tmp_path):
    cli("encode", "steane", "--state", "plus", "-o", "c.stim")
    assert cli("verify", "steane", "c.stim").status == 0
    (tmp_path / "bare.stim").write_text(str(stim.Circuit.from_file("c.stim")))
    assert [cli("verify", "steane", "bare.stim", "--state", state).status for state in ("plus", "zero")] == [0, 1]


@pytest.mark.slow
def test_verifying_a_small_file_compiles_nothing(tmp_path):
    (tmp_path / "c.stim").write_text("CX 0 1 0 2")
    program = (
        "import sys, stabenc.cli\nprint(stabenc.cli.main(['verify', 'ZZI,IZZ', 'c.stim']), 'numba' in sys.modules)"
    )
    finished = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=tmp_path)
    assert finished.stdout.endswith("0 False\n")
