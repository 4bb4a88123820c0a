"""Subsystem codes in files. Most are the four-qubit Bacon-Shor code."""

import json
import warnings

import numpy as np
import pytest

from stabenc import Limits, StabencError, read_code, read_codes
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.reading import code_from_argument, one_entry
from tests.formats.codes.binary_files import mat, npz, workbook
from tests.formats.codes.writers import HALVES, write

pytestmark = pytest.mark.filterwarnings("error::stabenc.StabencWarning")

GAUGE = ["XXII", "IIXX", "ZIZI", "IZIZ"]
STABILIZERS = ["XXXX", "ZZZZ"]
GX, GZ, ONES = [[1, 1, 0, 0], [0, 0, 1, 1]], [[1, 0, 1, 0], [0, 1, 0, 1]], [[1, 1, 1, 1]]
SYMPLECTIC = [row + [0] * 4 for row in GX] + [[0] * 4 + row for row in GZ]
ROWS, CHECKS = "XXII\nIIXX\nZIZI\nIZIZ\n", "XXXX\nZZZZ\n"
BITS, CHECK_BITS = "1100|0000\n0011|0000\n0000|1010\n0000|0101\n", "1111|0000\n0000|1111\n"
X_BITS, Z_BITS = "1 1 0 0\n0 0 1 1\n", "1 0 1 0\n0 1 0 1\n"
CELLS = [[each] for each in GAUGE]


def words(paulis):
    return [str(each).replace("_", "I").lstrip("+") for each in paulis]


def document(**fields):
    return json.dumps(fields)


@pytest.fixture
def heard(read, tmp_path):
    """The code, and its warnings without the folder."""

    def run(*arguments, **options):
        with warnings.catch_warnings(record=True, action="always") as caught:
            code = read(*arguments, **options)
        return code, [str(each.message).replace(f"{tmp_path}/", "") for each in caught]

    return run


def assert_is_bacon_shor(code):
    assert (words(code.gauge), sorted(words(code.generators)), code.k, code.gauge_qubits) == (GAUGE, STABILIZERS, 1, 1)


