"""Which stabenc this is."""

import zlib
from functools import cache
from pathlib import Path

__version__ = "0.3.0"


@cache
def source_digest(*packages: str) -> str:
    """A checksum of the source of these packages, or of all. Two checkouts may differ and share a version number."""
    root = Path(__file__).parent
    paths = sorted({path for package in packages or ("",) for path in (root / package).rglob("*.py")})
    sources = (path.read_bytes().replace(b"\r\n", b"\n") for path in paths)
    return f"{zlib.crc32(b''.join([__version__.encode(), *sources])):08x}"
