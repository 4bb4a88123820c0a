"""A fault-tolerant state on a device: the search of `prepare`, then a layout, then a search that prices far gates."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import networkx as nx
import numpy as np

from stabenc.circuits.gates import CONTROLLED, Gates
from stabenc.devices.candidates import candidates
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.hardware.readout import Readout, readout_of
from stabenc.devices.job import Design, Job, device_effort
from stabenc.devices.native.lowering import Rounds
from stabenc.devices.native.templates import native_template
from stabenc.devices.placement.pricing import tariff_for
from stabenc.devices.placement.regions import FEWEST_SITES, Sites, distances, neighbours_in
from stabenc.devices.placement.relocation import relocated
from stabenc.devices.routing.relays import laid_out, relayed, relayed_in_one_round
from stabenc.devices.routing.router import Graph
from stabenc.errors import StabencError
from stabenc.gf2.bits import Ints
from stabenc.preparation.assembly import unitary_part
from stabenc.preparation.goals import Blueprint, bare_blueprint, goal_for
from stabenc.preparation.network import NONE, Goal
from stabenc.preparation.planning import best_blueprints, work_for
from stabenc.preparation.population import has_no_violations, search
from stabenc.preparation.violations import MOST_FAULTS
from stabenc.search.control import Control
from stabenc.wording import counted

_LAYOUT_STEPS = {"quick": 2_000, "default": 10_000, "max": 40_000}  # For each qubit.
_PRICES_OF_SHARING = (0, 2, 1000)  # From the shortest paths to those that cross least.
_MOST_RETRIES = {"quick": 2, "default": 4, "max": 8}
_SEED_STRIDE = 100  # Each search uses a few seeds after its own.
_BARE_CIRCUITS = 12
_LAYOUTS = 4  # For each circuit.
_SITES_PER_QUBIT = 5  # Room for ancillas and relays.
_SHARE_WITHOUT_SITES = 0.6  # Of the progress: the search of `prepare`.
_WORK_FACTOR_FOR_ONE_FAULT = 4  # Against that search. With more faults, the search with sites gets half its work.
_LAYERS_OF_MEASURING = 9  # Roughly how long the code's qubits wait for the measurements.

Fitted = tuple[Blueprint, list[int]]  # With every gate on a coupler, and the round of each.


class _Setting(NamedTuple):
    """What every try at a circuit shares. Sites are numbered along the region of the device that is searched."""

    goal: Goal
    starts: list[Blueprint]  # Circuits with no checks.
    graph: Graph
    effort: str


def fault_tolerant(job: Job) -> Design:
    """The state with the fewest two-qubit gates. Ancillas follow the code's qubits, and may share sites."""
    assert job.faults is not None
    chip, n = job.chip, job.target.n
    bare = _bare_circuits(job)
    if job.faults > MOST_FAULTS:
        raise StabencError(f"on a device, a state can be made to tolerate at most {MOST_FAULTS} faults")
    region = _around(bare[0][1], chip, max(_SITES_PER_QUBIT * n, FEWEST_SITES))
    distance = distances(chip, region)
    goal = goal_for(job.code, job.target, job.faults, len(region) - n)
    starts = [
        bare_blueprint(moves[::-1].copy(), goal, list(map(region.index, sites)))
        for moves, sites in bare
        if set(sites) <= set(region)
    ]
    setting = _Setting(goal, starts, Graph(distance, neighbours_in(distance)), job.effort)
    readout = readout_of(chip, native_template(chip).gate)
    fitted = _fitted(setting, readout, job.seed, job.control)
    if not fitted:
        raise StabencError(_refusal(chip.name, job.faults, readout))
    best, round_of = min(fitted, key=_size)
    sites = _on_best_qubits(best, [region[site] for site in best.sites], n, chip)
    gates, sites, rounds = _in_rounds(
        unitary_part(best, job.target), sites, round_of, n, has_resets=readout is Readout.RESET
    )
    return Design(job.paper._replace(gates=gates, inputs=[]), sites, rounds)


def _bare_circuits(job: Job) -> list[tuple[Ints, Sites]]:
    """The moves and sites of circuits with no checks, the smallest first."""
    silent = replace(job, control=job.control.without_progress())
    found = candidates(silent, "gates", device_effort("quick", job.code.n, job.seed))
    return [each.in_users_order() for each in found[:_BARE_CIRCUITS]]


def _around(sites: Sites, chip: Chip, count: int) -> Sites:
    nearness = nx.multi_source_dijkstra_path_length(chip.working, sorted(sites))
    return sorted(sorted(nearness, key=lambda site: (nearness[site], site))[:count])


def _size(fitted: Fitted) -> tuple[int, int, int]:
    """Gates, then rounds, then qubits."""
    blueprint, rounds = fitted
    return len(blueprint.moves), max(rounds, default=0), len(blueprint.sites)


