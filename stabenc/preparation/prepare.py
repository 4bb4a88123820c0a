"""`prepare`: a fault-tolerant circuit for a logical state."""

import threading
from functools import partial

import stim

from stabenc.built.preparation import Preparation
from stabenc.circuits.basis import STATES
from stabenc.circuits.counts import Counts, tally_parts
from stabenc.circuits.from_stim import from_stim
from stabenc.circuits.given import Claims
from stabenc.codes.code import StabilizerCode
from stabenc.errors import LimitError, StabencError, check_choice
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
from stabenc.synthesis.efforts import EFFORTS, effort_for
from stabenc.synthesis.encode import Draft, paper_draft, state_code
from stabenc.synthesis.moves import draft_from_moves, lightened, problem_for

_MOST_WORK = (3 * 10**8, 3 * 10**8, 2 * 10**9, 5 * 10**9, 5 * 10**9)  # At default effort, by the number of faults.
_SHARE_OF_WORK = {"quick": 0.04, "default": 1, "max": 6}
_MOST_ANCILLAS = 1000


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
    """A small circuit for logical "zero" or "plus" that tolerates so many faults, as `check_faults` has proved.

    Without `faults`, it takes (distance - 1) // 2. `max_work` is that of `check_faults`, and the other arguments are
    those of `optimize`. If the search is stopped before it has a circuit, a plain and much larger one is returned.
    """
    check_choice("state", state, STATES)
    control, paper = Control(workers, time_limit, stop, progress), paper_draft(code, "packed", state)
    effort_for(effort, code.n, seed)
    target = state_code(code, paper.basis, state)
    faults = faults_for(code, target, faults, max_work)
    goal = goal_for(code, target, min(faults, MOST_FAULTS), _MOST_ANCILLAS)
    bare, best = _bare_circuits(target, paper, seed, control), None
    if faults <= MOST_FAULTS:
        best = best_blueprint([bare_blueprint(moves, goal) for moves in bare], goal, effort, seed, control)
    if best is not None:
        circuit = with_ancillas_reused(unitary_part(best, target), code.n)
    else:
        unprotected = draft_from_moves(target, paper, bare[0][::-1].copy()).encoder(code, state).circuit
        circuit = plain_construction(unprotected, target, faults)
    return _certified(code, circuit, state, faults, paper, max_work)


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
    if errors > MOST_LIGHT_ERRORS * max_work / MOST_WORK and errors > MOST_LIGHT_ERRORS / 1000:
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
        amount = amount._replace(work=min(10 * amount.work, max(amount.work, 2 * 10**8)))
        problem = lightened(posed, amount, own_seed)
        attempts = [Attempt(problem, style, "gates") for style in styles_for(problem, "gates", any_gates=False)]
        return problem.restore(Portfolio(amount, own_seed, single, 1 << 40).search(attempts)[0].moves)[::-1]

    return control.run([partial(one, (seed + index) % 2**62) for index in range(12 if target.n <= 100 else 2)])


def work_for(starts: list[Blueprint], faults: int, effort: str) -> int:
    gates = min(len(start.moves) for start in starts)
    return int(min(20_000 * ((gates + 4) * max(faults, 1)) ** 3, _MOST_WORK[faults]) * _SHARE_OF_WORK[effort])


def best_blueprint(starts: list[Blueprint], goal: Goal, effort: str, seed: int, control: Control) -> Blueprint | None:
    """Each effort's search follows those of the efforts before it, and so is never worse."""
    work = work_for(starts, goal.faults, "default")
    levels, best, done = EFFORTS[: EFFORTS.index(effort) + 1], None, 0.0
    total = sum(_SHARE_OF_WORK[level] for level in levels)
    for level in levels:
        share = _SHARE_OF_WORK[level]
        part = control.part(done / total, share / total)
        found = search(starts, goal, int(work * share), seed + len(level), part, is_brief=level == "quick")
        for _ in range(3):  # A large code may need all that work, and more, for its first circuit.
            if found.best is None and not control.stopped:
                found = search(
                    [found.home], goal, int(work * max(share, 0.2)), seed, control.without_progress(), is_brief=True
                )
        best = found if best is None or found.score < best.score else best
        done += share
        if control.stopped:
            break
    return None if best is None else best.best


def _certified(
    code: StabilizerCode, circuit: stim.Circuit, state: str, faults: int, paper: Draft, max_work: float
) -> Preparation:
    given = from_stim(circuit)
    given.claims = Claims([], state, 0, *paper.basis)
    verdict = certify_faults(code, given, faults, max_work)
    one_qubit, two_qubit, depth = tally_parts(given.parts)
    counts = Counts(one_qubit, two_qubit, depth, *paper.bounds, circuit.num_measurements, circuit.num_qubits)
    return Preparation(code, circuit, state, faults, counts, verdict.checks, paper.basis)
