"""Reading Google's calibration metrics, under the names that Cirq documents and under its earlier ones."""

import math
from collections.abc import Mapping

import cirq

from stabenc.base.errors import StabencError
from stabenc.devices.hardware.durations import times_for
from stabenc.devices.hardware.figures import CZ_SOURCE, NO_PAIR_ERRORS, SYC_SOURCE, Figures, infidelity_of
from stabenc.devices.hardware.filling import (
    CHANCE,
    COHERENT_ERROR,
    LIFETIME,
    PAIR_ERROR,
    QUBIT_ERROR,
    Filler,
    Quantity,
    Table,
    entries_of,
)
from stabenc.devices.hardware.rates import Times

# The best name comes first. Circuits run their operations side by side, so parallel figures beat isolated ones.
_CZ_ERRORS = ("cz_inferred_gate_error_pauli", "two_qubit_parallel_cz_gate_xeb_pauli_error_per_cycle")
_SYC_ERRORS = (
    "two_qubit_parallel_sycamore_gate_xeb_pauli_error_per_cycle",
    "two_qubit_sycamore_gate_xeb_pauli_error_per_cycle",
)
_QUBIT_ERRORS = ("sq_rb_pauli_error", "single_qubit_rb_pauli_error_per_gate")
_ZERO_ERRORS = ("zero_error", "parallel_p00_error", "single_qubit_p00_error")
_ONE_ERRORS = ("one_error", "parallel_p11_error", "single_qubit_p11_error")
_T1 = "single_qubit_idle_t1_micros"
_INCOHERENT_ERRORS = "single_qubit_rb_incoherent_error_per_gate"
_ANGLE_ERRORS = "two_qubit_parallel_{gate}_gate_xeb_entangler_{angle}_error_per_cycle"
_NANOSECONDS_PER_MICROSECOND = 1000


def from_metrics(metrics: Mapping[object, object], device: cirq.Device, filler: Filler) -> Figures:
    """The figures in a cirq_google.Calibration, or in any mapping from the names of metrics to their values."""

    def read(quantity: Quantity, *names: str) -> Table:
        return filler.complete(quantity, {name: entries_of(name, metrics.get(name)) for name in names})

    gate, source, pair_errors = "cz", CZ_SOURCE, read(PAIR_ERROR, *_CZ_ERRORS)
    if not pair_errors:
        gate, source, pair_errors = "sycamore", SYC_SOURCE, read(PAIR_ERROR, *_SYC_ERRORS)
    if not pair_errors:
        raise StabencError(f"{NO_PAIR_ERRORS}, such as {_CZ_ERRORS[0]}")
    t1 = {qubit: time * _NANOSECONDS_PER_MICROSECOND for qubit, time in read(LIFETIME, _T1).items()}
    incoherent = read(CHANCE, _INCOHERENT_ERRORS)
    times = times_for(device, None, filler) if t1 or incoherent else Times()
    thetas, phis = (read(COHERENT_ERROR, _ANGLE_ERRORS.format(gate=gate, angle=angle)) for angle in ("theta", "phi"))
    if bool(thetas) != bool(phis):
        absent = _ANGLE_ERRORS.format(gate=gate, angle="phi" if thetas else "theta")
        filler.remarks.append(f"no usable {absent} at all, so that coherent error is left out")
    return Figures(
        source=source,
        pair_errors=pair_errors,
        qubit_errors=read(QUBIT_ERROR, *_QUBIT_ERRORS),
        t1=t1,
        tphi={qubit: _tphi(error, t1.get(qubit, math.inf), times.one_qubit) for qubit, error in incoherent.items()},
        zero_errors=read(CHANCE, *_ZERO_ERRORS),
        one_errors=read(CHANCE, *_ONE_ERRORS),
        coherent_errors={
            pair: infidelity_of(cirq.PhasedFSimGate(theta=thetas.get(pair, 0), phi=phis.get(pair, 0)))
            for pair in thetas | phis
        },
        times=times,
    )


def _tphi(incoherent_error: float, t1: float, gate_time: float) -> float:
    """The Tphi for which a gate's incoherent error is its time / 3 * (1/T1 + 1/Tphi)."""
    dephasing = incoherent_error - gate_time / (3 * t1)
    return gate_time / (3 * dephasing) if dephasing > 0 else math.inf
