"""A fault-tolerant state on a device: circuits that fit it from two sources, polished, and the best of those."""

from dataclasses import replace

import networkx as nx
import numpy as np

from stabenc.base.errors import StabencError
from stabenc.base.wording import counted
from stabenc.build.states.few_faults.malignant_sets import MOST_FAULTS
from stabenc.build.states.goals import GateList, are_all_cx, bare_gate_list, even_above, goal_for, is_weighed_apart
from stabenc.build.states.network import Goal
from stabenc.devices.candidates import candidates
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.hardware.rates import Rates
from stabenc.devices.hardware.readout import Readout, readout_of
from stabenc.devices.job import DeviceJob, SitedCircuit, device_effort
from stabenc.devices.measuring import circuit_in_rounds
from stabenc.devices.native.noise import per_cz
from stabenc.devices.native.templates import native_template
from stabenc.devices.own_checks import rounds_of_checks
from stabenc.devices.placement.pricing import prices_for
from stabenc.devices.placement.regions import FEWEST_SITES, Sites, distances, neighbours_in
from stabenc.devices.placement.relocation import relocated
from stabenc.devices.protection.failure_probability import failure_table_for
from stabenc.devices.protection.placed_gates import PlacedGates
from stabenc.devices.protection.relaying import RelayContext, relayed_circuits
from stabenc.devices.protection.risk import background_of, noise_on
from stabenc.devices.protection.walks import SearchContext, polished
from stabenc.devices.routing.router import CouplingGraph
from stabenc.gf2.bits import Ints

_BARE_CIRCUITS = 12
_MOST_ANCILLAS = 1000  # In all rounds together.
_RIVALS = 3
_SMALL_CODE = 20  # Qubits.
_FEWEST_SITES_FOR_ERROR = 256
_WORK_PER_SQUARED_GATE, _MOST_POLISHING_WORK = 10**6, 2 * 10**9  # At default effort.
_SHARE_OF_WORK = {"quick": 0.1, "default": 1, "max": 6}
_LESS_WORK_BESIDE_ROUNDS = 4
_SHARE_OF_ROUNDS, _SHARE_OF_POLISHING = 0.5, 0.2  # Of the progress.
_SITES_PER_QUBIT = 5  # Room for ancillas and relays.
_LAYERS_OF_MEASURING = 9  # Roughly how long the code's qubits wait for the measurements.


class NoCircuitError(StabencError):
    """The error of a search that ended with no circuit that fits the device and tolerates the faults."""


def fewest_gates_tolerant(job: DeviceJob) -> SitedCircuit:
    """Returns a fault-tolerant state with few gates. Ancillas follow the code's qubits, and may share sites."""
    return _best_circuit(job, seeks_least_error=False)


def least_error_tolerant(job: DeviceJob) -> SitedCircuit:
    """Returns a fault-tolerant state with the least logical error found for its share of kept runs."""
    return _best_circuit(job, seeks_least_error=True)


def _best_circuit(job: DeviceJob, *, seeks_least_error: bool) -> SitedCircuit:
    assert job.faults is not None
    chip, n = job.chip, job.target.n
    bare = _bare_circuits(job)
    if job.faults > MOST_FAULTS:
        raise StabencError(f"on a device, a state can be made to tolerate at most {MOST_FAULTS} faults")
    fewest_sites = _FEWEST_SITES_FOR_ERROR if seeks_least_error else FEWEST_SITES
    region = _around(bare[0][1], chip, max(_SITES_PER_QUBIT * n, fewest_sites))
    distance, readout = distances(chip, region), readout_of(chip, native_template(chip).gate)
    goal = goal_for(job.code, job.loose_target, job.faults, _MOST_ANCILLAS + len(region))
    context = _search_context(
        job, region, goal._replace(distance=distance), readout, seeks_least_error=seeks_least_error
    )
    starts = [
        bare_gate_list(moves[::-1].copy(), goal, list(map(region.index, sites)))
        for moves, sites in bare
        if set(sites) <= set(region)
    ]
    graph = CouplingGraph(distance, neighbours_in(distance))
    setting = RelayContext(goal._replace(qubits=even_above(len(region))), starts, graph, job.effort)
    best = _best_placed(job, context, setting, readout)
    if best is None:
        raise NoCircuitError(_refusal(job, readout))
    sites = [region[site] for site in best.gate_list.sites]
    if not seeks_least_error or readout is Readout.NONE:  # Otherwise the walks have chosen them.
        sites = _on_best_qubits(best.gate_list, sites, n, chip)
    return circuit_in_rounds(job, best, sites, has_resets=readout is Readout.RESET)


