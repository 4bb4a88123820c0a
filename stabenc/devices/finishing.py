"""Lowering gates on sites to a DeviceEncoder, whose native circuit is verified."""

from dataclasses import replace

import cirq

from stabenc.build.built import as_given
from stabenc.build.encoders.moves import with_bare_basis
from stabenc.circuits.coordinates import coordinate_lines
from stabenc.circuits.counts import Counts
from stabenc.circuits.gates import to_stim
from stabenc.circuits.note_writing import notes_for
from stabenc.circuits.notes import qubit_word
from stabenc.circuits.records import with_detectors
from stabenc.devices.job import DeviceJob, SitedCircuit
from stabenc.devices.native.expected_faults import expected_faults, is_identity
from stabenc.devices.native.lowering import in_cz, lower
from stabenc.devices.native.templates import native_template
from stabenc.devices.placed import DeviceEncoder
from stabenc.devices.placement.regions import Sites
from stabenc.faults.tolerance import certify_faults
from stabenc.verifier.judgement import certify


def finish(job: DeviceJob, sited: SitedCircuit) -> DeviceEncoder:
    """Returns the circuit in native gates, verified.

    Raises `SynthesisError` unless it encodes the code, and tolerates any faults that were asked.
    """
    placed = _with_notes(_lowered(job, sited))
    given = as_given(placed._chunk)
    if job.faults is None:
        certify(job.code, given)
    else:
        certify_faults(job.code, given, job.faults, job.max_work)
    return placed


def _lowered(job: DeviceJob, sited: SitedCircuit) -> DeviceEncoder:
    encoder, sites, rounds, checks, frame = sited
    n, chip = job.code.n, job.chip
    template = native_template(chip)
    circuit = lower(encoder.gates, sites, chip, template, rounds)
    inputs = [sites[qubit] for qubit in encoder.inputs]
    helpers, ancillas = (sites[n:], []) if rounds is None else ([], sites[n:])
    basis = with_bare_basis(encoder, job.code, job.target).basis
    logical_x, logical_z = ([each[:n] * each.sign for each in side.paulis()] for side in basis)
    parities = [check.measurements for check in checks]
    measuring = with_detectors((f"M {n + index}" for index in range(len(ancillas))), parities)
    causes = None if chip.rates is None else expected_faults(circuit, inputs, chip.rates)
    return DeviceEncoder(
        code=job.code,
        circuit=circuit,
        stim_circuit=to_stim(encoder.gates, len(sites)) + measuring,
        qubits=sites[:n],
        inputs=inputs,
        helpers=helpers,
        logical_x=logical_x,
        logical_z=logical_z,
        state=job.state,
        native_gate=template.name,
        counts=Counts(*_tally(circuit), *encoder.bounds, measurements=len(ancillas), qubits=len(set(sites))),
        estimated_error=None if causes is None else causes.chance,
        _chip=chip,
        faults=job.faults,
        ancillas=ancillas,
        checks=list(checks),
        _frame=frame,
        _causes=causes,
        _in_cz=with_detectors([*_coordinates(circuit, sites), *in_cz(encoder.gates, sites, rounds)], parities),
    )


def _coordinates(circuit: cirq.Circuit, sites: Sites) -> list[str]:
    numbers = {site: number for number, site in enumerate(sites)}
    on_grid = sorted(qubit for qubit in circuit.all_qubits() if isinstance(qubit, cirq.GridQubit))
    return coordinate_lines({numbers[qubit]: (qubit.row, qubit.col) for qubit in on_grid})


def _tally(circuit: cirq.Circuit) -> tuple[int, int, int]:
    """Counts one-qubit gates, two-qubit gates, and the layers of those."""
    sizes = [len(each.qubits) for each in circuit.all_operations() if cirq.has_unitary(each) and not is_identity(each)]
    depth = sum(any(len(operation.qubits) == 2 for operation in moment) for moment in circuit)
    return sizes.count(1), sizes.count(2), depth


def _with_notes(placed: DeviceEncoder) -> DeviceEncoder:
    """Returns the encoder with its notes as tags on the circuit, so that its file says where everything sits."""
    notes = [*notes_for(placed._chunk), f"stabenc qubits: {' '.join(map(qubit_word, placed.qubits))}"]
    if placed.helpers:
        notes.append(f"stabenc helpers: {' '.join(map(qubit_word, placed.helpers))}")
    return replace(placed, circuit=placed.circuit.with_tags(*notes))
