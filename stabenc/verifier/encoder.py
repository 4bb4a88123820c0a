"""The question of an encoder: do its inputs become the code's logical qubits?"""

from stabenc.base.wording import counted
from stabenc.circuits.basis import Operators, pinned_basis
from stabenc.circuits.given import Claims
from stabenc.codes.code import StabilizerCode, has_pinned_xs
from stabenc.verifier.question import Demand, Question, check_width
from stabenc.verifier.verdict import Failure


def encoder_question(code: StabilizerCode, claims: Claims, inputs: list[int] | None) -> Question:
    """Returns what an encoder must meet: the pinned logical operators, and any that it claims for these inputs."""
    pinned = _pinned_operators(code)
    if not pinned and claims.logical_x is None and claims.logical_z is None:
        return Question(inputs, None, [], [])
    demands = [Demand(f"logical {letter}", letter, operators) for letter, operators in pinned.items()]
    failures = []
    for letter, claimed in (("X", claims.logical_x), ("Z", claims.logical_z)):
        if claimed is None or claims.inputs not in (None, inputs):
            continue
        check_width(claimed, code.n)
        if len(claimed.rows) != code.k:
            count = counted(len(claimed.rows), f"logical {letter} operator")
            message = f"the code has k = {code.k}, but the circuit claims {count}"
            failures.append(Failure("logical_wrong", None, message))
        elif letter not in pinned or not claimed.equals(pinned[letter]):
            demands.append(Demand(f"logical {letter}", letter, claimed))
    return Question(inputs, None, demands, failures)


def _pinned_operators(code: StabilizerCode) -> dict[str, Operators]:
    basis = pinned_basis(code)
    if basis is None:
        return {}
    return {"X": basis.xs, "Z": basis.zs} if has_pinned_xs(code) else {"Z": basis.zs}
