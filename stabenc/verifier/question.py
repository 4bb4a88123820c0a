"""Settling what must be proved. The caller and the code decide; a circuit's own claims can only add to it."""

import operator
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from stabenc.circuits.basis import STATES, Operators, basis_of, pinned_basis
from stabenc.circuits.given import Claims
from stabenc.codes.code import StabilizerCode, has_pinned_xs, packed_generators
from stabenc.codes.validation import check_logical_set, independent_rows
from stabenc.errors import CodeError, InputError, StabencError, check_choice
from stabenc.limits import NO_LIMITS, Limits
from stabenc.verifier.verdict import Failure


class Asked(NamedTuple):
    """What the caller wants of a circuit. Inputs are counted along its layout."""

    inputs: list[int] | None = None
    state: str | None = None
    limits: Limits = NO_LIMITS


class Demand(NamedTuple):
    """Operators that must each be the letter on their own input or, with no letter, +1 on every output."""

    role: str
    letter: str
    operators: Operators


class Question(NamedTuple):
    inputs: list[int] | None
    state: str | None
    logicals: list[Demand]
    failures: list[Failure]  # Claims that are false whatever the circuit does.
    is_state_the_codes: bool = True  # If not, only the circuit's claim says which operators fix it.
    set_aside: tuple[str, ...] = ()


def question_for(code: StabilizerCode, claims: Claims, asked: Asked, width: int) -> Question:
    inputs, state, _ = asked
    check_choice("state", state, (None, *STATES))
    if state is not None and inputs is None and claims.inputs:
        unused = "the inputs that the circuit states, which start in |0> for a state"
        return _state_question(code, [], state, None)._replace(set_aside=(unused,))
    stated = claims.inputs if inputs is None else inputs
    if stated is not None:
        _check_inputs(stated, width)
    # The circuit's own claim is about its own inputs, in its own order.
    applies = state is None and claims.inputs in (None, stated)
    claimed = {"X": claims.logical_x, "Z": claims.logical_z} if applies else {}
    for operators in claimed.values():
        if operators is not None and operators.n != code.n:
            raise InputError(f"the circuit is for a code on {operators.n} qubits, but this code has {code.n}")
    state = state or claims.state
    if state is not None:
        return _state_question(code, stated, state, claimed.get("Z" if state == "zero" else "X"))
    pinned = pinned_basis(code)
    own = {} if pinned is None else {"X": pinned.xs, "Z": pinned.zs} if has_pinned_xs(code) else {"Z": pinned.zs}
    demands, failures = [Demand(f"logical {letter}", letter, each) for letter, each in own.items()], []
    for letter, operators in claimed.items():
        if operators is not None and len(operators.rows) != code.k:
            message = (
                f"the code has k = {code.k}, but the circuit claims {len(operators.rows)} logical {letter} operators"
            )
            failures.append(Failure("logical_wrong", None, message))
        elif operators is not None and not (letter in own and _same(operators, own[letter])):
            demands.append(Demand(f"logical {letter}", letter, operators))
    return Question(stated, None, demands, failures)


def _state_question(code: StabilizerCode, inputs: list[int] | None, state: str, claimed: Operators | None) -> Question:
    role = f"logical {'Z' if state == 'zero' else 'X'}"
    own = Demand(role, "", basis_of(code).fixing(state))
    if claimed is None or _same(claimed, own.operators):
        return Question(inputs, state, [own], [])
    rows, signs = map(np.concatenate, zip(packed_generators(code), claimed[:2], strict=True))
    try:
        fixes_one_state = len(claimed.rows) == code.k and len(independent_rows(rows, signs, code.n)) == code.n
    except CodeError:
        fixes_one_state = False
    try:
        if not fixes_one_state:
            check_logical_set(code.generators, code.k, claimed.paulis(), role)
    except CodeError as error:
        message = f"the circuit's claim of which operators fix its state is false: {error}"
        return Question(inputs, state, [own], [Failure("logical_wrong", None, message)])
    is_pinned = code.logical_z is not None and (state == "zero" or has_pinned_xs(code))
    return Question(inputs, state, [own] * is_pinned + [Demand(role, "", claimed)], [], is_pinned)


def _same(left: Operators, right: Operators) -> bool:
    return np.array_equal(left.rows, right.rows) and np.array_equal(left.signs, right.signs)


def as_input_list(inputs: Iterable[int]) -> list[int]:
    try:
        return list(map(operator.index, inputs))
    except TypeError:
        raise StabencError(f"inputs must be a list of qubit numbers, not {inputs!r}") from None


def _check_inputs(inputs: list[int], width: int) -> None:
    for qubit in inputs:
        if not 0 <= qubit < width:
            raise StabencError(f"input {qubit} is not one of the qubits 0 to {width - 1}, which start with the code's")
    if len(set(inputs)) != len(inputs):
        raise StabencError("inputs name a qubit twice")
