import gzip
import json
import os
import resource
import shutil
import subprocess
import sys

import pytest
import stim

import stabenc
from stabenc.synthesis import encode
from tests.conftest import ROOT, run_command
from tests.oracles import encodes


@pytest.mark.parametrize("suffix", ["stim", "json", "qasm", "qasm3"])
def test_encode_then_verify(cli, suffix):
    assert cli("encode", "eight", "-o", f"c.{suffix}").status == 0
    assert cli("verify", "eight", f"c.{suffix}").out.startswith("verified: inputs 0 1 2\n  proved: an encoder")
    wrong = cli("verify", "XXXXXXXX,ZZZZZZZZ,XIXIZYZY,XIYZXIYZ,XZIYIYXZ", f"c.{suffix}", "--json")
    assert wrong.status == 1 and [each["kind"] for each in json.loads(wrong.out)["failures"]] == ["sign"] * 3


def test_json_has_all_that_using_the_circuit_takes(cli):
    result = json.loads(cli("encode", "-XXXX,ZZZZ", "--optimize", "depth", "--json").out)
    logicals = (list(map(stim.PauliString, result[key])) for key in ("logical_x", "logical_z"))
    assert encodes(
        stabenc.StabilizerCode(["-XXXX", "ZZZZ"]), stim.Circuit(result["circuit"]), result["inputs"], *logicals
    )


def test_states(cli, tmp_path):
    cli("encode", "steane", "--state", "plus", "-o", "c.stim")
    assert cli("verify", "steane", "c.stim").status == 0
    (tmp_path / "bare.stim").write_text(str(stim.Circuit.from_file("c.stim")))
    assert [cli("verify", "steane", "bare.stim", "--state", state).status for state in ("plus", "zero")] == [0, 1]


def test_a_wrong_circuit_is_never_handed_out(cli, monkeypatch, tmp_path):
    original = encode.paper_gates
    monkeypatch.setattr(encode, "paper_gates", lambda *arguments: original(*arguments)[:-1])
    done = cli("encode", "five", "-o", "c.stim")
    assert (done.status, done.out) == (1, "") and "withheld" in done.err and not (tmp_path / "c.stim").exists()
    assert next(stabenc.run_batch(["five"], workers=1))["status"] == "failed"


def test_a_wrong_export_is_never_handed_out(cli, monkeypatch):
    monkeypatch.setattr("stabenc.export.text.to_qasm", lambda *_: "OPENQASM 2.0;\nqreg q[5];\n")
    assert cli("encode", "five", "--format", "qasm")[:2] == (1, "")


def test_info_and_codes(cli):
    shown = cli("info", "five").out
    assert all(words in shown for words in ("standard form", "seed generators", "logical Z", "+ |00000> - |00011>"))
    facts = json.loads(cli("info", "eight", "--json").out)
    assert (facts["b"], facts["r"], len(facts["seeds"]), len(facts["codewords"])) == (4, 1, 3, 8)
    assert "not listed" in cli("info", "sixteen").out and cli("info", "sixteen", "--codewords").status == 2
    assert "surface:D" in cli("codes").out and len(json.loads(cli("codes", "--json").out)) == 16


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["encode", "absent.txt"], "absent.txt: there is no such file"),
        (["encode", "XX,ZI"], "anticommute"),
        (["encode", "five", "-o", "no/c.stim"], "folder does not exist"),
        (["encode", "c.txt", "-o", "c.txt"], "would be overwritten"),
        (["encode", "five", "--effort", "max"], "--optimize"),
        (["encode", "five", "--dead-qubits", "1,1"], "--device"),
        (["encode", "five", "--qubits", "7"], "catalogue"),
        (["verify", "five", "absent.stim"], "absent.stim: cannot be read"),
        (["verify", "five", "c.txt"], "c.txt, line 1"),
        (["verify", "five", "c.txt", "--inputs", "a"], "qubit numbers"),
        (["batch", "five", "-o", "r.jsonl", "--device", "nope"], "no device"),
        (["batch", "five", "-o", "r.jsonl", "--workers", "0"], "from 1"),
        (["simulate", "five", "-p", "2"], "0.75"),
    ],
)
def test_bad_input_gets_status_2(cli, tmp_path, arguments, message):
    (tmp_path / "c.txt").write_text("XX\n")
    done = cli(*arguments)
    assert (done.status, done.out) == (2, "") and message in done.err and (tmp_path / "c.txt").read_text() == "XX\n"


def test_standard_input():
    assert stim.Circuit(run_command("encode", "-", "--engine", "packed", input="ZZ\n").out) == stim.Circuit("CX 0 1")


def test_help_loads_nothing_heavy():
    program = "import sys, stabenc.cli\ntry: stabenc.cli.main(['--help'])\nfinally: print(*sys.modules)"
    loaded = set(subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout.split())
    assert "stabenc" in loaded and not loaded & {"galois", "numba", "cirq", "numpy"}


def test_verifying_a_small_file_compiles_nothing(tmp_path):
    (tmp_path / "c.stim").write_text("CX 0 1 0 2")
    program = (
        "import sys, stabenc.cli\nprint(stabenc.cli.main(['verify', 'ZZI,IZZ', 'c.stim']), 'numba' in sys.modules)"
    )
    finished = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=tmp_path)
    assert finished.stdout.endswith("0 False\n")


def test_every_public_name_exists():
    assert all(getattr(stabenc, name) is not None for name in stabenc.__all__)


def test_a_first_run_with_nowhere_to_cache_says_so_and_works(tmp_path):
    shutil.copytree(ROOT / "stabenc", tmp_path / "stabenc", ignore=shutil.ignore_patterns("__pycache__"))
    for package in list(tmp_path.rglob("__init__.py")):  # Files where the cache folders would go stop even root.
        (package.parent / "__pycache__").touch()
    (tmp_path / "home").touch()
    environment = {**os.environ, **dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(tmp_path / "home"))}
    environment.pop("STABENC_QUIET_COMPILE", None)
    done = run_command("encode", "random:200,50", "--engine", "packed", cwd=tmp_path, env=environment)
    assert done.status == 0 and done.err.count("compiling kernels") == 1


def test_huge_inputs_are_refused_under_a_memory_cap(tmp_path):
    (tmp_path / "bomb.gz").write_bytes(gzip.compress(b"Z\n" * 2**23) * 200)
    (tmp_path / "rows.txt").write_text("Z0*Z19999\n" * 300_000)
    (tmp_path / "repeat.stim").write_text("REPEAT 1000000000000 {\nH 0\n}")
    for arguments in (["info", "bomb.gz"], ["info", "rows.txt"], ["verify", "five", "repeat.stim"]):
        environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
        done = run_command(
            *arguments,
            cwd=tmp_path,
            env=environment,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31,) * 2),
        )
        assert done.status == 2 and "limit of" in done.err
