"""`to_device`: placing a code, searching on the device's couplers, and verifying the native circuit."""

import threading
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from stabenc.base.arguments import check_switches
from stabenc.base.errors import StabencError, StabencWarning, SynthesisError, check_choice, check_work
from stabenc.base.limits import MOST_WORK
from stabenc.base.options import argument_name
from stabenc.build.encoders.encode import paper_encoder, state_code
from stabenc.build.encoders.moves import problem_for
from stabenc.build.encoders.optimize import good_targets
from stabenc.build.search.control import Control, Progress
from stabenc.build.states.prepare import faults_for
from stabenc.codes.code import StabilizerCode
from stabenc.devices.finishing import finish
from stabenc.devices.hardware.accepted import AnyDevice
from stabenc.devices.hardware.chip import Chip, load_chip
from stabenc.devices.hardware.readout import early_measurement_warning
from stabenc.devices.job import DeviceJob, SitedCircuit, device_effort
from stabenc.devices.least_error import least_error
from stabenc.devices.native.templates import native_template
from stabenc.devices.placed import DeviceEncoder
from stabenc.devices.placement.regions import checked_placement
from stabenc.devices.smallest import fewest_gates, least_depth
from stabenc.devices.tolerant import NoCircuitError, fewest_gates_tolerant, least_error_tolerant
from stabenc.experiments.estimating import estimate_error
from stabenc.kernels.ahead import compile_ahead


class SearchKind(NamedTuple):
    """The kind of search that the arguments of `to_device` ask for."""

    objective: str
    is_fault_tolerant: bool = False


SEARCHES: dict[SearchKind, Callable[[DeviceJob], SitedCircuit]] = {
    SearchKind("gates"): fewest_gates,
    SearchKind("depth"): least_depth,
    SearchKind("error"): least_error,
    SearchKind("gates", is_fault_tolerant=True): fewest_gates_tolerant,
    SearchKind("error", is_fault_tolerant=True): least_error_tolerant,
}


def to_device(
    code: StabilizerCode,
    device: AnyDevice,
    seed: int = 0,
    *,
    placement: Sequence[object] | None = None,
    dead_qubits: Iterable[object] = (),
    dead_couplers: Iterable[object] = (),
    calibration: object = None,
    objective: str | None = None,
    effort: str = "default",
    state: str | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
    faults: int | None = None,
    max_work: float = MOST_WORK,
    frame: bool = False,
) -> DeviceEncoder:
    """A verified encoder in the device's native gates, on its own couplers.

    Qubits are given as Cirq's, as numbers, or as (row, column).

    Args:
        code: The code to encode.
        device: "willow_pink", "weber", "rainbow", "sycamore", "grid:RxC", "line:N", "heavy-hex:D", a cirq.Device, a
            list of couplers, a networkx graph, a Qiskit CouplingMap or a file of couplers.
        seed: Fixes the circuit, whatever the number of workers, unless the search is stopped.
        placement: `placement[i]` is the qubit for code qubit i. By default the search chooses.
        dead_qubits: Qubits to keep off.
        dead_couplers: Pairs of qubits whose couplers are not to be used.
        calibration: Cirq's noise properties or a cirq_google.Calibration, or a mapping from pairs and single qubits
            to error rates. It takes the place of the device's own. A value that it lacks is taken to be the worst that
            it lists. A `StabencWarning` says so, and names any kind of error that it leaves out altogether.
        objective: "gates", "depth" or "error": the fewest expected faults or, with `faults`, the least logical error
            in the runs that are kept. The default is "error" where there is a calibration, and otherwise "gates".
        effort: "quick", "default" or "max".
        state: A logical state to prepare, with no inputs, spelled as for `encode`.
        time_limit: Seconds after which the search stops, as in `optimize`.
        workers: How many threads search. By default, one for each core.
        progress: Called with the share of the work that is done, and the best size so far, as in `optimize`.
        stop: An event that stops the search once it is set.
        faults: With `state`, makes the circuit tolerate so many faults, as in `prepare`.
        max_work: The limit on the work of proving that, as in `check_faults`.
        frame: With `faults`, allows outcomes that are random, and a state that is right up to a Pauli that they give.
            The result's `checks` then say which runs to keep, and its `frame` gives that Pauli.

    Returns:
        The native circuit, with where each qubit sits, its counts and its estimated error.

    Examples:
        >>> import stabenc
        >>> code = stabenc.named_code("repetition:3")
        >>> placed = stabenc.to_device(code, "line:5", dead_qubits=[1], effort="quick")
        >>> sorted(qubit.x for qubit in placed.qubits)
        [2, 3, 4]
        >>> placed.counts.two_qubit, placed.native_gate
        (2, 'CZ')
    """
    check_choice("objective", objective, (None, *dict.fromkeys(aim.objective for aim in SEARCHES)))
    check_work(max_work)
    check_switches(frame=frame)
    control = Control(workers, time_limit, stop, progress)
    paper = paper_encoder(code, "packed", state)
    device_effort(effort, code.n, seed)  # Refuses a bad effort or seed.
    chip = load_chip(device, dead_qubits, dead_couplers, calibration)
    native_template(chip)  # Refuses a device with no gate that we can use.
    aim = _aim_for(objective, faults, chip)
    if aim not in SEARCHES:
        raise StabencError("with faults, to_device searches for few gates or little error, and not for depth")
    if aim.is_fault_tolerant and (state is None or placement is not None):
        raise StabencError(f"{argument_name('faults')} goes with a state, and chooses the placement itself")
    if frame and not aim.is_fault_tolerant:
        raise StabencError("frame goes with faults: no other circuit of ours measures anything")

    sites = None if placement is None else checked_placement(chip, placement, code.n)
    if faults is not None:
        faults = faults_for(code, state_code(code, paper.basis, state), faults, max_work)
    for warning in () if chip.rates is None else chip.rates.warnings:
        warnings.warn(f"{chip.name}: {warning}", StabencWarning, stacklevel=2)
    compile_ahead(workers, *_needs(aim, chip))
    jobs = []
    for target in good_targets(code, paper, state, seed, control):
        problem, fixed = problem_for(target, paper), None
        if sites is not None:
            problem = problem.with_helpers(len(sites) - code.n)
            fixed = [sites[qubit] for qubit in problem.qubits]
        jobs.append(
            DeviceJob(
                code=code,
                state=state,
                target=target,
                paper=paper,
                problem=problem,
                chip=chip,
                fixed=fixed,
                faults=faults,
                frame=bool(frame),
                max_work=max_work,
                effort=effort,
                seed=seed,
                control=control,
            )
        )
    job, placed = _in_best_gauge(jobs, aim)
    if faults is not None and chip.rates is not None:
        placed = _with_estimate(job, placed, chip.rates.left_out)
    if early := early_measurement_warning(chip, placed.circuit):
        warnings.warn(early, StabencWarning, stacklevel=2)
    return placed


