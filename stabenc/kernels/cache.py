"""numba's cache on disk, used so that a damaged or full one costs only time.

numba loads whatever it finds, and damaged machine code crashes the process or computes wrongly. So each file that is
written gets an empty companion, with the file's checksum in its name, and a file with no such companion is removed
before numba looks. This takes none of numba's internals, and no lock: a race costs one more compilation.
"""

import contextlib
import os
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

from stabenc.kernels.notices import announce

Decorator = Callable[..., Any]  # One of numba's, which still takes `cache=` and then the function.

_SUFFIXES = (".nbi", ".nbc")  # An index, and machine code.

failures: list[str] = []  # Why this process could not keep a function in the cache, for each time.


class _Files:
    """The files in which numba caches one function."""

    def __init__(self, folder: Path, function: Callable[..., object]) -> None:
        self._folder, self._name = folder, f".{function.__qualname__}-"

    def paths(self) -> list[Path]:
        names = os.listdir(self._folder)
        return [self._folder / name for name in names if self._name in name and name.endswith(_SUFFIXES)]

    def record_checksums(self) -> None:
        try:
            for path in self.paths():
                with contextlib.suppress(FileNotFoundError):  # Another process has removed it.
                    _companion(path).touch()
        except OSError as error:
            _note_failure(error)

    def remove(self, *, keep_intact: bool) -> bool:
        """Removes the files, or only the damaged ones, and returns whether that worked. A folder must be empty."""
        try:
            for path in self.paths():
                if not (keep_intact and _is_intact(path)):
                    with contextlib.suppress(FileNotFoundError):
                        (path.rmdir if path.is_dir() and not path.is_symlink() else path.unlink)()
        except OSError as error:
            _note_failure(error)
            return False
        return True


def _companion(path: Path) -> Path:
    return path.with_name(f"{path.name}.{zlib.crc32(path.read_bytes()):08x}.crc")


def _is_intact(path: Path) -> bool:
    try:
        return path.is_file() and _companion(path).exists()
    except OSError:
        return False


def _note_failure(error: OSError) -> None:
    failures.append(str(error))
    if len(failures) == 1:
        announce(f"the cache of kernels cannot be written ({error}); later runs will compile them again")


def folder_of(function: Callable[..., object]) -> Path | None:
    """Returns the folder where numba would cache the function, or None if there is nowhere to write."""
    try:
        return Path(numba.njit(cache=True)(function).stats.cache_path)
    except (RuntimeError, OSError):
        return None


def _checked_files(function: Callable[..., object]) -> _Files | None:
    """The function's files, with any that were damaged removed. None if it must do without the cache."""
    folder = folder_of(function)
    if folder is None:
        return None
    files = _Files(folder, function)
    return files if files.remove(keep_intact=True) else None


def _give_up(files: _Files, error: Exception) -> None:
    if isinstance(error, OSError):
        _note_failure(error)
    files.remove(keep_intact=False)


def cached_on_first_call(function: Callable[..., object], decorator: Decorator) -> Any:
    """numba's dispatcher for the function, which loads or compiles it when it is called."""
    files = _checked_files(function)
    if files is None:
        return decorator(cache=False)(function)
    dispatcher = decorator(cache=True)(function)
    load_or_compile = dispatcher.compile

    def guarded(signature: object) -> object:
        misses = dispatcher.stats.cache_misses.total()
        try:
            entry_point = load_or_compile(signature)
        except Exception as error:  # If the cache was not the cause, this is raised again.
            _give_up(files, error)
            entry_point = load_or_compile(signature)  # What was compiled but not saved is still in memory.
        if dispatcher.stats.cache_misses.total() > misses:
            files.record_checksums()
        return entry_point

    dispatcher.compile = guarded
    return dispatcher


def cached_at_once(function: Callable[..., object], decorator: Decorator) -> Any:
    """Returns the function as a decorator with signatures makes it, which loads or compiles it now."""
    files = _checked_files(function)
    if files is not None:
        try:
            if files.paths() or not failures:  # Here a failure to save loses the work, so it is risked only once.
                compiled = decorator(cache=True)(function)
                files.record_checksums()
                return compiled
        except Exception as error:  # If the cache was not the cause, this is raised again.
            _give_up(files, error)
    return decorator(cache=False)(function)
