"""Entries: one code each, cut from a file but not yet parsed, so that any process or machine can read it."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from stabenc.codes.code import StabilizerCode
from stabenc.errors import InputError, StabencError, located
from stabenc.formats import alist, json_codes, matrix_market, matrix_text, numpy_files, pairing, pauli_text, table
from stabenc.formats.detection import detect_format
from stabenc.formats.options import ReadOptions
from stabenc.formats.parsed import ParsedCode, ParsedMatrix, build_code, from_css, from_symplectic
from stabenc.formats.source import PathLike, Source, display_name

_MATRIX_FORMATS = ("matrix", "npy", "npz", "alist", "mtx", "json")


class Content(NamedTuple):
    source: str
    format: str
    data: str | bytes
    line: int | None = 1


@dataclass(frozen=True)
class Entry:
    """`part` tells apart the codes of one file. An entry with a `problem` stands for input that could not be cut."""

    name: str
    source: str
    path: str  # The file, or for a pair the file of X checks.
    part: str = ""
    content: Content | None = None
    hz: Content | None = None
    half: str | None = None  # The half of a CSS pair that the file's name says it is, where the other is missing.
    problem: StabencError | None = None

    def read(self, options: ReadOptions) -> tuple[StabilizerCode, list[str]]:
        """The code, and any warnings about it."""
        if self.content is None:
            raise self.problem or StabencError(f"{self.source} has no content")
        parsed = _parse(self.content, options)
        z_checks = None if self.hz is None else _parse(self.hz, options)
        try:
            if z_checks is not None:
                if not isinstance(parsed, ParsedMatrix) or not isinstance(z_checks, ParsedMatrix):
                    raise InputError("each half of a CSS pair must be one binary matrix")
                parsed = from_css(parsed, z_checks, options)
            elif isinstance(parsed, ParsedMatrix):
                parsed = self._alone(parsed, options)
            code = build_code(parsed, self.name, options)
        except StabencError as error:
            raise _located(error, self.content, self.source, self.part) from None
        return code, [str(located(InputError(warning), self.source)) for warning in parsed.warnings]

    def _alone(self, matrix: ParsedMatrix, options: ReadOptions) -> ParsedCode:
        assert self.content is not None
        if matrix.columns is None and not options.interleaved:
            if self.content.format == "alist" and not self.half:
                raise InputError("an alist is one half of a CSS code; give the Z checks with --hz", 1)
            if options.format is None:
                matrix.half = matrix.half or self.half
            if self.content.format == "mtx" and options.format is None:
                matrix.warnings.append(
                    "read as [X|Z]; see --interleaved and --hz, or give --code-format mtx to confirm"
                )
        return from_symplectic(matrix, options)


def _located(error: StabencError, content: Content, source: str, part: str = "") -> StabencError:
    if content.line is None:
        return located(error, f"{source}, code {part}" if part else source)
    if content.format in ("jsonl", "table") and not str(error).startswith("line"):
        located(error, f"line {content.line}")
    return located(error, source)


def _parse(content: Content, options: ReadOptions) -> ParsedCode | ParsedMatrix:
    data, line = content.data, content.line
    try:
        if isinstance(data, bytes):
            return numpy_files.read_numpy(data, options)
        readers: dict[str, Callable[[], ParsedCode | ParsedMatrix]] = {
            "paulis": lambda: pauli_text.read_pauli_text(data, options),
            "matrix": lambda: _matrix_or_pair(data, options),
            "table": lambda: table.read_block(data, options, line or 1),
            "json": lambda: json_codes.read_json(data, options, line),
            "jsonl": lambda: json_codes.read_json(data, options, line),
            "alist": lambda: alist.read_alist(data, options.limits),
            "mtx": lambda: matrix_market.read_matrix_market(data, options.limits),
        }
        return readers[content.format]()
    except StabencError as error:
        raise _located(error, content, content.source) from None


def _matrix_or_pair(text: str, options: ReadOptions) -> ParsedCode | ParsedMatrix:
    matrices = matrix_text.read_matrix_text(text, options.limits)
    if len(matrices) == 2:
        return from_css(matrices["X"], matrices["Z"], options)
    ((half, matrix),) = matrices.items()
    matrix.half = half or None
    return matrix


def entries_in(
    path: PathLike, options: ReadOptions, hz: PathLike | None = None, skip: Collection[Path] = ()
) -> Iterator[Entry]:
    """The codes in a file or folder, lazily. What cannot be read becomes an entry with a problem.

    In a folder, the paths in `skip` are passed over, and the Z half of a pair is left for its X half to bring.
    """
    if str(path) == "-" or not Path(path).is_dir() or hz is not None:
        yield from _guarded(path, _file_entries(path, options, hz, in_folder=False))
        return
    files = pairing.files_in(Path(path), skip)
    yield from _guarded(
        path, (each for file in files for each in _guarded(file, _file_entries(file, options, None, True)))
    )


def _guarded(path: PathLike, entries: Iterator[Entry]) -> Iterator[Entry]:
    source, count = display_name(path), 0
    name = pairing.stem(Path(source))
    try:
        for entry in entries:
            count += 1
            yield entry
    except (StabencError, OSError) as error:
        problem = error if isinstance(error, StabencError) else InputError(f"cannot be read: {error}")
        if problem.source is None:
            located(problem, source)
        yield Entry(name, source, source, "rest" if count else "", problem=problem)


def _open(path: PathLike, options: ReadOptions) -> tuple[Source, str]:
    try:
        source = Source(path, options.limits)
        return source, options.format or detect_format(source, str(path))
    except StabencError as error:
        raise located(error, display_name(path)) from None


def _whole(path: PathLike, source: Source, kind: str) -> Content:
    return Content(display_name(path), kind, source.read_bytes() if kind in ("npy", "npz") else source.read_text())


def _file_entries(path: PathLike, options: ReadOptions, hz: PathLike | None, in_folder: bool) -> Iterator[Entry]:
    source, kind = _open(path, options)
    shown = display_name(path)
    entry = Entry(pairing.stem(Path(shown)), shown, shown)
    half = pairing.half_by_name(Path(path)) if kind in _MATRIX_FORMATS else None
    if hz is not None or (half and half.partner.is_file()):
        other = hz if hz is not None else half.partner  # type: ignore[union-attr]
        is_reversed = half is not None and half.letter == "Z"
        if is_reversed and hz is not None and getattr(pairing.half_by_name(Path(hz)), "letter", "") == "X":
            raise InputError("by their names, these are the Z checks and --hz has the X checks; exchange them")
        if not (is_reversed and in_folder):
            halves = [_whole(path, source, kind), _whole(other, *_open(other, options))]
            x_checks, z_checks = halves[::-1] if is_reversed and hz is None else halves
            name = display_name(half.code_name) if half else entry.name
            yield Entry(
                name, f"{x_checks.source} with {z_checks.source}", x_checks.source, content=x_checks, hz=z_checks
            )
    elif kind == "table":
        repeats: dict[str, int] = {}
        for line, name, text in table.split_table(source.lines()):
            repeats[name] = repeats.get(name, 0) + 1
            part = name if repeats[name] == 1 else f"{name}#{repeats[name]}"
            yield Entry(f"{entry.name}:{part}", shown, shown, part, Content(shown, kind, text, line))
        if not repeats:
            raise InputError("there is no line n,k,distance to start a block", 1)
    elif kind == "jsonl":
        for line, text in enumerate(source.lines(), 1):
            if text.strip() and not text.lstrip().startswith(("#", "//", "```")):
                yield Entry(f"{entry.name}:{line}", shown, shown, str(line), Content(shown, kind, text, line))
    elif kind == "json":
        for key, text in json_codes.split_json(source.read_text()):
            if key is None:
                yield replace(entry, content=Content(shown, kind, text), half=half and half.letter)
            else:
                yield Entry(f"{entry.name}:{key}", shown, shown, key, Content(shown, kind, text, None))
    else:
        yield replace(entry, content=_whole(path, source, kind), half=half and half.letter)
