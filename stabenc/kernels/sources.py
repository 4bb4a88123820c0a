"""Checksums of the source that a cached kernel was compiled from.

numba renews a cached kernel only when its own file changes, but helpers and constants from other files are built into
it. So each kernel is cached under a checksum of its module and of all that this imports, however indirectly.
"""

import re
from functools import cache
from pathlib import Path

from stabenc.base.version import checksum

_ROOT = Path(__file__).parents[2]
# Reading the text is some fifty times faster than parsing it, and every run that loads a kernel pays for this.
# ruff allows no other spelling of an import.
_IMPORT = re.compile(r"^ *(?:from (stabenc[\w.]*) import (\([^)]*\)|.*)|import (stabenc[\w.]*))", re.MULTILINE)
_NAME = re.compile(r"(\w+)(?: as \w+)?")


def _file_of(module: str, root: Path) -> Path:
    path = root.joinpath(*module.split("."))
    return path / "__init__.py" if path.is_dir() else path.with_suffix(".py")


@cache
def _imports_of(module: str, root: Path) -> list[str]:
    found, source = [], re.sub("#.*", "", _file_of(module, root).read_text("utf-8"))
    for package, names, whole in _IMPORT.findall(source):
        if whole or _file_of(package, root).name != "__init__.py":
            found.append(whole or package)
            continue
        for name in _NAME.findall(names):
            found.append(f"{package}.{name}" if _file_of(f"{package}.{name}", root).is_file() else package)
    return found


def modules_behind(module: str, root: Path = _ROOT) -> set[str]:
    """The module, and every module of ours that it imports directly or through others."""
    reached, waiting = set(), [module]
    while waiting:
        current = waiting.pop()
        if current not in reached and _file_of(current, root).is_file():
            reached.add(current)
            waiting += _imports_of(current, root)
    return reached


@cache
def digest_behind(module: str, root: Path = _ROOT) -> str:
    """A checksum that changes whenever one of `modules_behind` does."""
    return checksum(_file_of(each, root) for each in modules_behind(module, root))
