"""The one place that opens input: size limits, gzip, text encodings and line ends."""

import codecs
import gzip
import hashlib
import io
import os
import stat
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO

from stabenc.base.errors import InputError
from stabenc.base.limits import Limits

PathLike = str | os.PathLike[str]

HEAD_BYTES = 4096
_CHUNK = 1 << 20
_BLOCK = 1 << 18
_DIGEST_DIGITS = 12
_GZIP_MARK = b"\x1f\x8b"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Marks that word processors and pasting leave behind, and their rarer line ends.
_TIDY = {
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\x1a", ""),
    **dict.fromkeys("\xa0\u2009\u202f\u3000", " "),
    **dict.fromkeys("\x85\u2028\u2029\v\f", "\n"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("‘’", "'"),
}
_TIDY_IN_ASCII = {mark: plain for mark, plain in _TIDY.items() if mark.isascii()}


def display_name(path: PathLike) -> str:
    """The path as messages and records give it. Bytes that are not UTF-8 are escaped."""
    if str(path) == "-":
        return "standard input"
    try:
        return os.fsencode(path).decode("utf-8", "backslashreplace")
    except UnicodeEncodeError:
        return os.fspath(path).encode("utf-8", "backslashreplace").decode()


def name_and_stem(path: PathLike) -> tuple[str, str]:
    """`Path(path).name` and its stem. Making a `Path` takes as long as reading a small file."""
    name = os.path.basename(path)
    if name in ("", "."):
        name = Path(path).name
    before, _, suffix = name.rpartition(".")
    return name, before if before and suffix else name


def tidied(text: str) -> str:
    """Returns the text with plain spaces, quotation marks and line ends, and without invisible marks."""
    marks = _TIDY_IN_ASCII if text.isascii() else _TIDY
    for mark, plain in marks.items():  # On text that is not ASCII, this is many times faster than translate.
        text = text.replace(mark, plain)
    return text


class Source:
    """A file, or standard input for "-", that can be read more than once without being held in memory."""

    def __init__(self, path: PathLike, limits: Limits) -> None:
        self._path = path
        self.limits = limits
        self._is_gzip = False
        self._ascii: str | None = None
        self.stream_digest: str | None = None
        self._held = _small_file(path, limits)
        if self._held is None:
            self._hold_if_a_stream()
        if self._held is not None and len(self._held) < _BLOCK and self._held.isascii() and b"\0" not in self._held:
            # Most files are such, and a batch may read millions. They have no packing or encoding to find out.
            self._ascii, self._encoding = self._held.decode("ascii"), "utf-8"
            self.head, self.size = self._held[:HEAD_BYTES], len(self._held)
            return
        with self._open() as stream:
            self._is_gzip = stream.read(len(_GZIP_MARK)) == _GZIP_MARK
        with self._open() as stream:
            self.head = stream.read(HEAD_BYTES)
            stream.seek(0)
            self._encoding = self._find_encoding(stream)
            self.size = stream.tell()  # In bytes, unpacked.

    def _hold_if_a_stream(self) -> None:
        path, is_standard_input = Path(self._path), str(self._path) == "-"
        _check_name(path)
        with _readable_errors():
            if is_standard_input or not path.is_file():
                with nullcontext(sys.stdin.buffer) if is_standard_input else path.open("rb") as pipe:
                    self._held = self._gathered(pipe)
                self.stream_digest = hashlib.sha256(self._held).hexdigest()[:_DIGEST_DIGITS]
            else:
                self.limits.check_bytes(path.stat().st_size)

    def _chunks(self, stream: IO[bytes]) -> Iterator[bytes]:
        size = 0
        while chunk := stream.read(_CHUNK):
            size += len(chunk)
            self.limits.check_bytes(size)
            yield chunk

    def _gathered(self, stream: IO[bytes]) -> bytes:
        """Returns the stream's whole content, within the limit. Joining the chunks would hold them twice."""
        whole = io.BytesIO()
        whole.writelines(self._chunks(stream))
        return whole.getvalue()

    @contextmanager
    def _open(self) -> Iterator[IO[bytes]]:
        with (
            _readable_errors(),
            Path(self._path).open("rb") if self._held is None else io.BytesIO(self._held) as stream,
        ):
            yield gzip.GzipFile(fileobj=stream) if self._is_gzip else stream  # type: ignore[misc]

    def _find_encoding(self, stream: IO[bytes]) -> str:
        """Returns the text's encoding. It reads to the end, so that a gzip past the limit is refused unparsed."""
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
        """The whole content, unpacked."""
        with self._open() as stream:
            return self._gathered(stream)

    def blocks(self, *, tidy: bool = True) -> Iterator[str]:
        """The text in pieces of bounded size. Each ends with a line, unless it lies wholly inside a longer one.

        Lines end at LF, CR LF or CR. Tidying also ends them where a word processor would, and drops its marks.
        """
        if self._ascii is not None and self._ascii.endswith("\n") and "\r" not in self._ascii:
            yield tidied(self._ascii) if tidy else self._ascii
            return
        with self._open() as stream, io.TextIOWrapper(stream, self._encoding, "replace") as text:
            number = 1
            rest = ""
            is_line_open = False
            while read := text.read(min(_BLOCK, self.size + 1)):
                _checked(read, number)
                number += read.count("\n")
                is_line_open = not read.endswith("\n")
                end = read.rfind("\n") + 1 or len(read)
                block, rest = rest + read[:end], read[end:]
                yield tidied(block) if tidy else block
            if is_line_open:
                yield (tidied(rest) if tidy else rest) + "\n"

    def lines(self, *, tidy: bool = True, longest: int | None = None) -> Iterator[str]:
        """Yields the lines. One of more than `longest` characters may lose some from its middle."""
        pieces: list[str] = []
        length = 0
        for block in self.blocks(tidy=tidy):
            *ended, rest = block.split("\n")
            if ended:
                ended[0] = "".join([*pieces, ended[0]])
                pieces, length = [], 0
                yield from ended
            if longest is not None and length > longest:
                length -= len(pieces.pop())
            pieces.append(rest)
            length += len(rest)

    def read_text(self, *, tidy: bool = True) -> str:
        """The whole of `blocks`, so every line ends in LF."""
        return "".join(self.blocks(tidy=tidy))

    def exact_text(self) -> str:
        """Returns the text with its line ends as they are, for formats whose own parser says where a line ends."""
        if self._ascii is not None:
            return self._ascii
        with _readable_errors():
            return _checked(self.read_bytes().decode(self._encoding, "replace"), 1)


def _small_file(path: PathLike, limits: Limits) -> bytes | None:
    """The content of a small regular file. Anything else, and any error, is left to the longer way."""
    try:
        status = os.stat(path)
        if str(path) == "-" or not stat.S_ISREG(status.st_mode) or status.st_size >= _CHUNK:
            return None
        limits.check_bytes(status.st_size)
        with open(path, "rb", buffering=0) as file:
            content = file.readall()
    except (OSError, ValueError):
        return None
    limits.check_bytes(len(content))
    return content


def _check_name(path: Path) -> None:
    """Refuses a name that no file can have, as JSON can spell."""
    try:
        is_possible = b"\0" not in os.fsencode(path)
    except UnicodeEncodeError:
        is_possible = False
    if not is_possible:
        raise InputError("cannot be read: its name has a character that no file's name can have")


def _checked(text: str, first_line: int) -> str:
    if "\0" in text:
        line = first_line + text.count("\n", 0, text.index("\0"))
        raise InputError("this is binary data, not text or a format that we read; pickles are never loaded", line)
    return text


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