def _best_placed(job: DeviceJob, context: SearchContext, setting: RelayContext, readout: Readout) -> PlacedGates | None:
    most_rounds = {Readout.NONE: 0, Readout.FINAL: 1}.get(readout, context.goal.faults + 1)
    measuring = rounds_of_checks(job, context, most_rounds) if most_rounds else []
    share = _SHARE_OF_ROUNDS if measuring else 0.0
    found = polished(measuring, context, _polishing_work(measuring, job), job.seed, job.control.part(0, share))
    if found is not None and context.seeks_least_error and job.code.n > _SMALL_CODE:
        setting = setting._replace(effort="quick")  # Relays seldom come near its error.
    relaying = job.control.part(share, 1 - share - _SHARE_OF_POLISHING)
    relayed = relayed_circuits(
        setting, readout, job.seed, relaying, may_retry=found is None and context.goal.faults > 0
    )
    if not context.goal.faults:
        relayed += [PlacedGates(each, [0] * len(each.moves)) for each in setting.starts]
    rivals = _most_promising(relayed)
    if found is not None:
        rivals.insert(0, found)
    if readout is Readout.NONE or not relayed:
        return next(iter(rivals), None)
    work = _polishing_work(rivals, job) // (1 if found is None else _LESS_WORK_BESIDE_ROUNDS)
    last_part = job.control.part(1 - _SHARE_OF_POLISHING, _SHARE_OF_POLISHING)
    best = polished(rivals, context, work, job.seed, last_part) or rivals[0]
    # A walk for few gates would pay one for several rounds fewer.
    return best if context.seeks_least_error else min(best, *rivals, key=lambda each: each.size)


def _search_context(
    job: DeviceJob, region: Sites, goal: Goal, readout: Readout, *, seeks_least_error: bool
) -> SearchContext:
    assert job.state is not None
    rates = per_cz(job.chip.rates or Rates("", {}), native_template(job.chip).gates_per_cz)
    noise = noise_on(region, goal.distance, rates, has_frame=job.frame)
    fixed = job.paper.basis.fixing(job.state).paulis() if seeks_least_error else []
    failures = failure_table_for(job.code, fixed, goal, background_of(noise))
    return SearchContext(
        goal._replace(has_frame=job.frame), noise, failures, seeks_least_error, readout is Readout.RESET
    )


def _most_promising(relayed: list[PlacedGates]) -> list[PlacedGates]:
    """The smallest few, and the smallest few of those with the fewest rounds."""
    by_size = sorted({each.gate_list.moves.tobytes(): each for each in relayed}.values(), key=lambda each: each.size)
    by_rounds = sorted(by_size[_RIVALS:], key=lambda each: each.round_count)
    return by_size[:_RIVALS] + by_rounds[:_RIVALS]


def _polishing_work(starts: list[PlacedGates], job: DeviceJob) -> int:
    gates = min((len(each.rounds) for each in starts), default=0)
    return int(min(_WORK_PER_SQUARED_GATE * gates * gates, _MOST_POLISHING_WORK) * _SHARE_OF_WORK[job.effort])


def _bare_circuits(job: DeviceJob) -> list[tuple[Ints, Sites]]:
    """The moves and sites of circuits with no checks, the smallest first."""
    silent = replace(job, control=job.control.without_progress())
    found = candidates(silent, "gates", device_effort("quick", job.code.n, job.seed))
    if job.code.gauge_qubits and is_weighed_apart(job.code, job.loose_target):
        # Other gates tie with CX on the small blocks that a gauge leaves, and the search for checks counts on CX.
        found = [each for each in found if are_all_cx(each.in_users_order()[0])] or found
    return [each.in_users_order() for each in found[:_BARE_CIRCUITS]]


def _around(sites: Sites, chip: Chip, count: int) -> Sites:
    nearness = nx.multi_source_dijkstra_path_length(chip.working, sorted(sites))
    return sorted(sorted(nearness, key=lambda site: (nearness[site], site))[:count])


def _refusal(job: DeviceJob, readout: Readout) -> str:
    failure = f"found no circuit on {job.chip.name} that tolerates {counted(job.faults or 0, 'fault')}"
    if job.control.stopped:
        return f"{failure}: the search was stopped before it had one"
    if readout is Readout.NONE:
        return f"{failure}: this state needs checks, and the device takes no measurements"
    if readout is Readout.FINAL:
        failure += " and has all its measurements last, as the device requires"
    return f"{failure}; try more effort or time, another seed, or a device with more free qubits"


def _on_best_qubits(gate_list: GateList, sites: Sites, n: int, chip: Chip) -> Sites:
    if chip.rates is None:
        return sites
    prices, distinct = prices_for(chip), list(dict.fromkeys(sites))
    place = np.array(list(map(distinct.index, sites)))
    pairs = place[gate_list.moves[:, :2]]
    gates = np.bincount(pairs.ravel(), minlength=len(distinct))
    turns, layers = gates // 2 + 1, 2 * gates  # Roughly, every other gate needs a turn.
    layers[:n] += _LAYERS_OF_MEASURING
    uses = np.stack([turns, layers], axis=1)
    moved = relocated(prices, np.array(list(map(prices.sites.index, distinct))), pairs, uses)
    return [prices.sites[site] for site in moved[place]]
