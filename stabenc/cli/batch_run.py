"""Running a batch from its arguments, and summing it up."""

import math
import os
import signal
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path

from stabenc.api.reading import qubit_list
from stabenc.base.errors import StabencError, shorten
from stabenc.base.wording import counted
from stabenc.batch.dispatch import Backend, cluster_backend, local_backend
from stabenc.batch.isolation import WorkerPool
from stabenc.batch.jobs import Settings
from stabenc.batch.records import EXIT_STATUS, Record
from stabenc.batch.results import open_results
from stabenc.batch.resumable import Tally, run_resumable
from stabenc.batch.sources import count_jobs, jobs_from
from stabenc.cli.console import progress_bar, say
from stabenc.cli.files import check_files
from stabenc.cli.inputs import encoded_options, read_options, the_recipe
from stabenc.cli.statuses import INTERRUPTED

_MOST_PROBLEMS_SHOWN = 10
_LONGEST_MESSAGE = 400
_SECONDS_TO_STOP = 1.0


def run_on(pool: WorkerPool, arguments: Namespace) -> int:
    """Runs what the results file lacks. The exit status is that of the worst record, old or new."""
    check_files(arguments)
    settings = _settings(arguments)
    start = time.monotonic()
    circuits = Path(arguments.circuits) if arguments.circuits else None
    own_files = {Path(os.path.realpath(path)) for path in (arguments.output, circuits) if path}
    is_watched = sys.stderr.isatty()
    total = count_jobs(arguments.sources, settings.reading, own_files) if is_watched else None
    tally = Tally()
    problems: list[str] = []

    def on_record(record: Record | None) -> None:
        if bar is not None:
            bar.update()
        if record is not None and len(problems) < _MOST_PROBLEMS_SHOWN:
            problems.extend(_problems_in(record))

    try:
        with (
            _termination_as_interrupt(),
            open_results(Path(arguments.output)) as results,
            _backend(arguments, pool) as backend,
            progress_bar(total, unit=" codes") if is_watched else nullcontext() as bar,
        ):
            jobs = jobs_from(arguments.sources, settings.reading, own_files, settings.encoded)
            run_resumable(jobs, settings, backend, results, circuits=circuits, tally=tally, on_record=on_record)
    except KeyboardInterrupt:
        say(f"interrupted after {counted(tally.statuses.total(), 'code')}; the same command resumes the batch")
        return INTERRUPTED
    if not tally.statuses:
        raise StabencError(f"there are no codes in {shorten(', '.join(arguments.sources), 200)}")
    for problem in problems:
        say(problem)
    say(f"{_summary(tally, time.monotonic() - start)}; see {arguments.output}")
    return tally.exit_status


def _settings(arguments: Namespace) -> Settings:
    builds_frames = arguments.frame and arguments.device is not None and arguments.faults is not None
    recipe = the_recipe(Namespace(**vars(arguments) | {"frame": builds_frames}))  # Otherwise it is for manifests.
    if arguments.circuit_format and not arguments.circuits:
        raise StabencError("--circuit-format goes with --circuits")
    if arguments.scheduler and arguments.workers:
        raise StabencError("--workers is for this machine; with --scheduler, the cluster's own workers are used")
    return Settings(
        recipe,
        read_options(arguments),
        circuit_format=(arguments.circuit_format or recipe.usual_format) if arguments.circuits else None,
        timeout=arguments.timeout,
        ignore_noise=arguments.ignore_noise,
        part=arguments.part,
        layout=None if arguments.layout is None else qubit_list(arguments.layout),
        frame=arguments.frame,
        measure_ancillas=arguments.measure_ancillas,
        encoded=encoded_options(arguments),
        caller="command",
    )


def _backend(arguments: Namespace, pool: WorkerPool) -> AbstractContextManager[Backend]:
    return cluster_backend(arguments.scheduler, say) if arguments.scheduler else local_backend(arguments.workers, pool)


@contextmanager
def _termination_as_interrupt() -> Iterator[None]:
    """Makes SIGTERM stop a batch as tidily as Ctrl-C does, and ignores a second signal straight after."""
    last = -math.inf

    def interrupt(*_: object) -> None:
        nonlocal last
        if time.monotonic() - last > _SECONDS_TO_STOP:
            last = time.monotonic()
            raise KeyboardInterrupt

    previous = {signal.SIGTERM: signal.signal(signal.SIGTERM, interrupt)}
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # A shell has background jobs ignore it.
        previous[signal.SIGINT] = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _problems_in(record: Record) -> Iterator[str]:
    for warning in record.get("warnings", ()):
        yield f"warning: {warning}"
    if record["status"] != "verified":
        yield f"{record['status']}: {_label(record)}: {_cause(record)}"


def _cause(record: Record) -> str:
    """The message, after the path of a row's circuit unless it starts with that."""
    message, path = shorten(record["message"], _LONGEST_MESSAGE), record.get("circuit_path")
    if path is None or message.startswith((f"{path}:", f"{path},")):
        return message
    return f"{shorten(path, _LONGEST_MESSAGE)}: {message}"


def _label(record: Record) -> str:
    """Returns the record's name. Many rows of a manifest may have one name, so their file and line go with it."""
    name = shorten(record["name"])
    is_row = record["method"].startswith("given") and record["id"] != record["name"]
    return f"{shorten(record['id'], 200)} ({name})" if is_row else name


def _summary(tally: Tally, seconds: float) -> str:
    statuses = ", ".join(f"{tally.statuses[status]:,} {status}" for status in EXIT_STATUS if tally.statuses[status])
    resumed = f"; {counted(tally.resumed, 'was', 'were')} already done" if tally.resumed else ""
    return f"{counted(tally.statuses.total(), 'code')} in {seconds:.1f} s: {statuses}{resumed}"
