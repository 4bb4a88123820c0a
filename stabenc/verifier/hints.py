"""Saying what a circuit that failed does do. Each piece of advice is tried on the circuit first."""

import numpy as np
import stim

from stabenc.base.errors import shorten
from stabenc.base.options import argument_name, option, options_text
from stabenc.base.states import letters_of, name_of
from stabenc.circuits.basis import Operators, basis_of
from stabenc.circuits.screening import screen
from stabenc.codes.code import StabilizerCode
from stabenc.gf2.bits import Bits
from stabenc.gf2.span import ones, relations
from stabenc.verifier.diagnosis import one_by_one
from stabenc.verifier.encoder_proof import EncoderProof
from stabenc.verifier.framing import needs_frame, prove_encoder
from stabenc.verifier.proof import Images
from stabenc.verifier.repairs import tried_repair

_MOST_OPERATORS = 8
_MOST_LETTERS = 400


def named_state(proof: EncoderProof, *, up_to_signs: bool = False) -> str | None:
    """The state that the circuit prepares from |0...0>, given that it is one of the code's, if it has a spelling."""
    k, basis = proof.code.k, basis_of(proof.code)
    letters = [""] * k
    for positive, negative in ("01", "+-", "rl"):
        images = proof.pull_back(basis.fixing(name_of(positive * k)))
        for qubit in np.flatnonzero(_is_known(proof, images)):
            is_negative = images.phases[qubit] and not images.words[qubit, 0].any()
            letters[qubit] = negative if is_negative and not up_to_signs else positive
        if all(letters):
            return name_of("".join(letters))
    return None


def state_hint(proof: EncoderProof) -> str | None:
    """Returns a hint on what a circuit that has failed does prepare, if that is a state of the code."""
    if proof.code.k == 0 or proof.screened.prepared or not makes_the_code(proof):
        return None
    has_wrong_signs = any(failure.kind == "sign" for failure in proof.failures)
    state = named_state(proof, up_to_signs=has_wrong_signs)
    if state is None:
        return None if has_wrong_signs or proof.demands[0][1].words[:, 0].any() else _other_state_hint(proof)
    asked = proof.question.state
    is_asked = asked is not None and _is_alike(state, asked, proof.code.k, up_to_signs=has_wrong_signs)
    if is_asked and not proof.asked.inputs:
        return None
    trial = _as_state(proof, proof.code, state)
    if needs_frame(trial):
        fact = f"up to a Pauli frame it prepares logical {state}"
        is_right = not prove_encoder(trial.code, trial.screened, trial.asked._replace(frame=True)).failures
        return f"{fact}; {_state_advice(proof, state, frame=...)} verifies that" if is_right else fact
    if has_wrong_signs or any(failure.kind in ("sign", "logical_sign") for failure in trial.failures):
        fact = f"up to signs it prepares logical {state}"
        return f"{fact}; {_state_advice(proof, state)} gives the repair" if tried_repair(trial) else fact
    fact = f"it does prepare logical {state}"
    if trial.failures:
        return _with_what_is_left(fact, trial)
    return f"{fact}; {_state_advice(proof, state)} verifies that"


def _is_known(proof: EncoderProof, images: Images) -> Bits:
    """Returns, for each operator, whether the outcomes give its value when every qubit starts in |0>."""
    is_known = np.count_nonzero(images.words[:, 0], axis=1) == 0
    if is_known.all() or not proof.dilation.records:
        return is_known
    return np.array([proof.outcomes.is_known_from_zero(each) for each in one_by_one(images)])


def makes_the_code(proof: EncoderProof) -> bool:
    """Whether it takes |0...0> into the code, up to signs that are known."""
    return bool(_is_known(proof, proof.demands[0][1]).all())


def frame_hint(proof: EncoderProof) -> str | None:
    """Returns the hint for a circuit that fails only because signs depend on outcomes."""
    if proof.asked.frame or not needs_frame(proof):
        return None
    if prove_encoder(proof.code, proof.screened, proof.asked._replace(frame=True)).failures:
        return None
    return f"it is right up to a Pauli that the outcomes give; {option('frame')} accepts that, and gives the frame"


def _is_alike(state: str, other: str, k: int, *, up_to_signs: bool) -> bool:
    signs_dropped = str.maketrans("1-l", "0+r") if up_to_signs else {}
    return letters_of(state, k).translate(signs_dropped) == letters_of(other, k).translate(signs_dropped)


def read_out_hint(proof: EncoderProof) -> str | None:
    """Returns the hint for a circuit that fails only because it resets the code's qubits as it reads them out."""
    screened = proof.screened
    if screened.read_out_positions() or not any(record.operation.resets for record in proof.dilation.records):
        return None
    trial = screen(screened.given, proof.code.n, ignore_noise=True, resetting_read_out=True)
    if not trial.read_out_positions() or prove_encoder(proof.code, trial, proof.asked).failures:
        return None
    return "a closing MR resets its qubit, so it is no read-out; with M, MX or MY in its place, the circuit verifies"


def layout_hint(proof: EncoderProof) -> str | None:
    """Returns the hint for a circuit with more qubits than the code, and nothing to say which of them hold it."""
    width, dilation = proof.dilation.width, proof.dilation
    if width == proof.own or proof.screened.given.layout.ends or dilation.size > width:
        return None
    code_qubits = f"the first {proof.code.n}"
    if proof.names.qubits is not None:
        code_qubits = shorten(proof.names.qubit_list(range(proof.code.n)))
    return f"the circuit has {width} qubits, and the code was taken to be on {code_qubits}; see {option('layout')}"


def _as_state(proof: EncoderProof, code: StabilizerCode, state: str) -> EncoderProof:
    return prove_encoder(code, proof.screened, proof.asked._replace(inputs=None, state=state))


def _state_advice(proof: EncoderProof, state: str, **others: object) -> str:
    advice = options_text({"state": state, **others})
    return f"{advice}, without {argument_name('inputs')}," if proof.asked.inputs else advice


def _with_what_is_left(fact: str, trial: EncoderProof) -> str:
    return f"{fact}, but as that state it fails too: {trial.failures[0]}"


def _other_state_hint(proof: EncoderProof) -> str | None:
    code = proof.code
    basis = basis_of(code)
    subsets = relations(pulled.xs for side in basis for pulled in one_by_one(proof.pull_back(side)))
    if len(subsets) < code.k:
        return None
    logicals = basis.xs.paulis() + basis.zs.paulis()
    fixed = [_fixing_product(proof, logicals, subset) for subset in subsets[:_MOST_OPERATORS]]
    whole = " ".join(map(str, fixed))
    shown = shorten(f"{whole} ..." if len(fixed) < code.k else whole, _MOST_LETTERS)
    fact = f"it does prepare the logical state fixed by {shown}, in which logical qubits are entangled"
    if shown != whole:
        return fact
    pinned = StabilizerCode(code.generators, gauge=code.gauge or None, logical_z=fixed, n=code.n)
    trial = _as_state(proof, pinned, "zero")
    if trial.failures:
        return _with_what_is_left(fact, trial)
    return f"{fact}; pin those alone as the code's logical Zs, and {_state_advice(proof, 'zero')} verifies it"


def _fixing_product(proof: EncoderProof, logicals: list[stim.PauliString], subset: int) -> stim.PauliString:
    """The product of these logical operators, with the sign that makes it +1 on the circuit's state."""
    product = stim.PauliString(proof.code.n)
    for position in ones(subset):
        product *= logicals[position]
    product.sign = 1
    if proof.pull_back(Operators.of([product], proof.code.n)).phases[0]:
        product.sign = -1
    return product
