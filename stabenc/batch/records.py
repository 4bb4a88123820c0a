"""Result records, format 1, and reading a file of them. docs/batches.md lists the fields."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from stabenc.base.errors import InputError, located

Record = dict[str, Any]

FORMAT = 1
EXIT_STATUS = {"verified": 0, "failed": 1, "invalid": 2, "error": 2}
NUMBERS = ("n", "k", "d", "one_qubit", "two_qubit", "depth", "bound", "two_qubit_bound", "seconds")

_OPENING = b'{"format": 1, "id": "'
_LONGEST_LINE = 1 << 26
_LARGEST_COUNT = 1e30  # The report makes floats of counts.
_NOT_A_RECORD = "this is not a record of stabenc batch, so the file is left as it is"


def new_record(job_id: str, name: str, *, family: str, method: str, origin: str | None, digest: str | None) -> Record:
    """A record of an error, until a job says otherwise."""
    labels = {"format": FORMAT, "id": job_id, "name": name, "status": "error", "family": family, "method": method}
    return {**labels, **dict.fromkeys(NUMBERS), "seconds": 0.0, "origin": origin, "digest": digest}


def to_line(record: Record) -> bytes:
    return (json.dumps(record) + "\n").encode()


class StoredRecord(NamedTuple):
    """A record, and the offsets in bytes of its line."""

    record: Record
    start: int
    end: int


def read_records(path: Path) -> Iterator[StoredRecord]:
    """Yields each record with its place in the file. A torn last line is passed over; any other fault is refused."""
    try:
        with path.open("rb") as stream:
            start = number = 0
            while line := stream.readline(_LONGEST_LINE):
                number += 1
                record = _parse(line, number) if line.strip() else None
                if record is not None:
                    yield StoredRecord(record, start, start + len(line))
                elif line.strip() and (not _is_torn(line, number) or stream.read(1)):
                    raise InputError(_NOT_A_RECORD, number)
                start += len(line)
    except OSError as error:
        raise located(InputError(f"cannot be read: {error.strerror}"), str(path)) from None
    except InputError as error:
        raise located(error, str(path)) from None


def _parse(line: bytes, number: int) -> Record | None:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        return None
    if not isinstance(record, dict) or type(record.get("format")) is not int or "id" not in record:
        raise InputError(_NOT_A_RECORD, number)
    if record["format"] != FORMAT:
        raise InputError(f"this record has format {record['format']}, and this stabenc knows format {FORMAT}", number)
    is_sound = all(record.get(key) is None or _is_count(record[key]) for key in NUMBERS)
    if not is_sound or record.get("status") not in tuple(EXIT_STATUS) or not isinstance(record.get("name"), str):
        raise InputError("this record lacks a name or a known status, or has a count that is no number", number)
    return record


def _is_count(value: object) -> bool:
    return isinstance(value, int | float) and 0 <= value < _LARGEST_COUNT


def _is_torn(line: bytes, number: int) -> bool:
    """Whether the line could be the start of one of our records. After a power cut it may end in zeros."""
    written = line.rstrip(b"\0\r\n")
    if number > 1 and not line.endswith(b"\n"):
        return written[:1] in (b"", b"{")
    return bool(written) and written[: len(_OPENING)] == _OPENING[: len(written)]
