"""Manifests, which pair codes with other people's circuits: from each row to its job."""

import os
import warnings
from collections.abc import Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from stabenc.api.reading import CircuitFile
from stabenc.api.submission import Encoded, Submission
from stabenc.base.errors import InputError, StabencError, StabencWarning, located, shorten
from stabenc.base.limits import Limits
from stabenc.base.wording import agreeing, listed
from stabenc.batch.identity import Origin
from stabenc.batch.jobs import Job, JobCode, Overrides
from stabenc.batch.manifest_cells import UnfitCell, is_blank
from stabenc.batch.manifest_columns import COLUMNS, FILE_COLUMNS, FREE_TEXT, NEEDED, column_named
from stabenc.batch.manifest_near_misses import misspelt_column
from stabenc.batch.manifest_rows import ManifestRow, rows_of
from stabenc.batch.unused_options import cannot_raise
from stabenc.codes.catalogue import is_catalogue_name, named_code
from stabenc.codes.code import StabilizerCode
from stabenc.formats.circuits.reading import read_circuit_text
from stabenc.formats.codes.entries import Content, Entry
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.reading import code_from_argument, is_pauli_list, one_entry
from stabenc.formats.source import display_name, name_and_stem

Asked = dict[str, Any]  # The value of each option that a row gives.

_USUAL_OPTIONS = frozenset([*NEEDED, "inputs", "hz", "select", "name"])
_LIMITS = [each.name for each in fields(Limits)]
# The field of `ReadOptions` for each option.
_READING = {
    "code_format" if each.name == "format" else each.name: each.name
    for each in fields(ReadOptions)
    if each.name != "limits"
}
_MOST_HEADINGS_LISTED = 100


def files_named_in(path: Path, limits: Limits) -> Iterator[Path]:
    """Yields the paths that the rows give as codes and circuits, whether or not such files exist."""
    for row in rows_of(path, limits):
        yield from (path.parent / name for name in row.texts_of(*FILE_COLUMNS))


def manifest_jobs(path: Path, origin: Origin, options: ReadOptions, encoded: Encoded) -> Iterator[Job]:
    """Yields a job for each row. One for a row that cannot be read reports that when it runs.

    Whatever in the file is not used gets a `StabencWarning`, once. `encoded` is what the batch asks of all rows.
    """
    manifest = _Manifest(path, origin, options, encoded)
    comments: dict[int, str] = {}
    yield from map(manifest.job_for, rows_of(path, options.limits, comments.__setitem__))
    if comments:
        lines = listed([f"{number} ('{shorten(line.strip(), 40)}')" for number, line in comments.items()])
        subject = f"{agreeing(len(comments), 'line')} {lines} {agreeing(len(comments), 'was', 'were')}"
        advice = "to check such a row, remove the # or quote its first cell"
        manifest.warn(f"{subject} not checked, since # starts a comment; {advice}")


