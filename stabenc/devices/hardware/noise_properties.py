"""Reading Cirq's noise properties."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Protocol, runtime_checkable

import cirq
import numpy as np

from stabenc.base.errors import StabencError, short_repr, shorten
from stabenc.devices.hardware.durations import times_for
from stabenc.devices.hardware.figures import CZ_SOURCE, NO_PAIR_ERRORS, SYC_SOURCE, Figures, infidelity_of
from stabenc.devices.hardware.filling import (
    CHANCE,
    COHERENT_ERROR,
    LIFETIME,
    PAIR_ERROR,
    QUBIT_ERROR,
    Entries,
    Filler,
    Quantity,
    Table,
    entries_of,
    number_in,
)
from stabenc.devices.hardware.rates import Times


@runtime_checkable
class NoiseProperties(Protocol):
    """The attributes that are read of Cirq's noise properties. Google's have `fsim_errors` too."""

    gate_pauli_errors: Mapping[cirq.OpIdentifier, float]
    gate_times_ns: Mapping[type, float]
    t1_ns: Mapping[cirq.Qid, float]
    tphi_ns: Mapping[cirq.Qid, float]
    readout_errors: Mapping[cirq.Qid, Sequence[float]]


def from_properties(properties: NoiseProperties, device: cirq.Device, filler: Filler) -> Figures:
    """The figures in Cirq's noise properties."""
    by_gate = _by_gate("gate_pauli_errors", properties.gate_pauli_errors)

    def errors(quantity: Quantity, gate: str) -> Table:
        return filler.complete(quantity, {f"gate_pauli_errors of {gate}": by_gate[gate]})

    gate, source, pair_errors = "CZPowGate", CZ_SOURCE, errors(PAIR_ERROR, "CZPowGate")
    if not pair_errors:
        gate, source, pair_errors = "SycamoreGate", SYC_SOURCE, errors(PAIR_ERROR, "SycamoreGate")
    if not pair_errors:
        raise StabencError(NO_PAIR_ERRORS)
    t1, tphi = (
        filler.complete(LIFETIME, {name: entries_of(name, getattr(properties, name))}) for name in ("t1_ns", "tphi_ns")
    )
    readout = [(qubit, _both(chances)) for qubit, chances in entries_of("readout_errors", properties.readout_errors)]
    zero_errors, one_errors = (
        filler.complete(CHANCE, {f"readout_errors of {bit}": [(qubit, both[bit]) for qubit, both in readout]})
        for bit in (0, 1)
    )
    unitaries = _by_gate("fsim_errors", getattr(properties, "fsim_errors", None))[gate]
    return Figures(
        source=source,
        pair_errors=pair_errors,
        qubit_errors=errors(QUBIT_ERROR, "PhasedXZGate"),
        t1=t1,
        tphi=tphi,
        zero_errors=zero_errors,
        one_errors=one_errors,
        coherent_errors=filler.complete(COHERENT_ERROR, {"fsim_errors": _infidelities(unitaries)}),
        times=times_for(device, _durations(properties), filler) if t1 or tphi else Times(),
    )


def _by_gate(name: str, table: object) -> defaultdict[str, list[tuple[object, object]]]:
    """The qubits and values in a table, by the name of their gate."""
    entries = defaultdict(list)
    for operation, value in entries_of(name, table):
        if not isinstance(operation, cirq.OpIdentifier):
            raise StabencError(f"a key of the calibration's {name} is a cirq.OpIdentifier, not {shorten(operation)}")
        qubits: object = tuple(operation.qubits)
        entries[operation.gate_type.__name__].append((qubits, value))
    return entries


def _both(chances: object) -> Sequence[object]:
    chances = chances.tolist() if isinstance(chances, np.ndarray) else chances
    if isinstance(chances, list | tuple):
        if len(chances) in (0, 2):
            return chances or (None, None)
    elif math.isnan(number_in("readout_errors", chances)):
        return None, None
    raise StabencError(f"the calibration's readout_errors has two chances for each qubit, not {shorten(chances)}")


def _infidelities(unitaries: Entries) -> Entries:
    for pair, error in unitaries:
        if isinstance(error, cirq.Gate) and cirq.has_unitary(error):
            yield pair, infidelity_of(error)
        elif error is not None:
            raise StabencError(f"the calibration's fsim_errors are unitary gates, not {short_repr(error)}")


def _durations(properties: NoiseProperties) -> dict[str, float]:
    entries = entries_of("gate_times_ns", properties.gate_times_ns)
    times = {getattr(gate, "__name__", ""): number_in("gate_times_ns", time) for gate, time in entries}
    return {name: time for name, time in times.items() if 0 <= time < math.inf}
