"""Each heading means its flag, is refused, or is warned of."""

import math
from pathlib import Path

import pytest

from stabenc import Limits
from stabenc.batch.manifest_columns import COLUMNS, column_named
from stabenc.cli.arguments import build_parser
from tests.batch.running import run_manifest, run_row
from tests.conftest import ROOT

pytestmark = pytest.mark.usefixtures("circuits")


def test_the_columns_are_the_flags_of_verify():
    (commands,) = (action.choices for action in build_parser()._actions if action.dest == "command")
    actions = [each for each in commands["verify"]._actions if each.dest not in ("help", "json", "picture")]
    assert {column.option for column in COLUMNS.values()} == {"name", *(each.dest for each in actions)}
    for action in actions:
        assert all(COLUMNS[column_named(flag)].option == action.dest for flag in action.option_strings)
    assert [name for name in COLUMNS if f"`{name}`" not in (ROOT / "docs" / "batches.md").read_text()] == []


@pytest.mark.parametrize("heading", ["--faults", "Faults", " FAULTS "])
@pytest.mark.parametrize("cell", [1, 1.0, "1.00", "1.00E+00"])
def test_faults_in_any_spelling(heading, cell):
    record, said = run_row({heading: cell})
    assert (record["status"], record["faults"], said) == ("failed", 1, [])


@pytest.mark.parametrize("heading", ["ignore-noise", "Ignore Noise", "ignoreNoise", "--ignore_noise"])
def test_a_switch_in_any_spelling_overrides_the_batch(heading):
    assert run_row({"circuit": "noisy.stim", heading: 1.0})[0]["status"] == "verified"
    assert run_row({"circuit": "noisy.stim", heading: False}, ignore_noise=True)[0]["status"] == "invalid"
    assert "true or false" in run_row({heading: "perhaps"})[0]["message"]


@pytest.mark.parametrize(
    "heading, cell, meant",
    [
        *((each, 1, "faults") for each in ("fault", "num_faults", "nFaults", "fualts", "max faults", "#faults")),
        ("fault", "one", "faults"),
        ("faults_tolerated", 2, "faults"),
        ("input", 0, "inputs"),
        ("input_qubits", "0,1", "inputs"),
        ("target_state", "zero", "state"),
        ("logical_gate", "H 0", "gate"),
        ("gaet", "H 0", "gate"),
        ("is_round", True, "round"),
        *((each, "X 0", "gate") for each in ("gates", "logical_gates", "gate_name", "fate")),
        *((each, 1, "faults") for each in ("faults allowed", "required_faults", "faults to tolerate", "faults_asked")),
        *((each, 1, "faults") for each in ("fault_weight", "fault level", "daults", "faults.1", "numfaults")),
        *((each, "one", "state") for each in ("output_state", "state_name", "initial_state", "stafe")),
        ("stte", 0, "state"),
        ("target_code", "five", "to"),
        ("qubit_layout", "3..6", "layout"),
        ("hz_file", "ghz.txt", "hz"),
        ("measure_ancilla", True, "measure_ancillas"),
        ("fault_distance", True, "distance"),
        ("to_code", "five", "to"),
    ],
)
def test_a_misspelt_option_is_refused(heading, cell, meant):
    record, _ = run_row({heading: cell})
    assert record["status"] == "invalid"
    assert record["message"].startswith(f"m.csv, line 2: the column '{heading}' looks like a misspelling of '{meant}'")
    assert run_row({f"note on {heading}": cell})[0]["status"] == "verified"


def test_a_heading_is_a_remark_where_its_cell_cannot_be_the_option():
    remarks = {"stale": "no", "faulty": "no", "input": "paper.pdf", "block": "A", "states": 2, "qubit_layout": "grid"}
    remarks |= {"Round #": 2, "gates": 25, "two_qubit_gates": 9, "code_distance": 3, "num_qubits": 7, "num_inputs": 1}
    remarks |= {"stage": 1, "up to date": "yes", "native_gate": "CZ", "fault_distance": 3, "compared to": "five"}
    record, (said,) = run_row(remarks)
    assert record["status"] == "verified" and all(f"'{each}'" in said for each in remarks)