class _Manifest:
    """A maker of one manifest's jobs, which remembers what it has warned of."""

    def __init__(self, path: Path, origin: Origin, options: ReadOptions, encoded: Encoded) -> None:
        self._path, self._origin, self._options, self._encoded = path, origin, options, encoded
        self._folder, self._family = path.parent, os.path.splitext(os.path.basename(origin.short))[0]
        self._warned: set[str] = set()
        self._seen_headings: set[str] = {""}
        self._headings: tuple[str, ...] = ()
        self._columns: list[str | None] = []

    def warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            warnings.warn(f"{display_name(self._path)}: {message}", StabencWarning, stacklevel=2)

    def job_for(self, row: ManifestRow) -> Job:
        job_id = f"{self._origin.short}#{row.line}"
        try:
            return self._job(job_id, self._asked(row))
        except StabencError as error:
            if not str(error).startswith("line "):
                error = InputError(str(error), row.line)
            path = str(self._path)
            entry = Entry(job_id, path, path, str(row.line), problem=located(error, display_name(path)))
            nothing, circuit = Submission(CircuitFile("", "")), next(row.texts_of("circuit"), None)
            return Job(job_id, job_id, self._family, entry, nothing, self._origin, circuit_file=circuit)

    def _asked(self, row: ManifestRow) -> Asked:
        if row.problem is not None:
            raise row.problem
        if row.headings != self._headings:
            self._take_headings(row)
        asked: Asked = {}
        remarks = []
        for heading, name, cell in zip(row.headings, self._columns, row.cells, strict=False):
            if is_blank(cell, is_free_text=name in FREE_TEXT) or (cell is False and name in FILE_COLUMNS):
                continue
            if name is None:
                remarks.append((heading, cell))
                continue
            column = COLUMNS[name]
            try:
                value = column.parse(cell)
            except UnfitCell as expected:
                if not column.may_be_remark:
                    raise InputError(f"{name} must be {expected}, not '{shorten(cell)}'") from None
                self.warn(f"the column '{shorten(heading)}' is only a remark, and not checked, unless it is {expected}")
                continue
            if asked.setdefault(column.option, value) != value:
                raise InputError(f"'{shorten(heading)}' disagrees with an earlier column that also gives {name}")
        if remarks:
            kind = Encoded(gate=asked.get("gate"), is_round=asked.get("round")).over(self._encoded)
            for heading, cell in remarks:
                self._check_remark(heading, cell, is_encoded=kind.takes_a_codeword)
        return asked

    def _take_headings(self, row: ManifestRow) -> None:
        self._headings, self._columns = row.headings, list(map(column_named, row.headings))
        new = [each for each in dict.fromkeys(row.headings) if each not in self._seen_headings]
        self._seen_headings.update(new)
        if unknown := [f"'{shorten(each)}'" for each in new if column_named(each) is None]:
            subject = f"the {agreeing(len(unknown), 'column')} {listed(unknown, _MOST_HEADINGS_LISTED)}"
            self.warn(f"{subject} {agreeing(len(unknown), 'is', 'are')} not read, being no option of a row")

    def _check_remark(self, heading: str, cell: object, *, is_encoded: bool) -> None:
        if not heading:
            self.warn("a column with no heading is not read")
        elif meant := misspelt_column(heading, cell, self._is_file, is_encoded=is_encoded):
            raise InputError(
                f"the column '{shorten(heading)}' looks like a misspelling of '{meant}'; "
                f"correct it, or call it 'note on {shorten(heading)}' if it is a remark"
            )

    def _is_file(self, name: str) -> bool:
        return os.path.isfile(self._folder / name)

    def _job(self, job_id: str, asked: Asked) -> Job:
        circuit = asked.get("circuit")
        if not isinstance(circuit, str) or not isinstance(asked.get("code"), str | list):
            raise InputError("each row needs a code and a circuit")
        name = str(asked.get("name") or name_and_stem(circuit)[1])
        is_usual = _USUAL_OPTIONS.issuperset(asked)
        options = self._options if is_usual else self._read_options(asked)
        code = self._code(asked, name, job_id, options)
        path = _within(self._folder, circuit)
        given = Submission(
            CircuitFile(display_name(path), read_circuit_text(path, options.limits)), asked.get("inputs")
        )
        if is_usual:
            return Job(job_id, name, self._family, code, given, self._origin, circuit_file=circuit)
        given = given._replace(
            state=asked.get("state"),
            layout=asked.get("layout"),
            faults=asked.get("faults"),
            part=asked.get("part"),
            frame=asked.get("frame"),
            measure_ancillas=asked.get("measure_ancillas"),
            encoded=Encoded(
                gate=asked.get("gate"),
                is_round=asked.get("round"),
                blocks=asked.get("blocks"),
                to=self._output_code(asked["to"], options) if "to" in asked else None,
                distance=asked.get("distance"),
                rounds=asked.get("rounds"),
            ),
        )
        own = Overrides(None if options == self._options else options, asked.get("ignore_noise"), asked.get("max_work"))
        return Job(job_id, name, self._family, code, given, self._origin, circuit_file=circuit, overrides=own)

    def _read_options(self, asked: Asked) -> ReadOptions:
        """Returns the batch's options with the row's in their place. A row may lower a limit, but not raise one."""
        changes = {field: asked[option] for option, field in _READING.items() if option in asked}
        limits = self._options.limits
        for limit in filter(asked.__contains__, _LIMITS):
            if asked[limit] > getattr(limits, limit):
                self.warn(cannot_raise(limit))
            else:
                changes["limits"] = limits = replace(limits, **{limit: asked[limit]})
        return replace(self._options, **changes) if changes else self._options

    def _code(self, asked: Asked, name: str, job_id: str, options: ReadOptions) -> JobCode:
        given = asked["code"]
        if isinstance(given, str) and os.path.isfile(path := _within(self._folder, given)):
            hz = _within(self._folder, asked["hz"]) if "hz" in asked else None
            return one_entry(path, hz, asked.get("select"), options)
        is_named = isinstance(given, str) and is_catalogue_name(given)
        if isinstance(given, str) and not is_named and not is_pauli_list(given):
            raise _no_code(given)
        if "hz" in asked or "select" in asked:
            raise InputError(f"hz and select go with a code file, and '{shorten(given)}' is none")
        if is_named:
            for option in filter(asked.get, _READING):
                self.warn(f"the column '{option}' is for reading files, and is not used for a code from the catalogue")
            return given
        if isinstance(given, list):
            if options == ReadOptions(limits=options.limits) or not all(isinstance(each, str) for each in given):
                return given
            given = "\n".join(given)  # Only a reader heeds the options.
        cell = f"the code in {job_id}"
        return Entry(name, cell, job_id, content=Content(cell, "paulis", given))

    def _output_code(self, given: str, options: ReadOptions) -> StabilizerCode:
        if os.path.isfile(path := _within(self._folder, given)):
            return code_from_argument(path, None, None, options)
        if is_catalogue_name(given):
            return named_code(given, limits=options.limits)
        if not is_pauli_list(given):
            raise _no_code(given)
        return code_from_argument(given, None, None, options)


def _no_code(given: str) -> InputError:
    return InputError(f"the code '{shorten(given, 200)}' is no file, catalogue name or list of Pauli strings")


def _within(folder: Path, name: str) -> str:
    """Returns `str(folder / name)`, several times faster where the name is tidy. It is never standard input."""
    if os.path.normpath(name) != name or name == os.curdir:
        path = str(folder / name)
    else:
        path = name if str(folder) == os.curdir else os.path.join(str(folder), name)
    return os.path.join(os.curdir, path) if path == "-" else path
