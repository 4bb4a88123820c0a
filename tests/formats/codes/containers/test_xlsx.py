import pytest

from stabenc import Limits, StabencError
from tests.formats.codes.binary_files import BELL, members_of, workbook, zipped


def with_rows(xml, strings=""):
    """A workbook whose sheet has these rows, and this table of shared strings."""
    members = members_of(workbook())
    link = b'<Relationship Id="s" Type="a/sharedStrings" Target="strings.xml"/></Relationships>'
    members["xl/_rels/workbook.xml.rels"] = members["xl/_rels/workbook.xml.rels"].replace(b"</Relationships>", link)
    members["xl/worksheets/sheet1.xml"] = f"<worksheet><sheetData>{xml}</sheetData></worksheet>".encode()
    return zipped({**members, "xl/strings.xml": f"<sst>{strings}</sst>".encode()})


def test_formatted_empty_cells_take_no_room(read_content):
    places = ["XFD1048576", *(f"XFD{row}" for row in range(1, 2000))]
    assert read_content(workbook(places, code=[["XX"], ["ZZ"]]), limits=Limits(max_bytes=200_000)) == (BELL, "")


def test_cells_as_other_programs_write_them(read_content):
    strings = "<si><r><t>Z</t></r><r><t>Z</t></r><rPh><t>zed</t></rPh></si>"
    rows = '<row><c t="str"><f>A9</f><v>XX</v></c><c t="str"><f>B9</f><v/></c></row><row><c t="s"><v>0</v></c></row>'
    assert read_content(with_rows(rows, strings)) == (BELL, "")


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
def test_workbooks_that_are_refused(read_content, rows, message):
    with pytest.raises(StabencError, match=message):
        read_content(with_rows(rows, f"<si><t>{'X' * 1000}</t></si>"), limits=Limits(max_bytes=100_000))


def test_too_many_rows_are_refused_before_any_is_parsed(read_content):
    with pytest.raises(StabencError, match="rows .* past the limit"):
        read_content(with_rows("<row><c><v>1</v></c></row>" * 400_000 + "<unclosed>"))
