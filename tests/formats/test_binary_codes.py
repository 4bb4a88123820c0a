"""numpy archives, MATLAB files and workbooks: with more in them than a code, and damaged."""

import datetime
import io
import json
import random
import struct
import tracemalloc
import warnings
import zipfile
import zlib

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse
from openpyxl.styles import Font

from stabenc import Limits, StabencError, StabencWarning, read_code, read_codes

HX, HZ = np.ones((1, 4)), np.array([[1, 1, 0, 0], [0, 0, 1, 1]])
CSS = ["+XXXX", "+ZZ__", "+__ZZ"]
H = np.array([[1, 1, 0, 0], [0, 0, 1, 1]])
BELL = ["+XX", "+ZZ"]
NOTES = [["Measured by the second team"], ["n", 4], ["version", 1], ["XXXX is the first generator"], ["=TODAY()"]]


def saved(save, *arguments, **keywords):
    stream = io.BytesIO()
    save(stream, *arguments, **keywords)
    return stream.getvalue()


def mat(**variables):
    return saved(scipy.io.savemat, variables)


def packed_mat(**variables):
    return saved(scipy.io.savemat, variables, do_compression=True)


def npz(**variables):
    return saved(np.savez_compressed, **variables)


def workbook(formatted=(), **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for place in formatted:
            sheet[place].font = Font(bold=True)
    return saved(book.save)


def members_of(archive):
    with zipfile.ZipFile(io.BytesIO(archive)) as opened:
        return {name: opened.read(name) for name in opened.namelist()}


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def with_rows(xml, strings=""):
    """A workbook whose sheet has these rows, and this table of shared strings."""
    members = members_of(workbook())
    link = b'<Relationship Id="s" Type="a/sharedStrings" Target="strings.xml"/></Relationships>'
    members["xl/_rels/workbook.xml.rels"] = members["xl/_rels/workbook.xml.rels"].replace(b"</Relationships>", link)
    members["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{xml}</sheetData></worksheet>".encode()
    return zipped({**members, "xl/strings.xml": f"<sst>{strings}</sst>".encode()})


@pytest.fixture
def read(tmp_path):
    """The generators in a file of these bytes, and its warnings."""

    def run(content, **options):
        (tmp_path / "code").write_bytes(content)
        with warnings.catch_warnings(record=True, action="always") as caught:
            code = read_code(tmp_path / "code", **options)
        return list(map(str, code.generators)), " ".join(str(each.message) for each in caught)

    return run


@pytest.mark.parametrize("save", [packed_mat, npz])
def test_unused_variables_are_named_and_never_loaded(read, save):
    extras = {"samples": np.zeros((2, 2_000_000)), "Gx": np.zeros((1, 100_000)), "log": np.array([{}, 1], object)}
    content = save(**extras, Hx=HX, Hz=HZ)
    read(save(Hx=HX, Hz=HZ))  # So that imports are not measured.
    tracemalloc.start()
    generators, warning = read(content, limits=Limits(max_bytes=100_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert generators == CSS and "passed over 'samples', 'Gx', 'log'" in warning and peak < 5_000_000


@pytest.mark.parametrize("save", [mat, npz])
def test_one_matrix_of_any_name_is_the_code_but_of_two_neither_is_guessed(read, save):
    generators, warning = read(save(A=H, comment="a Bell pair", seed=3))
    assert generators == BELL and "passed over 'comment', 'seed'" in warning
    with pytest.raises(StabencError, match="needs either 'generators'.*this has 'A', 'B'"):
        read(save(A=H, B=H))
    with pytest.raises(StabencError, match="subsystem"):
        read(save(H=H, gauge=H))
    with pytest.raises(StabencError, match="past the limit"):
        read(save(H=np.zeros((1, 50_000)), comment="wide"))


def test_a_sparse_matrix_may_have_other_members_beside_it(read):
    members = members_of(saved(scipy.sparse.save_npz, scipy.sparse.csr_array(H)))
    generators, warning = read(zipped({**members, "broken.npy": b"\x93NUMPY", "README": b"notes"}))
    assert generators == BELL and "passed over 'broken', 'README'" in warning


@pytest.mark.parametrize("save", [mat, packed_mat])
@pytest.mark.parametrize(
    "value",
    [
        H.astype(float),
        H.astype(bool),
        H.astype(np.int16),
        scipy.sparse.csc_array(H.astype(float)),
        scipy.sparse.csc_array(H.astype(bool)),
        np.array(["XX", "ZZ"]),
        np.array(["XX", "ZZ"], object),
    ],
)
def test_every_kind_of_matlab_variable(read, save, value):
    assert read(save(stabilizers=value, signs=[1, -1], n=2.0, name="bell")) == (["+XX", "-ZZ"], "")


def test_matlab_files_of_level_4_and_of_the_other_byte_order(read):
    assert read(saved(scipy.io.savemat, {"H": H.astype(float)}, format="4"), format="mat") == (BELL, "")
    text = struct.pack(">8I", 6, 8, 4, 0, 5, 8, 2, 2) + struct.pack(">HH4sII4H", 1, 1, b"H", 4, 8, *b"XZXZ")
    header = b"MATLAB 5.0 MAT-file".ljust(124) + b"\x01\x00MI"
    assert read(header + struct.pack(">II", 14, len(text)) + text) == (BELL, "")


def test_a_damaged_matlab_file_costs_a_batch_one_record(cli, tmp_path):
    content = bytearray(mat(H=H.astype(float)))
    (tmp_path / "good.mat").write_bytes(content)
    content[176] = 0  # The type of the numbers, which SciPy's reader looks up unchecked.
    (tmp_path / "bad.mat").write_bytes(content)
    assert cli("batch", "bad.mat", "good.mat", "-o", "r.jsonl", "--workers", 2).status == 2
    records = {each["name"]: each for each in map(json.loads, (tmp_path / "r.jsonl").read_text().splitlines())}
    assert (records["good"]["status"], records["bad"]["status"]) == ("verified", "invalid")
    assert "bad.mat: this is not a sound MATLAB file" in records["bad"]["message"]


def test_a_wrong_checksum_in_a_matlab_file_is_seen(read):
    plain = mat(H=H.astype(np.uint8))
    packed = bytearray(zlib.compress(plain[128:], 0))
    packed[-5] ^= 1  # The matrix's last entry.
    with pytest.raises(StabencError, match="not a sound MATLAB file"):
        read(plain[:128] + struct.pack("<II", 15, len(packed)) + packed)


@pytest.mark.parametrize(
    "sheets, expected",
    [
        ({"code": [["XX"], ["ZZ"]]}, BELL),
        ({"code": [["Two qubits"], [], ["g1", "X", "X"], ["g2", "Z", "Z"]]}, BELL),
        ({"code": H.tolist()}, BELL),
        ({"Hx": HX.tolist(), "Hz": HZ.tolist()}, CSS),
    ],
)
@pytest.mark.parametrize("notes", [NOTES, [["Draft"]], [["author", "Ann"], ["date", datetime.date(2020, 1, 1)]]])
def test_a_sheet_of_notes_is_passed_over_by_name(read, sheets, expected, notes):
    generators, warning = read(workbook(About=notes, **sheets))
    assert generators == expected and "sheet 'About'" in warning


@pytest.mark.parametrize("second", [[["ZZZ"]], [["Z0"]], [["XXXX"], ["ZQZZ"]], [["XI"], ["ZI"]], [[1, 0, 2, 1]]])
def test_a_second_code_is_never_taken_for_notes_even_if_it_is_wrong(read, second):
    content = workbook(first=[["XX"], ["ZZ"]], Notes=NOTES, second=second)
    with pytest.raises(StabencError, match="many codes"):
        read(content)
    assert read(content, select="first")[0] == BELL


def test_hx_and_hz_stay_one_code_beside_another(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(workbook(Hx=HX.tolist(), Hz=HZ.tolist(), bell=H.tolist()))
    assert [list(map(str, code.generators)) for code in read_codes(tmp_path / "a.xlsx")] == [CSS, BELL]


def test_the_halves_of_a_pair_may_have_notes(tmp_path):
    for name, matrix in (("hx", HX), ("hz", HZ)):
        (tmp_path / f"a_{name}.xlsx").write_bytes(workbook(checks=matrix.tolist(), Notes=NOTES))
    with pytest.warns(StabencWarning, match="'Notes'"):
        assert list(map(str, read_code(tmp_path / "a_hx.xlsx").generators)) == CSS


def test_formatted_empty_cells_take_no_room(read):
    places = ["XFD1048576", *(f"XFD{row}" for row in range(1, 2000))]
    assert read(workbook(places, code=[["XX"], ["ZZ"]]), limits=Limits(max_bytes=200_000)) == (BELL, "")


def test_cells_as_other_programs_write_them(read):
    strings = "<si><r><t>Z</t></r><r><t>Z</t></r><rPh><t>zed</t></rPh></si>"
    rows = '<row><c t="str"><f>A9</f><v>XX</v></c><c t="str"><f>B9</f><v/></c></row><row><c t="s"><v>0</v></c></row>'
    assert read(with_rows(rows, strings)) == (BELL, "")


@pytest.mark.parametrize(
    "rows, message",
    [
        ('<row><c t="s"><v>0</v></c></row>' * 200, "larger than the limit"),
        ('<row><c r="XFD1"><v>1</v></c></row>' * 20, "larger than the limit"),
        ('<row r="9999999999"><c><v>1</v></c></row>', "outside its sheet"),
        ('<row r="2"><c><v>1</v></c></row><row r="1"><c><v>1</v></c></row>', "out of order"),
        ('<row><c t="s"><v>1</v></c></row>', "text that is missing"),
        ("<a>" * 1000, "nested too deeply"),
    ],
    ids=range(6),
)
def test_workbooks_that_are_refused(read, rows, message):
    with pytest.raises(StabencError, match=message):
        read(with_rows(rows, f"<si><t>{'X' * 1000}</t></si>"), limits=Limits(max_bytes=100_000))


def test_too_many_rows_are_refused_before_any_is_parsed(read):
    with pytest.raises(StabencError, match="rows .* past the limit"):
        read(with_rows("<row><c><v>1</v></c></row>" * 400_000 + "<unclosed>"))


def mutated(content, rng):
    changed = bytearray(content)
    for _ in range(rng.choice([1, 1, 2, 5])):
        at = rng.randrange(len(changed) + 1)
        changed[at : at + rng.choice([0, 1, 1, 1, 4])] = rng.choice([b"", b"\0", b"\xff", b"9", rng.randbytes(1)])
    return bytes(changed)


def damaged(content, rng):
    """In an archive the damage is mostly inside a member, under a right checksum, so that it reaches the parser."""
    if not content.startswith(b"PK") or rng.random() < 0.2:
        return mutated(content, rng)
    members = members_of(content)
    name = rng.choice(list(members))
    return zipped({**members, name: mutated(members[name], rng)})


SAMPLES = {
    "mat": mat(Hx=HX, Hz=scipy.sparse.csc_array(HZ), n=4.0, name="four", more={"a": 1}),
    "mat of text": mat(generators=np.array(["XX"], object), lz=np.array(["ZZ"])),
    "packed mat": packed_mat(H=H, more=H),
    "npy": saved(np.save, H),
    "npz": npz(generators=["XX", "ZZ"], signs=[1, -1], n=2, name="bell"),
    "sparse npz": saved(scipy.sparse.save_npz, scipy.sparse.csr_array(H)),
    "xlsx": workbook(code=[["XX"], ["=-ZZ"]], Notes=NOTES),
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_damage_gives_a_code_or_a_refusal_that_names_the_file(read, kind):
    rng, refusals = random.Random(kind), []
    for _ in range(120):
        try:
            read(damaged(SAMPLES[kind], rng))
        except StabencError as error:
            refusals.append(error.source)
    assert refusals and all(source.endswith("code") for source in refusals)
