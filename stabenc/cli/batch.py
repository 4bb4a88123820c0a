"""The command `stabenc batch`."""

from argparse import Namespace
from contextlib import closing

from stabenc.batch.isolation import WorkerPool


def run(arguments: Namespace) -> int:
    """Runs the batch. A worker starts before the rest is loaded, since each of the two takes a third of a second."""
    with closing(WorkerPool()) as pool:
        if not arguments.scheduler:
            pool.start_early()
        from stabenc.cli.batch_run import run_on

        return run_on(pool, arguments)
