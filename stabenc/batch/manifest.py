"""Manifests: CSV or JSON Lines that pair codes with other people's circuits."""

import csv
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from stabenc.batch.checking import parse_inputs
from stabenc.batch.jobs import GivenCircuit, Job
from stabenc.codes.catalogue import is_catalogue_name
from stabenc.errors import InputError, StabencError, located, shorten
from stabenc.formats.circuits import read_circuit_text
from stabenc.formats.codes import is_pauli_list, one_entry
from stabenc.formats.entries import Content, Entry
from stabenc.formats.json_codes import load_json
from stabenc.formats.options import ReadOptions
from stabenc.formats.source import PathLike, Source

_SEPARATORS = ",;\t|"
_COLUMNS = ("code", "circuit", "inputs", "hz", "select", "name")


def _content_lines(path: PathLike, options: ReadOptions) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(Source(path, options.limits).lines(), 1):
        if line.strip(f' "{_SEPARATORS}') and not line.lstrip().startswith(("#", "sep=")):
            yield number, line


def _is_header(line: str) -> bool:
    return {"code", "circuit"} <= {word.strip(' "').lower() for word in re.split(f"[{_SEPARATORS}]", line[:1000])}


def is_manifest(path: PathLike, options: ReadOptions) -> bool:
    if not os.path.isfile(path):
        return False
    try:
        head = [line for _, (_, line) in zip(range(3), _content_lines(path, options), strict=False)]
    except StabencError:
        return False
    return any(
        _is_header(line) or all(re.search(rf'^\s*\{{.*"{key}"\s*:', line) for key in _COLUMNS[:2]) for line in head
    )


def manifest_jobs(path: Path, origin: str, options: ReadOptions) -> Iterator[Job]:
    header: list[str] = []
    separator = ","
    for number, line in _content_lines(path, options):
        is_json = line.lstrip().startswith("{")
        if not header and not is_json and _is_header(line):
            separator = max(_SEPARATORS, key=line.count)
            header = [word.strip(' "').lower() for word in line.split(separator)]
            continue
        job_id = f"{origin}#{number}"
        try:
            row = load_json(line, number) if is_json else _csv_row(line, header, separator)
            yield _job(row, job_id, path.parent, options)._replace(origin=origin)
        except StabencError as error:
            if not str(error).startswith("line "):
                error = InputError(str(error), number)
            entry = Entry(job_id, str(path), str(path), str(number), problem=located(error, str(path)))
            yield Job(job_id, job_id, path.stem, entry, GivenCircuit("", "", None), origin)


def _csv_row(line: str, header: list[str], separator: str) -> dict[str, str]:
    if not header:
        raise InputError("this comes before the header; start it with # if it is a comment")
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise InputError(f"this row cannot be read: {error}") from None
    if any(cell.strip() for cell in cells[len(header) :]):
        raise InputError(f"this row has {len(cells)} cells and the header {len(header)}; quote cells that hold commas")
    return {key: cell.strip() for key, cell in zip(header, cells, strict=False) if cell.strip()}


def _job(row: Any, job_id: str, folder: Path, options: ReadOptions) -> Job:
    if (
        not isinstance(row, dict)
        or not isinstance(row.get("circuit"), str)
        or not isinstance(row.get("code"), str | list)
    ):
        raise InputError("each row needs a code and a circuit")
    given, select = row["code"], row.get("select")
    name = str(row.get("name") or Path(row["circuit"]).stem)
    code: Entry | str | list[Any]
    if isinstance(given, list):
        code = given
    elif os.path.isfile(folder / given):
        code = one_entry(folder / given, folder / str(row["hz"]) if row.get("hz") else None, select, options)
    elif is_catalogue_name(given):
        code = given
    elif is_pauli_list(given):
        code = Entry(name, job_id, job_id, content=Content(job_id, "paulis", given))
    else:
        raise InputError(f"the code '{shorten(given, 200)}' is no file, catalogue name or list of Pauli strings")
    inputs = None if row.get("inputs") is None else parse_inputs(str(row["inputs"]))
    circuit = folder / row["circuit"]
    text = read_circuit_text(circuit, options.limits)
    return Job(job_id, name, Path(job_id.rpartition("#")[0]).stem, code, GivenCircuit(str(circuit), text, inputs))
