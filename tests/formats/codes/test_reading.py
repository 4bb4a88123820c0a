import gzip
import json
import pickle

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError, StabencWarning, StabilizerCode, read_code, read_codes
from tests.conftest import ROOT
from tests.formats.codes.writers import SIGNED, UNSIGNED, write
from tests.oracles import FIVE, codes, same_group

pytestmark = pytest.mark.filterwarnings("error::stabenc.StabencWarning")


def words(code):
    return [str(each).replace("_", "I").lstrip("+") for each in code.generators]


MARKET = "%%MatrixMarket matrix coordinate integer general\n"


@pytest.mark.parametrize("kind", [*SIGNED, *UNSIGNED])
@settings(max_examples=20)
@given(code=codes(st.integers(2, 12)))
def test_round_trip(read, kind, code):
    assume(code.d)
    if kind in UNSIGNED:
        basis = stabenc.standard_form(code)
        code = StabilizerCode([each * each.sign for each in basis.primary + basis.secondary])
    options = {"qubits": code.n} if kind in ("starred", "joined", "spaced") else {}
    assert read({**SIGNED, **UNSIGNED}[kind](code), **options).generators == code.generators


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp1250"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_encodings(read, encoding, line_end, pack):
    assert words(read(pack(line_end.join(["Code für zwei Qubits", "–XX", "Z\xa0Z"]).encode(encoding)))) == ["-XX", "ZZ"]


@pytest.mark.parametrize(
    "text, options, expected",
    [
        ("X1*X2\nZ1*Z2", {"one_based": True}, ["XX", "ZZ"]),
        ("X1*X2", {"qubits": 4}, ["IXXI"]),
        ("X_0 Z_{2}\nZ(1)", {}, ["XIZ", "IZI"]),
        ("-XZI", {"qiskit_order": True, "qubits": 4}, ["-IZXI"]),
        ("PauliList(['XZI', 'IIZ'])", {"qiskit_order": True}, ["IZX", "ZII"]),
        ("1 0 1 1", {"interleaved": True}, ["XY"]),
        ("YYII\nYYYY\nZZZZ", {"y_is_xz": True}, ["-YYII", "YYYY", "ZZZZ"]),
        ("XXXX ZZZZ", {}, ["XXXX", "ZZZZ"]),
        ("XX XX\nZZ ZZ", {"qubits": 4}, ["XXXX", "ZZZZ"]),
        ("XX ZZ\nXX ZZ", {"qubits": 2}, ["XX", "ZZ"] * 2),
        ("ZZI III\nXXX XXX", {}, ["ZZIIII", "XXXXXX"]),
        ("X0*X1 Z0*Z1", {}, ["XX", "ZZ"]),
        ("ixx\nizz", {}, ["IXX", "IZZ"]),
        ("⟨XX, ZZ⟩", {}, ["XX", "ZZ"]),
        ("X checks:\n1. XX\nZ checks:\n2) ZZ", {}, ["XX", "ZZ"]),
        ("name,pauli\ng1,XX\ng2,ZZ", {}, ["XX", "ZZ"]),
        ("sign;operator;remarks\n-1;XX;checked\n+;ZZ;", {}, ["-XX", "ZZ"]),
        ("# x0,z0,x1,z1\n1,0,1,1", {}, ["XY"]),
        ('```json\n// a comment\n{"generators":\n["XX"]}\n```', {}, ["XX"]),
        ("q0,q1\nX,X\nZ,Z", {}, ["XX", "ZZ"]),
        ("Hx =\n1111\nHz =\n1100", {}, ["XXXX", "ZZII"]),
        ("# Hx\n11\n# Hz\n11", {}, ["XX", "ZZ"]),
        (",0,1,2,3\n0,1,1,0,0\n1,0,0,1,1", {}, ["XX", "ZZ"]),
        ("1,0;1,0;0,0;0,0", {}, ["XX"]),
        ("11|00|1\n00|11|0", {}, ["-XX", "ZZ"]),
        ("2 4\n1 1 0 0\n0 0 1 1", {}, ["XX", "ZZ"]),
        ('{"hx": [[1, 1]], "hz": [[1, 1]]}', {}, ["XX", "ZZ"]),
        ("{'generators': ['Z1'], 'n': 3}", {}, ["IZI"]),
        ("# none\n", {"qubits": 2}, []),
    ],
)
def test_readings(read, text, options, expected):
    assert words(read(text, **options)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "XXXX\nZZZZ\nX_L2 = IXXI\nX_L1 = XIXI\nZ_L1 = ZIIZ\nZ_L2 = IZIZ",
        "Stabilizers:\nXXXX\nZZZZ\nLogical X:\nXIXI\nIXXI\nLogical Z:\nZIIZ\nIZIZ",
        "gens = ['XXXX', 'ZZZZ']\nlogical_x = [\n'XIXI',\n'IXXI']\nlogical_z = ['ZIIZ', 'IZIZ']",
        "XXXX\\\\ZZZZ\\\\\n\\bar{X}_1 = XIXI\\\\ \\bar{X}_2 = IXXI\\\\ \\bar{Z}_1 = ZIIZ\\\\ \\bar{Z}_2 = IZIZ",
        '{"generators": ["XXXX", "ZZZZ"], "logical_x": ["X0*X2", "X1*X2"], "logical_z": ["ZIIZ", "IZIZ"]}',
        '{"hx": [[1,1,1,1]], "hz": [[1,1,1,1]], "lx": [[1,0,1,0],[0,1,1,0]], "lz": [[1,0,0,1],[0,1,0,1]]}',
    ],
)
def test_logical_operators_in_files(read, text):
    code = read(text)
    assert words(code) == ["XXXX", "ZZZZ"]
    assert list(map(str, code.logical_x + code.logical_z)) == ["+X_X_", "+_XX_", "+Z__Z", "+_Z_Z"]


