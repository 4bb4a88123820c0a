"""Telling the files that a batch writes from those that it reads."""

import os
import re
from pathlib import Path

from stabenc.base.errors import StabencError
from stabenc.base.options import option
from stabenc.batch.records import read_records
from stabenc.export.text import SUFFIXES

TAG_DIGITS = 12  # Of the hash in the name of a kept circuit.
_KEPT_NAME = re.compile(rf"\w+-[0-9a-f]{{{TAG_DIGITS}}}(?:{'|'.join(map(re.escape, SUFFIXES.values()))})")


def holds_results(path: Path) -> bool:
    """Whether the file starts as one that a batch wrote. It may have been stopped before its first record."""
    if not path.is_file():
        return False
    try:
        next(read_records(path), None)
    except StabencError:
        return False
    return True


def check_circuits_folder(folder: str, results: str) -> None:
    """Refuses a folder that could not be made, which otherwise shows only when the first circuit is done."""
    real = Path(os.path.realpath(folder))
    for place in (real, *real.parents):
        if place == Path(os.path.realpath(results)):
            raise StabencError(f"{folder}: another output goes to the same file ({results}), so it cannot be a folder")
        if os.path.exists(place) and not os.path.isdir(place):
            raise StabencError(
                f"{folder}: cannot be written: {place.name} is a file, and {option('circuits')} needs a folder"
            )


def kept_circuits(folder: str) -> list[str]:
    """The files there that are named as a batch names its circuits, and so may be written again."""
    return [os.path.join(folder, name) for name in _names_in(folder) if _KEPT_NAME.fullmatch(name)]


def other_circuits(folder: str) -> list[str]:
    """The names of the circuits there that no batch wrote."""
    suffixes = tuple(SUFFIXES.values())
    return [name for name in _names_in(folder) if name.lower().endswith(suffixes) and not _KEPT_NAME.fullmatch(name)]


def _names_in(folder: str) -> list[str]:
    return sorted(os.listdir(folder)) if os.path.isdir(folder) else []
