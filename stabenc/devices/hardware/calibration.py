"""Turning a calibration in any form into a device's rates, with what was filled in and what is left out."""

import math
from collections.abc import Callable, Mapping
from numbers import Real

import cirq
import networkx as nx

from stabenc.base.errors import StabencError, shorten
from stabenc.devices.hardware.figures import Figures
from stabenc.devices.hardware.filling import PAIR_ERROR, QUBIT_ERROR, Filler, Table
from stabenc.devices.hardware.metrics import from_metrics
from stabenc.devices.hardware.noise_properties import NoiseProperties, from_properties
from stabenc.devices.hardware.rates import Misreading, Rates

_DIGITS = 12  # Machines round a matrix's last digits differently, and a seed must give one circuit on them all.


def rates_for(calibration: object, device: cirq.Device, working: nx.Graph, find: Callable[[object], cirq.Qid]) -> Rates:
    """The rates of the working qubits and couplers. A value that is missing is as bad as the worst that is not."""
    filler = Filler(working, find)
    if isinstance(calibration, NoiseProperties):
        figures = from_properties(calibration, device, filler)
    elif not isinstance(calibration, Mapping):
        raise StabencError(
            "calibration must be Cirq's noise properties or a cirq_google.Calibration, "
            "or map pairs of qubits to error rates"
        )
    elif any(isinstance(key, str) for key in calibration):
        figures = from_metrics(calibration, device, filler)
    else:
        figures = _from_error_rates(calibration, filler)

    left_out = _left_out(figures)
    remarks = filler.remarks + ([f"no figures for {left_out}, so those errors are left out"] if left_out else [])
    coherent = "count as depolarizing noise" if figures.coherent_errors else "beyond the listed rates are left out"
    own = {qubit: frozenset([qubit]) for qubit in working}
    rates = Rates(
        note="; ".join([figures.source, *remarks, f"coherent errors {coherent}"]),
        errors=figures.pair_errors | figures.qubit_errors,
        decay={
            qubit: (1 / figures.t1.get(key, math.inf), 1 / figures.tphi.get(key, math.inf))
            for qubit, key in own.items()
        },
        readout={
            qubit: Misreading(figures.zero_errors.get(key, 0), figures.one_errors.get(key, 0))
            for qubit, key in own.items()
        },
        times=figures.times,
        left_out=left_out,
        warnings=tuple(f"the calibration has {remark}" for remark in remarks),
    )
    return rates._replace(errors=_whole_errors(rates, figures.coherent_errors))


def _from_error_rates(calibration: Mapping[object, object], filler: Filler) -> Figures:
    """The figures in a plain mapping from pairs and single qubits to the errors of their gates."""
    pairs: list[tuple[object, object]] = []
    qubits: list[tuple[object, object]] = []
    for key, rate in calibration.items():
        if isinstance(rate, Real) and rate < 0:  # A fit may give such a value, but here it is a slip.
            raise StabencError(f"the error rate of {shorten(key)} must be from 0 to below 1, not {shorten(rate)}")
        (pairs if isinstance(key, tuple | frozenset) and len(key) != 1 else qubits).append((key, rate))
    pair_errors = filler.complete(PAIR_ERROR, {"two-qubit error rate": pairs})
    qubit_errors = filler.complete(QUBIT_ERROR, {"one-qubit error rate": qubits})
    if not pair_errors and not qubit_errors:
        raise StabencError("the calibration has no error rates")
    return Figures("the calibration given", pair_errors, qubit_errors)


def _whole_errors(rates: Rates, coherent: Table) -> Table:
    """Each gate's listed error, or its decay and its coherent error together where those are more.

    Cirq's noise model applies those two in full, and then depolarizes by whatever is left of the listed error.
    """
    errors = {}
    for qubits, listed in rates.errors.items():
        time = rates.times.two_qubit if len(qubits) == 2 else rates.times.one_qubit
        least = time * sum(map(rates.waiting, qubits)) + coherent.get(qubits, 0)
        errors[qubits] = max(listed, round(min(least, 1 - 4 ** -len(qubits)), _DIGITS))
    return errors


def _left_out(figures: Figures) -> str:
    """The kinds of error for which there is no figure at all, in words."""
    kinds = {"two-qubit gates": figures.pair_errors, "one-qubit gates": figures.qubit_errors}
    if figures.t1 or figures.tphi:
        kinds |= {"relaxation (T1) while waiting": figures.t1, "dephasing (Tphi) while waiting": figures.tphi}
    else:
        kinds["waiting"] = {}
    if figures.zero_errors or figures.one_errors:
        kinds |= {"read-out of 0 as 1": figures.zero_errors, "read-out of 1 as 0": figures.one_errors}
    else:
        kinds["read-out"] = {}
    absent = [kind for kind, table in kinds.items() if not table]
    return " or ".join(filter(None, [", ".join(absent[:-1]), *absent[-1:]]))
