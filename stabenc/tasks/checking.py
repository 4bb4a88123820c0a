"""`verify`: from a circuit in any accepted form to a verdict."""

import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from stabenc.built.base import Built
from stabenc.circuits.screening import screen
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.copies import uncopied
from stabenc.errors import StabencError, StabencWarning, located, shorten
from stabenc.formats.circuits.reading import is_path, read_circuit, read_circuit_text
from stabenc.formats.circuits.request import Request
from stabenc.formats.source import display_name
from stabenc.limits import DEFAULT_LIMITS, Limits
from stabenc.tasks.accepted import AnyCircuit
from stabenc.verifier.hints import layout_hint
from stabenc.verifier.judgement import Judgement, judge
from stabenc.verifier.question import Asked, as_input_list
from stabenc.verifier.verdict import Verdict


class CircuitFile(NamedTuple):
    """A file that has been read, with its name for messages."""

    source: str
    text: str


def verify(
    code: StabilizerCode,
    circuit: AnyCircuit,
    inputs: Iterable[int] | None = None,
    *,
    state: str | None = None,
    qubits: Sequence[object] | None = None,
    limits: Limits = DEFAULT_LIMITS,
    ignore_noise: bool = False,
    frame: bool = False,
    measure_ancillas: bool = False,
) -> Verdict:
    """Proves that a circuit encodes the code for every input state and every outcome, or says how it does not.

    The code's pinned logical operators are checked, and any that the circuit claims.

    Args:
        code: The code to hold it to.
        circuit: Anything that stabenc builds, a Stim, Cirq or Qiskit circuit, a tableau, a path, or a file's text. It
            may have ancillas, resets, measurements and Pauli feedback.
        inputs: The qubit of each logical qubit at the start, counted along `qubits`. By default they are those that
            the circuit states, or else they are inferred.
        state: A logical state that the circuit must prepare, with no inputs: "zero", "one", "plus", "minus", or one
            of 0 1 + - r l for each logical qubit.
        qubits: The circuit's qubits in the code's order, where they are not its first. It may be a register's name, or
            text such as "3..9".
        limits: The sizes past which the circuit is refused.
        ignore_noise: Whether to leave noise out instead of refusing it.
        frame: Whether to accept signs that depend on outcomes. The verdict's `frame` then undoes them.
        measure_ancillas: Whether to measure each unmeasured ancilla that ends in a known state, for more `checks`.

    Returns:
        A verdict that is true if the circuit is right, and otherwise has its failures and any repair.

    Examples:
        >>> import stabenc
        >>> code = stabenc.StabilizerCode(["ZZI", "IZZ"])
        >>> print(stabenc.verify(code, "CX 0 1 0 2"))
        verified: inputs 0 (inferred)
          proved: an encoder on inputs 0, for every input state, in some logical basis
        >>> stabenc.verify(code, "H 5\\nCX 5 3 5 4", state="plus", qubits=[3, 4, 5]).ok
        True
    """
    check_is_code(code)
    asked = Asked(None if inputs is None else as_input_list(inputs), state, limits, frame, measure_ancillas)
    verdict = checked(code, circuit, request_for(code.n, limits, qubits, ignore_noise), asked).verdict
    warn_of(verdict)
    return verdict


def request_for(n: int, limits: Limits, qubits: Sequence[object] | None, ignore_noise: bool) -> Request:
    """`qubits` may be text, as on the command line."""
    # A string of n digits has always been taken as a sequence of n qubits.
    if isinstance(qubits, str) and not (qubits.isdigit() and len(qubits) == n):
        qubits = qubit_list(qubits)
    return Request(n, limits, qubits, ignore_noise)


def warn_of(verdict: Verdict) -> None:
    """Raises the verdict's warnings as if from the caller of a public function."""
    for warning in uncopied(verdict, "warnings"):
        warnings.warn(warning, StabencWarning, stacklevel=3)


def checked(code: StabilizerCode, circuit: object, request: Request, asked: Asked) -> Judgement:
    """Reads the circuit and judges it. An error names the file, if there is one."""
    if is_path(circuit):
        circuit = CircuitFile(display_name(circuit), read_circuit_text(circuit, request.limits))
    source, circuit = circuit if isinstance(circuit, CircuitFile) else (None, circuit)
    try:
        given = circuit._as_given(request) if isinstance(circuit, Built) else read_circuit(circuit, request)
        judged = judge(code, screen(given, code.n, ignore_noise=request.ignore_noise), asked)
        if judged.verdict or judged.verdict.hint or judged.verdict.repair:
            return judged
        return judged._replace(verdict=replace(judged.verdict, hint=layout_hint(judged.examined)))
    except StabencError as error:
        raise (error if source is None else located(error, source)) from None


def parse_inputs(text: str) -> list[int]:
    """From text such as "0,1,2" or "[0, 1]"."""
    words = text.replace(",", " ").replace(";", " ").strip(" []()").split()
    if not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        raise StabencError(f"inputs must be qubit numbers such as 0,1,2, not '{shorten(text)}'")
    return list(map(int, words))


def qubit_list(text: str) -> tuple[str, ...]:
    """The words of text such as "4,5 4,6" or "(4, 5), (4, 6)", each of which names a qubit or a coupler."""
    return tuple(re.sub(r"\s*([,-])\s*", r"\1", text).replace("),", ") ").replace(";", " ").split())
