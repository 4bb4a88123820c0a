"""A quick guide to a network's logical error on a device, under the noise of `native/noise.py`.

It sums over the sets of up to three faults that break no check and have no part that breaks none. Each counts as its
chance times the failure probability of the error that it leaves. Nothing is sampled, so two networks can be compared
finely.
"""

from typing import NamedTuple

import numpy as np

from stabenc.build.search.powers import Floats
from stabenc.build.states.effects import RESIDUAL, SIGNATURE, WIRES, Effects
from stabenc.build.states.network import LETTER, MEASURED, NEXT, NONE, QUBIT, SITE, Goal, Network
from stabenc.devices.hardware.rates import Rates
from stabenc.devices.placement.regions import Sites
from stabenc.devices.protection.failure_probability import FailureTable, failure_probability
from stabenc.devices.protection.timetable import LAYER_BITS, LAYER_MASK, Timetable
from stabenc.gf2.bits import Ints, Words, X, Y, Z
from stabenc.kernels.hashing import slot_of
from stabenc.kernels.intrinsics import lowest_bit
from stabenc.kernels.jit import helper

# Columns of a site's rates. SPARED is the part of READOUT that hides faults, but discards no good run.
TURN, READOUT, SPARED, RELAXING, DEPHASING = range(5)
SAME_SIGNATURE, SAME_GROUP = range(2, 4)  # Columns of a fault, after its SIGNATURE and RESIDUAL.
_PAULIS_ON_TWO = 15
_SIGNATURE_BITS = 64


class SiteRates(NamedTuple):
    """A device's error rates by site, and its times in nanoseconds."""

    gates: Floats  # By pair of sites.
    sites: Floats
    layer_time: float
    measuring_time: float
    reset_time: float


def noise_on(sites: Sites, distance: Ints, rates: Rates, *, has_frame: bool) -> SiteRates:
    """Returns the rates as arrays. With a frame, any outcome may come to be random, and is misread as if it were."""
    gates = np.zeros(distance.shape)
    for a, b in np.argwhere(distance == 1).tolist():
        gates[a, b] = rates.error_of([sites[a], sites[b]])
    own = []
    for site in sites:
        misreading = rates.misreading(site)
        flip = misreading.flip(must_be_zero=not has_frame)
        spared = 0 if has_frame else flip - misreading.of_zero
        own.append((rates.error_of([site]), flip, spared, *rates.decay.get(site, (0, 0))))
    one_qubit, two_qubit, measuring, reset = map(float, rates.times)
    return SiteRates(gates, np.array(own, float), one_qubit + two_qubit, measuring, reset)


def background_of(noise: SiteRates) -> float:
    """Returns the chance of a flip on a typical qubit after the checks have last seen it."""
    last_gate = np.median(noise.gates[noise.gates > 0]) if noise.gates.any() else 0
    waiting = (noise.measuring_time + 2 * noise.layer_time) * np.median(noise.sites[:, RELAXING])
    return float(min(last_gate / 3 + waiting / 2, 0.1))


class MergedFaults(NamedTuple):
    """The distinct effects of faults with their chances, chained by signature and by its lowest bit."""

    faults: Words
    chances: Floats
    by_signature: Ints
    groups: Ints
    round_ends: Floats  # By round, the time from the end of its gates to the end of the circuit.
    size: Ints  # How many faults it has.


def new_merged_faults(wires: int, goal: Goal, most_rounds: int) -> MergedFaults:
    faults = 3 * wires if goal.is_css else 12 * wires
    return MergedFaults(
        faults=np.zeros((faults, 4), np.int64),
        chances=np.zeros(faults),
        by_signature=np.zeros(1 << wires.bit_length(), np.int64),
        groups=np.zeros(_SIGNATURE_BITS, np.int64),
        round_ends=np.zeros(most_rounds),
        size=np.zeros(1, np.int64),
    )


@helper
def _enter(merged: MergedFaults, signature: int, residual: int, chance: float) -> None:
    if not signature | residual:
        return
    faults, slot = merged.faults, slot_of(signature, len(merged.by_signature))
    known = merged.by_signature[slot]
    while known != NONE and (faults[known, SIGNATURE] != signature or faults[known, RESIDUAL] != residual):
        known = faults[known, SAME_SIGNATURE]
    if known != NONE:
        merged.chances[known] += chance
        return
    new = merged.size[0]
    merged.size[0] += 1
    faults[new, SIGNATURE], faults[new, RESIDUAL], merged.chances[new] = signature, residual, chance
    faults[new, SAME_SIGNATURE], merged.by_signature[slot] = merged.by_signature[slot], new
    if signature:
        faults[new, SAME_GROUP], merged.groups[lowest_bit(signature)] = merged.groups[lowest_bit(signature)], new


@helper
def _time_rounds(table: Timetable, noise: SiteRates, merged: MergedFaults) -> None:
    time = 0.0
    for number in range(len(table.depths)):
        if table.measurements[number]:
            time += noise.measuring_time + (noise.reset_time if number else 0.0)
        merged.round_ends[number] = time
        time += table.depths[number] * noise.layer_time


@helper
def _time_left(noise: SiteRates, merged: MergedFaults, slot: int) -> float:
    return merged.round_ends[slot >> LAYER_BITS] + (slot & LAYER_MASK) * noise.layer_time


