"""No row of a manifest is lost without a word."""

import pytest

from tests.batch.running import run_manifest

pytestmark = pytest.mark.usefixtures("circuits")


def outcomes(text):
    return [(int(each["id"].partition("#")[2]), each["status"]) for each in run_manifest(text)[0]]


def test_a_row_that_starts_as_a_comment_does_is_named():
    text = 'name,code,circuit\n#1 best,ZZ,flip.stim\n"#2",ZZ,copy.stim\n# By Ann, Bo, and Cy\n# ZZ,flip.stim\n'
    (record,), (said,) = run_manifest(text)
    assert record["name"] == "#2" and said.startswith("m.csv: line 2 ('#1 best,ZZ,flip.stim') was not checked")


def test_rows_that_are_commented_out_are_named_in_one_warning():
    text = "# code,circuit,faults\ncode,circuit\n#ZZ,flip.stim\n# ZZ,gone.stim\n# Old, but good\nZZ,copy.stim\n"
    found, (said,) = run_manifest(text)
    assert len(found) == 1 and "lines 3 ('#ZZ,flip.stim'), 4 ('# ZZ,gone.stim') were not checked" in said


def test_so_is_one_of_json():
    row = '{"code": "ZZ", "circuit": "copy.stim"}'
    found, (said,) = run_manifest(f"# A remark\n{row}\n#{row}\n")
    assert len(found) == 1 and "line 3 " in said


def test_a_column_may_be_headed_by_a_number_sign():
    assert outcomes("#,code,circuit\n1,ZZ,copy.stim\n") == [(2, "verified")]


def test_only_excels_own_line_names_a_separator():
    assert outcomes("sep=;\nname;code;circuit\nsep=2 run;ZZ;flip.stim\n") == [(3, "failed")]


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_quoted_cells_may_have_line_breaks(end):
    text = (
        'name,code,circuit,"a, b\nc"\n"one\n\n# two\n{three}",ZZ,copy.stim,"five, six\nfive, or so"\nb,ZZ,flip.stim\n'
    )
    found, _ = run_manifest(text.replace("\n", end))
    assert [(each["id"], each["name"], each["status"]) for each in found] == [
        ("m.csv#3", "one\n\n# two\n{three}", "verified"),
        ("m.csv#8", "b", "failed"),
    ]


@pytest.mark.parametrize("last_note", ["", '"quoted"', '12"'])
def test_an_unclosed_quotation_mark_spoils_only_its_row(last_note):
    text = f'code,circuit,note\nZZ,copy.stim,"open\nZZ,flip.stim,\nZZ,copy.stim,{last_note}\n'
    assert outcomes(text) == [(2, "invalid"), (3, "failed"), (4, "verified")]
    assert "line 2: a quotation mark in this row is not closed" in run_manifest(text)[0][0]["message"]


@pytest.mark.parametrize("separator", ",;")
@pytest.mark.parametrize("header", ['faults,"my\nnote",code,circuit', 'faults,"a\n\nb\nc\nd",code,circuit'])
def test_a_heading_with_a_line_break_may_come_first(header, separator):
    text = f"{header}\n1,x,ghz.txt,ghz.stim\n".replace(",", separator)
    assert outcomes(text) == [(header.count("\n") + 2, "failed")]


def test_a_comment_above_the_header_is_no_header():
    assert outcomes("#,code,circuit,faults\n\n# Old\ncode,circuit\nZZ,copy.stim\n") == [(5, "verified")]


@pytest.mark.parametrize("line", ["#steane,my file.stim", "#../data/nope.txt,missing.stim", "#steane,missing"])
def test_a_commented_row_is_named_though_its_files_are_gone(line):
    _, (said,) = run_manifest(f"code,circuit\n{line}\nZZ,copy.stim\n")
    assert line in said and said.endswith("to check such a row, remove the # or quote its first cell")
