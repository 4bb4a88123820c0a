"""From gates on sites to a DeviceEncoder, whose native circuit is verified."""

from dataclasses import replace
from typing import NamedTuple

import cirq
import stim

from stabenc.built.notes import notes_for
from stabenc.circuits.counts import Counts
from stabenc.circuits.gates import to_stim
from stabenc.circuits.given import Check
from stabenc.circuits.notes import qubit_word
from stabenc.codes.code import StabilizerCode
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.native.lowering import Rounds, in_cz, lower, native_template
from stabenc.devices.native.noise import expected_faults
from stabenc.devices.placed import DeviceEncoder
from stabenc.devices.placement.regions import Sites
from stabenc.faults.tolerance import certify_faults
from stabenc.formats.circuits.request import Request
from stabenc.limits import NO_LIMITS
from stabenc.synthesis.encode import Draft
from stabenc.verifier.judgement import certify


class Checking(NamedTuple):
    faults: int
    rounds: Rounds
    max_work: float


def finish(
    code: StabilizerCode, state: str | None, draft: Draft, sites: Sites, chip: Chip, checking: Checking | None = None
) -> DeviceEncoder:
    """Sites after the code's are helpers; with `checking` they are ancillas, and are measured."""
    n, template = code.n, native_template(chip)
    faults, rounds, max_work = checking or (None, None, 0)
    measured, inputs = 0 if faults is None else len(sites) - n, [sites[qubit] for qubit in draft.inputs]
    circuit = lower(draft.gates, sites, chip, template, rounds)
    gates = [each for each in circuit.all_operations() if cirq.has_unitary(each)]
    two_qubit = sum(len(gate.qubits) == 2 for gate in gates)
    one_qubit = len([gate for gate in gates if cirq.trace_distance_bound(gate) > 1e-6]) - two_qubit
    depth = sum(any(len(operation.qubits) == 2 for operation in moment) for moment in circuit)
    logical_x, logical_z = ([each[:n] * each.sign for each in side.paulis()] for side in draft.basis)
    checks = stim.Circuit("".join(f"M {qubit}\nDETECTOR rec[-1]\n" for qubit in range(n, n + measured)))
    causes = None if chip.rates is None else expected_faults(circuit, inputs, chip.rates)
    placed = DeviceEncoder(
        code,
        circuit,
        to_stim(draft.gates, len(sites)) + checks,
        sites[:n],
        inputs,
        sites[n : len(sites) - measured],
        logical_x,
        logical_z,
        state,
        template.name,
        Counts(one_qubit, two_qubit, depth, *draft.bounds, measured, len(set(sites))),
        None if causes is None else causes.chance,
        chip,
        faults,
        sites[len(sites) - measured :],
        [Check((record,), 0) for record in range(measured)],
        causes,
        in_cz(draft.gates, sites, rounds),
    )
    notes = [*notes_for(placed), f"stabenc qubits: {' '.join(map(qubit_word, sites[:n]))}"]
    if placed.helpers:
        notes.append(f"stabenc helpers: {' '.join(map(qubit_word, placed.helpers))}")
    placed = replace(placed, circuit=circuit.with_tags(*notes))
    given = placed._as_given(Request(n, NO_LIMITS))
    if faults is None:
        certify(code, given)
    else:
        certify_faults(code, given, faults, max_work)
    return placed
