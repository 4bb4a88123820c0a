import pytest

from stabenc import named_code
from stabenc.api.reading import CircuitFile
from stabenc.api.recipe import Recipe
from stabenc.api.submission import Encoded, Submission
from stabenc.batch.jobs import Job, Settings
from stabenc.batch.outdated import is_corrected_after_0_6, may_have_been_wrong, may_have_gauge
from stabenc.formats.codes.entries import Content, Entry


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


@pytest.mark.parametrize(
    "recipe, expected",
    [({"state": "zero", "faults": 1}, True), ({"device": "line:7"}, True), ({"optimize": "gates"}, False)],
)
def test_builds_with_faults_or_on_a_device_are_done_again(recipe, expected):
    assert is_corrected_after_0_6(Job("a", "a", "a", "steane"), Settings(Recipe(**recipe))) == expected


@pytest.mark.parametrize("half", ["content", "hz"])
def test_workbooks_are_done_again(half):
    entry = Entry("a", "a", "a", **{half: Content("a", "xlsx", b"")})
    assert is_corrected_after_0_6(Job("a", "a", "a", entry), Settings())


@pytest.mark.parametrize(
    "row, batch, expected",
    [
        ({"gate": ""}, {}, True),
        ({}, {"is_round": True}, True),
        ({}, {"distance": True}, True),
        ({"to": named_code("five")}, {}, True),
        ({"gate": False, "is_round": False, "blocks": 2}, {}, False),
        ({}, {}, False),
    ],
)
def test_gates_rounds_and_fault_distances_are_done_again(row, batch, expected):
    job = Job("a", "a", "a", "five", given=Submission(CircuitFile("c", "H 0"), encoded=Encoded(**row)))
    assert is_corrected_after_0_6(job, Settings(encoded=Encoded(**batch))) == expected


@pytest.mark.parametrize(
    "text, expected", [("# a big code\nXX\n", False), ("Gauge:\nXI\nZI\n", True), ('{"G_x": [], "G_z": []}', True)]
)
def test_files_that_may_have_gauge_operators_are_done_again(text, expected):
    entry = Entry("a", "a", "a", content=Content("a", "paulis", text))
    assert may_have_gauge(Job("a", "a", "a", entry)) == expected
