import pytest

from stabenc.batch.jobs import Job, Settings
from stabenc.batch.outdated import may_have_been_wrong, may_have_gauge
from stabenc.formats.codes.entries import Content, Entry
from stabenc.tasks.reading import CircuitFile
from stabenc.tasks.recipe import Recipe
from stabenc.tasks.submission import Submission


@pytest.mark.parametrize(
    "text, expected",
    [("# Bell\nXX\n-ZZ\n", False), ("11|00\n00|11\n", False), ("XX\nZZ\nsigns = 0 1\n", True), ("Z-Z\n", True)],
)
def test_only_bare_code_files_keep_their_records(text, expected):
    entry = Entry("a", "a", "a", content=Content("a", "paulis", text))
    assert may_have_been_wrong(Job("a", "a", "a", entry), Settings()) == expected


@pytest.mark.parametrize("text, expected", [("H 0\nCX 0 1\n", False), ("H 0\nM 1\n", True), ("rz(pi) q[0];", True)])
def test_only_plain_circuits_keep_theirs(text, expected):
    job = Job("a", "a", "a", "five", given=Submission(CircuitFile("c", text)))
    assert may_have_been_wrong(job, Settings()) == expected


@pytest.mark.parametrize("name, expected", [("steane", False), ("five", True)])
def test_of_tolerant_states_only_those_of_css_codes_do(name, expected):
    assert may_have_been_wrong(Job(name, name, name, name), Settings(Recipe(state="zero", faults=1))) == expected


@pytest.mark.parametrize(
    "text, expected", [("# a big code\nXX\n", False), ("Gauge:\nXI\nZI\n", True), ('{"G_x": [], "G_z": []}', True)]
)
def test_files_that_may_have_gauge_operators_are_done_again(text, expected):
    entry = Entry("a", "a", "a", content=Content("a", "paulis", text))
    assert may_have_gauge(Job("a", "a", "a", entry)) == expected
