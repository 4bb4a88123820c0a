"""`stabenc batch`."""

import os
import signal
import sys
import time
from argparse import Namespace
from pathlib import Path

from stabenc.batch.dispatch import cluster_backend, local_backend
from stabenc.batch.jobs import Settings
from stabenc.batch.records import EXIT_STATUS, Record
from stabenc.batch.results import open_results
from stabenc.batch.resumable import Tally, run_resumable
from stabenc.batch.sources import count_jobs, jobs_from
from stabenc.cli.console import progress_bar, say
from stabenc.cli.files import check_files
from stabenc.cli.inputs import read_options, the_recipe
from stabenc.errors import StabencError, shorten

_MOST_PROBLEMS_SHOWN = 10


def run(arguments: Namespace) -> int:
    check_files(arguments)
    recipe, start = the_recipe(arguments), time.monotonic()
    if arguments.circuit_format and not arguments.circuits:
        raise StabencError("--circuit-format goes with --circuits")
    if arguments.scheduler and arguments.workers:
        raise StabencError("--workers is for this machine; with --scheduler, the cluster's own workers are used")
    circuits = Path(arguments.circuits) if arguments.circuits else None
    circuit_format = (arguments.circuit_format or recipe.usual_format) if circuits else None
    settings = Settings(
        recipe, read_options(arguments), circuit_format, arguments.timeout, arguments.ignore_noise, arguments.part
    )
    own_files = {Path(os.path.realpath(path)) for path in (arguments.output, circuits) if path}
    total = count_jobs(arguments.sources, settings.reading, own_files) if sys.stderr.isatty() else None
    tally = Tally()
    problems: list[str] = []

    def on_record(record: Record | None) -> None:
        bar.update()
        if record is not None and len(problems) < _MOST_PROBLEMS_SHOWN:
            problems.extend(f"warning: {warning}" for warning in record.get("warnings", ()))
            if record["status"] != "verified":
                problems.append(f"{record['status']}: {shorten(record['name'])}: {shorten(record['message'], 400)}")

    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with (
            open_results(Path(arguments.output)) as results,
            cluster_backend(arguments.scheduler, say)
            if arguments.scheduler
            else local_backend(arguments.workers) as backend,
            progress_bar(total, unit=" codes") as bar,
        ):
            jobs = jobs_from(arguments.sources, settings.reading, own_files)
            run_resumable(jobs, settings, backend, results, circuits, tally, on_record)
    except KeyboardInterrupt:
        say(f"interrupted after {tally.statuses.total():,} codes; the same command resumes the batch")
        return 130
    finally:
        signal.signal(signal.SIGTERM, previous)
    if not tally.statuses:
        raise StabencError(f"there are no codes in {shorten(', '.join(arguments.sources), 200)}")
    for problem in problems:
        say(problem)
    statuses = ", ".join(f"{tally.statuses[status]:,} {status}" for status in EXIT_STATUS if tally.statuses[status])
    resumed = f"; {tally.resumed:,} were already done" if tally.resumed else ""
    seconds = time.monotonic() - start
    say(f"{tally.statuses.total():,} codes in {seconds:.1f} s: {statuses}{resumed}; see {arguments.output}")
    return tally.exit_status
