"""The command `stabenc report`."""

import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from stabenc.base.wording import counted
from stabenc.batch.records import Record
from stabenc.cli.console import say
from stabenc.cli.files import check_files
from stabenc.cli.statuses import SUCCESS
from stabenc.cli.suffixes import OUTPUTS, format_of
from stabenc.export.files import write_file
from stabenc.report.figure import report_png
from stabenc.report.page import report_html
from stabenc.report.summary import load
from stabenc.report.table import report_csv


def run(arguments: Namespace) -> int:
    """Writes each file that is asked for, or else prints the page."""
    check_files(arguments)
    paths = list(map(Path, arguments.results))
    title = ", ".join(path.name for path in paths)
    writers: dict[str, Callable[[list[Record]], str | bytes]] = {"csv": report_csv, "png": report_png}
    writers["html"] = lambda records: report_html(records, title)
    wanted = [(path, format_of(arguments, key)) for key in OUTPUTS["report"] if (path := getattr(arguments, key))]
    records = load(paths)
    for path, file_format in wanted:
        write_file(path, writers[file_format](records))
        say(f"wrote {path}: {counted(len(records), 'record')}")
    if not wanted:
        sys.stdout.write(report_html(records, title).encode("ascii", "xmlcharrefreplace").decode())
    return SUCCESS
