import json
import random

import pytest
import stim

from stabenc import Limits
from stabenc.batch import together
from stabenc.batch.chunks import outcomes_of
from stabenc.batch.jobs import Job, Settings, run_job
from stabenc.batch.together import can_go_together, run_together
from stabenc.formats.codes.options import ReadOptions
from stabenc.tasks.recipe import Recipe
from tests.batch.samples import a_job

CODES = [Job(name, name, "family", name) for name in ("five", "steane", "shor", "eight")]


def untimed_line(record):
    """As it is written, so that the order of keys and the types of values count."""
    return json.dumps({**record, "seconds": 0})


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")
@pytest.mark.parametrize(
    "seed, count, reading",
    [
        (1, 600, ReadOptions()),
        (2, 60, ReadOptions(qiskit_order=True, interleaved=True)),
        (3, 60, ReadOptions(limits=Limits(max_qubits=5, max_gates=20))),
    ],
)
def test_records_are_those_of_jobs_run_alone(seed, count, reading):
    rng, settings = random.Random(seed), Settings(reading=reading)
    jobs = [a_job(rng, number) for number in range(count)]
    alone = [run_job(job, settings).record for job in jobs]
    chunked = [outcome.record for outcome in outcomes_of(jobs, settings)]
    assert list(map(untimed_line, chunked)) == list(map(untimed_line, alone))
    assert {"verified", "invalid"} <= {record["status"] for record in alone} <= {"verified", "failed", "invalid"}
    taken = run_together(jobs, settings).records
    assert len(taken) > count / 5 and {record["method"] for record in taken.values()} == {"paper", "given"}


@pytest.mark.parametrize("extra", ["X 1", "Z 0", "X 0", "H 4"])
def test_a_circuit_that_is_built_wrongly_gets_no_record(monkeypatch, extra):
    """A Pauli on an input spoils only the logical operators."""
    to_stim = together.to_stim
    monkeypatch.setattr(together, "to_stim", lambda gates, n: stim.Circuit(extra * (n == 5)) + to_stim(gates, n))
    assert list(run_together(CODES, Settings()).records) == [1, 2, 3]


def test_a_subsystem_code_goes_alone():
    assert list(run_together([Job("", "", "", "bacon-shor:3"), *CODES], Settings()).records) == [1, 2, 3, 4]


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
