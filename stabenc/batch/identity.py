"""Telling files apart in a results file, whichever folder each run was started from."""

import os
from pathlib import Path
from typing import NamedTuple

from stabenc.formats.source import display_name


class Origin(NamedTuple):
    """A file or a pipe that lists jobs."""

    short: str  # What records call it, unless another source has that name already.
    full: str  # What they call it then.
    is_file: bool = True

    def source(self, results: Path) -> str:
        """Returns its key in a results file: for a file, the path from there, so that the two can move together."""
        try:
            return Path(os.path.relpath(self.full, results.parent)).as_posix() if self.is_file else self.full
        except ValueError:  # It is on another drive.
            return self.full


def origin_of(path: str | os.PathLike[str], stream_digest: str | None = None) -> Origin:
    """Returns the origin for a path. A pipe has no lasting name, so it is known by its content's `stream_digest`."""
    if stream_digest is not None or str(path) == "-":
        return Origin(display_name(path), f"{display_name(path)} {stream_digest}", is_file=False)
    absolute, here = Path(os.path.abspath(path)), Path.cwd()
    short = absolute.relative_to(here) if absolute.is_relative_to(here) else absolute
    full = Path(os.path.realpath(absolute.parent), absolute.name)
    return Origin(display_name(short.as_posix()), full.as_posix())


class Origins:
    """A faster `origin_of` for one file after another, which looks up each run of the same folder once."""

    def __init__(self) -> None:
        self._folder: str | None = None
        self._short_folder = self._full_folder = ""

    def of(self, path: str, stream_digest: str | None) -> Origin:
        folder, name = os.path.split(path)
        if stream_digest is not None or name == "-" or not os.path.isfile(path):
            return origin_of(path, stream_digest)
        shown = display_name(name)
        if folder != self._folder:
            short, full, _ = origin_of(path)
            self._folder, self._short_folder, self._full_folder = folder, short[: -len(shown)], full[: -len(name)]
        return Origin(self._short_folder + shown, self._full_folder + name)
