"""Writing an output file whole or not at all."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from stabenc.errors import StabencError


def check_output(path: str, inputs: Iterable[str | None]) -> None:
    """Refuses, before any work is done, an output that cannot be written or that would replace an input."""
    if os.path.isdir(path) or not os.path.isdir(os.path.dirname(os.path.abspath(path))):
        raise StabencError(f"{path}: {'this is a folder' if os.path.isdir(path) else 'its folder does not exist'}")
    for source in inputs:
        if source and os.path.isfile(source) and os.path.isfile(path) and os.path.samefile(source, path):
            raise StabencError(f"{path}: this is an input, and would be overwritten")


def write_file(path: str | Path, content: str | bytes) -> None:
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:200]}.{os.getpid()}.draft")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # A pipe or a device is written in place.
            Path(path).write_bytes(data)
            return
        try:
            draft.write_bytes(data)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise StabencError(f"{path}: cannot be written: {error.strerror}") from None
