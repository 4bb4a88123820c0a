"""The benchmarks run without the reference data, and say so."""

import pytest

import stabenc
from bench import codes, common, readme, records
from bench.__main__ import main
from bench.stand_ins import SAME_CODE
from tests.conftest import ROOT


@pytest.fixture
def bench(monkeypatch, tmp_path, capsys):
    """Runs benchmarks with a data folder that is not there, and gives what they print."""
    monkeypatch.setattr(common, "DATA", tmp_path / "absent")
    monkeypatch.setattr(common, "ONLY", [])

    def run(*words):
        monkeypatch.setattr("sys.argv", ["bench", *words])
        main()
        return capsys.readouterr().out

    return run


@pytest.mark.slow
@pytest.mark.parametrize(
    "name, only, row",
    [
        ("gates", "five", "| five | 6 | 8 | 6 |"),
        ("groups", "steane", "| steane | 1008 |"),
        ("distances", "surface_9", "| surface:3 | 3 | 3 |"),
        ("published", "memory_z, distance 5", "| 5 | 5 |"),
    ],
)
def test_a_benchmark_falls_back_and_says_so(bench, name, only, row):
    printed = bench(name, "--only", only)
    assert "The reference data is not in" in printed and row in printed


def test_a_code_that_the_catalogue_lacks_is_named(bench):
    assert "the catalogue lacks them: color_17_1_5." in bench("distances", "--only", "color_17")


def test_a_table_of_codes_has_a_stand_in(bench, capsys):
    found = common.table_codes("QECC_32.txt")
    assert max(code.n for code in found) == 32 and all(code.d for code in found)
    assert "in place of tables/QECC_32.txt" in capsys.readouterr().out


@pytest.mark.parametrize("name", SAME_CODE)
def test_the_catalogue_has_the_same_code(shared, name):
    ours, theirs = stabenc.named_code(SAME_CODE[name]), stabenc.read_code(codes.file_of(name))
    assert ours.generators == theirs.generators or stabenc.equivalence(ours, theirs, local=SAME_CODE[name] == "eight")


def test_every_record_is_of_a_reference_code():
    assert {*records.ENCODER_GATES, *records.ENCODER_DEPTH, *records.STATE_GATES} <= set(codes.NAMES)


def test_the_readmes_table_has_just_the_figures_that_are_measured():
    section = (ROOT / "README.md").read_text().partition("\n## Figures\n")[2].partition("\n## ")[0]
    rows = [line.split("|")[1].strip() for line in section.splitlines() if line.startswith("|")]
    assert rows[2:] == list(readme.FIGURES)
