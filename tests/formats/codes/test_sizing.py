"""Files past a limit are refused before they are held in memory, and large ones within the limits are not."""

import gzip
import json
import tracemalloc

import numpy as np
import pytest
import yaml

from stabenc import Limits, StabencError, read_code
from stabenc.base.limits import most_rows
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.sizing import check_size
from stabenc.formats.source import Source
from tests.formats.codes.writers import write

SIZE = 24 << 20
# A head, and what is repeated after it.
PAST_A_LIMIT = {
    "dense.txt": ("", "XZZXI\n"),
    "sparse.txt": ("", "X0*Z1*Z2*X3\n"),
    "wide_sparse.txt": ("", "*".join(f"X{19_999 - qubit}" for qubit in range(9)) + "*X0\n"),
    "list.txt": ("[", "'XZZXI', "),
    "words.txt": ("", "XZZXI "),
    "bits.txt": ("", "1001001100\n"),
    "bits.csv": ("", "1,0,0,1\n"),
    "print.txt": ("[", "[1 0\n 0 1]\n"),
    "matlab.txt": ("H = [", "1 0 0 1; "),
    "notes.md": ("", "- `XZZXI`\n"),
    "measured.stim": ("", "MPP X0*X1\n"),
    "strings.json": ('{"generators": [', '"XZZXI", '),
    "rows.json": ('{"h": [', "[1,0,0,1],"),
    "one_string.json": ('{"h": "', "XZZXI "),
    "line.jsonl": ("[", '"XZZXI", '),
    "strings.yaml": ("generators:\n", "- XZZXI\n"),
    "rows.yaml": ("h:\n", "- - 1\n  - 0\n"),
    "flow.yaml": ("generators: [", "XZZXI, "),
    "letters.txt": ("", "X"),
    "spaced.txt": ("", "X "),
    "cells.csv": ("", "0,1,"),
    "cells.json": ('{"h": [[', "0,1,"),
    "letters.yaml": ("h:\n- ", "X"),
    "header.mtx": ("%%MatrixMarket matrix coordinate integer general\n5000000 10 5000000\n", "1 1 1\n"),
}


def wrapped(matrix):
    return "[[500,100,1]] code\n[" + "\n".join("[" + "\n".join(map(str, row)) + "]" for row in matrix) + "]"


@pytest.mark.slow
@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_a_file_past_a_limit_is_never_held(tmp_path, name):
    head, unit = PAST_A_LIMIT[name]
    path = write(tmp_path / f"{name}.gz", gzip.compress((head + unit * (SIZE // len(unit))).encode(), 1))
    tracemalloc.start()
    try:
        with pytest.raises(StabencError, match=rf"{name}.gz, line \d+: .*limit.*max_qubits="):
            read_code(path)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < SIZE


@pytest.mark.slow
def test_the_count_is_exact_at_the_limit(tmp_path):
    most = most_rows(Limits(), 1)
    check_size(Source(write(tmp_path / "a.txt", "A title\n" + "Z0\n" * most), Limits()), "paulis", ReadOptions())
    with pytest.raises(StabencError, match=f"line {most + 2}: by here the rows"):
        read_code(write(tmp_path / "a.txt", "A title\n" + "Z0\n" * (most + 1)))


@pytest.mark.slow
def test_a_block_of_a_table_is_refused_where_it_passes_the_limit(tmp_path):
    with pytest.raises(StabencError, match="line 390627: .*max_qubits="):
        read_code(write(tmp_path / "a.txt", "1,0,1\n" + "01\n" * 400_000))


@pytest.mark.parametrize("aliases", ["h: [" + "*a, " * 5000 + "]", "codes:\n- h:\n" + "  - *a\n" * 5000])
def test_aliases_of_a_long_string_are_not_written_out(tmp_path, aliases):
    with pytest.raises(StabencError, match=r"line \d+: the aliases of this YAML expand too far"):
        read_code(write(tmp_path / "a.yaml", f"name: &a {'X' * 10_000}\n{aliases}"))


@pytest.mark.slow
@pytest.mark.parametrize(
    "name, writer",
    [
        ("a.txt", wrapped),
        ("a.json", lambda matrix: json.dumps({"h": matrix}, indent=1)),
        ("a.yaml", lambda matrix: "h:\n" + "".join("- - " + "\n  - ".join(map(str, row)) + "\n" for row in matrix)),
    ],
)
def test_rows_are_counted_rather_than_lines(tmp_path, name, writer):
    text = writer(np.eye(400, 1000, dtype=int).tolist())
    assert text.count("\n") > most_rows(Limits(), 500)
    code = read_code(write(tmp_path / name, text))
    assert (code.n, code.d) == (500, 400)


@pytest.mark.slow
def test_the_codes_of_one_file_have_a_limit_each(tmp_path):
    codes = [{"h": ["XX"] * 1000}] * 400
    assert read_code(write(tmp_path / "a.json", json.dumps(codes)), select=400).d == 1


@pytest.mark.slow
def test_comments_are_no_rows(tmp_path):
    assert read_code(write(tmp_path / "a.txt", "XX\n" * 300 + "# ZZ\n" * 400_000)).d == 1


def test_a_raised_limit_admits_a_wider_row_in_a_large_file(tmp_path):
    path = write(tmp_path / "a.yaml", yaml.safe_dump({"h": ["X" * 20_001 for _ in range(20)]}))
    with pytest.raises(StabencError, match="line 2: .*max_qubits="):
        read_code(path)
    assert read_code(path, limits=Limits(max_qubits=20_001)).n == 20_001
