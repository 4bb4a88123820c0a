"""`run_batch`, which runs a batch from Python."""

import os
from collections.abc import Collection, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import nullcontext
from typing import TYPE_CHECKING

from stabenc.api.reading import qubit_list
from stabenc.api.recipe import Recipe
from stabenc.api.submission import Encoded
from stabenc.base.arguments import check_switches
from stabenc.base.cores import core_count
from stabenc.base.limits import DEFAULT_LIMITS, MOST_WORK, Limits
from stabenc.base.options import each_spelled_for
from stabenc.batch.arguments import check_counts, check_question, check_running, check_search
from stabenc.batch.dispatch import DaskClient, dispatch, executor_backend, local_backend
from stabenc.batch.jobs import Job, Settings, run_job
from stabenc.batch.partitions import run_here
from stabenc.batch.records import Record
from stabenc.batch.sources import jobs_from
from stabenc.batch.unused_options import warning_of_unused
from stabenc.codes.code import StabilizerCode
from stabenc.formats.codes.options import ReadOptions

if TYPE_CHECKING:
    from stabenc.devices.hardware.accepted import AnyDevice


def run_batch(
    codes: Iterable[object] | str | os.PathLike[str] | StabilizerCode,
    workers: int | None = None,
    executor: Executor | DaskClient | None = None,
    *,
    engine: str = "packed",
    optimize: str | None = None,
    effort: str = "default",
    seed: int = 0,
    state: str | None = None,
    device: "AnyDevice | None" = None,
    timeout: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    faults: int | None = None,
    ignore_noise: bool = False,
    qubits: Sequence[object] | None = None,
    frame: bool = False,
    measure_ancillas: bool = False,
    max_depth: int | None = None,
    idle: float | None = None,
    gate: str | None = None,
    round: bool = False,
    blocks: int | None = None,
    to: StabilizerCode | None = None,
    distance: bool = False,
    rounds: int | None = None,
    max_work: float = MOST_WORK,
) -> Iterator[Record]:
    """Encodes and verifies each code, and yields its record, in order.

    Args:
        codes: Taken lazily. An item is a StabilizerCode, a list of Pauli strings, a catalogue name or sweep, or the
            path of a file, folder or manifest. One code, name or path may be given alone.
        workers: How many processes run jobs; all cores by default. One, with no `timeout`, means this process.
        executor: A Dask client or a concurrent.futures executor, to run the jobs through instead.
        engine: As in `encode`.
        optimize: "gates" or "depth" to search for a smaller circuit, or "error" with `faults` or a calibrated device.
        effort: How much work a search does, as in `optimize`.
        seed: The same seed gives the same circuits.
        state: A logical state to prepare instead of encoding, spelled as for `encode`.
        device: The device to place each circuit on, as in `to_device`.
        timeout: The seconds after which a job is killed, and gets a record of an error.
        limits: The sizes past which input is refused.
        faults: How many faults each state's circuit must tolerate.
        ignore_noise: Leaves the noise of a manifest's circuits out, instead of refusing it.
        qubits: As in `verify`, for a manifest's circuits. It may be "find".
        frame: Likewise; and with `device` and `faults`, as in `to_device`.
        measure_ancillas: As in `verify`, for a manifest's circuits.
        max_depth: With `faults`, as in `prepare`.
        idle: Likewise.
        gate: Holds a manifest's circuits to this logical gate, as in `verify_gate`. With "", any gate will do.
        round: Holds them to be syndrome rounds, as in `verify_round`.
        blocks: How many blocks those gates or rounds act on.
        to: The code in which each block of those gates must end.
        distance: Finds the fault distance of each gate, round or state that is right.
        rounds: With `distance`, how many times a gate or a round is repeated.
        max_work: The most steps, of some 10 ns each, for checking one circuit's faults or fault distance.

    Returns:
        An iterator with a dict of plain values for each code. Its "status" is "verified", "failed", "invalid" or
        "error"; a bad code costs only its own record. A column or an option that is not used gets a `StabencWarning`.

    Examples:
        >>> import stabenc
        >>> for record in stabenc.run_batch(["steane", "surface:3..5..2", ["XX", "ZI"]], workers=1):
        ...     print(record["name"], record["status"], record["n"])
        steane verified 7
        surface:3 verified 9
        surface:5 verified 25
        code 2 invalid None
    """
    check_running(codes, executor, timeout, limits)
    check_question(qubits, gate, to, faults, max_work)
    check_switches(
        ignore_noise=ignore_noise, frame=frame, measure_ancillas=measure_ancillas, round=round, distance=distance
    )
    check_counts(0, faults=faults, max_depth=max_depth)
    check_counts(1, blocks=blocks, rounds=rounds)
    check_search(effort, seed, searches=any(each is not None for each in (optimize, faults, device)))
    core_count(workers)  # Refuses a bad count now, rather than at the first record.
    recipe = Recipe(
        engine=engine,
        optimize=optimize,
        effort=effort or "default",
        seed=seed or 0,
        state=state,
        device=device,
        faults=faults,
        max_work=max_work,
        max_depth=max_depth,
        idle=idle,
        frame=bool(frame) and device is not None and faults is not None,
    )
    settings = Settings(
        recipe,
        ReadOptions(limits=limits),
        timeout=timeout,
        ignore_noise=ignore_noise,
        layout=None if qubits is None else tuple(qubit_list(qubits) if isinstance(qubits, str) else qubits),
        frame=frame,
        encoded=Encoded(gate, bool(round) or None, blocks, to, bool(distance) or None, rounds),
        measure_ancillas=measure_ancillas,
    )
    recipe.check()
    sources = [codes] if isinstance(codes, str | os.PathLike | StabilizerCode) else codes
    # An iterator of the user's may itself call stabenc.
    found = jobs_from(each_spelled_for("python", sources), settings.reading, encoded=settings.encoded)
    jobs = each_spelled_for(settings.caller, warning_of_unused(found, settings))
    if workers == 1 and executor is None and timeout is None:
        if isinstance(sources, Collection):
            return (outcome.record for outcome in run_here(jobs, settings))
        # An iterator may be slow, or go by the records so far, so it is asked for no item ahead of time.
        return (run_job(job, settings).record for job in jobs)
    return _in_order(jobs, settings, workers, executor)


def _in_order(
    jobs: Iterator[Job], settings: Settings, workers: int | None, executor: Executor | DaskClient | None
) -> Iterator[Record]:
    early: dict[int, Record] = {}
    position = 0
    errors: list[Exception] = []
    with local_backend(workers) if executor is None else nullcontext(executor_backend(executor, workers)) as backend:
        for outcomes in dispatch(_until_error(jobs, errors), settings, backend):
            early.update((index, outcome.record) for index, outcome in outcomes)
            while position in early:
                yield early.pop(position)
                position += 1
    if errors:
        raise errors[0]


def _until_error(jobs: Iterator[Job], errors: list[Exception]) -> Iterator[Job]:
    """Yields the jobs until their iterator raises, and puts that error in `errors` to follow the earlier records."""
    try:
        yield from jobs
    except Exception as error:
        errors.append(error)
