"""`prepare`: a fault-tolerant circuit for a logical state."""

import threading
from functools import partial

import stim

from stabenc.built.preparation import Preparation
from stabenc.circuits.counts import Counts, tally_parts
from stabenc.circuits.from_stim import from_stim
from stabenc.circuits.given import Claims
from stabenc.codes.code import StabilizerCode
from stabenc.errors import LimitError, StabencError
from stabenc.faults.distance import distance
from stabenc.faults.tolerance import certify_faults, check_request
from stabenc.gf2.bits import Ints
from stabenc.limits import MOST_WORK
from stabenc.preparation.assembly import unitary_part, with_ancillas_reused
from stabenc.preparation.goals import (
    MOST_LIGHT_ERRORS,
    Blueprint,
    bare_blueprint,
    goal_for,
    is_weighed_apart,
    light_errors,
)
from stabenc.preparation.network import Goal
from stabenc.preparation.plain import plain_construction
from stabenc.preparation.population import search
from stabenc.preparation.violations import MOST_FAULTS
from stabenc.search.attempts import Attempt
from stabenc.search.control import Control, Progress
from stabenc.search.portfolio import Portfolio
from stabenc.search.styles import styles_for
from stabenc.states import check_state
from stabenc.synthesis.efforts import EFFORTS, SEED_LIMIT, effort_for
from stabenc.synthesis.encode import Draft, paper_draft, state_code
from stabenc.synthesis.moves import draft_from_moves, lightened, problem_for

_MOST_WORK = (3 * 10**8, 3 * 10**8, 2 * 10**9, 5 * 10**9, 5 * 10**9)  # At default effort, by the number of faults.
_SHARE_OF_WORK = {"quick": 0.04, "default": 1, "max": 6}
_MOST_ANCILLAS = 1000
_RETRIES, _LEAST_SHARE_OF_RETRY = 3, 0.2
_ERRORS_ALWAYS_ALLOWED = MOST_LIGHT_ERRORS / 1000  # However low `max_work` is.

# The circuits with no checks, from which the search starts.
_BARE_CIRCUITS, _BARE_CIRCUITS_IF_LARGE = 12, 2
_LARGE_CODE = 100  # Qubits.
_BARE_WORK_FACTOR, _MOST_BARE_WORK = 10, 2 * 10**8  # Each gets that many quick efforts, as far as this allows.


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
) -> Preparation:
    """A small circuit for a logical state that tolerates so many faults, as `check_faults` has proved.

    If the search is stopped before it has a circuit, a plain and much larger one is returned.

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
    control = Control(workers, time_limit, stop, progress)
    paper = paper_draft(code, "packed", state)
    effort_for(effort, code.n, seed)  # Refuses a bad effort or seed.
    target = state_code(code, paper.basis, state)
    faults = faults_for(code, target, faults, max_work)
    goal = goal_for(code, target, min(faults, MOST_FAULTS), _MOST_ANCILLAS)
    bare = _bare_circuits(target, paper, seed, control)
    best = None
    if faults <= MOST_FAULTS:
        best = best_blueprint([bare_blueprint(moves, goal) for moves in bare], goal, effort, seed, control)
    if best is not None:
        circuit = with_ancillas_reused(unitary_part(best, target), code.n)
    else:
        unprotected = draft_from_moves(target, paper, bare[0][::-1].copy()).encoder(code, state).circuit
        circuit = plain_construction(unprotected, target, faults)
    return _certified(code, circuit, paper, state=state, faults=faults, max_work=max_work)


def faults_for(code: StabilizerCode, target: StabilizerCode, faults: int | None, max_work: float) -> int:
    """The number to tolerate. One that could not be checked is refused here, before any search."""
    if faults is None:
        found = distance(code)
        if not found.is_exact:
            raise StabencError(
                f"the number of faults follows from the distance, which is from {found.lower} to {found.upper}; give it"
            )
        faults = (found.upper - 1) // 2
    check_request(faults, None, max_work)
    errors = light_errors(code.n, faults, is_weighed_apart(code, target))
    if errors > max(MOST_LIGHT_ERRORS * max_work / MOST_WORK, _ERRORS_ALWAYS_ALLOWED):
        raise LimitError(
            f"{faults} faults on {code.n} qubits means weighing {errors:.1e} errors, which is past the limit; "
            "ask for fewer faults, or raise it with --max-work (in Python, max_work=...)"
        )
    return int(faults)


def _bare_circuits(target: StabilizerCode, paper: Draft, seed: int, control: Control) -> list[Ints]:
    """The moves of several small circuits with no checks, each in the order that they are applied."""
    posed, single = problem_for(target, paper), control.without_progress()

    def one(own_seed: int) -> Ints:
        amount = effort_for("quick", target.n, own_seed)
        amount = amount._replace(work=min(_BARE_WORK_FACTOR * amount.work, max(amount.work, _MOST_BARE_WORK)))
        problem = lightened(posed, amount, own_seed)
        attempts = [Attempt(problem, style, "gates") for style in styles_for(problem, "gates", any_gates=False)]
        best = Portfolio(amount, own_seed, single).search(attempts)[0]
        return problem.restore(best.moves)[::-1]

    count = _BARE_CIRCUITS if target.n <= _LARGE_CODE else _BARE_CIRCUITS_IF_LARGE
    return control.run([partial(one, (seed + index) % SEED_LIMIT) for index in range(count)])


def work_for(starts: list[Blueprint], faults: int, effort: str) -> int:
    """It grows as the cube of the smallest start's gates times the faults, up to a ceiling."""
    gates = min(len(start.moves) for start in starts)
    return int(min(20_000 * ((gates + 4) * max(faults, 1)) ** 3, _MOST_WORK[faults]) * _SHARE_OF_WORK[effort])


def best_blueprint(starts: list[Blueprint], goal: Goal, effort: str, seed: int, control: Control) -> Blueprint | None:
    """Each effort's search follows those of the efforts before it, and so is never worse."""
    work = work_for(starts, goal.faults, "default")
    levels = EFFORTS[: EFFORTS.index(effort) + 1]
    best, done = None, 0.0
    total = sum(_SHARE_OF_WORK[level] for level in levels)
    for level in levels:
        share = _SHARE_OF_WORK[level]
        part = control.part(done / total, share / total)
        found = search(starts, goal, int(work * share), seed + len(level), part, is_brief=level == "quick")
        retry_work = int(work * max(share, _LEAST_SHARE_OF_RETRY))
        for _ in range(_RETRIES):  # A large code may need all that work, and more, for its first circuit.
            if found.best is None and not control.stopped:
                found = search([found.home], goal, retry_work, seed, control.without_progress(), is_brief=True)
        if best is None or found.score < best.score:
            best = found
        done += share
        if control.stopped:
            break
    return None if best is None else best.best


def _certified(
    code: StabilizerCode, circuit: stim.Circuit, paper: Draft, *, state: str, faults: int, max_work: float
) -> Preparation:
    given = from_stim(circuit)
    given.claims = Claims([], state).with_basis(paper.basis)
    verdict = certify_faults(code, given, faults, max_work)
    one_qubit, two_qubit, depth = tally_parts(given.parts)
    counts = Counts(
        one_qubit, two_qubit, depth, *paper.bounds, measurements=circuit.num_measurements, qubits=circuit.num_qubits
    )
    return Preparation(code, circuit, state, faults, counts=counts, checks=verdict.checks, _basis=paper.basis)