def _refusal(device: str, faults: int, readout: Readout) -> str:
    failure = f"found no circuit on {device} that tolerates {counted(faults, 'fault')}"
    if readout is Readout.NONE:
        return f"{failure}: this state needs checks, and the device takes no measurements"
    if readout is Readout.FINAL:
        failure += " and has all its measurements last, as the device requires"
    return f"{failure}; try more effort or time, another seed, or a device with more free qubits"


def _fitted(setting: _Setting, readout: Readout, seed: int, control: Control) -> list[Fitted]:
    """Circuits that the device takes. If the first search gives none, others follow from new seeds."""
    goal, _, graph, effort = setting
    for attempt in range(1 + _MOST_RETRIES[effort]):
        own_control = control.without_progress() if attempt else control
        found = _blueprints(setting, seed + attempt * _SEED_STRIDE, own_control)
        fitted = [] if readout is Readout.RESET else _in_one_round(found, goal, graph, control)
        if readout is Readout.NONE:
            return [(blueprint, rounds) for blueprint, rounds in fitted if not blueprint.measured]
        if not fitted and readout is not Readout.FINAL:
            fitted = [each for blueprint in found if (each := relayed(blueprint, graph))]
        if fitted or control.stopped:
            break
    return fitted


def _in_one_round(found: list[Blueprint], goal: Goal, graph: Graph, control: Control) -> list[Fitted]:
    tried = [relayed_in_one_round(blueprint, graph, price) for blueprint in found for price in _PRICES_OF_SHARING]
    return [(each, [0] * len(each.moves)) for each in tried if each and has_no_violations(each, goal, control)]


def _blueprints(setting: _Setting, seed: int, control: Control) -> list[Blueprint]:
    """Tolerant circuits with sites, in which some gates may be between far qubits."""
    goal, starts, graph, effort = setting
    free = next(iter(best_blueprints(starts, goal, effort, seed, control.part(0, _SHARE_WITHOUT_SITES))), None)
    if free is None or len(free.sites) > len(graph.distance):
        return []

    def layouts(blueprint: Blueprint) -> list[Blueprint]:
        steps = _LAYOUT_STEPS[effort] * len(blueprint.sites)
        return control.run([partial(laid_out, blueprint, graph, steps, seed + index) for index in range(_LAYOUTS)])

    placed = layouts(free._replace(sites=free.sites[: goal.n] + [NONE] * len(free.measured)))
    priced = goal._replace(qubits=min(goal.qubits, len(graph.distance) & ~1) + 2, distance=graph.distance)
    work = work_for(starts, goal.faults, effort)
    if goal.faults < 2:  # Checks are then few enough to be added on the device, so bare circuits are tried too.
        origins, work = placed + starts, work * _WORK_FACTOR_FOR_ONE_FAULT
    else:
        origins, work = placed, work // 2
    rest = control.part(_SHARE_WITHOUT_SITES, 1 - _SHARE_WITHOUT_SITES)
    found = search(origins, priced, work, seed, rest, is_brief=effort == "quick")
    if found.best is not None:
        placed.append(found.best)
    if found.is_tolerant:
        placed += layouts(found.home)
    return placed


def _on_best_qubits(blueprint: Blueprint, sites: Sites, n: int, chip: Chip) -> Sites:
    if chip.rates is None:
        return sites
    tariff, distinct = tariff_for(chip), list(dict.fromkeys(sites))
    place = np.array(list(map(distinct.index, sites)))
    pairs = place[blueprint.moves[:, :2]]
    gates = np.bincount(pairs.ravel(), minlength=len(distinct))
    turns, layers = gates // 2 + 1, 2 * gates  # Roughly, every other gate needs a turn.
    layers[:n] += _LAYERS_OF_MEASURING
    uses = np.stack([turns, layers], axis=1)
    moved = relocated(tariff, np.array(list(map(tariff.sites.index, distinct))), pairs, uses)
    return [tariff.sites[site] for site in moved[place]]


def _in_rounds(
    gates: Gates, sites: Sites, rounds: list[int], n: int, *, has_resets: bool
) -> tuple[Gates, Sites, Rounds]:
    """Gives one-qubit gates their rounds too, and numbers the ancillas in the order in which they are measured."""
    is_pair = gates[:, 0] > CONTROLLED
    of_gate = np.zeros(len(gates), np.int64)
    of_gate[is_pair] = rounds
    latest = np.zeros(len(sites), np.int64)  # Each qubit's round, starting from that of its first two-qubit gate.
    for position in np.flatnonzero(is_pair)[::-1]:
        latest[gates[position, 1:]] = of_gate[position]
    for position, (_, a, b) in enumerate(gates.tolist()):
        if is_pair[position]:
            latest[[a, b]] = of_gate[position]
        of_gate[position] = latest[a]
    order = [*range(n), *(n + np.argsort(latest[n:], kind="stable")).tolist()]
    gates = gates.copy()
    gates[:, 1:] = np.argsort(order)[gates[:, 1:]]
    return gates, [sites[qubit] for qubit in order], Rounds(of_gate, sorted(latest[n:].tolist()), has_resets)
