"""Manifests: CSV or JSON Lines that pair codes with other people's circuits."""

import csv
import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path

from stabenc.batch.identity import Origin
from stabenc.batch.jobs import Job, JobCode
from stabenc.codes.catalogue import is_catalogue_name
from stabenc.errors import InputError, StabencError, located, shorten
from stabenc.formats.circuits.reading import read_circuit_text
from stabenc.formats.codes.entries import Content, Entry
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.readers.json_codes import load_json
from stabenc.formats.codes.reading import code_from_argument, is_pauli_list, one_entry
from stabenc.formats.source import PathLike, Source, display_name, name_and_stem, tidied
from stabenc.tasks.reading import CircuitFile, parse_inputs, qubit_list
from stabenc.tasks.submission import Encoded, Submission
from stabenc.wording import counted

_SEPARATORS = ",;\t|"
_NEEDED = ("code", "circuit")
_USUAL_COLUMNS = frozenset([*_NEEDED, "inputs", "hz", "select", "name"])
_FILE_COLUMNS = ("code", "hz", "circuit", "to")
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_LINES_SAMPLED = 3
_LONGEST_HEADER = 1000


def _content_lines(path: PathLike, options: ReadOptions) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(Source(path, options.limits).lines(tidy=False), 1):
        line = line if line.lstrip().startswith("{") else tidied(line).replace("\n", " ")
        if line.strip(f' "{_SEPARATORS}') and not line.lstrip().startswith(("#", "sep=")):
            yield number, line


def _is_header(line: str) -> bool:
    words = re.split(f"[{_SEPARATORS}]", line[:_LONGEST_HEADER])
    return set(_NEEDED) <= {word.strip(' "').lower() for word in words}


def _is_json_row(line: str) -> bool:
    return all(re.search(rf'^\s*\{{.*"{key}"\s*:', line) for key in _NEEDED)


def is_manifest(path: PathLike, options: ReadOptions) -> bool:
    """Whether one of the file's first lines names both a code and a circuit."""
    if not os.path.isfile(path):
        return False
    try:
        head = [line for _, line in islice(_content_lines(path, options), _LINES_SAMPLED)]
    except StabencError:
        return False
    return any(_is_header(line) or _is_json_row(line) for line in head)


def _rows(path: Path, options: ReadOptions) -> Iterator[tuple[int, Callable[[], object]]]:
    """Each row's line number, and a function that reads it, so that one bad row does not end the others."""
    header: list[str] = []
    separator = ","
    for number, line in _content_lines(path, options):
        is_json = line.lstrip().startswith("{")
        if not header and not is_json and _is_header(line):
            separator = max(_SEPARATORS, key=line.count)
            header = [word.strip(' "').lower() for word in line.split(separator)]
        elif is_json:
            yield number, partial(load_json, line, number)
        else:
            yield number, partial(_csv_row, line, header, separator)


def files_named_in(path: Path, options: ReadOptions) -> Iterator[Path]:
    """What the rows give as codes and circuits, whether or not such files exist."""
    for _, read_row in _rows(path, options):
        with suppress(StabencError):  # The row's own job reports it.
            row = read_row()
            if isinstance(row, dict):
                yield from (path.parent / str(row[key]) for key in _FILE_COLUMNS if row.get(key))


def manifest_jobs(path: Path, origin: Origin, options: ReadOptions) -> Iterator[Job]:
    """A job for each row. One for a row that cannot be read reports that when it runs."""
    folder, family = path.parent, os.path.splitext(os.path.basename(origin.short))[0]
    for number, read_row in _rows(path, options):
        job_id = f"{origin.short}#{number}"
        try:
            name, code, given = _read(read_row(), job_id, folder, options)
            yield Job(job_id, name, family, code, given, origin)
        except StabencError as error:
            if not str(error).startswith("line "):
                error = InputError(str(error), number)
            entry = Entry(job_id, str(path), str(path), str(number), problem=located(error, display_name(path)))
            nothing = Submission(CircuitFile("", ""))
            yield Job(job_id, job_id, display_name(path.stem), entry, given=nothing, origin=origin)


def _csv_row(line: str, header: list[str], separator: str) -> dict[str, str]:
    if not header:
        raise InputError("this comes before the header; start it with # if it is a comment")
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error as error:
        raise InputError(f"this row cannot be read: {error}") from None
    if any(cell.strip() for cell in cells[len(header) :]):
        raise InputError(
            f"this row has {counted(len(cells), 'cell')} and the header {len(header)}; quote cells that hold commas"
        )
    return {key: cell.strip() for key, cell in zip(header, cells, strict=False) if cell.strip()}