FORMS = {
    "strings.json": document(gauge=GAUGE, k=1, r=1),
    "one_string.json": document(stabilizers=STABILIZERS, gauge_group=" ".join(GAUGE), gauge_qubits=1),
    "matrix.json": document(gaugeGenerators=SYMPLECTIC),
    "strings_and_matrix.json": document(generators=STABILIZERS, gauge_matrix=SYMPLECTIC),
    "sparse_and_matrix.json": document(generators=["X0*X1*X2*X3", "Z0*Z1*Z2*Z3"], gauge=SYMPLECTIC),
    "matrices_and_strings.json": document(hx=ONES, hz=ONES, gauge_ops=GAUGE),
    "halves.json": document(x_gauge=GX, z_gauge=GZ),
    "wide_halves.json": document(n=4, gauge_x=SYMPLECTIC[:2], gauge_z=SYMPLECTIC[2:]),
    "nested.json": document(gauge={"X": GX, "Z": GZ}),
    "supports.json": document(gauge_xs=[[0, 1], [2, 3]], gauge_zs=[[0, 2], [1, 3]]),
    "no_generators.json": document(generators=[], gauges=GAUGE),
    "line.jsonl": document(gauge_operators=GAUGE),
    "list.yaml": "gauge:\n" + "".join(f"  - {each}\n" for each in GAUGE),
    "inline.yaml": f"gauge: [{', '.join(GAUGE)}]\n",
    "nested.yaml": "gauge:\n  x: [XXII, IIXX]\n  z: [ZIZI, IZIZ]\n",
    "yaml.txt": "name: four\ngauge:\n" + "".join(f"  - {each}\n" for each in GAUGE),
    "alone.npz": npz(gauge=SYMPLECTIC),
    "strings.npz": npz(gauge=GAUGE),
    "halves.npz": npz(hx=ONES, hz=ONES, gauge_x=GX, gauge_z=GZ, r=1),
    "halves.mat": mat(gauge_x=GX, gauge_z=GZ, gauge_qubits=1.0, k=1.0),
    "strings.mat": mat(stabilizers=STABILIZERS, gauge=GAUGE, r=1.0),
    "alone.xlsx": workbook(gauge=CELLS),
    "beside.xlsx": workbook(code=[["XXXX"], ["ZZZZ"]], Gauge=[["gauge"], *CELLS]),
    "halves.xlsx": workbook(Hx=ONES, Hz=ONES, gauge_x=GX, gauge_z=GZ),
    "heading.txt": f"Gauge:\n{ROWS}",
    "claim.txt": f"A subsystem code\ngauge_qubits = 1\nGauge generators (4)\n{ROWS}Stabilizers\n{CHECKS}",
    "after.txt": f"{CHECKS}\nGauge operators:\n{ROWS}",
    "by_letter.txt": "X gauge:\nXXII\nIIXX\nZ-type gauge operators:\nZIZI\nIZIZ\n",
    "subheadings.txt": "Gauge:\nX type:\ng1 = XXII\ng2 = IIXX\nZ type:\ng3 = ZIZI\ng4 = IZIZ\nS1 = XXXX\nS2 = ZZZZ\n",
    "labels.txt": CHECKS + "".join(f"gauge{row} = {each}\n" for row, each in enumerate(GAUGE)),
    "python.txt": f"gauge = {GAUGE}\nstabilizers = {STABILIZERS}\n",
    "wrapped.txt": "Stabilizers: XXXX, ZZZZ\nGauge: XXII, IIXX,\n  ZIZI, IZIZ\n",
    "prose.md": f"The gauge operators are:\n\n{ROWS}\n",
    "brackets.txt": f"gauge = <{', '.join(GAUGE)}>\n",
    "comment.txt": f"# gauge operators\n# They commute with the stabilizers.\n{ROWS}",
    "comments.txt": f"# --- Gauge operators ---\n{ROWS}# The stabilizers follow.\n{CHECKS}",
    "column.csv": "name,type,pauli\ns1,stabilizer,XXXX\ns2,stabilizer,ZZZZ\n"
    + "".join(f"g{row},gauge,{each}\n" for row, each in enumerate(GAUGE)),
    "header.csv": "name,gauge operator\n" + "".join(f"g{row},{each}\n" for row, each in enumerate(GAUGE)),
    "bullets.md": "# A gauge code\n## Gauge generators of the Bacon-Shor code\n"
    + "".join(f"- `{each}`\n" for each in GAUGE),
    "tables.md": "## Stabilizers\n| name | pauli |\n|-|-|\n| a | XXXX |\n| b | ZZZZ |\n## Gauge group\n"
    "| name | pauli |\n|-|-|\n" + "".join(f"| g{row} | {each} |\n" for row, each in enumerate(GAUGE)),
    "bits.txt": f"Gauge matrix:\n{BITS}Stabilizer matrix:\n{CHECK_BITS}",
    "bits_after.txt": f"{CHECK_BITS}# gauge\n{BITS}",
    "bits_by_letter.txt": f"Hx =\n1 1 1 1\nHz =\n1 1 1 1\nX gauge:\n{X_BITS}Z gauge:\n{Z_BITS}",
    "bits_under_subheadings.txt": f"Gauge:\nGx =\n{X_BITS}Z-type:\n{Z_BITS}",
    "bits_in_cells.csv": "type,x0,x1,x2,x3,z0,z1,z2,z3\nstabilizer,1,1,1,1,0,0,0,0\nstabilizer,0,0,0,0,1,1,1,1\n"
    + "".join(f"gauge,{','.join(map(str, row))}\n" for row in SYMPLECTIC),
    "bits_before_cells.csv": "x0,x1,x2,x3,z0,z1,z2,z3,type\n1,1,1,1,0,0,0,0,stabilizer\n0,0,0,0,1,1,1,1,stabilizer\n"
    + "".join(f"{','.join(map(str, row))},gauge\n" for row in SYMPLECTIC),
    "bits_by_remark.txt": f"1. Gauge operators (X type)\n{X_BITS}2. Gauge operators (Z type)\n{Z_BITS}",
    "parentheses.txt": f"{CHECKS}gauge ({', '.join(GAUGE)})\n",
    "matlab.m": "gauge_x = [1 1 0 0; 0 0 1 1];\ngauge_z = [1 0 1 0\n0 1 0 1];\n",
    "table.txt": f"4,1,2\ngauge:\n{BITS}",
}


@pytest.mark.parametrize("name", FORMS)
def test_every_form_gives_the_code_without_a_warning(read, name):
    assert_is_bacon_shor(read(FORMS[name], name))


