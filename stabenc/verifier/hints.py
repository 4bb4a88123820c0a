"""Saying what a circuit that failed does do. Each piece of advice is tried on the circuit first."""

import numpy as np
import stim

from stabenc.base.errors import shorten
from stabenc.base.states import letters_of, name_of
from stabenc.circuits.basis import Operators, basis_of
from stabenc.circuits.screening import screen
from stabenc.codes.code import StabilizerCode
from stabenc.gf2.bits import Bits
from stabenc.gf2.span import ones, relations
from stabenc.verifier.diagnosis import one_by_one
from stabenc.verifier.encoder_proof import EncoderProof
from stabenc.verifier.framing import examine, needs_frame
from stabenc.verifier.proof import Images
from stabenc.verifier.repairs import tried_repair

_MOST_OPERATORS = 8
_MOST_LETTERS = 400


def named_state(examined: EncoderProof, *, up_to_signs: bool = False) -> str | None:
    """The state that the circuit prepares from |0...0>, given that it is one of the code's, if it has a spelling."""
    k, basis = examined.code.k, basis_of(examined.code)
    letters = [""] * k
    for positive, negative in ("01", "+-", "rl"):
        images = examined.pull_back(basis.fixing(name_of(positive * k)))
        for qubit in np.flatnonzero(_is_known(examined, images)):
            is_negative = images.phases[qubit] and not images.words[qubit, 0].any()
            letters[qubit] = negative if is_negative and not up_to_signs else positive
        if all(letters):
            return name_of("".join(letters))
    return None


def state_hint(examined: EncoderProof) -> str | None:
    """Returns a hint on what a circuit that has failed does prepare, if that is a state of the code."""
    if examined.code.k == 0 or examined.screened.prepared or not makes_the_code(examined):
        return None
    has_wrong_signs = any(failure.kind == "sign" for failure in examined.failures)
    state = named_state(examined, up_to_signs=has_wrong_signs)
    if state is None:
        return None if has_wrong_signs or examined.demands[0][1].words[:, 0].any() else _other_state_hint(examined)
    asked = examined.question.state
    is_asked = asked is not None and _is_alike(state, asked, examined.code.k, up_to_signs=has_wrong_signs)
    if is_asked and not examined.asked.inputs:
        return None
    trial = _as_state(examined, examined.code, state)
    if needs_frame(trial):
        fact = f"up to a Pauli frame it prepares logical {state}"
        is_right = not examine(trial.code, trial.screened, trial.asked._replace(frame=True)).failures
        return f"{fact}; {_flags(examined, f'{state} --frame')} verifies that" if is_right else fact
    if has_wrong_signs or any(failure.kind in ("sign", "logical_sign") for failure in trial.failures):
        fact = f"up to signs it prepares logical {state}"
        return f"{fact}; {_flags(examined, state)} gives the repair" if tried_repair(trial) else fact
    fact = f"it does prepare logical {state}"
    return _with_what_is_left(fact, trial) if trial.failures else f"{fact}; {_flags(examined, state)} verifies that"


def _is_known(examined: EncoderProof, images: Images) -> Bits:
    """Returns, for each operator, whether the outcomes give its value when every qubit starts in |0>."""
    is_known = np.count_nonzero(images.words[:, 0], axis=1) == 0
    if is_known.all() or not examined.dilation.records:
        return is_known
    return np.array([examined.outcomes.is_known_from_zero(each) for each in one_by_one(images)])


def makes_the_code(examined: EncoderProof) -> bool:
    """Whether it takes |0...0> into the code, up to signs that are known."""
    return bool(_is_known(examined, examined.demands[0][1]).all())


def frame_hint(examined: EncoderProof) -> str | None:
    """Returns the hint for a circuit that fails only because signs depend on outcomes."""
    if examined.asked.frame or not needs_frame(examined):
        return None
    if examine(examined.code, examined.screened, examined.asked._replace(frame=True)).failures:
        return None
    return "it is right up to a Pauli that the outcomes give; --frame accepts that, and gives the frame"


def _is_alike(state: str, other: str, k: int, *, up_to_signs: bool) -> bool:
    signs_dropped = str.maketrans("1-l", "0+r") if up_to_signs else {}
    return letters_of(state, k).translate(signs_dropped) == letters_of(other, k).translate(signs_dropped)


def read_out_hint(examined: EncoderProof) -> str | None:
    """Returns the hint for a circuit that fails only because it resets the code's qubits as it reads them out."""
    screened = examined.screened
    if screened.read_out_positions() or not any(record.operation.resets for record in examined.dilation.records):
        return None
    trial = screen(screened.given, examined.code.n, ignore_noise=True, resetting_read_out=True)
    if not trial.read_out_positions() or examine(examined.code, trial, examined.asked).failures:
        return None
    return "a closing MR resets its qubit, so it is no read-out; with M, MX or MY in its place, the circuit verifies"


def layout_hint(examined: EncoderProof) -> str | None:
    """Returns the hint for a circuit with more qubits than the code, and nothing to say which of them hold it."""
    width, dilation = examined.dilation.width, examined.dilation
    if width == examined.own or examined.screened.given.layout.ends or dilation.size > width:
        return None
    code_qubits = f"the first {examined.code.n}"
    if examined.names.qubits is not None:
        code_qubits = shorten(examined.names.qubit_list(range(examined.code.n)))
    return f"the circuit has {width} qubits, and the code was taken to be on {code_qubits}; see --layout"


def _as_state(examined: EncoderProof, code: StabilizerCode, state: str) -> EncoderProof:
    return examine(code, examined.screened, examined.asked._replace(inputs=None, state=state))


def _flags(examined: EncoderProof, state: str) -> str:
    return f"--state {state}, without --inputs," if examined.asked.inputs else f"--state {state}"


def _with_what_is_left(fact: str, trial: EncoderProof) -> str:
    return f"{fact}, but as that state it fails too: {trial.failures[0]}"


def _other_state_hint(examined: EncoderProof) -> str | None:
    code = examined.code
    basis = basis_of(code)
    subsets = relations(pulled.xs for side in basis for pulled in one_by_one(examined.pull_back(side)))
    if len(subsets) < code.k:
        return None
    logicals = basis.xs.paulis() + basis.zs.paulis()
    fixed = [_fixing_product(examined, logicals, subset) for subset in subsets[:_MOST_OPERATORS]]
    whole = " ".join(map(str, fixed))
    shown = shorten(f"{whole} ..." if len(fixed) < code.k else whole, _MOST_LETTERS)
    fact = f"it does prepare the logical state fixed by {shown}, in which logical qubits are entangled"
    if shown != whole:
        return fact
    pinned = StabilizerCode(code.generators, gauge=code.gauge or None, logical_z=fixed, n=code.n)
    trial = _as_state(examined, pinned, "zero")
    if trial.failures:
        return _with_what_is_left(fact, trial)
    return f"{fact}; pin those alone as the code's logical Zs, and {_flags(examined, 'zero')} verifies it"


def _fixing_product(examined: EncoderProof, logicals: list[stim.PauliString], subset: int) -> stim.PauliString:
    """The product of these logical operators, with the sign that makes it +1 on the circuit's state."""
    product = stim.PauliString(examined.code.n)
    for position in ones(subset):
        product *= logicals[position]
    product.sign = 1
    if examined.pull_back(Operators.of([product], examined.code.n)).phases[0]:
        product.sign = -1
    return product
