import csv
import io

import pytest

from stabenc.report.table import report_csv
from tests.report.results import record


def rows_of(records):
    return list(csv.DictReader(io.StringIO(report_csv(records), newline="")))


def test_failures_come_first_and_any_text_survives():
    rows = rows_of([record(name='a,"b"\nc'), record(status="failed", n=None)])
    assert [(row["name"], row["status"], row["n"]) for row in rows] == [
        ("code", "failed", ""),
        ('a,"b"\nc', "verified", "5"),
    ]


@pytest.mark.parametrize("name", ["=1+1", " -XX", "@a", "＝1", "\ra"])
def test_no_cell_is_a_formula(name):
    assert rows_of([record(name=name)])[0]["name"] == f"'{name}"
