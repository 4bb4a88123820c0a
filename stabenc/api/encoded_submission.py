"""Checking someone's circuit file as a gate or a round, as the `verify` command and a manifest's rows ask for it."""

from typing import NamedTuple

from stabenc.api.encoded import EncodedOptions, gate_proof, read_encoded, round_proof, wanted_gate
from stabenc.api.fault_distance import proof_distance
from stabenc.api.reading import Opened
from stabenc.api.submission import Submission, check_options
from stabenc.base.limits import Limits
from stabenc.circuits.screening import Screened
from stabenc.codes.code import StabilizerCode
from stabenc.faults.circuit_distance import FaultDistance
from stabenc.faults.weighing import Progress
from stabenc.verifier.encoded_verdicts import GateVerdict, RoundVerdict


class EncodedFindings(NamedTuple):
    """The verdict on a gate or a round, any fault distance, and the circuit that they are about."""

    verdict: GateVerdict | RoundVerdict
    distance: FaultDistance | None
    screened: Screened


def check_encoded_submission(
    code: StabilizerCode, given: Submission, limits: Limits, progress: Progress | None = None
) -> EncodedFindings:
    """Verifies the circuit, and finds its fault distance too if it is right and the submission asks."""
    check_options(given)
    asked = given.encoded
    reading = EncodedOptions(asked.blocks or 1, asked.to, given.layout, limits, given.ignore_noise, bool(given.frame))
    wanted = wanted_gate(asked.gate or None, code, reading)
    with Opened(given.circuit, limits) as content:
        source = read_encoded(code, content, reading)
        proof = round_proof(source) if asked.is_round else gate_proof(source, wanted)
        distance = None
        if asked.distance and proof.verdict:
            distance = proof_distance(proof, asked.rounds or 1, limits, given.max_work, progress)
    return EncodedFindings(proof.verdict, distance, proof.screened)
