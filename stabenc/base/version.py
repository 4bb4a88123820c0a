"""The release number, and checksums of the source."""

import zlib
from collections.abc import Iterable
from functools import cache
from pathlib import Path

__version__ = "0.7.0"


def checksum(paths: Iterable[Path]) -> str:
    """Returns a checksum of the release number and these source files, whatever their line ends."""
    sources = (path.read_bytes().replace(b"\r\n", b"\n") for path in sorted(paths))
    return f"{zlib.crc32(b''.join([__version__.encode(), *sources])):08x}"


@cache
def source_digest() -> str:
    """A checksum of all the source. Two checkouts may differ and share a version number."""
    return checksum(Path(__file__).parents[1].rglob("*.py"))
