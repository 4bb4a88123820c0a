"""`read_code` and `read_codes`, and the other things that may stand for a code on the command line."""

import os
import re
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import Any

from stabenc.codes.catalogue import is_catalogue_name, named_code
from stabenc.codes.code import StabilizerCode
from stabenc.codes.paulis import IDENTITY_MARKS, MINUS_SIGNS, normalised
from stabenc.errors import InputError, StabencError, StabencWarning, located, shorten
from stabenc.formats.codes.cutting import entries_in
from stabenc.formats.codes.entries import Content, Entry
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.source import PathLike, display_name


def read_code(
    path: PathLike, hz: PathLike | None = None, *, select: str | int | None = None, **options: Any
) -> StabilizerCode:
    """Reads one code from a file in any format, or from standard input for "-".

    `hz` is the file of Z checks where `path` has the X checks; a partner named to match is found without it. `select`
    picks one of many codes, by its name or its position from 1. The options are `format`, `qubits`, `one_based`,
    `qiskit_order`, `interleaved`, `y_is_xz`, `gf4` and `limits`.
    """
    settings = ReadOptions(**options)
    return _read(one_entry(path, hz, select, settings), settings)


def read_codes(path: PathLike, **options: Any) -> Iterator[StabilizerCode]:
    """Reads the codes of a file or folder one at a time, with the options of `read_code`. A bad one ends it."""
    settings = ReadOptions(**options)
    for entry in entries_in(path, settings):
        yield _read(entry, settings)


def _read(entry: Entry, options: ReadOptions) -> StabilizerCode:
    code, notes = entry.read(options)
    for note in notes:
        warnings.warn(note, StabencWarning, stacklevel=3)
    return code


def one_entry(path: PathLike, hz: PathLike | None, select: str | int | None, options: ReadOptions) -> Entry:
    entries = entries_in(path, options, hz)
    if select is not None:
        for position, entry in enumerate(entries, 1):
            if _is_selected(entry, position, str(select), options):
                return entry
        raise located(InputError(f"no code has the name or position '{shorten(select)}'"), display_name(path))
    found = list(islice(entries, 2))
    if len(found) == 1 or (found and found[-1].problem):
        return found[-1]
    cause = "there are many codes here; pick one with --select, or run a batch" if found else "there is no code here"
    raise located(InputError(cause), display_name(path))


def _is_selected(entry: Entry, position: int, select: str, options: ReadOptions) -> bool:
    if entry.problem is not None and entry.part:
        return True
    if select.isdigit():
        return select == str(position)
    if select in (entry.name, entry.part):
        return True
    text = entry.content.data if entry.content and entry.content.format in ("json", "jsonl", "yaml") else ""
    return '"name"' in str(text) and select in str(text) and entry.read(options)[0].name == select


def is_pauli_list(argument: str) -> bool:
    """Whether an argument that names no file is meant as generators."""
    if "," in argument and re.fullmatch(rf"[IXYZ+, {re.escape(IDENTITY_MARKS)}]+", normalised(argument)):
        return bool(re.search("[XYZ]", argument))
    return bool(re.fullmatch(rf"[\s\[\]'\"]*(?:[{MINUS_SIGNS}+-]\s*)?[IXYZixyz_][^./\\]*", argument)) and (
        bool(re.search("[,; *]", argument)) or not re.search("[^IXYZixyz_0-9+-]", argument) or argument.isupper()
    )


def code_from_argument(argument: str, hz: str | None, select: str | None, options: ReadOptions) -> StabilizerCode:
    """A file, "-", a catalogue name or a list of Pauli strings, tried in that order."""
    is_named = is_catalogue_name(argument)
    if argument == "-" or os.path.isfile(argument) or (os.path.exists(argument) and not is_named):
        return _read(one_entry(argument, hz, select, options), options)
    if not is_named and not is_pauli_list(argument):
        raise StabencError(
            f"{shorten(argument, 200)}: there is no such file, and it is not a list of Pauli strings "
            "or a name that `stabenc codes` lists"
        )
    if hz is not None or select is not None:
        raise StabencError("--hz and --select go with a code file")
    if not is_named:
        source = "the command line"
        return _read(Entry("code", source, source, content=Content(source, "paulis", argument)), options)
    if options != ReadOptions(limits=options.limits):
        raise StabencError("the options for reading files do not apply to a code from the catalogue")
    return named_code(argument, limits=options.limits)