@pytest.mark.parametrize(
    "text, message",
    [
        *[
            (f"{row}\nIXZZX\nXIXZZ", "line 1")
            for row in ("XZQXI", "X Z Q X I", "QQQQQ", "XZZX1", "g1 = XZQXI", "?XZZXI")
        ],
        *[(f"{row}\nIXZZX\nXIXZZ", "line 1") for row in ("XZZXI the first", "xzqxi", "XZ,QXI", "g1:", "Z Z O O X")],
        ("X0*Q3\nZ0*Z1", "line 1"),
        ("#NAME?\nZZ", "line 1"),
        ("#N/A;0;0;1\n0;1;1;0", "line 1"),
        ("1O01\n0110", "line 1"),
        ("1 0 2 1\n0 1 1 0", "line 1: '2' is not 0 or 1"),
        ("l,0,0,l\n0,1,1,0", "line 1"),
        ("1,,0,0,1\n0,,1,1,0", "line 1: .*empty cell"),
        ("X & & Z\\\\\nZ & X &", "line 1: .*empty cell"),
        ("1 0 10\n0 1 1 0", "line 1"),
        ("100|1\n011|0", "line 1: .*equal length"),
        ("[[1 0 0 1]\n [0 1 1 0]", "line 2: .*never closed"),
        ("['XX',\n'ZZ',", "line 2: .*never closed"),
        ("['XX', 'ZZ']\n['XX', 'YY']", "line 2: .*second list"),
        ("XX\nSecond code:\nZZ", "line 2"),
        ("XX\nLogical operators:\nXI", "line 3: .*which logical"),
        ("XX\nDestabilizers:\nZI", "line 2"),
        ("X1*X2", "line 1: .*one_based=True.*qubits=3"),
        ("XX XX\nZZ ZZ", "line 1: .*qubits=2 or qubits=4"),
        ("PauliList(['XZ'])", "line 1: .*qiskit_order=True"),
        ("1 0 1\n0 1 1", "line 1: .*hz="),
        ("1 0 0 0\n0 0 1 0", "lines 1 and 2: .*interleaved=True"),
        ("Hx\n1111", "hz="),
        ("x0,z0,sign\n1,0,1", "line 2: a sign of 1"),
        ('{\n"generators": [\n"XX",\n"ZQ"]}', "line 4"),
        ('{"generators": ["XX"], "generators": ["ZZ"]}', "twice"),
        ('{"generators": ["XX"], "logicals": ["XI"]}', "logicals"),
        ('{"generators": ["XX"\n"ZZ"]}', "line 2: .*JSON"),
        (MARKET + "1000000000 10 1\n1 1 1", "line 2: .*limit"),
        (MARKET + "1 2 2\n1 1 1", "line 2: .*cut short"),
        (MARKET + "1 2 2\n1 1 1\n1 1 1", "line 4: .*twice"),
        (MARKET + "1 2 1\n1 3 1", "line 3: .*outside"),
        ("2 1\n1 2\n1 1\n2\n1\n1\n1 2", "hz="),
        ("1000000000 4\n1 1 0 0", "line 1: .*limit"),
        ("1000000000,1,3\n1100", "line 1: .*limit"),
        (pickle.dumps(["XX"]), "pickles are never loaded"),
        (gzip.compress(b"XX\nZZ", mtime=0)[:-6], "gzip"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, text, message):
    with pytest.raises(StabencError, match=f"code.txt[,:] .*{message}"):
        read(text)


def test_limits_can_be_raised_and_lowered(read):
    assert read("X0*X19999").n == 20_000
    with pytest.raises(StabencError, match="max_qubits="):
        read("X0*X20000")
    assert read("X0*X20000", limits=stabenc.Limits(max_qubits=30_000)).n == 20_001
    with pytest.raises(StabencError, match="max_bytes="):
        read(gzip.compress(b"\n" * 10**6), limits=stabenc.Limits(max_bytes=10**5))


def test_many_codes(tmp_path):
    lists = [{"name": "bell", "generators": ["XX", "ZZ"]}, FIVE]
    for path in (
        write(tmp_path / "a.txt", "\n".join(map(json.dumps, lists))),
        write(tmp_path / "b.txt", json.dumps(lists, indent=1)),
    ):
        assert [code.n for code in read_codes(path)] == [2, 5]
        assert (read_code(path, select=2).n, read_code(path, select="bell").n) == (5, 2)
        with pytest.raises(StabencError, match="select="):
            read_code(path)
    lazy = read_codes(write(tmp_path / "c.jsonl", '["XX"]\n["XQ"]'))
    assert next(lazy).n == 2
    with pytest.raises(StabencError, match="c.jsonl, line 2"):
        next(lazy)


def test_a_header_that_disagrees_gets_a_warning(read):
    with pytest.warns(StabencWarning, match="line 1: the header says n = 2 and k = 0"):
        assert read("2,0,1\n1100").k == 1


def test_data_folder_holds_what_the_catalogue_builds():
    found = {code.name: code for code in read_codes(ROOT / "data")}
    for name, built in {"five": "five", "eight": "eight", "steane": "steane", "surface_5": "surface:5"}.items():
        assert same_group(found[name], stabenc.named_code(built))


@pytest.mark.slow
def test_reference_inputs(shared):
    for folder, expected in (("five", StabilizerCode(FIVE)), ("steane", stabenc.named_code("steane"))):
        for path in (shared / "inputs" / folder).iterdir():
            assert same_group(read_code(path), expected), path
    for path in (shared / "inputs" / "refused").iterdir():
        with pytest.raises(StabencError, match=rf"{path.name}, lines? \d"):
            read_code(path)
    with pytest.warns(StabencWarning, match="k = 14") as caught:
        assert [len(list(read_codes(shared / "codes" / each))) for each in ("tables", "named", "ldpc")] == [586, 29, 7]
    assert len(caught) == 1


def test_a_lone_row_of_letters_is_one_generator_or_several(read):
    with pytest.warns(StabencWarning, match="give qubits=2 to confirm, or qubits=1"):
        assert words(read("Z,X")) == ["ZX"]
    assert words(read("Z,X", qubits=2)) == ["ZX"]
    assert words(read("Z,Z", qubits=1)) == words(read("+Z,+Z")) == ["Z", "Z"]
    assert words(read("Z,X\nX,Z")) == ["ZX", "XZ"]


@pytest.mark.parametrize("row", ["01", "0|1", "0 1"])
def test_a_table_may_start_with_a_code_on_one_qubit(read, row):
    assert words(read(f"1,0,1\n{row}\n")) == ["Z"]


@pytest.mark.parametrize(
    "text, options, message",
    [
        ("X1*X2\nZ1", {"one_based": True}, "anticommute.*unlike the input, this message counts qubits from 0.$"),
        ("XX\nIZ", {"qiskit_order": True}, "Z_. anticommute.*this message puts qubit 0 first.$"),
        ("X1*X2\nIIZ", {"one_based": True, "qiskit_order": True}, "from 0 and puts qubit 0 first"),
        ("XX\nZI", {"one_based": True}, "anticommute.*'gauge:'$"),
    ],
)
def test_a_refusal_says_when_it_has_renumbered_the_qubits(read, text, options, message):
    with pytest.raises(StabencError, match=message):
        read(text, **options)