def _read(row: object, job_id: str, folder: Path, options: ReadOptions) -> tuple[str, JobCode, Submission]:
    """The row's name, code and circuit."""
    if (
        not isinstance(row, dict)
        or not isinstance(row.get("circuit"), str)
        or not isinstance(row.get("code"), str | list)
    ):
        raise InputError("each row needs a code and a circuit")
    name = str(row.get("name") or name_and_stem(row["circuit"])[1])
    given = row["code"]
    code: JobCode
    if isinstance(given, list):
        code = given
    elif os.path.isfile(code_file := _within(folder, given)):
        hz = _within(folder, str(row["hz"])) if row.get("hz") else None
        code = one_entry(code_file, hz, row.get("select"), options)
    elif is_catalogue_name(given):
        code = given
    elif is_pauli_list(given):
        cell = f"the code in {job_id}"
        code = Entry(name, cell, job_id, content=Content(cell, "paulis", given))
    else:
        raise InputError(f"the code '{shorten(given, 200)}' is no file, catalogue name or list of Pauli strings")
    return name, code, _submission(row, _within(folder, row["circuit"]), folder, options)


def _within(folder: Path, name: str) -> str:
    """`str(folder / name)`, several times faster where the name is already tidy. It is never standard input."""
    if os.path.normpath(name) != name or name == os.curdir:
        path = str(folder / name)
    else:
        path = name if str(folder) == os.curdir else os.path.join(str(folder), name)
    return os.path.join(os.curdir, path) if path == "-" else path


def _submission(row: dict[str, object], circuit: str, folder: Path, options: ReadOptions) -> Submission:
    inputs = None if row.get("inputs") is None else parse_inputs(str(row["inputs"]))
    file = CircuitFile(display_name(circuit), read_circuit_text(circuit, options.limits))
    if _USUAL_COLUMNS.issuperset(row):
        return Submission(file, inputs)
    state, part, layout = (row.get(key) for key in ("state", "part", "layout"))
    if isinstance(layout, list):
        layout = " ".join(map(str, layout))
    return Submission(
        file,
        inputs=inputs,
        state=None if state is None else str(state).lower(),
        layout=None if layout is None else qubit_list(str(layout)),
        faults=_count(row, "faults", 0),
        part=None if part is None else str(part).upper().replace("WHOLE", "whole"),
        frame=_switch(row, "frame"),
        measure_ancillas=_switch(row, "measure_ancillas"),
        encoded=_encoded(row, folder, options),
    )


def _encoded(row: dict[str, object], folder: Path, options: ReadOptions) -> Encoded:
    """The column `gate` has the gate, or true for any."""
    gate = None if row.get("gate") in (None, "") else str(row["gate"])
    if gate is not None and gate.lower() in _TRUTHS:
        gate = "" if _TRUTHS[gate.lower()] else None
    to = str(row.get("to") or "")
    is_file = os.path.isfile(folder / to)
    if to and not (is_file or is_catalogue_name(to) or is_pauli_list(to)):
        raise InputError(f"the code '{shorten(to, 200)}' is no file, catalogue name or list of Pauli strings")
    return Encoded(
        gate=gate,
        is_round=_switch(row, "round"),
        blocks=_count(row, "blocks", 1),
        to=code_from_argument(_within(folder, to) if is_file else to, None, None, options) if to else None,
        distance=_switch(row, "find_distance"),
        rounds=_count(row, "rounds", 1),
    )


def _count(row: dict[str, object], key: str, least: int) -> int | None:
    value = row.get(key)
    if value is not None and (not re.fullmatch("[0-9]{1,3}", str(value)) or int(str(value)) < least):
        raise InputError(f"{key} must be a whole number{f' from {least}' if least else ''}, not '{shorten(value)}'")
    return None if value is None else int(str(value))


def _switch(row: dict[str, object], key: str) -> bool | None:
    """The column may be spelled as the flag is, too."""
    value = row.get(key, row.get(key.replace("_", "-")))
    if value is None or value == "":
        return None
    if str(value).lower() not in _TRUTHS:
        raise InputError(f"{key} must be true or false, not '{shorten(value)}'")
    return _TRUTHS[str(value).lower()]
