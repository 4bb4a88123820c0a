"""A batch that writes to a results file, and skips what the file already has."""

import hashlib
import os
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, fields, replace
from pathlib import Path

from stabenc.api.submission import Encoded, Submission
from stabenc.base.errors import StabencWarning
from stabenc.batch.dispatch import Backend, dispatch
from stabenc.batch.files import TAG_DIGITS
from stabenc.batch.jobs import NO_OVERRIDES, Job, Outcome, Overrides, Settings
from stabenc.batch.outdated import is_corrected_after_0_6, may_have_been_wrong, may_have_gauge
from stabenc.batch.records import EXIT_STATUS, Record
from stabenc.batch.results import ResultsFile
from stabenc.batch.unused_options import warning_of_unused
from stabenc.export.files import back_up, file_bytes, write_file
from stabenc.export.text import SUFFIXES
from stabenc.formats.codes.entries import Entry

_DIGEST_DIGITS = 20
_LONGEST_NAME = 80


@dataclass
class Tally:
    """The statuses of the codes that this run lists, whether it ran them or found them done."""

    statuses: Counter[str] = field(default_factory=Counter)
    resumed: int = 0

    @property
    def exit_status(self) -> int:
        return max((EXIT_STATUS[status] for status in self.statuses), default=0)


def settings_key(settings: Settings) -> str:
    """The options that shape a record. Defaults are left out, so that a new option does not outdate old results."""
    own = {
        "circuits": settings.circuit_format,
        "ignore_noise": settings.ignore_noise,
        "part": settings.part,
        "layout": settings.layout,
        "frame": settings.frame,
        "measure_ancillas": settings.measure_ancillas,
        "encoded": settings.encoded != Encoded() and settings.encoded.key(),
    }
    chosen: dict[str, object] = {key: value for key, value in own.items() if value}
    recipe = settings.recipe if settings.recipe.searches else replace(settings.recipe, effort="default", seed=0)
    for options in (recipe, settings.reading):
        defaults = type(options)()
        values = {each.name: getattr(options, each.name) for each in fields(options)}
        chosen |= {key: value for key, value in values.items() if value != getattr(defaults, key)}
    return ascii(sorted(chosen.items()))


def digest_of(job: Job, settings: Settings, key: str) -> str:
    """Returns the hash that a stored record must have to stand for this job. `key` is that of the settings.

    Results files hold these, so any change here has every batch done again.
    """
    parts: list[object] = [key, job.name]
    if isinstance(job.code, Entry):
        parts.append(job.code.problem or "")
        for half in (job.code.content, job.code.hz):
            if half is not None:
                parts += [half.format, half.data]
    else:
        parts.append(job.code)
    if job.given is not None:
        parts += _parts_of(job.given) + _later_parts_of(job.given, job.overrides, settings)
    if may_have_been_wrong(job, settings):
        parts.append("done again after 0.2")
    if may_have_gauge(job):
        parts.append("done again after 0.5")
    if is_corrected_after_0_6(job, settings):
        parts.append("done again after 0.6")
    digest = hashlib.sha256()
    for part in parts:
        data = part if isinstance(part, bytes) else str(part).encode("utf-8", "backslashreplace")
        digest.update(b"%d:" % len(data) + data)
    return digest.hexdigest()[:_DIGEST_DIGITS]


def _parts_of(given: Submission) -> list[object]:
    text = given.circuit.text
    parts: list[object] = [text if text.endswith("\n") else text + "\n", given.inputs]
    options = [given.state, given.layout, given.faults, given.part]
    if any(options):  # Stored digests of rows that have none of these leave them out.
        parts += options
    switches = [given.frame, given.measure_ancillas]
    if switches != [None, None]:
        parts += switches
    if given.encoded not in (Encoded(), Encoded(gate=False)):
        parts += given.encoded.key()
    return parts


def _later_parts_of(given: Submission, own: Overrides, settings: Settings) -> list[object]:
    """Returns the digest's parts for a row's overrides that the digests of release 0.6 do not show."""
    parts: list[object] = [] if own == NO_OVERRIDES else [own]
    if given.encoded.gate is False and settings.encoded.is_gate:
        parts.append("no gate")
    if given.faults == 0 and settings.recipe.faults:
        parts.append("no faults")
    return parts


def run_resumable(
    jobs: Iterable[Job],
    settings: Settings,
    backend: Backend,
    results: ResultsFile,
    *,
    circuits: Path | None,
    tally: Tally,
    on_record: Callable[[Record | None], None],
) -> None:
    """Runs the jobs that `results` lacks, counts all in `tally`, and keeps any circuits in the folder `circuits`.

    `on_record` is called for each code: with its new record, or with None where the old one stands.
    """
    key = settings_key(settings)

    def unfinished() -> Iterator[Job]:
        origin, renamed, name, source = None, None, "", None
        for job in warning_of_unused(jobs, settings):
            digest = digest_of(job, settings, key)
            if job.origin is None:
                job = job._replace(digest=digest)
            else:
                if job.origin != origin:
                    origin = job.origin
                    name, source = results.name_for(origin, job.id, digest)
                    renamed = origin._replace(short=name)
                job_id = name + job.id[len(job.origin.short) :]
                job = job._replace(id=job_id, origin=renamed, source=source, digest=digest)
            # A file that cannot be read today says nothing about which codes it lists.
            is_unread = isinstance(job.code, Entry) and job.code.problem is not None and job.given is None
            if not results.is_new(job.id, None if is_unread or job.origin is None else name):
                continue
            status, circuit = results.earlier(job.id, digest, job.circuit_path) or (None, None)
            is_circuit_lost = circuits and circuit and not (circuits / circuit).is_file()
            # A circuit that one release refuses, the next may read. Refusing it again costs little.
            was_refused = status == "invalid" and job.given is not None
            if status is None or is_circuit_lost or was_refused:
                yield job
            else:
                tally.statuses[status] += 1
                tally.resumed += 1
                on_record(None)

    for partition in dispatch(unfinished(), settings, backend):
        records = [_keep_circuit(outcome, circuits, settings) for _, outcome in partition]
        results.append(records)
        for record in records:
            tally.statuses[record["status"]] += 1
            on_record(record)
    results.forget_unlisted()


def _keep_circuit(outcome: Outcome, folder: Path | None, settings: Settings) -> Record:
    record = outcome.record
    if folder is not None and outcome.circuit is not None and settings.circuit_format is not None:
        # The hash keeps apart codes with one name, and runs with different options that share the folder.
        tag = hashlib.sha256(ascii((record["id"], settings_key(settings))).encode()).hexdigest()[:TAG_DIGITS]
        name = re.sub("[^A-Za-z0-9]+", "_", record["name"]).strip("_")[:_LONGEST_NAME] or "code"
        record["circuit"] = f"{name}-{tag}{SUFFIXES[settings.circuit_format]}"
        os.makedirs(folder, exist_ok=True)
        path, content = str(folder / record["circuit"]), file_bytes(outcome.circuit)
        if backup := back_up(path, unless_it_holds=content):
            message = f"{path} differs from the circuit that replaces it; its old content is kept in {backup}"
            warnings.warn(message, StabencWarning, stacklevel=2)
        write_file(path, content)
    return record
