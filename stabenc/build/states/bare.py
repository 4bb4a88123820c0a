"""Circuits with no checks, from which the searches for a fault-tolerant state start."""

from functools import partial

from stabenc.build.encoders.efforts import SEED_LIMIT, effort_for
from stabenc.build.encoders.encode import ArrayEncoder
from stabenc.build.encoders.moves import lightened, problem_for
from stabenc.build.search.attempts import Attempt
from stabenc.build.search.control import Control
from stabenc.build.search.portfolio import Portfolio
from stabenc.build.search.styles import styles_for
from stabenc.codes.code import StabilizerCode
from stabenc.gf2.bits import Ints

_BARE_CIRCUITS, _BARE_CIRCUITS_IF_LARGE = 12, 2
_LARGE_CODE = 100  # Qubits.
_BARE_WORK_FACTOR, _MOST_BARE_WORK = 10, 2 * 10**8  # Each gets that many quick efforts, as far as this allows.


def bare_circuits(
    target: StabilizerCode, paper: ArrayEncoder, seed: int, control: Control, objective: str = "gates"
) -> list[Ints]:
    """Returns the moves of several circuits with few "gates" or little "depth", in the order they are applied."""
    posed, single = problem_for(target, paper), control.without_progress()

    def one(own_seed: int) -> Ints:
        amount = effort_for("quick", target.n, own_seed)
        amount = amount._replace(work=min(_BARE_WORK_FACTOR * amount.work, max(amount.work, _MOST_BARE_WORK)))
        problem = lightened(posed, amount, own_seed)
        attempts = [Attempt(problem, style, objective) for style in styles_for(problem, objective, any_gates=False)]
        best = Portfolio(amount, own_seed, single).search(attempts)[0]
        return problem.restore(best.moves)[::-1]

    count = _BARE_CIRCUITS if target.n <= _LARGE_CODE else _BARE_CIRCUITS_IF_LARGE
    return control.run([partial(one, (seed + index) % SEED_LIMIT) for index in range(count)])