@pytest.mark.parametrize("heading", ["n_rounds", "Round #", "num_blocks"])
def test_only_a_gate_or_a_round_has_blocks_and_rounds(heading):
    assert run_row({heading: 1})[0]["status"] == "verified"
    assert "misspelling" in run_row({heading: 2, "round": True})[0]["message"]
    assert "misspelling" in run_row({heading: 2}, gate="")[0]["message"]
    assert "misspelling" not in str(run_row({"bound": 28, "clock": 2}, gate="")[0])


@pytest.mark.parametrize("cell", [1, "zero"])
def test_ordinary_remarks_are_only_warned_of(cell):
    remarks = (
        "author,notes,n,k,d,t,family,date,source,gates,depth,status,rate,bound,num_qubits,num_gates,num_inputs,"
        "gate_count,fault_distance,code_distance,code_name,ancillas,path,device,picture,json,#inputs,default,distances,"
        "runs,block_size,selected,parity"
    )
    record, (said,) = run_row(dict.fromkeys(remarks.split(","), cell))
    assert record["status"] == "verified" and all(f"'{each}'" in said for each in remarks.split(","))


@pytest.mark.parametrize(
    "cells", [{"distance": 1}, {"distance": 3.0}, {"format": "stim"}, {"qubits": "4+1"}, {"blocks": 2}, {"rounds": 3}]
)
def test_a_flags_name_over_a_remark(cells):
    record, (said,) = run_row(cells)
    assert record["status"] == "verified" and "fault_distance" not in record and "only a remark" in said


def test_distance_in_words_is_the_flag():
    row = {"code": "ZZ", "circuit": "copy.stim", "state": 0.0}
    assert "fault_distance" in run_row(row | {"Distance": True})[0]
    assert "fault_distance" not in run_row(row | {"distance": False}, distance=True)[0]
    assert "disagrees" in run_row(row | {"distance": False, "find_distance": 1})[0]["message"]


def test_repeated_headings_must_agree():
    rows = "".join(f"ghz.txt,ghz.stim,{cells}\n" for cells in ("1,", ",1", "1,1.0", "1,0"))
    found, _ = run_manifest(f"code,circuit,faults,faults\n{rows}")
    assert [each["status"] for each in found] == ["failed", "failed", "failed", "invalid"]


@pytest.mark.parametrize("gap", [None, math.nan, "NA", ""])
def test_a_gap_leaves_an_option_to_the_batch(gap):
    record, _ = run_row(dict.fromkeys(["faults", "inputs", "hz", "select", "gate", "to", "fault"], gap), faults=1)
    assert (record["status"], record["faults"]) == ("failed", 1)


def test_json_may_say_false_for_no_file():
    (record,), _ = run_manifest('{"code": "ZZ", "circuit": "copy.stim", "hz": false, "to": false}')
    assert record["status"] == "verified"


def test_a_table_as_pandas_writes_it():
    Path("two.jsonl").write_text('["XX"]\n["ZZ"]\n')
    (record,), said = run_manifest(",code,circuit,inputs,select,gate\n0,two.jsonl,copy.stim,0.0,2.0,0.0\n")
    assert (record["status"], record["inputs"], record["method"]) == ("verified", [0], "given")
    assert said == ["m.csv: a column with no heading is not read"]


