"""Finding which logical state a circuit prepares from |0...0>, to name it in a verdict or a hint."""

import stim

from stabenc.circuits.basis import Operators, basis_of
from stabenc.circuits.encoder import STATES
from stabenc.codes.code import StabilizerCode
from stabenc.errors import shorten
from stabenc.gf2.span import ones, relations
from stabenc.verifier.diagnosis import one_by_one
from stabenc.verifier.proof import Images, pull_back


def named_state(code: StabilizerCode, inverse: Images, *, up_to_signs: bool = False) -> str | None:
    basis = basis_of(code)
    for state in STATES:
        words, phases = pull_back(inverse, basis.fixing(state))
        if not words[:, 0].any() and (up_to_signs or not phases.any()):
            return state
    return None


def state_hint(code: StabilizerCode, inverse: Images, generators: Images, asked: str | None) -> str | None:
    """What a circuit that has failed does prepare, if that is a state of the code."""
    if code.k == 0 or generators.words[:, 0].any():
        return None
    if generators.phases.any():
        state = named_state(code, inverse, up_to_signs=True)
        is_news = state is not None and state != asked
        return f"up to signs it prepares logical {state}; --state {state} gives the repair" if is_news else None
    state = named_state(code, inverse)
    if state is not None:
        return None if state == asked else f"it does prepare logical {state}; --state {state} verifies that"
    basis = basis_of(code)
    blurs = [pulled.xs for side in basis for pulled in one_by_one(pull_back(inverse, side))]
    subsets = relations(blurs)
    if len(subsets) < code.k:
        return None
    logicals, fixed = basis.xs.paulis() + basis.zs.paulis(), []
    for subset in subsets[:8]:
        product = stim.PauliString(code.n)
        for position in ones(subset):
            product *= logicals[position]
        product.sign = 1
        product.sign = -1 if pull_back(inverse, Operators.of([product], code.n)).phases[0] else 1
        fixed.append(str(product))
    listed = shorten(" ".join(fixed + ["..."] * (code.k > 8)), 400)
    return (
        f"it does prepare the logical state fixed by {listed}, which is neither zero nor plus; "
        "pin those as the code's logical Zs, and --state zero verifies it"
    )
