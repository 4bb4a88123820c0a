"""Measuring the ancillas that a circuit leaves unmeasured in a known state, as papers often mean flags to be."""

from dataclasses import replace

from stabenc.circuits.operations import ADDED, Operation
from stabenc.circuits.parts import operations_in
from stabenc.circuits.screening import Screened
from stabenc.verifier.encoder_proof import EncoderProof


def with_ancillas_measured(proof: EncoderProof) -> Screened | None:
    """The circuit with those measurements added, or None if it has no such ancilla."""
    screened, made = proof.screened, len(proof.dilation.records)
    added: list[Operation] = []
    checks = []
    for qubit in sorted(_open_qubits(screened) - set(proof.ends[: proof.code.n])):
        for letter in "ZXY":
            outcomes = proof.outcomes.outcomes_that_give(letter, qubit)
            if outcomes is not None:
                checks.append(outcomes | 1 << (made + len(added)))
                added.append(Operation("measure", f"M{letter}".removesuffix("Z"), (qubit,), ADDED, letter))
                break
    if not added:
        return None
    given, names = screened.given, screened.given.names
    if names.measurements is not None:
        keys = [*names.measurements, *(f"{each.name}({names.qubit(each.qubits[0])})" for each in added)]
        given = replace(given, names=names._replace(measurements=keys))
    return screened._replace(given=given, added=tuple(added), kept_on=(*screened.kept_on, *checks))


def _open_qubits(screened: Screened) -> set[int]:
    """Returns the qubits that have met another since they were last measured or reset.

    No other has anything to tell.
    """
    qubits: set[int] = set()
    for operation in operations_in(screened.parts):
        if len(operation.qubits) > 1:
            qubits.update(operation.qubits)
        elif operation.has_outcome or operation.resets:
            qubits.difference_update(operation.qubits)
    return qubits
