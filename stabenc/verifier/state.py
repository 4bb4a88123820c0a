"""The question of a state: is each logical operator that fixes it +1 on every output?"""

import numpy as np

from stabenc.base.errors import CodeError
from stabenc.base.states import axes_of
from stabenc.circuits.basis import Operators, basis_of
from stabenc.circuits.given import Claims
from stabenc.codes.code import StabilizerCode, check_are_bare, has_pinned_xs, packed_generators
from stabenc.codes.validation import check_logical_set, independent_rows
from stabenc.verifier.question import Demand, Question, check_width
from stabenc.verifier.verdict import Failure


def asked_state_question(code: StabilizerCode, claims: Claims, inputs: list[int] | None, state: str) -> Question:
    """Returns the question for the caller's state and `inputs`.

    The state is the code's, whatever the circuit claims.
    """
    own = _own_demand(code, state)
    if inputs is None and claims.inputs:
        unused = "the inputs that the circuit states, which start in |0> for a state"
        return Question([], state, [own], [], set_aside=(unused,))
    return Question(claims.inputs if inputs is None else inputs, state, [own], [])


def claimed_state_question(code: StabilizerCode, claims: Claims, inputs: list[int] | None, state: str) -> Question:
    """Returns the question for a state that the circuit claims.

    The circuit may say which operators fix its state. They must fix just one, and cannot overrule pinned ones.
    """
    own, claimed = _own_demand(code, state), claims.fixed_by
    if claimed is None or claims.inputs not in (None, inputs) or claimed.equals(own.operators):
        return Question(inputs, state, [own], [])
    check_width(claimed, code.n)
    theirs = own._replace(operators=claimed)
    if code.gauge_qubits and not _are_bare(code, claimed):  # They may hold, but they name no logical state.
        return Question(inputs, state, [own, theirs], [])
    try:
        if not _fixes_one_state(code, claimed):
            check_logical_set(code.generators, code.k, claimed.paulis(), own.role)
    except CodeError as error:
        message = f"the circuit's claim of which operators fix its state is false: {error}"
        return Question(inputs, state, [own], [Failure("logical_wrong", None, message)])
    if code.logical_z is not None and (axes_of(state) == {"Z"} or has_pinned_xs(code)):
        return Question(inputs, state, [own, theirs], [])
    return Question(inputs, state, [theirs], [], is_state_the_codes=False)


def _own_demand(code: StabilizerCode, state: str) -> Demand:
    axis, *others = axes_of(state)
    return Demand("logical stabilizer" if others else f"logical {axis}", "", basis_of(code).fixing(state))


def _are_bare(code: StabilizerCode, claimed: Operators) -> bool:
    try:
        check_are_bare(code, claimed.paulis(), "")
    except CodeError:
        return False
    return True


def _fixes_one_state(code: StabilizerCode, claimed: Operators) -> bool:
    """Whether the claimed operators and the generators fix one state. If not, a slower test says why."""
    rows, signs = packed_generators(code)
    try:
        together = independent_rows(np.vstack([rows, claimed.rows]), np.concatenate([signs, claimed.signs]), code.n)
    except CodeError:
        return False
    return len(claimed.rows) == code.k and len(together) == code.d + code.k
