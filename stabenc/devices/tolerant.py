"""A fault-tolerant state on a device: the search of `prepare`, then a layout, then a search that prices far gates."""

from functools import partial

import networkx as nx
import numpy as np

from stabenc.circuits.gates import CONTROLLED, Gates
from stabenc.codes.code import StabilizerCode
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.hardware.readout import Readout, readout_of
from stabenc.devices.native.lowering import Rounds, native_template
from stabenc.devices.placement.pricing import tariff_for
from stabenc.devices.placement.regions import Sites, distances, neighbours_in
from stabenc.devices.placement.relocation import relocated
from stabenc.devices.routing.relays import laid_out, relayed, relayed_in_one_round
from stabenc.devices.routing.router import Graph
from stabenc.errors import StabencError
from stabenc.gf2.bits import Ints
from stabenc.preparation.assembly import unitary_part
from stabenc.preparation.goals import Blueprint, bare_blueprint, goal_for
from stabenc.preparation.network import NONE, Goal
from stabenc.preparation.population import has_no_violations, search
from stabenc.preparation.prepare import best_blueprint, work_for
from stabenc.preparation.violations import MOST_FAULTS
from stabenc.search.control import Control

_LAYOUT_STEPS = {"quick": 2_000, "default": 10_000, "max": 40_000}  # For each qubit.
_PRICES_OF_SHARING = (0, 2, 1000)  # From the shortest paths to those that cross least.
_MOST_RETRIES = {"quick": 2, "default": 4, "max": 8}
_SEED_STRIDE = 100  # Each search uses a few seeds after its own.

Fitted = tuple[Blueprint, list[int]]  # With every gate on a coupler, and the round of each.


def tolerant_gates(
    code: StabilizerCode,
    state: StabilizerCode,
    bare: list[tuple[Ints, Sites]],
    faults: int,
    chip: Chip,
    effort: str,
    seed: int,
    control: Control,
) -> tuple[Gates, Sites, Rounds]:
    """From circuits with no checks, each as moves and sites. Ancillas follow the code's qubits, and may share sites."""
    if faults > MOST_FAULTS:
        raise StabencError(f"on a device, a state can be made to tolerate at most {MOST_FAULTS} faults")
    nearness = nx.multi_source_dijkstra_path_length(chip.working, sorted(bare[0][1]))
    region = sorted(sorted(nearness, key=lambda site: (nearness[site], site))[: max(5 * state.n, 128)])
    nearby = [(moves, list(map(region.index, sites))) for moves, sites in bare if set(sites) <= set(region)]
    distance = distances(chip, region)
    graph = Graph(distance, neighbours_in(distance))
    goal = goal_for(code, state, faults, len(region) - state.n)
    readout = readout_of(chip, native_template(chip).gate)
    fitted = _fitted(goal, nearby, graph, readout, effort, seed, control)
    if not fitted:
        raise StabencError(_refusal(chip.name, faults, readout))
    best, rounds = min(fitted, key=lambda each: (len(each[0].moves), max(each[1], default=0), len(each[0].sites)))
    sites = _on_best_qubits(best, [region[site] for site in best.sites], state.n, chip)
    return _in_rounds(unitary_part(best, state), sites, rounds, state.n, has_resets=readout is Readout.RESET)


def _refusal(device: str, faults: int, readout: Readout) -> str:
    failure = f"found no circuit on {device} that tolerates {faults} {'fault' if faults == 1 else 'faults'}"
    if readout is Readout.NONE:
        return f"{failure}: this state needs checks, and the device takes no measurements"
    if readout is Readout.FINAL:
        failure += " and has all its measurements last, as the device requires"
    return f"{failure}; try more effort or time, another seed, or a device with more free qubits"


def _fitted(
    goal: Goal,
    bare: list[tuple[Ints, list[int]]],
    graph: Graph,
    readout: Readout,
    effort: str,
    seed: int,
    control: Control,
) -> list[Fitted]:
    """Circuits that the device takes. If the first search gives none, others follow from new seeds."""
    for attempt in range(1 + _MOST_RETRIES[effort]):
        own_control = control.without_progress() if attempt else control
        found = _blueprints(goal, bare, graph, effort, seed + attempt * _SEED_STRIDE, own_control)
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


def _blueprints(
    goal: Goal,
    bare: list[tuple[Ints, list[int]]],
    graph: Graph,
    effort: str,
    seed: int,
    control: Control,
) -> list[Blueprint]:
    """Tolerant circuits with sites, in which some gates may be between far qubits."""
    faults = goal.faults
    starts = [bare_blueprint(moves[::-1].copy(), goal, sites) for moves, sites in bare]
    free = best_blueprint(starts, goal, effort, seed, control.part(0, 0.6))
    if free is None or len(free.sites) > len(graph.distance):
        return []

    def layouts(blueprint: Blueprint) -> list[Blueprint]:
        steps = _LAYOUT_STEPS[effort] * len(blueprint.sites)
        return control.run([partial(laid_out, blueprint, graph, steps, seed + index) for index in range(4)])

    placed = layouts(free._replace(sites=free.sites[: goal.n] + [NONE] * len(free.measured)))
    priced = goal._replace(qubits=min(goal.qubits, len(graph.distance) & ~1) + 2, distance=graph.distance)
    work = work_for(starts, faults, effort) * (4 if faults < 2 else 1) // (1 if faults < 2 else 2)
    found = search(
        placed + starts * (faults < 2), priced, work, seed, control.part(0.6, 0.4), is_brief=effort == "quick"
    )
    return placed + [found.best] * (found.best is not None) + (layouts(found.home) if found.is_tolerant else [])  # type: ignore[return-value]


def _on_best_qubits(blueprint: Blueprint, sites: Sites, n: int, chip: Chip) -> Sites:
    if chip.rates is None:
        return sites
    tariff, distinct = tariff_for(chip), list(dict.fromkeys(sites))
    place = np.array(list(map(distinct.index, sites)))
    pairs = place[blueprint.moves[:, :2]]
    gates = np.bincount(pairs.ravel(), minlength=len(distinct))
    # Roughly: every other gate needs a turn, and the code's qubits wait some nine layers for the measurements.
    uses = np.stack([gates // 2 + 1, 2 * gates + 9 * (np.arange(len(distinct)) < n)], axis=1)
    moved = relocated(tariff, np.array(list(map(tariff.sites.index, distinct))), pairs, uses)
    return [tariff.sites[site] for site in moved[place]]


def _in_rounds(
    gates: Gates, sites: Sites, rounds: list[int], n: int, *, has_resets: bool
) -> tuple[Gates, Sites, Rounds]:
    """Gives one-qubit gates their rounds too, and numbers the ancillas in the order in which they are measured."""
    is_pair, of_gate = gates[:, 0] > CONTROLLED, np.zeros(len(gates), np.int64)
    of_gate[is_pair], latest = rounds, np.zeros(len(sites), np.int64)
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
