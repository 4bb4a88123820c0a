"""`verify`: from a circuit in any accepted form to a verdict."""

import operator
from collections.abc import Iterable, Sequence
from typing import Any

import stim

from stabenc.circuits.annotated import AnnotatedCircuit
from stabenc.circuits.encoder import STATES, Encoder
from stabenc.circuits.screening import Screened, is_plainly_unitary, screen
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.errors import InputError, StabencError, SynthesisError, check_choice
from stabenc.formats.circuits import as_circuit
from stabenc.limits import DEFAULT_LIMITS, Limits
from stabenc.verifier.diagnosis import infer_inputs, sign_repair
from stabenc.verifier.proof import inverse_tableau, logical_failures, mask_of, pull_back, stabilizer_failures
from stabenc.verifier.verdict import Failure, Verdict

Basis = tuple[Sequence[stim.PauliString], Sequence[stim.PauliString]]


def verify(
    code: StabilizerCode,
    circuit: Any,
    inputs: Iterable[int] | None = None,
    *,
    state: str | None = None,
    qubits: Sequence[Any] | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Verdict:
    """Proves that a circuit encodes the code for every input state, or says how it does not.

    `circuit` is an Encoder, a DeviceEncoder, a Stim or Cirq circuit, a path, or the text of a circuit file. Inputs are
    `inputs`, else those that the circuit states, else inferred. The code's pinned logical operators are checked, and
    an Encoder's own. With `state` "zero" or "plus", the circuit has no inputs and must prepare that logical state.
    `qubits` lists a Cirq circuit's qubits in the code's order, where the circuit itself does not say.
    """
    check_is_code(code)
    bases: list[Basis] = []
    if code.logical_x is not None and code.logical_z is not None:
        bases.append((code.logical_x, code.logical_z))
    if isinstance(circuit, Encoder):
        if circuit.code.n != code.n:
            raise InputError(f"the encoder is for a code on {circuit.code.n} qubits, but this code has {code.n}")
        inputs = None if inputs is None else _checked_inputs(inputs, code.n)
        if inputs in (None, circuit.inputs) and (circuit.logical_x, circuit.logical_z) not in bases:
            bases.append((circuit.logical_x, circuit.logical_z))
        given = AnnotatedCircuit(circuit.circuit, circuit.inputs, circuit.state)
        screened = _screen_own(given.circuit, limits)
    else:
        given = circuit if isinstance(circuit, AnnotatedCircuit) else as_circuit(circuit, code.n, qubits, limits)
        screened = screen(given.circuit, limits)
    state = state or given.state
    check_choice("state", state, (None, *STATES))
    if screened.unitary.num_qubits > code.n + given.helpers or max(screened.marked, default=0) >= code.n + given.helpers:
        raise InputError(
            f"the circuit uses qubit {given.circuit.num_qubits - 1}, but the code's qubits are 0 to {code.n - 1}"
        )
    stated = given.inputs if inputs is None else inputs
    if state is not None and code.k and not bases:
        raise StabencError(f"the logical {state} state depends on the logical operators; pin them in the code")
    return _judge(code, screened, None if stated is None else _checked_inputs(stated, code.n), bases, state, given.helpers)


def certify(code: StabilizerCode, circuit: Any, *, state: str | None = None) -> None:
    """The last step before a circuit of our own is handed out."""
    verdict = verify(code, circuit, state=state, limits=Limits(max(code.n * 2, Limits.max_qubits), 2**62, 2**62))
    if not verdict:
        raise SynthesisError(f"a circuit failed verification and was withheld; this is a bug in stabenc\n{verdict}")


def _screen_own(circuit: stim.Circuit, limits: Limits) -> Screened:
    """Spares an Encoder the walk over every instruction, unless someone has changed its circuit."""
    if is_plainly_unitary(circuit):
        return Screened(stim.Circuit(), circuit, frozenset())
    return screen(circuit, limits)


def _checked_inputs(inputs: Iterable[int], n: int) -> list[int]:
    try:
        qubits = [operator.index(qubit) for qubit in inputs]
    except TypeError:
        raise StabencError(f"inputs must be a list of qubit numbers, not {inputs!r}") from None
    for qubit in qubits:
        if not 0 <= qubit < n:
            raise StabencError(f"input {qubit} is not one of the code's qubits, 0 to {n - 1}")
    if len(set(qubits)) != len(qubits):
        raise StabencError("inputs name a qubit twice")
    return qubits


def _judge(
    code: StabilizerCode, screened: Screened, stated: list[int] | None, bases: list[Basis], state: str | None, helpers: int
) -> Verdict:
    n, k = code.n + helpers, 0 if state else code.k
    circuit = screened.preparation + screened.unitary if screened.marked else screened.unitary
    try:
        inverse = inverse_tableau(circuit, n)
    except (ValueError, IndexError) as error:
        raise InputError(f"Stim cannot run the circuit as a unitary: {str(error).splitlines()[0]}") from None

    def widened(operators: Sequence[stim.PauliString]) -> Sequence[stim.PauliString]:
        return [each + stim.PauliString(helpers) for each in operators] if helpers else operators

    generators = pull_back(inverse, widened(code.generators))
    at_rest = pull_back(inverse, [stim.PauliString(f"Z{qubit}") * stim.PauliString(n) for qubit in range(code.n, n)])
    logicals = [
        (letter, pull_back(inverse, widened(operators)))
        for basis in bases
        for letter, operators in zip("XZ", basis, strict=True)
        if state is None or letter == "XZ"[state == "zero"]
    ]
    inputs = stated
    if inputs is None:
        carried = logicals[0][1] if logicals and k else []
        inputs = infer_inputs(generators + at_rest, carried, n, n - k, mask_of(screened.marked)) if k else []

    failures = [
        Failure("inputs", None, f"qubit {qubit} is given as an input, but the circuit resets it")
        for qubit in sorted(screened.marked.intersection(inputs))
    ]
    if len(inputs) != k:
        cause = "its resets leave room for" if stated is None else "it is given"
        failures.append(Failure("inputs", None, f"the circuit needs {k} inputs, but {cause} {len(inputs)}"))
    input_mask = mask_of(inputs)
    failures += stabilizer_failures(generators, input_mask)
    failures += stabilizer_failures(at_rest, input_mask, "Z on helper qubit")
    for letter, pulled in logicals:
        if len(pulled) != code.k:
            message = f"the code has k = {code.k}, but the encoder has {len(pulled)} logical {letter} operators"
            failures.append(Failure("logical_wrong", None, message))
        elif state:
            failures += stabilizer_failures(pulled, input_mask, f"logical {letter}", "logical_")
        elif len(inputs) == k:
            failures += logical_failures(pulled, letter, inputs)

    if not failures or not all(failure.kind.endswith("sign") for failure in failures):
        return Verdict(inputs, failures, stated is None)
    first_basis = logicals[: 1 if state else 2]
    repair = sign_repair([*generators, *at_rest, *(each for _, pulled in first_basis for each in pulled)], n)
    after, before = inverse.inverse(unsigned=True)(repair), repair.after(screened.preparation)
    after.sign = before.sign = 1
    return Verdict(inputs, failures, stated is None, after, before)
