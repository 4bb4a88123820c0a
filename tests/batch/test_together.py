import json
import random
import subprocess
import sys

import pytest
import stim

import stabenc
from stabenc import Limits
from stabenc.api.recipe import Recipe
from stabenc.batch import together
from stabenc.batch.jobs import Job, Settings, load, run_job
from stabenc.batch.partitions import outcomes_of
from stabenc.batch.small_codes import load_small
from stabenc.batch.together import can_go_together, run_together
from stabenc.build.encoders.in_bulk import bare_encoder
from stabenc.formats.codes.entries import Content, Entry
from stabenc.formats.codes.in_bulk import plain_entry
from stabenc.formats.codes.options import ReadOptions
from tests.batch.samples import a_job, generators_of_a_code, in_any_form

CODES = [Job(name, name, "family", name) for name in ("five", "steane", "shor", "eight")]


def untimed_line(record):
    """As it is written, so that the order of keys and the types of values count."""
    return json.dumps({**record, "seconds": 0})


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")
@pytest.mark.parametrize(
    "seed, count, reading",
    [
        (1, 500, ReadOptions()),
        (2, 60, ReadOptions(qiskit_order=True, interleaved=True)),
        (3, 60, ReadOptions(limits=Limits(max_qubits=5, max_gates=20))),
    ],
)
def test_records_are_those_of_jobs_run_alone(seed, count, reading):
    rng, settings = random.Random(seed), Settings(reading=reading)
    jobs = [a_job(rng, number) for number in range(count)]
    alone = [run_job(job, settings).record for job in jobs]
    partitioned = [outcome.record for outcome in outcomes_of(jobs, settings)]
    assert list(map(untimed_line, partitioned)) == list(map(untimed_line, alone))
    assert {"verified", "invalid"} <= {record["status"] for record in alone} <= {"verified", "failed", "invalid"}
    for is_fused in (False, True):
        taken = run_together(jobs, settings, is_fused=is_fused).records
        assert list(map(untimed_line, taken.values())) == [untimed_line(alone[position]) for position in taken]
        assert len(taken) > count / 6 and {record["method"] for record in taken.values()} == {"paper", "given"}


@pytest.mark.slow
def test_plain_text_gives_the_code_that_its_reader_does():
    """Records do not show signs, nor every bit."""
    rng, options = random.Random(4), ReadOptions()
    jobs = {number: Job("", "", "", in_any_form(rng, generators_of_a_code(rng))) for number in range(400)}
    entries = {number: job for number, job in jobs.items() if isinstance(job.code, Entry) and plain_entry(job.code)}
    loaded = load_small(entries, options)
    assert len(loaded) > 100
    for number, (code, warnings) in loaded.items():
        expected, expected_warnings = load(jobs[number], options)
        assert (code.generators, code.name, list(warnings)) == (expected.generators, expected.name, expected_warnings)


@pytest.mark.parametrize("extra", ["X 1", "Z 0", "X 0", "H 4"])
def test_a_circuit_that_is_built_wrongly_gets_no_record(monkeypatch, extra):
    """A Pauli on an input spoils only the logical operators."""

    def spoiled(code, *, is_fused):
        encoder = bare_encoder(code, is_fused=is_fused)
        return encoder._replace(circuit=stim.Circuit(extra) + encoder.circuit) if code.n == 5 else encoder

    monkeypatch.setattr(together, "bare_encoder", spoiled)
    assert list(run_together(CODES, Settings(), is_fused=False).records) == [1, 2, 3]


def test_a_subsystem_code_goes_alone():
    text = Entry("", "", "", content=Content("", "paulis", "# No Gauge here\nXX\n"))
    jobs = [Job("", "", "", "bacon-shor:3"), Job("", "", "", text), *CODES]
    assert list(run_together(jobs, Settings(), is_fused=False).records) == [2, 3, 4, 5]


@pytest.mark.parametrize(
    "options",
    [
        {"recipe": Recipe(state="zero")},
        {"recipe": Recipe(engine="galois")},
        {"recipe": Recipe(optimize="gates")},
        {"circuit_format": "stim"},
        {"layout": ("find",)},
        {"measure_ancillas": True},
    ],
)
def test_options_that_ask_for_more_keep_jobs_apart(options):
    assert can_go_together(Settings(timeout=1)) and not can_go_together(Settings(**options))


def test_gauge_matrices_that_reach_past_a_small_code_are_not_lost(tmp_path):
    fields = '"hx": [[0, 1, 2, 3]], "hz": [[0, 1, 2, 3]], "gx": [[0, 1], [70, 71]], "gz": [[0, 2], [70, 71]]'
    (tmp_path / "g.json").write_text(f"{{{fields}}}")
    *_, last = stabenc.run_batch(["random:5,1,1..40", tmp_path / "g.json"], workers=1)
    assert (last["n"], last["gauge_qubits"]) == (72, 1) and last["warnings"]
    with pytest.raises(stabenc.StabencError, match="past the limit"):
        stabenc.read_code(tmp_path / "g.json", limits=stabenc.Limits(max_qubits=64))


def test_a_manifest_of_plain_circuits_never_loads_numba(tmp_path):
    code = stabenc.named_code("random:20,4")
    (tmp_path / "code.txt").write_text("".join(f"{generator}\n" for generator in code.generators))
    stabenc.encode(code, "packed").circuit.to_file(tmp_path / "c.stim")
    (tmp_path / "pairs.csv").write_text("code,circuit\n" + "code.txt,c.stim\n" * 300)
    script = """
import math, sys, stabenc
from stabenc.kernels.jit import Kernel
Kernel.seconds_left_uncompiled = math.inf  # The first three go alone, however slow the machine is.
records = stabenc.run_batch("pairs.csv", workers=1)
first = [next(records) for _ in range(3)]
Kernel.seconds_left_uncompiled = 0
print({record["status"] for record in [*first, *records]}, "numba" in sys.modules)
"""
    found = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert found.stdout == "{'verified'} False\n"
