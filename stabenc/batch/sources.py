"""Turning what a batch is given into jobs, one at a time."""

import os
import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import Any

from stabenc.api.submission import Encoded
from stabenc.base.errors import StabencError, StabencWarning, shorten
from stabenc.batch.identity import Origins, origin_of
from stabenc.batch.jobs import Job
from stabenc.batch.manifest import manifest_jobs
from stabenc.batch.manifest_rows import is_manifest
from stabenc.codes.catalogue import is_catalogue_name, sweep, sweep_size
from stabenc.codes.code import StabilizerCode
from stabenc.formats.codes.cutting import entries_in
from stabenc.formats.codes.entries import Entry
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.source import PathLike


def family_of(name: str) -> str:
    """The name up to its parameters: `surface` for `surface:5` and for `surface_25_1_5`."""
    return name.partition(":")[0] if ":" in name else re.sub(r"[_\-,. 0-9]+$", "", name) or "unnamed"


def _is_sweep(source: str) -> bool:
    return is_catalogue_name(source) and not os.path.exists(source)


def jobs_from(
    sources: Iterable[object], options: ReadOptions, skip: Collection[Path] = (), encoded: Encoded | None = None
) -> Iterator[Job]:
    """Yields the jobs of each source: a code, Pauli strings, a catalogue name or sweep, or a path of codes or rows."""
    for position, source in enumerate(sources):
        if isinstance(source, str) and _is_sweep(source):
            yield from _sweep_jobs(source)
        elif not isinstance(source, str | os.PathLike):
            name = str(getattr(source, "name", None) or f"code {position}")
            yield Job(str(position), name, family_of(name), _as_code(source, name))
        elif is_manifest(source, options.limits):
            yield from manifest_jobs(Path(source), origin_of(source), options, encoded or Encoded())
        else:
            yield from _file_jobs(source, options, skip)


def _file_jobs(source: PathLike, options: ReadOptions, skip: Collection[Path]) -> Iterator[Job]:
    path, origin, origins = None, origin_of("-"), Origins()
    for entry in entries_in(source, options, skip=skip):
        if entry.path != path:
            path, origin = entry.path, origins.of(entry.path, entry.stream_digest)
        job_id = f"{origin.short}#{entry.part}" if entry.part else origin.short
        yield Job(job_id, entry.name, family_of(entry.name), entry, origin=origin)


def _as_code(item: object, name: str) -> Any:
    """Returns an iterable item as a list. What is no code at all is passed on as it is, for its job to refuse."""
    try:
        return item if isinstance(item, StabilizerCode) or not isinstance(item, Iterable) else list(item)
    except Exception as error:  # Whatever goes wrong with one item, the rest go on.
        return Entry(name, name, name, problem=StabencError(f"{name} cannot be listed: {shorten(error, 200)}"))


def _sweep_jobs(source: str) -> Iterator[Job]:
    try:
        for name in sweep(source):
            yield Job(name, name, family_of(name), name)
    except StabencError as error:
        yield Job(source, source, family_of(source), Entry(source, source, source, problem=error))


def count_jobs(sources: list[str], options: ReadOptions, skip: Collection[Path]) -> int | None:
    """Returns the number of jobs, for a progress bar, or None where a source can be read only once or is faulty."""
    try:
        if all(_is_sweep(source) or os.path.isfile(source) or os.path.isdir(source) for source in sources):
            with warnings.catch_warnings(action="ignore", category=StabencWarning):  # The run itself gives them.
                return sum(
                    sweep_size(source) if _is_sweep(source) else sum(1 for _ in jobs_from([source], options, skip))
                    for source in sources
                )
    except StabencError:
        pass
    return None
