"""`prepare`: a fault-tolerant circuit for a logical state."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import stim

from stabenc.base.arguments import as_whole_number
from stabenc.base.errors import LimitError, StabencError, StabencWarning
from stabenc.base.limits import MOST_WORK, USUAL_IDLE
from stabenc.base.options import option
from stabenc.base.states import check_state
from stabenc.base.wording import counted
from stabenc.build.built import as_given
from stabenc.build.encoders.efforts import as_seed, effort_for
from stabenc.build.encoders.encode import ArrayEncoder, encode, paper_encoder, state_code
from stabenc.build.encoders.encoder import Encoder
from stabenc.build.encoders.optimize import good_targets, optimize
from stabenc.build.search.control import Control, Progress
from stabenc.build.states.aims import checked_aim
from stabenc.build.states.assembly import circuit_of
from stabenc.build.states.evolution import GENERATIONS, least_error
from stabenc.build.states.few_faults.malignant_sets import MOST_FAULTS
from stabenc.build.states.goals import (
    MOST_LIGHT_ERRORS,
    GateList,
    faults_that_matter,
    goal_for,
    is_weighed_apart,
    light_errors,
)
from stabenc.build.states.plain import plain_construction
from stabenc.build.states.planning import work_for
from stabenc.build.states.preparation import Preparation
from stabenc.build.states.state_search import StateSearch
from stabenc.circuits.counts import Counts, tally_parts
from stabenc.circuits.from_stim import from_stim
from stabenc.codes.code import StabilizerCode
from stabenc.experiments.estimating import estimate_error
from stabenc.faults.distance import distance
from stabenc.faults.tolerance import certify_faults, check_request
from stabenc.kernels.ahead import compile_ahead

_MOST_ANCILLAS = 1000
_ERRORS_ALWAYS_ALLOWED = 20_000  # However low `max_work` is.


def prepare(
    code: StabilizerCode,
    state: str = "zero",
    faults: int | None = None,
    effort: str = "default",
    seed: int = 0,
    *,
    time_limit: float | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
    max_work: float = MOST_WORK,
    objective: str = "gates",
    max_depth: int | None = None,
    idle: float = USUAL_IDLE,
) -> Preparation:
    """A small circuit for a logical state that tolerates so many faults, as `check_faults` has proved.

    If the search is stopped before it has a circuit, a plain and much larger one is returned with a warning.

    Args:
        code: The code whose state is prepared.
        state: The logical state, spelled as for `encode`.
        faults: How many to tolerate. By default, (distance - 1) // 2.
        effort: "quick", "default" or "max".
        seed: Fixes the circuit, whatever the number of workers, unless the search is stopped.
        time_limit: Seconds after which the search stops, as in `optimize`.
        workers: How many threads search. By default, one for each core.
        progress: Called with the share of the work that is done, and the fewest two-qubit gates so far.
        stop: An event that stops the search once it is set.
        max_work: The limit on the proof's work, as in `check_faults`.
        objective: What to minimise: two-qubit "gates", their "depth", or the logical "error" of the runs that are kept.
        max_depth: The most layers of two-qubit gates. If no such circuit is found, a `StabencError` says so.
        idle: The error of a layer of waiting, against that of a two-qubit gate.

    Returns:
        The circuit, with the checks that a run must pass to be kept.

    Examples:
        >>> import stabenc
        >>> code = stabenc.named_code("steane")
        >>> prepared = stabenc.prepare(code, "zero", effort="quick")
        >>> prepared.faults, prepared.counts.two_qubit, prepared.counts.measurements
        (1, 11, 1)
        >>> bool(stabenc.check_faults(code, prepared, 1))
        True
    """
    check_state(state)
    aim = checked_aim(objective, max_depth, idle)
    control, seed = Control(workers, time_limit, stop, progress), as_seed(seed)
    paper = paper_encoder(code, "packed", state)
    effort_for(effort, code.n, seed)  # Refuses a bad effort.
    target = state_code(code, paper.basis, state)
    faults = faults_for(code, target, faults, max_work)
    needed = faults if faults <= MOST_FAULTS else faults_that_matter(code, target, faults)
    compile_ahead(workers, "search", "faults", "few faults" if needed <= MOST_FAULTS else "many faults")
    goal = goal_for(code, target, min(needed, MOST_FAULTS), _MOST_ANCILLAS)
    search = StateSearch(code, target, paper, goal, needed, aim, seed)
    bare, starts, found = search.best_of(good_targets(code, paper, state, seed, control), effort, control)
    unprotected = bare.encoder(code, state)
    uncertified = partial(_uncertified, code, paper, state, faults)

    def assembled(gate_list: GateList) -> Preparation:
        return uncertified(circuit_of(gate_list, target))

    if found and aim.objective == "error" and needed <= MOST_FAULTS and code.k and aim.admits(found[0], code.n):
        work, generations = work_for(starts, needed, "default"), GENERATIONS[effort]
        with suppress(StabencError):  # The code has no decoder here, as the estimate will say.
            found = [
                least_error(found, assembled, goal, aim, work=work, generations=generations, seed=seed, control=control)
            ]
    prepared = assembled(found[0]) if found else uncertified(plain_construction(unprotected.circuit, target, faults))
    if aim.max_depth is not None and prepared.counts.depth > aim.max_depth:
        raise StabencError(
            f"found no circuit of depth {aim.max_depth} that tolerates {counted(faults, 'fault')}; "
            f"the shallowest had depth {prepared.counts.depth}"
        )
    verdict = certify_faults(code, as_given(prepared._chunk), faults, max_work)
    if not found:
        _warn_of_plain_construction(prepared, control, is_past_search=needed > MOST_FAULTS and not goal.is_css)
    prepared = replace(prepared, checks=verdict.checks)
    rivals = (each._chunk for each in _rivals(unprotected, seed, control))
    return replace(prepared, _estimate=estimate_error(prepared._chunk, rivals, aim.idle))


def _rivals(unprotected: Encoder, seed: int, control: Control) -> Iterator[Encoder]:
    """Circuits with no checks that a user might take instead. The smallest need not have the least error."""
    yield unprotected
    yield encode(unprotected.code, "packed", state=unprotected.state)
    for objective in () if control.stopped else ("gates", "depth"):
        yield optimize(unprotected.code, objective, "quick", seed, state=unprotected.state, workers=1)


def _warn_of_plain_construction(prepared: Preparation, control: Control, *, is_past_search: bool) -> None:
    cause = "the search found no circuit with this effort"
    if is_past_search:
        cause = f"the search takes at most {MOST_FAULTS} faults unless the code and the state are CSS"
    elif control.stopped:
        cause = "the search was stopped before it had a circuit"
    message = f"{cause}, so this is the plain construction, with {counted(prepared.counts.two_qubit, 'two-qubit gate')}"
    warnings.warn(message, StabencWarning, stacklevel=3)


def faults_for(code: StabilizerCode, target: StabilizerCode, faults: int | None, max_work: float) -> int:
    """Returns the number of faults to tolerate. One that could not be checked is refused here, before any search."""
    if faults is None:
        found = distance(code)
        if not found.is_exact:
            raise StabencError(
                f"the number of faults follows from the distance, which is from {found.lower} to {found.upper}; give it"
            )
        faults = (found.upper - 1) // 2
    faults = as_whole_number("faults", faults)
    check_request(faults, None, max_work)
    errors = light_errors(code.n, faults, is_weighed_apart(code, target))
    if errors > max(MOST_LIGHT_ERRORS * max_work / MOST_WORK, _ERRORS_ALWAYS_ALLOWED):
        raise LimitError(
            f"{counted(faults, 'fault')} on {code.n} qubits means weighing {errors:.1e} errors, "
            f"which is past the limit; ask for fewer faults, or raise it with {option('max_work')}"
        )
    return int(faults)


def _uncertified(
    code: StabilizerCode, paper: ArrayEncoder, state: str, faults: int, circuit: stim.Circuit
) -> Preparation:
    one_qubit, two_qubit, depth = tally_parts(from_stim(circuit).parts)
    counts = Counts(
        one_qubit, two_qubit, depth, *paper.bounds, measurements=circuit.num_measurements, qubits=circuit.num_qubits
    )
    return Preparation(code, circuit, state, faults, counts=counts, checks=[], _basis=paper.basis)