@pytest.mark.parametrize("argument", ["gauge:XXII,IIXX,ZIZI,IZIZ", "XXXX,ZZZZ; gauge: XXII,IIXX,ZIZI,IZIZ"])
def test_a_list_on_the_command_line(argument):
    assert_is_bacon_shor(code_from_argument(argument, None, None, ReadOptions()))


@pytest.mark.parametrize(
    "content, options",
    [
        ("Gauge:\nX1*X2\nX3*X4\nZ1*Z3\nZ2*Z4\n", {"one_based": True}),
        (document(gauge_x=[[1, 2], [3, 4]], gauge_z=[[1, 3], [2, 4]]), {"one_based": True}),
        (document(gauge=[each[::-1] for each in GAUGE]), {"qiskit_order": True}),
        ("gauge:\n10100000\n00001010\n01000100\n00010001\n", {"interleaved": True}),
        ("Gauge:\n1 1 0 0\n0 0 1 1\nw 0 w 0\n0 w 0 w\n", {"gf4": "XZY"}),
    ],
)
def test_options_apply_to_gauge_operators(read, content, options):
    assert_is_bacon_shor(read(content, **options))


def test_idle_qubits_signs_and_the_meaning_of_y(read):
    code = read(document(gauge_x=GX, gauge_z=GZ, k=1), qubits=6)
    assert (code.n, code.k, words(code.gauge)[0]) == (6, 3, "XXIIII")
    assert words(read("Gauge:\nYYI\nIXX\n", y_is_xz=True).gauge) == ["-YYI", "IXX"]
    assert "-XXXX" in words(read(document(gauge=GAUGE, signs=[1, 0, 0, 0])).generators)


def test_limits_apply_to_gauge_operators(read):
    for content in (document(gauge=GAUGE), document(gauge_x=GX, gauge_z=GZ), document(gauge_x=[[0, 10**9]])):
        with pytest.raises(StabencError, match="past the limit"):
            read(content, limits=Limits(max_qubits=3))


@pytest.mark.parametrize(
    "content",
    [
        document(gx=GX, gz=GZ),
        document(gx=GAUGE[:2], gz=GAUGE[2:]),
        document(hx=ONES, hz=ONES, Gx=GX, Gz=GZ),
        npz(Hx=ONES, Hz=ONES, Gx=GX, Gz=GZ),
        mat(Gx=GX, Gz=GZ),
        f"gx = {GAUGE[:2]}\ngz = {GAUGE[2:]}\n",
        workbook(Gx=GX, Gz=GZ),
        workbook(Hx=ONES, Hz=ONES, Gx=GX, Gz=GZ),
        f"Gx =\n{X_BITS}Gz =\n{Z_BITS}",
        f"Gx =\n{X_BITS}Gz =\n{Z_BITS}Hx =\n1 1 1 1\nHz =\n1 1 1 1\n",
    ],
    ids=range(10),
)
def test_gx_and_gz_are_gauge_operators_with_a_warning_where_nothing_else_fits(heard, content):
    code, (warning,) = heard(content, "code")
    assert_is_bacon_shor(code)
    assert "read as gauge operators" in warning


def test_gx_and_gz_keep_their_other_meanings(read, heard):
    assert read(document(gx=ONES, gz=ONES)).gauge == []
    kernel = [[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1]]  # The classical code's generator matrix.
    for other in (kernel, [[1, 0, 0, 0]], "words"):
        code, remarks = heard(document(hx=ONES, hz=ONES, gx=other, gz=other))
        assert (code.k, code.gauge) == (2, []) and "the key 'gx' was not used" in remarks[0]


@pytest.mark.parametrize("suffix", ["txt", "mtx", "alist"])
@pytest.mark.parametrize("name, doubts", [("gauge_{}", 0), ("a_{}_gauge", 0), ("a_G{}", 1), ("gauge_code_h{}", 1)])
def test_pairs_of_files_whose_names_speak_of_gauge(heard, tmp_path, suffix, name, doubts):
    write(tmp_path / f"{name.format('z')}.{suffix}", HALVES[suffix](np.array(GZ)))
    code, remarks = heard(HALVES[suffix](np.array(GX)), f"{name.format('x')}.{suffix}")
    assert_is_bacon_shor(code)
    assert len(remarks) == doubts


