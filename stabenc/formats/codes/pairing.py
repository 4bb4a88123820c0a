"""Finding code files in a folder, and pairing the two halves of a CSS code by their names."""

import os
import re
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from stabenc.formats.source import PathLike, name_and_stem

_HALF = re.compile(r"(?:^|(?<=[_.\- ]))h_?([xz])(?![a-z])|^q([xz])(?![a-z])", re.IGNORECASE)
# Names such as code_X, code_Gx and codeHx may be halves, but need not be.
_POSSIBLE_HALF = re.compile(
    r"(?:(?:^|(?<=[_.\- ]))(?i:g|s|pcm|checks?|stabs?)?_?|(?<=[a-z0-9])[HG]|(?<=[Gg]auge))([xzXZ])(?![A-Za-z0-9])"
)
_GAUGE_HALF = re.compile(
    r"gauges?[_.\- ]?(?:(?:ops|gens|generators|operators)[_.\- ])?[xz]$|(?<![a-z])[xz][_.\- ]gauges?$"
)
_POSSIBLE_GAUGE_HALF = re.compile(r"(?i:gauge|(?<![a-z])g_?[xz](?![a-z]))|G[xzXZ](?![a-z])")
_NOT_CODES = re.compile(r"^(\.|readme|licen[cs]e|__pycache__)|\.(md|rst|py|stim|qasm|svg|png|html|pdf|lock)$", re.I)


class Half(NamedTuple):
    """What a file's name says of it as half of a CSS pair.

    `letter` is "X" or "Z". `partner` is where the other half would be, whether or not it exists.
    """

    letter: str
    partner: Path
    code_name: str
    is_certain: bool


def stem(path: PathLike) -> str:
    """The file's name without its suffix, or any .gz after that."""
    return name_and_stem(name_and_stem(path)[0].removesuffix(".gz"))[1]


def half_by_name(path: Path) -> Half | None:
    """Returns the half that a name like `steane_hx.txt`, `HZ_36.mtx` or `QX80.mtx` suggests, or None."""
    match = _HALF.search(path.name) or next(reversed(list(_POSSIBLE_HALF.finditer(stem(path)))), None)
    if match is None:
        return None
    start, end = match.span(match.lastindex or 0)
    letter = path.name[start]
    partner = path.with_name(path.name[:start] + letter.translate(str.maketrans("xzXZ", "zxZX")) + path.name[end:])
    before = path.name[: match.start() if match[1] else start].rstrip("_.- ")
    after = stem(path)[end:].lstrip("_.- ")
    name = before + after if match.lastindex == 2 else "_".join(filter(None, (before, after)))
    return Half(letter.upper(), partner, name or path.resolve().parent.name, match.re is _HALF)


def is_named_gauge(file_name: str) -> bool:
    """Whether a name such as `code_gauge_x.txt` says that a half is gauge operators."""
    return _GAUGE_HALF.search(stem(Path(file_name)).lower()) is not None


def may_be_named_gauge(file_name: str) -> bool:
    """Whether a name such as `code_Gx.mtx` or `gauge_colour_x.txt` suggests gauge operators. They may be checks."""
    return _POSSIBLE_GAUGE_HALF.search(Path(file_name).name) is not None


def files_in(folder: Path, skip: Collection[Path]) -> Iterator[Path]:
    """The files that may be codes, in sorted order and at any depth. Linked folders are not entered."""
    real_folder = Path(os.path.realpath(folder))
    skipped = {each.name for each in skip if each.parent == real_folder}  # Only a link can lead to any other.
    for name in sorted(os.listdir(folder)):
        path = folder / name
        if (
            _NOT_CODES.search(name)
            or name in skipped
            or (os.path.islink(path) and Path(os.path.realpath(path)) in skip)
        ):
            continue
        if not path.is_dir():
            if path.is_file() or not path.exists():
                yield path
        elif not path.is_symlink():
            yield from files_in(path, skip)
