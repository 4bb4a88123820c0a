"""`read_code` and `read_codes`, and the other things that may stand for a code on the command line."""

import os
import re
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import Unpack

from stabenc.base.arguments import as_path, as_whole_number, check_keywords
from stabenc.base.errors import InputError, StabencError, StabencWarning, located, shorten
from stabenc.base.options import each_spelled_for, option, spelling_for
from stabenc.codes.catalogue import is_catalogue_name, named_code
from stabenc.codes.code import StabilizerCode
from stabenc.codes.paulis import IDENTITY_MARKS, MINUS_SIGNS, normalised
from stabenc.formats.codes.cutting import entries_in
from stabenc.formats.codes.entries import Content, Entry
from stabenc.formats.codes.options import ReadKeywords, ReadOptions
from stabenc.formats.source import PathLike, display_name

_INLINE_GAUGE = re.compile(r"(?:^|[,;] *)(?:[XZxz][_ ])?[Gg]auge\w* ?[:=][^./\\]*$")


def read_code(
    path: PathLike, hz: PathLike | None = None, *, select: str | int | None = None, **options: Unpack[ReadKeywords]
) -> StabilizerCode:
    """Reads one code from a file in any format.

    What the file holds but the code does not use, and any reading that could be another, gets a `StabencWarning`.

    Args:
        path: The file, or "-" for standard input.
        hz: The file of Z checks, where `path` has the X checks. A partner named to match is found without it.
        select: Picks one of many codes, by its name or its position from 1.
        **options: What a file cannot say about itself.

            - `format` names its format, which is otherwise recognised.
            - `qubits` is the number of qubits, where the last are idle.
            - `one_based` counts the qubits of sparse strings, such as X1*Z4, from 1.
            - `qiskit_order` has qubit 0 rightmost in dense strings.
            - `interleaved` has a matrix's columns run x0 z0 x1 z1 and so on.
            - `y_is_xz` takes Y for XZ, as in Cleve and Gottesman's paper, and not iXZ.
            - `gf4` gives the letters for 1, w and w^2 in a matrix over GF(4), as "XZY" or "XZY,linear".
            - `limits` are the sizes past which input is refused.

    Returns:
        The code, with any logical operators that the file gives. Unless the file names it, it has the file's name.

    Examples:
        >>> import stabenc
        >>> with open("repetition.txt", "w") as file:
        ...     print("g1 = Z1*Z2", "g2 = -Z2*Z3", sep="\\n", file=file)
        >>> code = stabenc.read_code("repetition.txt", one_based=True)
        >>> print(code.name, *code.generators)
        repetition +ZZ_ -_ZZ
    """
    path, settings = as_path("path", path), _checked(options)
    if hz is not None:
        hz = as_path("hz", hz)
    if select is not None and not isinstance(select, str):
        select = as_whole_number("select", select)
    return _read(one_entry(path, hz, select, settings), settings)


def read_codes(path: PathLike, **options: Unpack[ReadKeywords]) -> Iterator[StabilizerCode]:
    """Reads the codes of a file or folder one at a time.

    Args:
        path: A file, a folder with files at any depth, or "-" for standard input.
        **options: As in `read_code`.

    Returns:
        An iterator of the codes. A bad one ends it with an error; `run_batch` goes on past those.

    Examples:
        >>> import stabenc
        >>> with open("codes.jsonl", "w") as file:
        ...     print('["XXXX", "ZZZZ"]', file=file)
        ...     print('{"name": "bell", "generators": ["XX", "ZZ"]}', file=file)
        >>> [(code.name, code.n, code.k) for code in stabenc.read_codes("codes.jsonl")]
        [('codes:1', 4, 2), ('bell', 2, 0)]
    """
    path, settings = as_path("path", path), _checked(options)
    return _each_read(entries_in(path, settings), settings)


def _each_read(entries: Iterator[Entry], options: ReadOptions) -> Iterator[StabilizerCode]:
    for entry in each_spelled_for("read_codes", entries):
        with spelling_for("read_codes"):
            code = _read(entry, options)
        yield code


def _checked(options: ReadKeywords) -> ReadOptions:
    check_keywords(options, ReadKeywords.__annotations__)
    return ReadOptions(**options)


def _read(entry: Entry, options: ReadOptions) -> StabilizerCode:
    code, notes = entry.read(options)
    for note in notes:
        warnings.warn(note, StabencWarning, stacklevel=3)
    return code


def one_entry(path: PathLike, hz: PathLike | None, select: str | int | None, options: ReadOptions) -> Entry:
    """The selected code of a file or folder, or its only one."""
    entries = entries_in(path, options, hz)
    if select is not None:
        for position, entry in enumerate(entries, 1):
            if _is_selected(entry, position, str(select), options):
                return entry
        raise located(InputError(f"no code has the name or position '{shorten(select)}'"), display_name(path))
    found = list(islice(entries, 2))
    if len(found) == 1 or (found and found[-1].problem):
        return found[-1]
    many = f"there are many codes here; pick one with {option('select')}, or run a batch"
    raise located(InputError(many if found else "there is no code here"), display_name(path))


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
    if _INLINE_GAUGE.search(argument):
        return True
    if "," in argument and re.fullmatch(rf"[IXYZ+, {re.escape(IDENTITY_MARKS)}]+", normalised(argument)):
        return bool(re.search("[XYZ]", argument))
    if not re.fullmatch(rf"[\s\[\]'\"]*(?:[{MINUS_SIGNS}+-]\s*)?[IXYZixyz_][^./\\]*", argument):
        return False
    has_separators = re.search("[,; *]", argument) is not None
    has_other_letters = re.search("[^IXYZixyz_0-9+-]", argument) is not None
    return has_separators or not has_other_letters or argument.isupper()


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
        raise StabencError(f"{option('hz')} and {option('select')} go with a code file")
    if not is_named:
        source = "the command line"
        return _read(Entry("code", source, source, content=Content(source, "paulis", argument)), options)
    if options != ReadOptions(limits=options.limits):
        raise StabencError("the options for reading files do not apply to a code from the catalogue")
    return named_code(argument, limits=options.limits)
