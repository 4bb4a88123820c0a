"""The results file of a batch: appended to as jobs end, and safe to kill at any moment.

A redone job's record is appended too, and the last record with an id is the one that counts. Closing the file
rewrites it without the others. The index lives in a temporary database, so that memory stays flat.
"""

import contextlib
import json
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, chain, count
from pathlib import Path
from typing import Any, BinaryIO

import filelock

from stabenc.base.errors import StabencError
from stabenc.batch.identity import Origin
from stabenc.batch.records import Record, read_records, to_line
from stabenc.formats.source import display_name


@contextlib.contextmanager
def open_results(given: Path) -> Iterator["ResultsFile"]:
    """Locks the file, which need not exist yet, and compacts it after a whole run or Ctrl-C."""
    path = Path(os.path.realpath(given))
    if not path.parent.is_dir():
        raise StabencError(f"{given}: its folder does not exist")
    if path.exists() and not path.is_file():
        raise StabencError(f"{given}: the results must go to a regular file")
    try:
        with (
            filelock.FileLock(path.with_name(f".{path.name}.stabenc-lock"), timeout=0),
            contextlib.closing(sqlite3.connect("")) as index,
        ):
            results = ResultsFile(path, index)
            try:
                yield results
            except KeyboardInterrupt:
                results.compact()
                raise
            else:
                results.compact()
            finally:
                results.stream.close()
    except filelock.Timeout:
        try:  # filelock also times out in some places where it cannot make its file.
            tempfile.TemporaryFile(dir=path.parent).close()
        except OSError as error:
            raise _unwritable(given, error.strerror) from None
        raise StabencError(f"{given}: another batch is writing to it") from None
    except OSError as error:
        raise _unwritable(error.filename or given, error.strerror or error) from None
    except sqlite3.Error as error:
        raise _unwritable(given, error) from None


def _unwritable(place: object, cause: object) -> StabencError:
    return StabencError(f"{place}: cannot be written: {cause}; the same command resumes the batch")


@lru_cache(maxsize=16)
def _key(text: str | None) -> str | None:
    """Returns the text as the index stores it. SQLite takes no lone surrogates, which file names may have."""
    return None if text is None else json.dumps(text)


