"""Writing an output file whole or not at all, never over an input, and keeping what it replaces."""

import filecmp
import os
import shutil
import stat
import sys
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import TextIO

from stabenc.base.errors import StabencError

FileId = tuple[int, int]  # A device and an inode, which all links to a file share.

MARK = "Made by stabenc"  # Pictures and pages carry it, so that a later run can tell them from the user's own.

_LONGEST_DRAFT_STEM = 200  # File systems limit the length of a name.


def check_outputs(outputs: Iterable[str], inputs: Iterable[str | Path], *, prints: bool) -> None:
    """Refuses an output that cannot be written, or that would replace an input or another output.

    An input of "-" is standard input. With `prints`, standard output is one of the outputs. Inputs are listed only if
    some output exists already.
    """
    existing: dict[FileId, str] = {}
    new: dict[str, str] = {}
    if prints and (printed := _id_of_stream(sys.stdout)):
        existing[printed] = "standard output"
    for path in outputs:
        _check_place(path)
        if found := _id_of(path):
            _check_is_first(path, existing.get(found))
            existing[found] = path
        elif not os.path.exists(path):  # A pipe or a device may take several outputs.
            place = os.path.normcase(os.path.realpath(path))
            _check_is_first(path, new.get(place))
            new[place] = path
    if not existing:
        return
    for source in inputs:
        for found in (_id_of(source), _id_of_stream(sys.stdin) if str(source) == "-" else None):
            if found in existing:
                other_name = "" if str(source) in (existing[found], "-") else f" ({source})"
                raise StabencError(f"{existing[found]}: this is an input{other_name}, and would be overwritten")


def _check_place(path: str) -> None:
    if os.path.isdir(path):
        raise StabencError(f"{path}: this is a folder")
    # As typed too, or the writer would resolve "absent/../input" and "input/" to a file that was not looked at.
    folders = os.path.dirname(path) or ".", os.path.dirname(os.path.realpath(path))
    is_reached = all(map(os.path.isdir, folders)) and not os.path.exists(os.path.realpath(path))
    if not os.path.exists(path) and not is_reached:
        raise StabencError(f"{path}: its folder does not exist")


def _check_is_first(path: str, earlier: str | None) -> None:
    if earlier is not None:
        other_name = "" if earlier == path else f" ({earlier})"
        raise StabencError(f"{path}: another output goes to the same file{other_name}, and one would be lost")


def _id_of(file: str | Path | int) -> FileId | None:
    """Returns the device and inode of a regular file, or None for anything else."""
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _id_of_stream(stream: TextIO | None) -> FileId | None:
    try:
        return None if stream is None else _id_of(stream.fileno())
    except (OSError, ValueError):  # It is closed, or held in memory.
        return None


def back_up(path: str, unless_it_holds: bytes = b"") -> str | None:
    """Copies the file to a name such as mine.stim.1.bak, and returns that, or None if it has nothing to lose.

    An earlier backup is never replaced, and serves again if it has the same content.
    """
    if not os.path.isfile(path):
        return None
    target = os.path.realpath(path) if os.path.islink(path) else path
    try:
        size = os.path.getsize(target)
        if not size or (size == len(unless_it_holds) and Path(target).read_bytes() == unless_it_holds):
            return None
        folder, name = os.path.split(target)
        names = (os.path.join(folder, f"{name[:_LONGEST_DRAFT_STEM]}.{number}.bak") for number in count(1))
        return next(backup for backup in names if _is_copy(backup, target) or _copy_if_new(target, backup))
    except OSError as error:
        raise StabencError(
            f"{path}: this is an output, and cannot be backed up ({error.strerror}), so it is left as it is"
        ) from None


def _is_copy(backup: str, source: str) -> bool:
    """Whether the backup has the source's content. A link does not count, since it would change with the file."""
    is_file = os.path.isfile(backup) and not os.path.islink(backup)
    return is_file and filecmp.cmp(backup, source, shallow=False)


def _copy_if_new(source: str, backup: str) -> bool:
    """Copies the source to the backup's name, and returns False if that name is taken."""
    with open(source, "rb") as old:
        try:
            Path(backup).touch(stat.S_IRUSR | stat.S_IWUSR, exist_ok=False)
        except FileExistsError:
            return False
        try:
            with open(backup, "wb") as new:
                shutil.copyfileobj(old, new)
            shutil.copymode(source, backup)
        except BaseException:  # Half a backup would pass for a whole one.
            os.unlink(backup)
            raise
    return True


def file_bytes(content: str | bytes) -> bytes:
    """Returns what `write_file` stores. An SVG diagram gets `MARK` in a comment after its first line."""
    if isinstance(content, bytes):
        return content
    if content.startswith("<svg "):
        content = content.replace("\n", f"\n<!-- {MARK} -->\n", 1)
    return content.encode("utf-8", "backslashreplace")


def write_file(path: str | Path, content: str | bytes) -> None:
    """Writes a draft beside the file and then renames it, so that a failure leaves the old content."""
    data = file_bytes(content)
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:_LONGEST_DRAFT_STEM]}.{os.getpid()}.draft")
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
