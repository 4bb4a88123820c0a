"""Which methods `optimize` tries on a code, in what order, and with how much work."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from stabenc.build.encoders.efforts import EFFORTS, effort_for
from stabenc.build.encoders.encode import ArrayEncoder
from stabenc.build.search.portfolio import Effort
from stabenc.codes.code import StabilizerCode, packed_generators

_LEAST_QUBITS_DECODED = 40  # Below this, the beam search always wins.
_DECODING_WORK = {"quick": 3 * 10**8, "default": 10**10, "max": 4 * 10**10}
_MOST_DENSE_QUBITS_SEARCHED = {"quick": 100, "default": 160, "max": 300}
_TOKEN_WORK = 1  # For a method that is run once, at its narrowest.
# A code is dense if its median generator acts on over an eighth of the qubits, and the paper's circuit has a gate for
# over a fifth of the free entries of the standard form.
_DENSE_WEIGHT_DIVISOR, _DENSE_GATES_DIVISOR = 8, 5


class SearchStage(NamedTuple):
    """One method that `optimize` runs, with its work.

    Decoding and colouring eliminate the standard form. The other methods are beam searches.
    """

    method: Literal["beam", "one-sided", "any gates", "steered", "decoding", "colouring"]
    effort: Effort


def stages_for(
    target: StabilizerCode, paper: ArrayEncoder, *, objective: str, effort: str, seed: int, is_state: bool
) -> Iterator[SearchStage]:
    """Yields the stages to run, in order. Those of each effort start with those of the one before."""
    n = target.n
    is_dense = _is_dense(target, paper)
    for level in EFFORTS[: EFFORTS.index(effort) + 1]:
        amount = effort_for(level, n, seed)
        eliminations = list(_eliminations(n, objective, level, amount, is_dense=is_dense))
        if is_dense and n > _MOST_DENSE_QUBITS_SEARCHED[level]:
            yield from eliminations
            continue
        beam = SearchStage("any gates" if level == "max" else "beam", amount)
        # The likelier winner goes first, in case the search is stopped.
        yield from [*eliminations, beam] if is_dense else [beam, *eliminations]
        if level != "quick" and is_state and target.is_css:
            yield SearchStage("one-sided", amount._replace(work=2 * amount.work))
        if level == "max" and target.k and target.logical_z is None:
            # Logical operators to steer by lead to other circuits, sometimes smaller than any found freely.
            yield SearchStage("steered", amount._replace(work=effort_for("default", n, seed).work))


def _is_dense(target: StabilizerCode, paper: ArrayEncoder) -> bool:
    if target.d == 0:
        return False
    xs, zs = np.hsplit(packed_generators(target)[0].view(np.uint64), 2)
    typical_weight = float(np.median(np.bitwise_count(xs | zs).sum(axis=1)))
    entries = target.d * (target.n - target.d / 2)
    return typical_weight > target.n / _DENSE_WEIGHT_DIVISOR and len(paper.gates) > entries / _DENSE_GATES_DIVISOR


def _eliminations(n: int, objective: str, level: str, amount: Effort, *, is_dense: bool) -> Iterator[SearchStage]:
    if objective == "gates" and n >= _LEAST_QUBITS_DECODED:
        if is_dense:
            yield SearchStage("decoding", amount._replace(work=_DECODING_WORK[level]))
        elif level == "quick":
            yield SearchStage("decoding", amount._replace(work=_TOKEN_WORK))
    if objective == "depth" and level == "quick":
        yield SearchStage("colouring", amount._replace(work=_TOKEN_WORK))
