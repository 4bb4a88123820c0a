"""Excel workbooks. Each sheet is a code, read as its CSV would be; sheets named Hx and Hz are one CSS code."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from stabenc.errors import InputError, import_extra, shorten
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import Parsed, Part
from stabenc.formats.codes.readers.markdown import read_rows
from stabenc.formats.codes.readers.npy import damage_reported
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.syntax.fields import field_name
from stabenc.formats.source import Source, tidied
from stabenc.limits import Limits


def recognises(sample: Sample) -> bool:
    is_office = any(
        name in sample.start for name in (b"[Content_Types].xml", b"xl/workbook", b"xl/_rels", b"docProps/")
    )
    return sample.start.startswith(b"PK\x03\x04") and (is_office or sample.suffix in ("xlsx", "xlsm"))


def split(source: Source) -> Iterator[Part]:
    openpyxl, data = import_extra("openpyxl", "files"), source.read_bytes()
    with damage_reported("workbook"):
        source.limits.check_bytes(sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()))
        typed, shown = (openpyxl.load_workbook(io.BytesIO(data), True, data_only=flag) for flag in (False, True))
        texts = {sheet.title: _text(sheet, shown[sheet.title], source.limits) for sheet in typed.worksheets}
    sheets = {title: text for title, text in texts.items() if text.strip()}
    if sorted(field_name(title) or "" for title in sheets) == ["hx", "hz"]:
        yield Part(None, "".join(f"{field_name(title)} = {text}" for title, text in sheets.items()))
    elif len(sheets) > 1:
        yield from (Part(title, text) for title, text in sheets.items())
    else:
        yield Part(None, "".join(sheets.values()))


def read(text: str, options: ReadOptions, _first_line: int | None) -> Parsed:
    return read_rows(text, options)


def _text(typed: Any, shown: Any, limits: Limits) -> str:
    text = io.StringIO()
    typed.reset_dimensions()  # Some writers state them wrongly, and rows would be lost.
    shown.reset_dimensions()
    for number, rows in enumerate(zip(typed.values, shown.values, strict=True), 1):
        text.write("\t".join(_cell(*cells, number) for cells in zip(*rows, strict=True)).rstrip("\t") + "\n")
        limits.check_bytes(text.tell())
    return text.getvalue()


def _cell(typed: Any, shown: Any, line: int) -> str:
    if isinstance(typed, str) and re.fullmatch(r"=[+-][IXYZ_]+", typed):  # What Excel makes of a typed -XZZX.
        return typed[1:]
    if shown is None and typed is not None:
        raise InputError(
            f"the formula {shorten(typed)} has no stored value; save the workbook from a spreadsheet", line
        )
    return "" if shown is None else " ".join(tidied(str(shown)).split())
