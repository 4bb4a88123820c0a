"""Posing a code as a problem for the search, and turning the moves that are found into an encoder."""

import numpy as np
import stim

from stabenc.build.encoders.assembly import complete, gates_for_moves, undo
from stabenc.build.encoders.encode import ArrayEncoder
from stabenc.build.search.attempts import sparsified
from stabenc.build.search.portfolio import Effort
from stabenc.build.search.problem import Problem, pose
from stabenc.build.search.sparsify import round_work
from stabenc.build.search.styles import Style, space_for
from stabenc.circuits.basis import Basis
from stabenc.circuits.gates import Gates
from stabenc.codes.code import StabilizerCode, gauge_of, packed_generators
from stabenc.gf2.bits import Bits, Ints, anticommuting, to_letters

# Lightening gets a fiftieth of the work, or more to pay for some rounds, but at most a quarter of the longest probe.
_WORK_DIVISOR, _LEAST_ROUNDS, _PROBE_DIVISOR = 50, 30, 4


def problem_for(target: StabilizerCode, paper: ArrayEncoder, *, pin: bool = False) -> Problem:
    """Returns the code as a problem for the search.

    The search must meet the logical operators of `paper` if the code pins them, or if `pin` is set.
    """
    n = target.n
    logicals = np.vstack([paper.basis.xs.rows, paper.basis.zs.rows])[: 2 * target.k]
    generators = packed_generators(target)[0]
    return pose(to_letters(generators, n), to_letters(logicals, n), pinned=pin or target.logical_x is not None)


def lightened(problem: Problem, effort: Effort, seed: int) -> Problem:
    """Spends a little of the effort on light generators, which recovers sparse ones from dense products."""
    one_round = round_work(space_for(problem, Style(0)), problem.state)
    wanted = max(effort.work // _WORK_DIVISOR, _LEAST_ROUNDS * one_round)
    return sparsified(problem, min(wanted, effort.longest_probe // _PROBE_DIVISOR), seed)


def after_moves(letters: Bits, moves: Ints) -> Bits:
    """What moves that are rows (a, b, p, q) make of the operators in a letter matrix."""
    letters = letters.copy()
    for a, b, p, q in moves.tolist():
        spreads_to_b, spreads_to_a = (anticommuting(letters[:, qubit], own) for qubit, own in ((a, p), (b, q)))
        letters[spreads_to_b, b] ^= q
        letters[spreads_to_a, a] ^= p
    return letters


def encoder_from_moves(target: StabilizerCode, paper: ArrayEncoder, moves: Ints) -> ArrayEncoder:
    """Returns the encoder for moves that are rows (a, b, p, q) on the user's qubits, with the bounds of `paper`."""
    gates, inputs = complete(target, gates_for_moves(moves, target.n))
    encoder = paper._replace(gates=gates, inputs=inputs)
    return encoder if target.logical_x is not None else with_basis_of_gates(encoder, target.n)


def with_basis_of_gates(encoder: ArrayEncoder, n: int) -> ArrayEncoder:
    """The encoder with the logical operators that its gates make of X and Z on the inputs. A state keeps its own."""
    return (
        encoder._replace(basis=Basis.of(*_images(encoder.gates, encoder.inputs, n), n)) if encoder.inputs else encoder
    )


def with_bare_basis(encoder: ArrayEncoder, code: StabilizerCode, target: StabilizerCode) -> ArrayEncoder:
    """Returns an encoder of `target`, the code in one gauge, with logical operators that hold in any gauge."""
    gauge = gauge_of(code)
    if gauge is None:
        return encoder
    on_code = ([each[: code.n] * each.sign for each in side.paulis()] for side in encoder.basis)  # Helpers stay in |0>.
    xs, zs = (gauge.made_bare(side, target.generators) for side in on_code)
    return encoder._replace(basis=Basis.of(xs, zs, code.n))


def _images(gates: Gates, inputs: list[int], n: int) -> tuple[list[stim.PauliString], list[stim.PauliString]]:
    inverse = undo(gates, n)
    return [inverse.inverse_x_output(qubit) for qubit in inputs], [inverse.inverse_z_output(qubit) for qubit in inputs]
