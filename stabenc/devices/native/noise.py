"""A placed circuit under its device's rates: its expected faults, and the same noise for Stim to sample."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import cirq

from stabenc.circuits.given import Check
from stabenc.devices.hardware.rates import Rates, Times
from stabenc.formats.circuits.clifford import action_of
from stabenc.gf2.span import Span, mask_of

_LEAST_TURN = 1e-6  # In trace distance. Anything less is an identity with rounding errors.


class ExpectedFaults(NamedTuple):
    """Expected faults, by cause. A measurement or reset counts as a one-qubit gate."""

    two_qubit: float
    one_qubit: float
    waiting: float

    @property
    def chance(self) -> float:
        """Of at least one."""
        return -math.expm1(-sum(self))


def is_identity(operation: cirq.Operation) -> bool:
    """Such a gate only marks an idle qubit, and takes no time and has no error."""
    return cirq.has_unitary(operation) and cirq.trace_distance_bound(operation) <= _LEAST_TURN


def _length(operation: cirq.Operation, times: Times) -> float:
    if cirq.has_unitary(operation):
        return times.two_qubit if len(operation.qubits) == 2 else times.one_qubit
    return times.measurement if cirq.is_measurement(operation) else times.reset


def _timeline(
    moments: Iterable[cirq.Moment], inputs: Iterable[cirq.Qid], rates: Rates
) -> Iterator[tuple[list[cirq.Operation], list[cirq.Qid], float]]:
    """Each moment's gates, the live qubits that wait in it, and its length. A qubit is live from its first gate."""
    live, times = set(inputs), rates.times
    for moment in moments:
        gates = [each for each in moment if not is_identity(each)]
        busy = {qubit for gate in gates for qubit in gate.qubits}
        yield gates, sorted(live - busy), max((_length(each, times) for each in gates), default=0)
        live = (live | busy) - {each.qubits[0] for each in gates if not cirq.has_unitary(each)}


def expected_faults(moments: Iterable[cirq.Moment], inputs: Iterable[cirq.Qid], rates: Rates) -> ExpectedFaults:
    """The inputs wait from the start, and other qubits from their first gate until they are measured."""
    by_size, waiting = [0.0, 0.0, 0.0], 0.0
    for gates, idle, length in _timeline(moments, inputs, rates):
        for gate in gates:
            by_size[len(gate.qubits)] += rates.error_of(gate.qubits)
        waiting += length * sum(map(rates.waiting, idle))
    return ExpectedFaults(by_size[2], by_size[1], waiting)


def per_cz(rates: Rates, natives: int) -> Rates:
    """The rates of a CZ that is made of so many native gates, with one-qubit gates between them."""
    errors = {
        qubits: natives * rate + (natives - 1) * sum(rates.error_of([qubit]) for qubit in qubits)
        for qubits, rate in rates.errors.items()
        if len(qubits) == 2
    }
    time = natives * rates.times.two_qubit + (natives - 1) * rates.times.one_qubit
    return rates._replace(errors=rates.errors | errors, times=rates.times._replace(two_qubit=time))


def _line(operation: cirq.Operation, numbers: Mapping[cirq.Qid, int], flip: float = 0) -> str:
    targets = " ".join(str(numbers[qubit]) for qubit in operation.qubits)
    if cirq.is_measurement(operation):
        name = f"M({flip!r})" if flip > 0 else "M"
        return f"{name} {targets}"
    if isinstance(operation.gate, cirq.ResetChannel):
        return f"R {targets}"
    if len(operation.qubits) == 2:
        return f"CZ {targets}"
    name = (action_of(cirq.unitary(operation)).stim or "I").split()[0]
    return f"{name} {targets}"


def stim_lines(moments: Iterable[cirq.Moment], numbers: Mapping[cirq.Qid, int]) -> list[str]:
    """For moments of CZs, one-qubit Cliffords, resets and measurements."""
    lines = [line for moment in moments for line in ("TICK", *(_line(each, numbers) for each in moment))]
    return lines[1:]


def _must_be_zero(outcomes: int, checks: Iterable[Check]) -> list[bool]:
    """For each outcome, whether the checks together keep a run only if it reads 0. Any other is random."""
    parities = Span((mask_of(check.measurements), 0) for check in checks)
    return [not parities.reduce(1 << outcome)[0] for outcome in range(outcomes)]


def readout_flips(ancillas: Sequence[cirq.Qid], checks: Iterable[Check], rates: Rates, scale: float) -> list[float]:
    """The chance with which Stim is to flip each outcome, as Stim has no read-out that treats 0 and 1 differently."""
    return [
        rates.misreading(ancilla).times(scale).flip(must_be_zero=is_fixed)
        for ancilla, is_fixed in zip(ancillas, _must_be_zero(len(ancillas), checks), strict=True)
    ]


def kept_factor(ancillas: Sequence[cirq.Qid], checks: Iterable[Check], rates: Rates, scale: float) -> float:
    """The share of runs that the device keeps, over the share that is kept under `readout_flips`."""
    return math.prod(
        rates.misreading(ancilla).times(scale).kept_factor
        for ancilla, is_fixed in zip(ancillas, _must_be_zero(len(ancillas), checks), strict=True)
        if is_fixed
    )


def noisy_stim_lines(
    moments: Iterable[cirq.Moment],
    numbers: Mapping[cirq.Qid, int],
    inputs: list[cirq.Qid],
    rates: Rates,
    scale: float,
    flips: Iterable[float],
) -> list[str]:
    """Gates depolarize, and outcomes have their `flips`. Waiting is relaxation and dephasing, twirled into Paulis.

    However large the scale, no channel goes past the one that leaves its qubits wholly random.
    """
    lines, upcoming = [f"I {max(numbers.values())}"], iter(flips)
    for gates, idle, length in _timeline(moments, inputs, rates):
        for gate in gates:
            size = len(gate.qubits)
            targets = " ".join(str(numbers[qubit]) for qubit in gate.qubits)
            noise = f"DEPOLARIZE{size}({min(scale * rates.error_of(gate.qubits), 1 - 4**-size)!r}) {targets}"
            if cirq.is_measurement(gate):
                lines += [noise, _line(gate, numbers, next(upcoming))]
            else:
                lines += [_line(gate, numbers), noise]
        for qubit in idle:
            relaxing, dephasing = (scale * length * rate for rate in rates.decay[qubit])
            flip, phase = min(relaxing / 4, 0.25), min(dephasing / 2, 0.25)
            if flip + phase > 0:
                lines.append(f"PAULI_CHANNEL_1({flip!r}, {flip!r}, {phase!r}) {numbers[qubit]}")
        lines.append("TICK")
    return lines
