"""Between a code and the search: posing it, and turning the moves that are found into a draft."""

import numpy as np
import stim

from stabenc.circuits.basis import Basis
from stabenc.circuits.gates import Gates
from stabenc.codes.code import StabilizerCode, packed_generators
from stabenc.gf2.bits import Ints, to_letters
from stabenc.search.attempts import sparsified
from stabenc.search.portfolio import Effort
from stabenc.search.problem import Problem, pose
from stabenc.search.sparsify import round_work
from stabenc.search.styles import Style, space_for
from stabenc.synthesis.assembly import complete, gates_for_moves, undo
from stabenc.synthesis.encode import Draft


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
    draft = paper._replace(gates=gates, inputs=inputs)
    return draft if target.logical_x is not None else with_basis_of_gates(draft, target.n)


def with_basis_of_gates(draft: Draft, n: int) -> Draft:
    return draft._replace(basis=Basis.of(*_images(draft.gates, draft.inputs, n), n)) if draft.inputs else draft


def _images(gates: Gates, inputs: list[int], n: int) -> tuple[list[stim.PauliString], list[stim.PauliString]]:
    inverse = undo(gates, n)
    return [inverse.inverse_x_output(qubit) for qubit in inputs], [inverse.inverse_z_output(qubit) for qubit in inputs]