@pytest.mark.parametrize(
    "text, cells",
    [
        ("Z1*Z2\n", {"one-based": True}),
        ("IZZ\n", {"qiskit_order": "yes"}),
        ("0 1 0 1\n", {"interleaved": True}),
        ("Z0*Z1\n", {"qubits": 3.0}),
        ("-YY\nZZ\n", {"y_is_xz": True}),
        ("1 1\n", {"gf4": "ZXY", "code_format": "gf4"}),
    ],
)
def test_a_row_says_how_its_code_is_read(cli, text, cells):
    Path("code.txt").write_text(text)
    Path("c.stim").write_text("H 0\nCX 0 1\n" if "Y" in text else "CX 0 1\n")
    row = {"code": "code.txt", "circuit": "c.stim"}
    plain, (record, _) = run_row(row)[0], run_row(row | cells)
    assert (plain["status"], plain["n"]) != (record["status"], record["n"])
    assert record["status"] == ("failed" if "Y" in text else "verified")
    (heading, cell), *_ = cells.items()
    grouped, _ = run_manifest(f"code,circuit,{heading}\n" + f"code.txt,c.stim,{cell}\n" * 20)
    assert len({(each["status"], each["n"]) for each in grouped}) == 1


def test_a_list_of_strings_is_read_as_its_row_says():
    (record,), _ = run_manifest('{"code": ["IZZ"], "circuit": "copy.stim", "qiskit_order": true}')
    assert record["status"] == "verified"


def test_a_row_lowers_a_limit_and_cannot_raise_one():
    assert "past the limit of 3" in run_row({"max_qubits": 3})[0]["message"]
    record, (said,) = run_row({"max_qubits": 100}, limits=Limits(max_qubits=3))
    assert "past the limit of 3" in record["message"] and "max_qubits=" in said
    assert run_row({"faults": 1, "max_work": 1})[0]["status"] == "invalid"
    record, (said,) = run_row({"faults": 1, "max_work": 1e12}, max_work=1)
    assert record["status"] == "invalid" and "max_work=" in said


def test_what_goes_with_a_file_is_not_dropped_beside_a_name():
    row = {"code": "repetition:2", "circuit": "copy.stim"}
    for cells in ({"hz": "ghz.txt"}, {"select": 2}):
        assert "hz and select go with a code file" in run_row(row | cells)[0]["message"]
    record, (said,) = run_row(row | {"one_based": True})
    assert record["status"] == "verified" and "'one_based'" in said


def test_to_without_a_gate_is_refused():
    assert "to=... goes with gate=..." in run_row({"to": "five"})[0]["message"]
    assert "to=... goes with gate=..." in run_row({"to": "five", "gate": False}, gate="")[0]["message"]


@pytest.mark.parametrize("column, options", [("gate", {"gate": "X 0"}), ("round", {"round": True})])
def test_false_overrides_the_batchs_kind_of_circuit(column, options):
    record, _ = run_row({column: False}, blocks=2, **options)
    assert (record["status"], record["method"]) == ("verified", "given")
    assert run_row({column: None}, **options)[0]["method"] == f"given {column}"


@pytest.mark.parametrize(
    "code, circuit, qubits, status, n",
    [
        ("ZZ", "CX 0 1 0 2 1 2\nM 2", 3, "verified", 2),  # It counts the ancilla too.
        ("ZZ", "CX 0 1\nI 2", 3, "verified", 3),
        ("ZZ", "X 0\nM 2", 3, "failed", 3),
        ("ZZ", "CX 0 1", 1, "invalid", None),
        ("Z0*Z1", "CX 0 1 0 2 1 2\nM 2", 3, "failed", 3),
    ],
)
def test_a_qubits_column_that_changes_the_code_is_named(code, circuit, qubits, status, n):
    Path("c.stim").write_text(circuit)
    record, _ = run_row({"code": code, "circuit": "c.stim", "qubits": qubits})
    assert (record["status"], record["n"]) == (status, n)
    assert status == "verified" or "the column 'qubits'" in record["message"]
    assert ("the column 'qubits'" in str(record.get("warnings"))) == (code == "ZZ")


def test_a_qubits_column_that_agrees_is_not_warned_of():
    record, said = run_row({"qubits": 4})
    assert record["status"] == "verified" and "warnings" not in record and not said