def test_a_pair_with_plain_names_needs_a_heading_in_each(read, tmp_path):
    with pytest.raises(StabencError, match="anticommute; if these are a subsystem code's"):
        read(X_BITS, hz=write(tmp_path / "other.txt", Z_BITS))
    with pytest.raises(StabencError, match="mark both"):
        read(f"Gauge:\n{X_BITS}", hz=tmp_path / "other.txt")
    assert_is_bacon_shor(read(f"Gauge:\n{X_BITS}", hz=write(tmp_path / "other.txt", f"Gauge:\n{Z_BITS}")))


@pytest.mark.parametrize(
    "name, content",
    [
        ("a.txt", f"# The gauge is fixed\n{CHECKS}"),
        ("a.txt", f"# X gauge\n{CHECKS}"),
        ("a.txt", f"Gauge colour code\n{CHECKS}"),
        ("a.md", f"# Gauge colour code\n{CHECKS}"),
        ("a.json", document(generators=STABILIZERS, gauge=[], gauge_qubits=0)),
    ],
)
def test_the_word_alone_changes_nothing(read, name, content):
    code = read(content, name)
    assert (words(code.generators), code.gauge, code.k) == (STABILIZERS, [], 2)


def test_comments_that_change_a_valid_reading_get_a_warning(heard):
    code, (warning,) = heard("# X gauge\n1 1 0 0\n# Z gauge\n0 1 0 0\n")
    assert words(code.gauge) == ["XXII", "IZII"] and "a comment was read as a heading" in warning


def test_comments_pin_logical_operators_beside_a_comment_on_gauge(read):
    code = read(f"# gauge\n{ROWS}# logical X\nXIXI\n# logical Z\nZZII\n")
    assert (code.k, words(code.logical_x + code.logical_z)) == (1, ["XIXI", "ZZII"])


@pytest.mark.parametrize(
    "name, content, message",
    [
        ("a.txt", f"{CHECKS}Gauge:\nXXII\nZIII\n", r"a.txt, lines 1 and 5: gauge operator 1 .* generator 0 \(\+XXXX"),
        ("a.txt", f"Gauge:\n{ROWS}Z_L = ZIZI\n", r"lines 2 and 6: gauge operator 0 .* logical Z 0"),
        ("a.txt", f"{CHECK_BITS}gauge:\n1000|0000\n", "lines 2 and 4: gauge operator 0 .* generator 1"),
        ("a.yaml", "gauge:\n- XXII\n- XIII\nstabilizers:\n- XXXX\n- ZZZZ\n", "lines 3 and 6: gauge operator 1"),
        ("a.yaml", "h:\n- [1,1,0,0]\n- [0,0,1,1]\ngauge:\n- [1,1,0,0]\n- [1,0,0,0]\n", "lines 3 and 6: gauge"),
        ("a.json", json.dumps({"hx": [[1, 1]], "hz": [[1, 1]], "gauge_z": [[1, 0]]}, indent=1), "lines 4 and 16: "),
        ("a.txt", ROWS, "lines 1 and 3: .* anticommute; if these are a subsystem code's gauge operators"),
        ("a.txt", f"# no gauge operators here\n{ROWS}", "anticommute"),
        ("a.txt", f"# gauge\n{ROWS}# one of the logical operators\nZZII\n", "line 7: say which logical"),
        ("a.txt", f"# gauge\n{ROWS}# bare operators\nZZII\n", "line 7: say which logical"),
        ("a.md", f"## Gauge\n{ROWS}## Others\nXIXI\nZZII\n", "lines 7 and 8: .* anticommute"),
        ("a.txt", f"{CHECKS}gauge fixing = ZIZI\n", "line 3: .*write 'Gauge:'"),
        ("a.json", document(hx=ONES, hz=ONES, gauge=GX), "8 columns .* not 4; .*gauge_x and gauge_z"),
        ("a.json", document(gauge_x=GX), "only the X gauge operators"),
        ("a.json", document(gauge={"x": GX, "y": GZ}), "just the keys x and z"),
        ("a.json", document(gauge=GAUGE, gauges=GAUGE), "a second time"),
        ("a.json", document(gauge=GAUGE, gauge_signs=[1, 1, 1, 1]), "cannot tell what 'gauge_signs' holds"),
    ],
    ids=range(17),
)
def test_refusals(read, name, content, message):
    with pytest.raises(StabencError, match=message):
        read(content, name)


