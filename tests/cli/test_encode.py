import json

import pytest
import stim

import stabenc
from stabenc.synthesis import encode
from tests.conftest import run_command
from tests.oracles import encodes


@pytest.mark.slow
def test_json_has_all_that_using_the_circuit_takes(cli):
    result = json.loads(cli("encode", "-XXXX,ZZZZ", "--optimize", "depth", "--json").out)
    logicals = (list(map(stim.PauliString, result[key])) for key in ("logical_x", "logical_z"))
    assert encodes(
        stabenc.StabilizerCode(["-XXXX", "ZZZZ"]), stim.Circuit(result["circuit"]), result["inputs"], *logicals
    )


def test_a_wrong_circuit_is_never_handed_out(cli, monkeypatch, tmp_path):
    original = encode.paper_gates
    monkeypatch.setattr(encode, "paper_gates", lambda *arguments: original(*arguments)[:-1])
    done = cli("encode", "five", "-o", "c.stim")
    assert (done.status, done.out) == (1, "") and "withheld" in done.err and not (tmp_path / "c.stim").exists()
    assert next(stabenc.run_batch(["five"], workers=1))["status"] == "failed"


def test_a_wrong_export_is_never_handed_out(cli, monkeypatch):
    monkeypatch.setattr("stabenc.export.text.to_qasm", lambda *_, **__: "OPENQASM 2.0;\nqreg q[5];\n")
    assert cli("encode", "five", "--format", "qasm")[:2] == (1, "")


@pytest.mark.slow
def test_standard_input():
    assert stim.Circuit(run_command("encode", "-", "--engine", "packed", input="ZZ\n").out) == stim.Circuit("CX 0 1")
