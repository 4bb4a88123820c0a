"""The report as CSV, one row a code."""

import csv
import io

from stabenc.batch.records import Record
from stabenc.report.summary import COLUMNS


def _as_text(value: object) -> object:
    """Returns the value, with an apostrophe before text that a spreadsheet would run as a formula."""
    is_formula = isinstance(value, str) and (
        value.lstrip().startswith(tuple("=+-@＝＋－＠")) or value.startswith(tuple("\t\r\n"))
    )
    return f"'{value}" if is_formula else value


def report_csv(records: list[Record]) -> str:
    """Returns CSV with a row for every record, and those that are not verified first."""
    stream = io.StringIO()
    writer = csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC)
    stream.write(",".join(COLUMNS) + "\r\n")
    for record in sorted(records, key=lambda each: each["status"] == "verified"):
        writer.writerow([_as_text(record[key]) for key in COLUMNS])
    return stream.getvalue()
