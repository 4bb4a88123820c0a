"""`optimize`: searching for a smaller or shallower encoder than the paper's."""

import threading
from typing import NamedTuple

import numpy as np
import stim

from stabenc.circuits.basis import Basis
from stabenc.circuits.counts import tally
from stabenc.circuits.encoder import Encoder
from stabenc.circuits.gates import Gates
from stabenc.circuits.given import as_built
from stabenc.codes.code import StabilizerCode, packed_generators
from stabenc.errors import StabencError, check_choice
from stabenc.gf2.bits import Ints, to_letters
from stabenc.search.attempts import Attempt, sparsified
from stabenc.search.control import Control, Progress
from stabenc.search.portfolio import Effort, Portfolio
from stabenc.search.problem import Problem, pose
from stabenc.search.sparsify import round_work
from stabenc.search.styles import Style, space_for, styles_for
from stabenc.synthesis.assembly import complete, gates_for_moves, undo
from stabenc.synthesis.encode import Draft, paper_draft, state_code
from stabenc.verifier.judgement import certify

OBJECTIVES = ("gates", "depth")
EFFORTS = ("quick", "default", "max")


def optimize(
    code: StabilizerCode,
    objective: str = "gates",
    effort: str = "default",
    seed: int = 0,
    *,
    state: str | None = None,
    time_limit: float | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
    stop: threading.Event | None = None,
) -> Encoder:
    """A verified encoder with few two-qubit "gates", or little two-qubit "depth"; never worse than `encode`.

    The efforts "quick", "default" and "max" are amounts of work, so a seed gives the same circuit on any machine and
    with any number of `workers`. After `time_limit` seconds, or once `stop` is set, the best so far is returned.
    `progress` is called with the share of the work done and the best count so far.
    """
    check_choice("objective", objective, OBJECTIVES)
    control = Control(workers, time_limit, stop, progress)
    paper = paper_draft(code, "packed", state)
    searches = _searches(effort, code.n, seed, has_free_basis=state is None and code.k > 0 and code.logical_x is None)

    def size(draft: Draft) -> tuple[int, int]:
        _, gates, depth = tally(draft.gates, code.n)
        return (gates, depth) if objective == "gates" else (depth, gates)

    best, target = paper, state_code(code, paper.basis, state)
    work_done, all_work = 0, sum(search.effort.work for search in searches)
    for amount, any_gates, pin in searches if size(paper)[0] else ():
        problem = lightened(problem_for(target, paper, pin=pin), amount, seed)
        attempts = [Attempt(problem, style, objective) for style in styles_for(problem, objective, any_gates=any_gates)]
        part = control.part(work_done / all_work, amount.work / all_work)
        work_done += amount.work
        for found in Portfolio(amount, seed, part, size(paper)[0]).search(attempts)[:1]:
            draft = draft_from_moves(target, paper, problem.restore(found.moves))
            # A later search may leave CX behind, so it must win on the objective itself.
            if size(draft)[0] < size(best)[0] or (best is paper and size(draft) <= size(paper)):
                best = draft
        if control.stopped:
            break
    encoder = best.encoder(code, state)
    certify(code, as_built(encoder))
    return encoder


class _Search(NamedTuple):
    effort: Effort
    any_gates: bool = False
    pin: bool = False


def _searches(effort: str, n: int, seed: int, *, has_free_basis: bool) -> list[_Search]:
    """Max effort starts with the default search, so that it never does worse."""
    amount = effort_for(effort, n, seed)
    if effort != "max":
        return [_Search(amount)]
    default = effort_for("default", n, seed)
    # Logical operators to steer by lead to other circuits, which are sometimes smaller than any found freely.
    steered = [_Search(amount._replace(work=default.work), pin=True)] if has_free_basis else []
    return [_Search(default), _Search(amount, any_gates=True), *steered]


def effort_for(effort: str, n: int, seed: int) -> Effort:
    """Work grows with the code up to a ceiling. A unit takes about two nanoseconds."""
    check_choice("effort", effort, EFFORTS)
    if not isinstance(seed, int) or not 0 <= seed < 2**62:
        raise StabencError(f"seed must be a whole number from 0, not {seed!r}")
    if effort == "quick":
        return Effort(min(8_000 * n * n, 4 * 10**9), 3 * 10**9, 2)
    work = min(250_000 * n**3, 3 * 10**9) if n <= 50 else min(2 * 10**6 * n * n, 20 * 10**9)
    return Effort(work, 12 * 10**9, 8) if effort == "default" else Effort(3 * work, 50 * 10**9, 16)


def problem_for(target: StabilizerCode, paper: Draft, *, pin: bool = False) -> Problem:
    n = target.n
    logicals = np.vstack([paper.basis.xs.rows, paper.basis.zs.rows])[: 2 * target.k]
    generators = packed_generators(target)[0]
    return pose(to_letters(generators, n), to_letters(logicals, n), pinned=pin or target.logical_x is not None)


def lightened(problem: Problem, effort: Effort, seed: int) -> Problem:
    """Spends a little of the effort on light generators, which recovers sparse ones from dense products."""
    one_round = round_work(space_for(problem, Style(0)), problem.state)
    return sparsified(problem, min(max(effort.work // 50, 30 * one_round), effort.longest_probe // 4), seed)


def draft_from_moves(target: StabilizerCode, paper: Draft, moves: Ints) -> Draft:
    gates, inputs = complete(target, gates_for_moves(moves, target.n))
    if target.logical_x is not None or not inputs:
        return paper._replace(gates=gates, inputs=inputs)
    return Draft(gates, inputs, Basis.of(*_images(gates, inputs, target.n), target.n), paper.bounds)


def _images(gates: Gates, inputs: list[int], n: int) -> tuple[list[stim.PauliString], list[stim.PauliString]]:
    inverse = undo(gates, n)
    return [inverse.inverse_x_output(qubit) for qubit in inputs], [inverse.inverse_z_output(qubit) for qubit in inputs]
