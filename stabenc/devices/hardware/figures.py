"""What a calibration says, whatever form it came in."""

from typing import NamedTuple

import cirq
import numpy as np

from stabenc.devices.hardware.filling import Table
from stabenc.devices.hardware.rates import Times

CZ_SOURCE, SYC_SOURCE = "calibrated CZ errors", "calibrated SYC errors, as no CZ errors are listed"
NO_PAIR_ERRORS = "the calibration has no errors for CZ or SYC gates"


class Figures(NamedTuple):
    """A calibration's tables. Each has every working qubit or coupler, or is empty. Times are in nanoseconds."""

    source: str
    pair_errors: Table
    qubit_errors: Table
    t1: Table = {}
    tphi: Table = {}
    zero_errors: Table = {}  # The chance that 0 is read as 1.
    one_errors: Table = {}
    coherent_errors: Table = {}  # As process infidelities.
    times: Times = Times()


def infidelity_of(error: cirq.Gate) -> float:
    """The process infidelity of a unitary error, which is its Pauli error once twirled."""
    matrix = cirq.unitary(error)
    return float(1 - abs(np.trace(matrix) / len(matrix)) ** 2)
