"""What must be proved. The caller and the code decide; a circuit's own claims can only add to it."""

import operator
from collections.abc import Iterable
from typing import NamedTuple

from stabenc.base.errors import InputError, StabencError, short_repr
from stabenc.base.limits import NO_LIMITS, Limits
from stabenc.base.wording import counted
from stabenc.circuits.basis import Operators
from stabenc.verifier.verdict import Failure


class Asked(NamedTuple):
    """What the caller wants of a circuit. Inputs are counted along its layout."""

    inputs: list[int] | None = None
    state: str | None = None
    limits: Limits = NO_LIMITS
    frame: bool = False
    measure_ancillas: bool = False


class Demand(NamedTuple):
    """Operators that must each be the letter on their own input or, with no letter, +1 on every output."""

    role: str
    letter: str
    operators: Operators


class Question(NamedTuple):
    """The inputs, state and logical operators to which a circuit is held."""

    inputs: list[int] | None
    state: str | None
    logicals: list[Demand]
    failures: list[Failure]  # Claims that are false whatever the circuit does.
    is_state_the_codes: bool = True  # If not, only the circuit's claim says which operators fix it.
    set_aside: tuple[str, ...] = ()


def as_input_list(inputs: Iterable[int]) -> list[int]:
    """Returns a list of Python's integers from any iterable of integers, numpy's too."""
    try:
        return list(map(operator.index, inputs))
    except TypeError:
        raise StabencError(f"inputs must be a list of qubit numbers, not {short_repr(inputs)}") from None


def check_inputs(inputs: list[int], width: int) -> None:
    """Refuses inputs that are not different qubits of a circuit of this width."""
    for qubit in inputs:
        if not 0 <= qubit < width:
            raise StabencError(f"input {qubit} is not one of the qubits 0 to {width - 1}, which start with the code's")
    if len(set(inputs)) != len(inputs):
        raise StabencError("inputs name a qubit twice")


def check_width(claimed: Operators | None, n: int) -> None:
    """Refuses operators that a circuit claims for a code of another size."""
    if claimed is not None and claimed.n != n:
        raise InputError(f"the circuit is for a code on {counted(claimed.n, 'qubit')}, but this code has {n}")