def _with_estimate(job: DeviceJob, placed: DeviceEncoder, left_out: str) -> DeviceEncoder:
    """A fault-tolerant state with its logical error, beside that of the best circuit with no checks."""
    bare = replace(job, faults=None, frame=False, effort="quick", control=job.control.without_progress())
    sited = least_error(bare)
    unprotected = finish(bare, sited)
    if job.code.gauge_qubits and not placed.ancillas and unprotected.counts.two_qubit <= placed.counts.two_qubit:
        # Where a gauge spares all checks, the circuit that was placed for the least error may be tolerant too.
        with suppress(SynthesisError):
            placed = finish(job, sited)
    estimate = estimate_error(placed._chunk, [unprotected._chunk], idle=0)
    if left_out:
        estimate = estimate._replace(noise=f"{estimate.noise}, with no errors from {left_out}")
    return replace(placed, _estimate=estimate)


def _in_best_gauge(jobs: list[DeviceJob], aim: SearchKind) -> tuple[DeviceJob, DeviceEncoder]:
    """Returns the job whose gauge does best on the device, and its encoder.

    The best gauge off a device need not suit its couplers, so where there are several each gets a quick search.
    """
    if len(jobs) == 1:
        return jobs[0], finish(jobs[0], SEARCHES[aim](jobs[0]))
    found: list[tuple[DeviceJob, DeviceEncoder]] = []
    for job in jobs:
        if not found or not job.control.stopped:
            brief = replace(job, effort="quick", control=job.control.without_progress())
            with suppress(NoCircuitError):
                found.append((job, finish(brief, SEARCHES[aim](brief))))

    def size(result: tuple[DeviceJob, DeviceEncoder]) -> tuple[float, int]:
        placed = result[1]
        sizes = {"depth": placed.counts.depth, "error": placed.expected_faults or 0}
        return sizes.get(aim.objective, 0), placed.counts.two_qubit

    job = min(found, key=size)[0] if found else jobs[0]
    if not found or not (job.effort == "quick" or job.control.stopped):
        found.insert(0, (job, finish(job, SEARCHES[aim](job))))
    is_size_only_a_guide = aim == SearchKind("error", is_fault_tolerant=True) and job.effort != "quick"
    return found[0] if is_size_only_a_guide else min(found, key=size)


def _needs(aim: SearchKind, chip: Chip) -> list[str]:
    """The kernels that the search will call, by their names in kernels/entries.toml."""
    needs = ["search", "device"] if chip.rates is None else ["search", "device", "error rates"]
    return [*needs, "faults", "few faults", "polishing"] if aim.is_fault_tolerant else needs


def _aim_for(objective: str | None, faults: int | None, chip: Chip) -> SearchKind:
    if objective == "error" and chip.rates is None:
        raise StabencError(f"the least error needs error rates, and {chip.name} has none; give it a calibration")
    if objective is None:
        objective = "error" if chip.rates is not None else "gates"
    return SearchKind(objective, is_fault_tolerant=faults is not None)
