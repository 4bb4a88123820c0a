"""Picking out the Stim files that are plain gates on a code's own qubits, after any opening resets."""

from typing import NamedTuple

import stim

from stabenc.api.submission import Submission
from stabenc.base.limits import Limits
from stabenc.circuits.given import Claims, Layout
from stabenc.circuits.parts import Opening, Run
from stabenc.circuits.screening import screen
from stabenc.circuits.steps import PLAIN_KINDS, kinds_by_line, without_comments
from stabenc.codes.code import StabilizerCode
from stabenc.formats.circuits.reading import read_circuit
from stabenc.formats.circuits.request import Request
from stabenc.verifier.dilation import dilate
from stabenc.verifier.given_in_bulk import GivenEncoder

_LONGEST_TEXT = 1 << 16
_RESET_KINDS = frozenset([b"R", b"RX", b"RY"])
_NO_LAYOUT = Layout()


class PlainCircuit(NamedTuple):
    """A circuit of plain gates, ready to be checked in bulk, with its text."""

    encoder: GivenEncoder
    text: str  # Without its comments.


def read_plain(code: StabilizerCode, row: Submission, limits: Limits) -> PlainCircuit | None:
    """Returns a submission as a plain circuit, or None.

    It is None if there is anything to warn of or to set aside, or any claim but the inputs. Reading may raise an error.
    """
    if len(row.circuit.text) > min(_LONGEST_TEXT, limits.max_bytes):
        return None
    if _is_only_gates(row.circuit.text, limits):
        unitary = stim.Circuit(row.circuit.text + "\n")
        if unitary.num_qubits > code.n:  # The proof would refuse it too, but only after a simulation of any size.
            return None
        return PlainCircuit(GivenEncoder(code, unitary, row.inputs), row.circuit.text)
    text = without_comments(row.circuit.text)
    other_kinds = set(kinds_by_line(text)) - PLAIN_KINDS - _RESET_KINDS
    if not all(kind.startswith(b"QUBIT_COORDS(") for kind in other_kinds):  # It would only be read twice.
        return None
    given = read_circuit(row.circuit.text, Request(code.n, limits))
    if given.stim_source is None or given.warnings or given.layout != _NO_LAYOUT or given.width > code.n:
        return None
    if given.claims != Claims(given.claims.inputs) or not {Run, Opening}.issuperset(map(type, given.parts)):
        return None
    dilation = dilate(screen(given, code.n), code.n, limits)
    inputs = given.claims.inputs if row.inputs is None else row.inputs
    return PlainCircuit(GivenEncoder(code, dilation.unitary, inputs, reset=frozenset(dilation.marked)), text)


def _is_only_gates(text: str, limits: Limits) -> bool:
    """Whether the text is plain gates within the limit, so Stim can take it as it is.

    A gate takes at least two characters.
    """
    return text[:1].isupper() and len(text) < 2 * limits.max_gates and PLAIN_KINDS.issuperset(kinds_by_line(text))
