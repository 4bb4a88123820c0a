import warnings

import stim

from stabenc import StabencWarning, named_code
from stabenc.api.reading import CircuitFile
from stabenc.api.recipe import Recipe
from stabenc.api.submission import Submission
from stabenc.batch.jobs import Job, Settings, run_job
from tests.oracles import encodes


def checked(generators, text, **options):
    given = Submission(CircuitFile("c.stim", text), **options)
    return run_job(Job("id", "name", "family", generators, given=given), Settings()).record


def test_the_circuit_that_comes_back_is_the_one_on_record():
    record, text = run_job(Job("id", "name", "family", "five"), Settings(circuit_format="stim"))
    circuit = stim.Circuit(text)
    assert record["status"] == "verified" and encodes(named_code("five"), circuit, record["inputs"])
    assert record["one_qubit"] + record["two_qubit"] == sum(len(each.target_groups()) for each in circuit)


def test_a_failure_comes_with_a_repair_that_works():
    record = checked(["ZZI", "IZZ"], "CX 0 1 0 2\nX 1")
    assert (record["status"], record["method"], len(record["failures"])) == ("failed", "given", 2)
    assert "(and 1 more)" in record["message"]
    repair = stim.PauliString(record["repair"]).to_tableau().to_circuit()
    assert checked(["ZZI", "IZZ"], f"CX 0 1 0 2\nX 1\n{repair}")["status"] == "verified"


def test_the_faults_that_break_a_state_are_told_on_one_line():
    record = checked(["XXXX", "ZZII", "IZZI", "IIZZ"], "H 0\nCX 0 1 1 2 2 3", faults=1)
    assert (record["status"], record["order"], len(record["fault_set"])) == ("failed", 0, 1)
    assert "\n" not in record["message"]


def test_an_unforeseen_exception_becomes_a_record(monkeypatch):
    monkeypatch.setattr(Recipe, "build", lambda *_, **__: 1 // 0)
    record, text = run_job(Job("id", "name", "family", "five"), Settings())
    assert (record["status"], record["n"], text) == ("error", 5, None)
    assert record["message"].startswith("ZeroDivisionError")


def test_the_warnings_of_any_build_on_a_device_are_on_record(monkeypatch):
    build = Recipe.build

    def warning_build(_, code, **control):
        warnings.warn("a rate is missing", StabencWarning, stacklevel=1)
        return build(Recipe(), code, **control)

    monkeypatch.setattr(Recipe, "build", warning_build)
    record, _ = run_job(Job("id", "name", "family", "five"), Settings(Recipe(device="line:5")))
    assert record["warnings"] == ["name: a rate is missing"]
