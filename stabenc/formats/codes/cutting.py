"""Cutting files and folders into entries: recognising each file's format, and pairing the halves of CSS codes."""

import os
import re
from collections.abc import Collection, Iterator
from pathlib import Path

from stabenc.base.errors import InputError, StabencError, located
from stabenc.base.options import argument_name, option
from stabenc.formats.codes import pairing
from stabenc.formats.codes.entries import Content, Entry, with_format_named
from stabenc.formats.codes.loading import reader_of, reader_of_many
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import CodeSection
from stabenc.formats.codes.registry import FORMATS
from stabenc.formats.codes.sample import Sample
from stabenc.formats.codes.sizing import check_size
from stabenc.formats.source import HEAD_BYTES, PathLike, Source, display_name

_NEVER_HALVES = ("paulis", "table", "jsonl", "stim", "gf4")
_BARE_PAULIS = re.compile(rb"(?:#[ -~]*\r?\n)*[IXYZ_+\r\n-]*")  # After any comments.


def entries_in(
    path: PathLike, options: ReadOptions, hz: PathLike | None = None, skip: Collection[Path] = ()
) -> Iterator[Entry]:
    """The codes in a file or folder, lazily. What cannot be read becomes an entry with a problem.

    In a folder, the paths in `skip` are passed over, and the Z half of a pair is left for its X half to bring.
    """
    if str(path) == "-" or not os.path.isdir(path or os.curdir) or hz is not None:
        yield from _guarded(path, _file_entries(path, options, hz, in_folder=False))
        return
    files = pairing.files_in(Path(path), skip)
    entries = (each for file in files for each in _guarded(file, _file_entries(file, options, None, in_folder=True)))
    yield from _guarded(path, entries)


def _guarded(path: PathLike, entries: Iterator[Entry]) -> Iterator[Entry]:
    source, count = display_name(path), 0
    try:
        for entry in entries:
            count += 1
            yield entry
    except (StabencError, OSError) as error:
        problem = error if isinstance(error, StabencError) else InputError(f"cannot be read: {error}")
        if problem.source is None:
            located(problem, source)
        yield Entry(pairing.stem(source), source, os.fspath(path), "rest" if count else "", problem=problem)


def _recognised(sample: Sample) -> str:
    if len(sample.start) < HEAD_BYTES and sample.suffix == "txt" and _BARE_PAULIS.fullmatch(sample.start):
        return "paulis"  # The commonest file of all, which is not worth asking every reader about.
    return next(name for name in FORMATS if reader_of(name).recognises(sample))


class _File:
    """An open code file, with its format recognised and its size checked."""

    def __init__(self, path: PathLike, options: ReadOptions) -> None:
        self.path = os.fspath(path)
        self.shown = display_name(path)
        self.options = options
        try:
            self.source = Source(path, options.limits)
            sample = Sample(self.source, str(path), options)
            self.kind = options.format or _recognised(sample)
            check_size(self.source, self.kind, options)
        except StabencError as error:
            raise located(error, self.shown) from None

    def parts(self) -> Iterator[tuple[str | None, Content]]:
        many = reader_of_many(self.kind)
        try:
            parts = many.split(self.source) if many else [CodeSection(None, self._data())]
            for key, data, line, left in parts:
                yield key, Content(self.shown, self.kind, data, line, left)
        except StabencError as error:
            raise located(with_format_named(error, self.kind, self.options), self.shown) from None

    def _data(self) -> str | bytes:
        return self.source.read_bytes() if FORMATS[self.kind].is_binary else self.source.read_text()

    def whole(self) -> Content:
        if self.kind != "xlsx":
            return Content(self.shown, self.kind, self._data())
        (_, content), *others = self.parts()
        if others:
            raise located(InputError("half of a CSS pair must be a workbook of one sheet"), self.shown)
        return content


def _is_bare_matrix(path: PathLike, options: ReadOptions) -> bool:
    try:
        return _File(path, options).whole().parse(options).half is not None
    except StabencError:
        return False


def _file_entries(path: PathLike, options: ReadOptions, hz: PathLike | None, *, in_folder: bool) -> Iterator[Entry]:
    file = _File(path, options)
    half = None if file.kind in _NEVER_HALVES else pairing.half_by_name(Path(path))
    is_z_half = half is not None and half.letter == "Z"
    if hz is not None:
        if is_z_half and (named := pairing.half_by_name(Path(hz))) and named.letter == "X":
            raise InputError(
                f"by their names, these are the Z checks and {argument_name('hz')} has the X checks; exchange them"
            )
        yield _pair_entry(file, _File(hz, options), half)
    elif half is None or not _has_partner(path, half, options):
        yield from _lone_entries(file, half)
    elif not is_z_half:
        yield _pair_entry(file, _File(half.partner, options), half)
    elif not (in_folder and _is_bare_matrix(half.partner, options)):  # Otherwise the X half brings this one.
        yield _pair_entry(_File(half.partner, options), file, half)


def _has_partner(path: PathLike, half: pairing.Half, options: ReadOptions) -> bool:
    """Whether the other half exists. Where the name only suggests a half, the files must look like halves too."""
    if not half.partner.is_file():
        return False
    if half.is_certain:
        return True
    if options.interleaved or options.format is not None:
        return False
    # A partner that cannot be read is still a partner, whose fault the user must hear of.
    return _is_bare_matrix(path, options) and not _is_whole_code(half.partner, options)


def _pair_entry(x_file: _File, z_file: _File, half: pairing.Half | None) -> Entry:
    name = display_name(half.code_name) if half else pairing.stem(x_file.shown)
    return Entry(name, f"{x_file.shown} with {z_file.shown}", x_file.path, content=x_file.whole(), hz=z_file.whole())


def _lone_entries(file: _File, half: pairing.Half | None) -> Iterator[Entry]:
    """The codes of a file that has no partner, though its name may call for one."""
    name = pairing.stem(file.shown)
    letter = doubt = None
    if half and half.is_certain:
        letter = half.letter
    elif half:
        doubt = (
            f"read as [X|Z], though its name suggests the {half.letter} checks alone; "
            f"give the other half with {option('hz')}, or {option('code_format', file.kind)} to confirm"
        )
    stream = file.source.stream_digest
    for key, content in file.parts():
        if key is None:
            yield Entry(name, file.shown, file.path, content=content, half=letter, doubt=doubt, stream_digest=stream)
        else:
            yield Entry(f"{name}:{key}", file.shown, file.path, part=key, content=content, stream_digest=stream)


def _is_whole_code(path: PathLike, options: ReadOptions) -> bool:
    try:
        return _File(path, options).whole().parse(options).half is None
    except StabencError:
        return False
