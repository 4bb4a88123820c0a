"""The one place that opens input: size limits, gzip, text encodings and line ends."""

import codecs
import gzip
import io
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from stabenc.errors import InputError
from stabenc.limits import Limits

PathLike = str | os.PathLike[str]

_CHUNK = 1 << 20
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Marks that word processors and pasting leave behind, and their rarer line ends.
_TIDY = {
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a")),
    **dict.fromkeys(map(ord, "\xa0\u2009\u202f\u3000"), " "),
    **dict.fromkeys(map(ord, "\x85\u2028\u2029\v\f"), "\n"),
    **dict.fromkeys(map(ord, "“”„"), '"'),
    **dict.fromkeys(map(ord, "‘’"), "'"),
}


def display_name(path: PathLike) -> str:
    return "standard input" if str(path) == "-" else os.fspath(path).encode("utf-8", "replace").decode()


class Source:
    """A file, or standard input for "-", that can be read more than once without being held in memory."""

    def __init__(self, path: PathLike, limits: Limits) -> None:
        self._path, self._limits = Path(path), limits
        self._held: bytes | None = None
        self._is_gzip = False
        with _readable_errors():
            if str(path) == "-":
                self._held = b"".join(self._chunks(sys.stdin.buffer))
            elif self._path.is_file():
                limits.check_bytes(self._path.stat().st_size)
            else:
                with self._path.open("rb") as pipe:
                    self._held = b"".join(self._chunks(pipe))
        with self._open() as stream:
            self._is_gzip = stream.read(2) == b"\x1f\x8b"
        with self._open() as stream:
            self.head: bytes = stream.read(4096)
        with self._open() as stream:
            self._encoding = self._find_encoding(stream)

    def _chunks(self, stream: Any) -> Iterator[bytes]:
        size = 0
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            self._limits.check_bytes(size)
            yield chunk

    @contextmanager
    def _open(self) -> Iterator[IO[bytes]]:
        with _readable_errors(), self._path.open("rb") if self._held is None else io.BytesIO(self._held) as stream:
            yield gzip.GzipFile(fileobj=stream) if self._is_gzip else stream  # type: ignore[misc]

    def _find_encoding(self, stream: IO[bytes]) -> str:
        """Reads to the end, so that a gzip past the size limit is refused before any of it is parsed."""
        decoder, encoding = codecs.getincrementaldecoder("utf-8")(), "utf-8"
        for chunk in self._chunks(stream):
            try:
                decoder.decode(chunk)
            except UnicodeDecodeError:
                # Windows code pages agree on all that a row can hold; they differ only in titles and comments.
                encoding = "cp1252"
        for mark, marked in _MARKS:
            if self.head.startswith(mark):
                return marked
        for zeros, unmarked in ((self.head[1::2], "utf-16-le"), (self.head[::2], "utf-16-be")):
            if 2 * zeros.count(0) > len(zeros):
                return unmarked
        return encoding

    def read_bytes(self) -> bytes:
        with self._open() as stream:
            return b"".join(self._chunks(stream))

    def lines(self) -> Iterator[str]:
        with self._open() as stream, io.TextIOWrapper(stream, self._encoding, "replace") as text:
            for number, line in enumerate(text, 1):
                if "\0" in line:
                    raise InputError("this is binary data, not text, .npy or .npz; pickles are never loaded", number)
                line = line.rstrip("\n")
                yield from (line,) if line.isascii() and line.isprintable() else line.translate(_TIDY).split("\n")

    def read_text(self) -> str:
        text = io.StringIO()
        for line in self.lines():
            text.write(line + "\n")
        return text.getvalue()


@contextmanager
def _readable_errors() -> Iterator[None]:
    try:
        yield
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"the gzip data is damaged or cut short ({error})") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None
    except UnicodeError as error:
        raise InputError(f"cannot be decoded: {error}") from None