def test_blanks_are_identities_in_gauge_operators_too(heard):
    code, (warning,) = heard("Gauge:\nXX  \n  XX\nZ Z \n Z Z\n")
    assert_is_bacon_shor(code)
    assert "read as the identity" in warning


def test_a_sheet_of_notes_on_the_gauge_is_passed_over(heard):
    code, (warning,) = heard(workbook(code=[["XXXX"], ["ZZZZ"]], gauge=[["To be chosen later"]]), "a.xlsx")
    assert code.k == 2 and "sheet 'gauge'" in warning


def test_claims_that_differ_get_a_warning(heard):
    _, (on_k, on_gauge) = heard(document(gauge=GAUGE, k=2, r=2), "a.json")
    assert "k = 2" in on_k and "k = 1, which leaves out 1 gauge qubit" in on_k
    assert on_gauge.startswith("a.json, line 1: the file claims 2 gauge qubits, but its gauge operators give 1")
    assert "it has no gauge operators" in heard(document(generators=STABILIZERS, gauge_qubits=1))[1][0]


def test_added_stabilizers_are_among_the_readers_warnings(tmp_path):
    path = write(tmp_path / "a.txt", f"XXXX\nGauge:\n{ROWS}")
    code, (warning,) = one_entry(path, None, None, ReadOptions()).read(ReadOptions())
    assert_is_bacon_shor(code)
    assert warning.startswith(f"{path}: the gauge operators give 1 stabilizer")


def test_gauge_operators_alone_are_one_code_of_many(tmp_path):
    many = {"gauge": {"generators": STABILIZERS}, "shor": {"gauge": GAUGE}}
    assert [code.k for code in read_codes(write(tmp_path / "a.json", json.dumps(many)))] == [2, 1]
    aliased = f"one: &one\n  gauge: {GAUGE}\ntwo: *one\n"
    assert [code.k for code in read_codes(write(tmp_path / "a.yaml", aliased))] == [1, 1]
    assert_is_bacon_shor(read_code(tmp_path / "a.json", select="shor"))


@pytest.mark.parametrize(
    "content",
    [
        f"Gauge:\n{ROWS}# logical X\nXIXI\n# logical Z\nZZII\n",
        f"Gauge:\n{ROWS}XIXI  # logical X\nZZII  # logical Z\n",
        f"X gauge:\n{X_BITS}Z gauge:\n{Z_BITS}# Lx\n1 0 1 0\n# Lz\n1 1 0 0\n",
    ],
)
def test_logical_operators_that_only_comments_mark_do_not_join_the_gauge(heard, content):
    code, said = heard(content)
    assert (words(code.gauge), words(code.logical_x), words(code.logical_z)) == (GAUGE, ["XIXI"], ["ZZII"])
    assert "a comment was read as a heading" in said[0]


def test_nor_do_stabilizers(heard):
    code, _ = heard(f"Z gauge:\n{Z_BITS}X gauge:\n{X_BITS}# Z stabilizers\n1 1 1 1\n# X stabilizers\n1 1 1 1\n")
    assert (words(code.gauge), words(code.generators)) == (GAUGE, STABILIZERS)


@pytest.mark.parametrize("rest", ["# destabilizers\nXIXI\n", "# logical operators\nXIXI\n", "XIXI # observable\n"])
def test_other_rows_under_a_gauge_heading_are_refused(read, rest):
    with pytest.raises(StabencError, match="a comment there says that its rows are no gauge operators"):
        read(f"Gauge:\n{ROWS}{rest}")


@pytest.mark.parametrize(
    "content",
    [
        f"Gauge:\nHx =\n{X_BITS}Hz =\n{Z_BITS}",
        f"Gauge:\nHx =\n{X_BITS}Hz =\n{Z_BITS}Hx =\n1 1 1 1\nHz =\n1 1 1 1\n",
        document(Hx_gauge=GX, gauge_hz=GZ),
        "Gauge:\n# rows\nXXII\nIIXX # the second\n# columns\nZIZI\nIZIZ\n",
    ],
)
def test_halves_named_h_and_harmless_comments(read, content):
    assert words(read(content).gauge) == GAUGE
