import gzip
import json

import pytest
import stim

import stabenc
from stabenc.build.encoders import encode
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


@pytest.mark.parametrize("name", ["c.stim.gz", "c.qasm.gz", "c.QASM.GZ"])
def test_a_circuit_is_gzipped_if_its_name_says_so(cli, tmp_path, name):
    assert "warning" not in cli("encode", "five", "-o", name).err
    cli("encode", "five", "-o", name[:-3])
    assert gzip.decompress((tmp_path / name).read_bytes()) == (tmp_path / name[:-3]).read_bytes()
    assert cli("verify", "five", name).status == 0


def test_another_output_is_not_left_uncompressed_without_a_word(cli):
    assert "warning: c.svg.gz: this will not be compressed" in cli("encode", "five", "--picture", "c.svg.gz").err
