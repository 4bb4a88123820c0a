"""`verify`: from a circuit in any accepted form to a verdict."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import stim

from stabenc.circuits.annotated import AnnotatedCircuit, Basis
from stabenc.circuits.encoder import STATES, Encoder
from stabenc.circuits.screening import Screened, screen
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.errors import InputError, StabencError, SynthesisError, check_choice
from stabenc.formats.circuits import as_circuit
from stabenc.limits import DEFAULT_LIMITS, Limits
from stabenc.verifier.diagnosis import infer_inputs, sign_repair
from stabenc.verifier.proof import inverse_tableau, logical_failures, mask_of, pull_back, stabilizer_failures
from stabenc.verifier.verdict import Failure, Verdict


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
    if isinstance(circuit, Encoder):
        given = AnnotatedCircuit(
            circuit.circuit, circuit.inputs, circuit.state, 0, (circuit.logical_x, circuit.logical_z)
        )
        screened = _screen_own(circuit, limits)
    else:
        given = circuit if isinstance(circuit, AnnotatedCircuit) else as_circuit(circuit, code.n, qubits, limits)
        screened = screen(given.circuit, limits)
    check_choice("state", state, (None, *STATES))
    used = max(screened.unitary.num_qubits, max(screened.marked, default=-1) + 1)
    if used > code.n + given.helpers:
        raise InputError(f"the circuit uses qubit {used - 1}, but the code's qubits are 0 to {code.n - 1}")
    stated = given.inputs if inputs is None else inputs
    stated = None if stated is None else _checked_inputs(stated, code.n)

    bases: list[Basis] = []
    if code.logical_x is not None and code.logical_z is not None:
        bases.append((code.logical_x, code.logical_z))
    # The circuit's own claim is about its own inputs, in its own order.
    if given.logicals is not None and given.logicals not in bases and given.inputs in (None, stated):
        for length in set(map(len, chain(*given.logicals))) - {code.n}:
            raise InputError(f"the circuit is for a code on {length} qubits, but this code has {code.n}")
        bases.append(given.logicals)
    state = state or given.state
    if state is not None and code.k and not bases:
        raise StabencError(f"the logical {state} state depends on the logical operators; pin them in the code")
    return _judge(code, screened, stated, bases, state, given.helpers)


def certify(code: StabilizerCode, circuit: Any, logicals: Basis | None = None) -> None:
    """The last step before a circuit of our own is handed out. `logicals` are what a file's text must implement."""
    limits = Limits(2 * max(code.n, DEFAULT_LIMITS.max_qubits), 2**62, 2**62)
    if logicals is not None:
        circuit = replace(as_circuit(circuit, code.n, None, limits), logicals=logicals)
    verdict = verify(code, circuit, limits=limits)
    if not verdict:
        raise SynthesisError(f"a circuit failed verification and was withheld; this is a bug in stabenc\n{verdict}")


def _screen_own(encoder: Encoder, limits: Limits) -> Screened:
    """A gate array can hold nothing but unitary gates, so only a circuit that was changed afterwards needs the walk."""
    if encoder.circuit == encoder._as_built:
        return Screened(stim.Circuit(), encoder.circuit, frozenset())
    return screen(encoder.circuit, limits)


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
    code: StabilizerCode,
    screened: Screened,
    stated: list[int] | None,
    bases: list[Basis],
    state: str | None,
    helpers: int,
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