class ResultsFile:
    """An open results file, with an index of the latest record of each job."""

    def __init__(self, path: Path, index: sqlite3.Connection) -> None:
        self._path, self._index = path, index
        self._lines = self._end = 0
        self._last_origin: object = None
        index.execute("PRAGMA journal_mode = OFF")
        index.execute(
            "CREATE TABLE latest (id PRIMARY KEY, start, origin, digest, status, circuit, circuit_path) WITHOUT ROWID"
        )
        index.execute("CREATE TABLE sources (origin PRIMARY KEY, source) WITHOUT ROWID")
        index.execute("CREATE INDEX by_source ON sources (source)")
        index.execute("CREATE TABLE listed (id PRIMARY KEY, origin) WITHOUT ROWID")
        if path.exists():
            for record, start, end in read_records(path):
                self._remember([record], [start])
                self._end = end
        self._had_records = self._lines > 0
        self.stream: BinaryIO = path.open("a+b", buffering=0)
        self._mend_last_line()

    def _mend_last_line(self) -> None:
        """Cuts off a torn record, and ends a whole one that lacks only its line end."""
        if self._path.stat().st_size > self._end:
            self.stream.truncate(self._end)
        self.stream.seek(max(self._end - 1, 0))
        if self.stream.read(1) not in (b"", b"\n"):
            self._write(b"\n")

    def _remember(self, records: list[Record], starts: Iterable[int]) -> None:
        rows = []
        for record, start in zip(records, starts, strict=False):
            origin = self._remember_source(record.get("origin"), record.get("source"))
            circuits = record.get("circuit"), ascii(record.get("circuit_path"))
            rows.append((ascii(record["id"]), start, origin, record.get("digest"), record["status"], *circuits))
        self._index.executemany("INSERT OR REPLACE INTO latest VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
        self._lines += len(rows)

    def _remember_source(self, given_origin: Any, given_source: Any) -> str | None:
        """Returns the origin as the index has it."""
        origin = _key(given_origin and str(given_origin))
        if origin is not None and (origin, given_source) != self._last_origin:
            self._last_origin = origin, given_source
            source = _key(given_source and str(given_source))
            on_conflict = "REPLACE" if source else "IGNORE"
            self._index.execute(f"INSERT OR {on_conflict} INTO sources VALUES (?, ?)", (origin, source))
        return origin

    def _write(self, data: bytes) -> None:
        remaining = memoryview(data)
        try:
            while remaining:
                remaining = remaining[self.stream.write(remaining) :]
        except OSError:
            self.stream.truncate(self._end)
            raise
        self._end += len(data)

    def name_for(self, origin: Origin, first_id: str, first_digest: str) -> tuple[str, str]:
        """Returns what this file's records call the origin, and its source. No two sources share a name."""
        source = origin.source(self._path)
        known = self._index.execute("SELECT origin FROM sources WHERE source = ?", (_key(source),)).fetchone()
        if known is not None:
            return json.loads(known[0]), source
        name = origin.short
        owner = self._owner_of(name)
        if owner is not None and not (owner[0] is None and self._is_its_own(origin, first_id, first_digest)):
            full = display_name(origin.full)
            names = chain([full], (f"{full} ({number})" for number in count(2)))
            name = next(each for each in names if self._owner_of(each) is None)
        self._index.execute("INSERT OR REPLACE INTO sources VALUES (?, ?)", (_key(name), _key(source)))
        return name, source

    def _owner_of(self, name: str) -> tuple[str | None] | None:
        """The row with the source that has this name, or None if the name is free."""
        return self._index.execute("SELECT source FROM sources WHERE origin = ?", (_key(name),)).fetchone()

    def _is_its_own(self, origin: Origin, first_id: str, first_digest: str) -> bool:
        """Whether records of release 0.1, which have no source, are this origin's. In any doubt they are not."""
        query = "SELECT 1 FROM latest WHERE id = ? AND digest = ?"
        is_same_place = origin.is_file and (self._path.is_relative_to(Path.cwd()) or os.path.isabs(origin.short))
        return is_same_place or self._index.execute(query, (ascii(first_id), first_digest)).fetchone() is not None

    def is_new(self, job_id: str, origin: str | None) -> bool:
        """Notes that this run lists the job, and says whether it is the first time."""
        inserted = self._index.execute("INSERT OR IGNORE INTO listed VALUES (?, ?)", (ascii(job_id), _key(origin)))
        return inserted.rowcount == 1

    def earlier(self, job_id: str, digest: str, circuit_path: str | None = None) -> tuple[str, str | None] | None:
        """The status and kept circuit of a record that can stand.

        One of an error cannot, since that may not happen again. Nor can one that names another circuit's path.
        """
        if not self._had_records:
            return None
        query = (
            "SELECT status, circuit FROM latest "
            "WHERE id = ? AND digest = ? AND status != 'error' AND circuit_path IN (?, ?)"
        )
        return self._index.execute(query, (ascii(job_id), digest, ascii(circuit_path), ascii(None))).fetchone()

    def append(self, records: list[Record]) -> None:
        """Writes all the records, or none if the disk is full."""
        start = self._end
        lines = list(map(to_line, records))
        self._write(b"".join(lines))
        self._remember(records, accumulate(map(len, lines), initial=start))

    def forget_unlisted(self) -> None:
        """Forgets, after a whole run, the codes that are no longer in a file that it read.

        Other files' records stay.
        """
        if not self._had_records:
            return
        self._index.execute(
            "DELETE FROM latest WHERE id NOT IN (SELECT id FROM listed) AND origin IN (SELECT origin FROM listed)"
        )

    def compact(self) -> None:
        """Rewrites the file without the records that no longer count, if there are any."""
        os.fsync(self.stream.fileno())
        if self._index.execute("SELECT count(*) FROM latest").fetchone()[0] == self._lines:
            return
        draft = self._path.with_name(f".{self._path.name}.stabenc-draft")
        try:
            with self._path.open("rb") as old, draft.open("wb") as new:
                for (start,) in self._index.execute("SELECT start FROM latest ORDER BY start"):
                    old.seek(start)
                    new.write(old.readline())
                new.flush()
                os.fsync(new.fileno())
            shutil.copymode(self._path, draft)
            self.stream.close()
            draft.replace(self._path)
        finally:
            draft.unlink(missing_ok=True)