@helper
def _chance_on_wire(network: Network, goal: Goal, noise: SiteRates, wire: int, letter: int, wait: float) -> float:
    """Returns the chance of this letter, or if CSS of an error with it as a part. Long waits are in the plain basis."""
    qubit, port, own = network[wire, QUBIT], network[wire, NEXT], network[wire, LETTER]
    rates, is_measured = noise.sites[network[qubit, SITE]], port == NONE and qubit >= goal.n
    last_basis = network[qubit, MEASURED] if is_measured else Z
    ways = 2 if goal.is_css else 1
    chance = 0.0 if own == (last_basis if port == NONE else network[port, LETTER]) else rates[TURN] * ways / 3
    basis = last_basis if port == NONE or wait >= noise.measuring_time else own
    if letter == basis:
        chance += wait * (rates[DEPHASING] / 2 + (ways - 1) * rates[RELAXING] / 4)
    else:
        chance += wait * ways * rates[RELAXING] / 4
    return chance + rates[READOUT] if is_measured and letter == basis ^ X ^ Z else chance


@helper
def _enter_gate(
    network: Network, effects: Effects, noise: SiteRates, merged: MergedFaults, port: int, lowest: int, highest: int
) -> None:
    first, second = network[network[port, QUBIT], SITE], network[network[port ^ 1, QUBIT], SITE]
    chance = noise.gates[first, second] * (4 if lowest == highest else 1) / _PAULIS_ON_TWO
    for letter in range(lowest, highest + 1):
        here, there = effects.of[port, letter], effects.of[port ^ 1, letter]
        _enter(merged, here[SIGNATURE], here[RESIDUAL], chance)
        _enter(merged, there[SIGNATURE], there[RESIDUAL], chance)
        for other in range(lowest, highest + 1):
            there = effects.of[port ^ 1, other]
            _enter(merged, here[SIGNATURE] ^ there[SIGNATURE], here[RESIDUAL] ^ there[RESIDUAL], chance)


@helper
def _enter_faults(
    network: Network, goal: Goal, effects: Effects, table: Timetable, noise: SiteRates, merged: MergedFaults, part: int
) -> None:
    """Lists the faults of one part, which is a letter of a CSS network, and otherwise Y for all three."""
    merged.size[0] = 0
    for slot in range(len(merged.by_signature)):
        merged.by_signature[slot] = NONE
    for group in range(_SIGNATURE_BITS):
        merged.groups[group] = NONE
    lowest = part if goal.is_css else X
    for wire in effects.order[: effects.counts[WIRES]]:
        wait = 0.0
        if wire >= goal.qubits:
            begun = _time_left(noise, merged, max(table.slots[wire], table.slots[wire ^ 1]))
            is_kept_to_the_end = network[wire, NEXT] == NONE and network[wire, QUBIT] < goal.n
            wait = begun if is_kept_to_the_end else begun - _time_left(noise, merged, table.slots[wire])
            if wire & 1:
                _enter_gate(network, effects, noise, merged, wire, lowest, part)
        for letter in range(lowest, part + 1):
            chance = _chance_on_wire(network, goal, noise, wire, letter, wait)
            _enter(merged, effects.of[wire, letter, SIGNATURE], effects.of[wire, letter, RESIDUAL], chance)


@helper
def _failure_with_one_more(merged: MergedFaults, failures: FailureTable, signature: int, residual: int) -> float:
    faults, total = merged.faults, 0.0
    last = merged.by_signature[slot_of(signature, len(merged.by_signature))]
    while last != NONE:
        if faults[last, SIGNATURE] == signature:
            total += merged.chances[last] * failure_probability(failures, residual ^ faults[last, RESIDUAL])
        last = faults[last, SAME_SIGNATURE]
    return total


@helper
def _expected_failure(merged: MergedFaults, failures: FailureTable) -> float:
    """Sums the failure probability of undetected sets. Pairs with one lowest bit of signature find each set once."""
    faults, total = merged.faults, 0.0
    for first in range(merged.size[0]):
        if faults[first, SIGNATURE] == 0:
            total += merged.chances[first] * failure_probability(failures, faults[first, RESIDUAL])
            continue
        second = faults[first, SAME_GROUP]
        while second != NONE:
            signature = faults[first, SIGNATURE] ^ faults[second, SIGNATURE]
            residual = faults[first, RESIDUAL] ^ faults[second, RESIDUAL]
            chance = merged.chances[first] * merged.chances[second]
            if signature == 0:
                total += chance * failure_probability(failures, residual)
            elif failures.failing_weight > 2:
                total += chance * _failure_with_one_more(merged, failures, signature, residual)
            second = faults[second, SAME_GROUP]
    return total


@helper
def risk_of(
    network: Network,
    goal: Goal,
    effects: Effects,
    table: Timetable,
    noise: SiteRates,
    failures: FailureTable,
    merged: MergedFaults,
) -> float:
    """Returns a scheduled network's risk, whose square goes roughly as logical error over the share of kept runs."""
    _time_rounds(table, noise, merged)
    expected = seen = 0.0
    for part in range(X if goal.is_css else Y, Z + 1 if goal.is_css else Y + 1):
        _enter_faults(network, goal, effects, table, noise, merged, part)
        for fault in range(merged.size[0]):
            if merged.faults[fault, SIGNATURE]:
                seen += merged.chances[fault]
        if failures.matters[part] or not goal.is_css:
            expected += _expected_failure(merged, failures)
    for wire in effects.order[: effects.counts[WIRES]]:
        if network[wire, NEXT] == NONE and network[wire, QUBIT] >= goal.n:
            seen -= noise.sites[network[network[wire, QUBIT], SITE], SPARED]
    growth = 1 + seen / 8  # To the fourth power, it stands in for exp(seen / 2), which machines round differently.
    return expected * (growth * growth) * (growth * growth)
