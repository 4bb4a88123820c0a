"""A circuit for a CSS state that is tolerant by construction, after Forlivesi and Amaro (arXiv:2508.14200).

Each qubit is only ever a control or only ever a target, so an error that reaches another qubit goes no further. It
is then enough to flag each qubit's gates by themselves.
"""

import random
from collections import Counter
from collections.abc import Iterator

import numpy as np

from stabenc.build.search.control import Control
from stabenc.build.search.ordering import first_fit_order
from stabenc.build.search.powers import EXPONENTIAL
from stabenc.build.search.seeds import next_walk_seed
from stabenc.build.states.goals import GateList
from stabenc.build.states.many_faults.flagging import LEG, Fan, flagged_fan
from stabenc.build.states.network import NONE
from stabenc.codes.code import StabilizerCode, packed_generators
from stabenc.gf2.bits import X, Z, unpack_halves
from stabenc.gf2.reduction import reduce_generators
from stabenc.gf2.span import Span, mask_of, ones

_PIVOTS_PER_ROW = 1000
_FIRST_TEMPERATURE = 4.0  # In gates. It falls to nothing.

Rows = dict[int, int]  # For each control, its X stabilizer: a mask of itself and its targets.


def flagged_gate_list(state: StabilizerCode, faults: int, seed: int, control: Control) -> GateList | None:
    """Returns the flagged circuit, or None if some qubit has too many gates to flag."""
    draw = random.Random(seed)
    rows = _sparse_rows(state, draw)
    edges = first_fit_order([(qubit, target) for qubit, row in rows.items() for target in ones(row ^ 1 << qubit)], list)
    degrees = Counter(qubit for edge in edges for qubit in edge)
    fans = {0: Fan([], set())}
    for degree in sorted(set(degrees.values())):
        fan = flagged_fan(degree, faults, fans[max(fans)].flags, next_walk_seed(draw.random), control)
        if fan is None:
            return None
        fans[degree] = fan
    letters = [X if qubit in rows else Z for qubit in range(state.n)]
    return _interleaved(edges, letters, [fans[degrees[qubit]] for qubit in range(state.n)])


def _sparse_rows(state: StabilizerCode, draw: random.Random) -> Rows:
    """Anneals the choice of controls, for few gates. Each step makes a target of one control, and the reverse."""
    x, _ = unpack_halves(reduce_generators(*packed_generators(state), state.n, "packed").rows, state.n)
    span = Span((mask_of(np.flatnonzero(row).tolist()), 0) for row in x)
    best = rows = {row.bit_length() - 1: row for row in span.reduced_basis()}
    least = size = sum(map(int.bit_count, rows.values()))
    steps = _PIVOTS_PER_ROW * len(rows)
    for step in range(steps):
        control, pivot = list(rows.items())[int(draw.random() * len(rows))]
        successor = list(ones(pivot))[int(draw.random() * pivot.bit_count())]
        trial = {other: row ^ pivot if row >> successor & 1 else row for other, row in rows.items() if other != control}
        trial[successor] = pivot
        trial_size = sum(map(int.bit_count, trial.values()))
        temperature = _FIRST_TEMPERATURE * (1 - step / steps)
        if trial_size - size <= temperature * EXPONENTIAL[int(draw.random() * len(EXPONENTIAL))]:
            rows, size = trial, trial_size
        if size < least:
            best, least = rows, size
    return best


def _interleaved(edges: list[tuple[int, int]], letters: list[int], fans: list[Fan]) -> GateList:
    """Puts each qubit's flags between its gates. `letters` are those in which the qubits start."""
    moves: list[tuple[int, int, int, int]] = []
    starts = list(letters)

    def legs_of(qubit: int) -> Iterator[int]:
        """Returns the qubit that takes each gate in turn. The flags' gates that come first are made on the way."""
        own, other, ancillas = letters[qubit], letters[qubit] ^ X ^ Z, dict[int, int]()
        for event in fans[qubit].events:
            if event == LEG:
                yield qubit
            elif event in ancillas:
                moves.append((qubit, ancillas[event], other, own))
            else:
                ancillas[event] = len(starts)
                starts.append(other)
                moves.append((qubit, ancillas[event], other, own))
                if event in fans[qubit].bearers:
                    yield ancillas[event]

    legs = [legs_of(qubit) for qubit in range(len(letters))]
    for control, target in edges:
        moves.append((next(legs[control]), next(legs[target]), Z, X))
    for rest in legs:
        next(rest, None)
    return GateList(np.array(moves, np.int64).reshape(-1, 4), starts, starts[len(letters) :], [NONE] * len(starts))
