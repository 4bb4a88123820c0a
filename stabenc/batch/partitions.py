"""Running a partition of jobs: the small ones together, and the others alone."""

import time
from collections.abc import Iterator
from itertools import islice

from stabenc.base.options import spelling_for
from stabenc.batch.jobs import Job, Outcome, Settings, run_job
from stabenc.batch.partition_size import PartitionSizer
from stabenc.batch.together import Progress, can_go_together, run_together

SENT_BACK = Outcome({})  # For a job that must come again in a partition of its own.

_LONGEST_PARTITION_SECONDS = 1.0
_LARGEST_GROUP = 128  # Enough to share the cost of a step, and few enough to stay in the processor's cache.
_SMALLEST_GROUP = 4
_JOBS_BEFORE_FUSING = 2000

_done_together = 0  # By this process.


def run_here(jobs: Iterator[Job], settings: Settings) -> Iterator[Outcome]:
    """Yields the jobs' outcomes in order, running them in this process. The settings must have no time limit."""
    sizer = PartitionSizer(settings)
    while partition := list(islice(jobs, sizer.size)):
        seconds = []
        for outcome in outcomes_of(partition, settings):
            seconds.append(outcome.record["seconds"])
            yield outcome
        sizer.learn(len(partition), seconds)


def run_partition(jobs: list[Job], settings: Settings) -> list[Outcome]:
    """Runs jobs until they are done or a second has passed, so that slow ones can be shared out again."""
    deadline = time.monotonic() + _LONGEST_PARTITION_SECONDS
    outcomes = []
    for outcome in outcomes_of(jobs, settings):
        outcomes.append(outcome)
        if time.monotonic() > deadline:
            break
    return outcomes


def outcomes_of(jobs: list[Job], settings: Settings) -> Iterator[Outcome]:
    """Runs the jobs, and yields their outcomes in order.

    A time limit is kept for the whole partition. So that a job which may be slow has all of it, that is `SENT_BACK`.
    """
    shares_a_limit = settings.timeout is not None and len(jobs) > 1
    is_worth_grouping = can_go_together(settings) and (shares_a_limit or len(jobs) >= _SMALLEST_GROUP)
    for start in range(0, len(jobs), _LARGEST_GROUP):
        group = jobs[start : start + _LARGEST_GROUP]
        records, loaded = _attempt(group, settings) if is_worth_grouping else Progress({}, {})
        for position, job in enumerate(group):
            if position in records:
                yield Outcome(records[position])
            else:
                yield SENT_BACK if shares_a_limit else run_job(job, settings, loaded.get(position))


def _attempt(group: list[Job], settings: Settings) -> Progress:
    global _done_together
    is_fused = _done_together >= _JOBS_BEFORE_FUSING  # Only a long batch repays compiling more kernels.
    try:
        with spelling_for(settings.caller):
            progress = run_together(group, settings, is_fused=is_fused)
    except Exception:  # A step for the whole group failed. Alone, only the job that is to blame will.
        return Progress({}, {})
    _done_together += len(progress.records)
    return progress
