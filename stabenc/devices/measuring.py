"""Assembling a gate list that fits a device into signed gates in rounds, with its checks and its frame."""

import numpy as np

from stabenc.build.states.assembly import unitary_part
from stabenc.build.states.parities import checks_of, frame_of
from stabenc.circuits.gates import CONTROLLED
from stabenc.circuits.given import Check
from stabenc.devices.job import DeviceJob, SitedCircuit
from stabenc.devices.native.lowering import Rounds
from stabenc.devices.placement.regions import Sites
from stabenc.devices.protection.placed_gates import PlacedGates


def circuit_in_rounds(job: DeviceJob, placed: PlacedGates, sites: Sites, *, has_resets: bool) -> SitedCircuit:
    """Returns the gate list as signed gates, each with its round, and with the ancillas in order of measurement."""
    state = job.loose_target
    gates, n = unitary_part(placed.gate_list, state), state.n
    is_pair = gates[:, 0] > CONTROLLED
    of_gate = np.zeros(len(gates), np.int64)
    of_gate[is_pair] = placed.rounds
    latest = np.zeros(len(sites), np.int64)  # Each qubit's round, starting from that of its first two-qubit gate.
    for position in np.flatnonzero(is_pair)[::-1]:
        latest[gates[position, 1:]] = of_gate[position]
    for position, (_, a, b) in enumerate(gates.tolist()):
        if is_pair[position]:
            latest[[a, b]] = of_gate[position]
        of_gate[position] = latest[a]
    order = [*range(n), *(n + np.argsort(latest[n:], kind="stable")).tolist()]
    number = np.argsort(order)
    gates[:, 1:] = number[gates[:, 1:]]
    records = sorted((sorted((number[check] - n).tolist()) for check in checks_of(placed.gate_list, n)), key=max)
    frame = [term._replace(record=int(number[n + term.record]) - n) for term in frame_of(placed.gate_list, state)]
    return SitedCircuit(
        encoder=job.paper._replace(gates=gates, inputs=[]),
        sites=[sites[qubit] for qubit in order],
        rounds=Rounds(of_gate, sorted(latest[n:].tolist()), has_resets),
        checks=tuple(Check(tuple(each), 0) for each in records),
        frame=tuple(sorted(frame)),
    )
