"""Verifying someone else's circuit file, for the command line and for manifests."""

import re
from collections.abc import Sequence
from dataclasses import replace

from stabenc.circuits.annotated import AnnotatedCircuit
from stabenc.codes.code import StabilizerCode
from stabenc.errors import StabencError, located, shorten
from stabenc.formats.circuits import as_circuit
from stabenc.limits import Limits
from stabenc.verifier.verdict import Verdict
from stabenc.verifier.verify import verify


def parse_inputs(text: str) -> list[int]:
    words = text.replace(",", " ").replace(";", " ").strip(" []()").split()
    if not all(re.fullmatch("[0-9]{1,18}", word) for word in words):
        raise StabencError(f"inputs must be qubit numbers such as 0,1,2, not '{shorten(text)}'")
    return list(map(int, words))


def check_circuit_text(
    code: StabilizerCode,
    text: str,
    source: str,
    inputs: list[int] | None,
    state: str | None,
    limits: Limits,
    layout: Sequence[str] | None = None,
) -> tuple[Verdict, AnnotatedCircuit]:
    """Where neither the code nor the file fixes a logical state, it is that of the standard form's operators."""
    try:
        circuit = as_circuit(text + "\n", code.n, layout, limits)
        if (state or circuit.state) and code.logical_x is None and circuit.logicals is None:
            from stabenc.synthesis.encode import paper_draft

            circuit = replace(circuit, logicals=paper_draft(code, "packed").basis)
        return verify(code, circuit, inputs, state=state, limits=limits), circuit
    except StabencError as error:
        raise located(error, source) from None
