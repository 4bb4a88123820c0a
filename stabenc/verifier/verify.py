"""`verify`: from a circuit in any accepted form to a verdict."""

import operator
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import stim

from stabenc.circuits.annotated import AnnotatedCircuit
from stabenc.circuits.basis import Basis
from stabenc.circuits.encoder import STATES, Encoder
from stabenc.circuits.screening import Screened, screen
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.errors import InputError, StabencError, SynthesisError, check_choice
from stabenc.formats.circuits import as_circuit
from stabenc.limits import DEFAULT_LIMITS, Limits
from stabenc.verifier.judgement import judge
from stabenc.verifier.verdict import Verdict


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
        given = AnnotatedCircuit(circuit.circuit, circuit.inputs, circuit.state, 0, circuit._basis)
        screened = _screen_own(circuit, limits)
    else:
        given = circuit if isinstance(circuit, AnnotatedCircuit) else as_circuit(circuit, code.n, qubits, limits)
        screened = screen(given.circuit, limits)
    check_choice("state", state, (None, *STATES))
    used = max(screened.unitary.num_qubits, max(screened.marked, default=-1) + 1)
    if used > code.n + given.helpers:
        raise InputError(f"the circuit uses qubit {used - 1}, but the code's qubits are 0 to {code.n - 1}")
    stated = given.inputs if inputs is None else inputs
    stated = None if stated is None else _checked_inputs(stated, code.n + given.helpers)

    bases = []
    if code.logical_x is not None and code.logical_z is not None:
        bases.append(Basis((code.logical_x, code.logical_z)))
    # The circuit's own claim is about its own inputs, in its own order.
    claimed = given.logicals if given.inputs in (None, stated) else None
    if claimed is not None and not (bases and claimed.lists == bases[0].lists):
        lengths = {claimed.n} if claimed.unopened_rows is not None else set(map(len, chain(*claimed.lists)))
        for length in lengths - {code.n}:
            raise InputError(f"the circuit is for a code on {length} qubits, but this code has {code.n}")
        bases.append(claimed)
    state = state or given.state
    if state is not None and code.k and not bases:
        raise StabencError(f"the logical {state} state depends on the logical operators; pin them in the code")
    return judge(code, screened, stated, bases, state, given.helpers)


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
