import os
import resource
import subprocess

import pytest
import stim

from tests.conftest import COMMAND, run_command

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("arguments", [("encode", "random:40,4"), ("report", "results.jsonl")])
def test_output_that_is_cut_short_is_an_error(cli, tmp_path, arguments, unbuffered):
    cli("batch", "five", "-o", "results.jsonl")
    assert len(cli(*arguments).out) > 1000
    with (tmp_path / "out").open("w") as out:
        done = subprocess.run(
            [*COMMAND, *arguments],
            stdout=out,
            stderr=subprocess.PIPE,
            env={**os.environ, "PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
        )
    assert done.returncode == 2 and done.stderr.endswith(b"File too large\n")


def test_with_standard_error_closed_messages_stay_out_of_the_result(tmp_path):
    done = run_command("encode", "five", preexec_fn=lambda: os.close(2))
    assert done.status == 0 and stim.Circuit(done.out).num_qubits == 5
    done = run_command("batch", "five", "-o", "r.jsonl", cwd=tmp_path, preexec_fn=lambda: os.close(2))
    assert (done.status, done.out) == (0, "") and '"verified"' in (tmp_path / "r.jsonl").read_text()


@pytest.mark.parametrize(
    "descriptor, arguments, status",
    [(1, ("encode", "five", "-o", "c.stim"), 0), (1, ("codes",), 2), (0, ("verify", "five", "-"), 2)],
)
def test_a_closed_stream_is_an_error_only_if_it_is_needed(tmp_path, descriptor, arguments, status):
    done = run_command(*arguments, cwd=tmp_path, preexec_fn=lambda: os.close(descriptor))
    assert done.status == status and "Traceback" not in done.err
    assert ("Bad file descriptor" in done.err) == bool(status)


def with_a_full_disk_as(descriptor):
    return lambda: os.dup2(os.open("/dev/full", os.O_WRONLY), descriptor)


@pytest.mark.parametrize("arguments", [("--version",), ("encode", "--help")])
def test_help_that_cannot_be_written_is_an_error(arguments):
    done = run_command(*arguments, preexec_fn=with_a_full_disk_as(1))
    assert done.status == 2 and done.err.endswith("No space left on device\n")


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_messages_that_cannot_be_written_change_neither_result_nor_status(unbuffered):
    options = {"env": {**os.environ, "PYTHONUNBUFFERED": unbuffered}, "preexec_fn": with_a_full_disk_as(2)}
    done = run_command("encode", "five", **options)
    assert done.status == 0 and stim.Circuit(done.out).num_qubits == 5
    assert run_command("info", "absent.txt", **options).status == 2
    assert run_command("no-such-command", **options).status == 2


def test_a_notice_of_compiling_that_cannot_be_written_does_not_cost_the_circuit(tmp_path):
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path), "STABENC_QUIET_COMPILE": ""}
    arguments = "encode", "random:200,50", "--engine", "packed"
    done = run_command(*arguments, env=environment, preexec_fn=with_a_full_disk_as(2))
    assert done.status == 0 and stim.Circuit(done.out).num_qubits == 200
