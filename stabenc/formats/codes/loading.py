"""What a reader is, and importing one when it is first needed, since some bring large libraries with them."""

import importlib
from collections.abc import Iterator
from functools import cache
from typing import Any, Protocol, runtime_checkable

from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.parsed import CodeSection, Parsed
from stabenc.formats.codes.registry import FORMATS
from stabenc.formats.codes.sample import Sample
from stabenc.formats.source import Source


class Reader(Protocol):
    """The functions of a module in `readers`."""

    def recognises(self, sample: Sample, /) -> bool:
        """Whether the file is in this format, given that no reader before it in `FORMATS` took it."""

    def read(self, data: Any, options: ReadOptions, first_line: int | None, /) -> Parsed:
        """One code, from bytes if the format is binary, and otherwise from text.

        `first_line` is where the text starts in its file, or None if that is not known.
        """


@runtime_checkable
class ReaderOfMany(Reader, Protocol):
    """A reader of files that can hold many codes."""

    def split(self, source: Source, /) -> Iterator[CodeSection]:
        """A part for each code, whose data `read` takes."""


@cache
def reader_of(name: str) -> Reader:
    """Returns the reader of a format, by its key in `FORMATS`."""
    return importlib.import_module(f"stabenc.formats.codes.readers.{FORMATS[name].module}")


@cache
def reader_of_many(name: str) -> ReaderOfMany | None:
    """Returns the format's reader, or None if its files hold one code each.

    It is cached, since asking a protocol takes longer than reading a small file.
    """
    reader = reader_of(name)
    return reader if isinstance(reader, ReaderOfMany) else None
