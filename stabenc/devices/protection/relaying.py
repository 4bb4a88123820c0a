"""A state for any code: the search of `prepare`, then a layout, a search that prices far gates, and relays."""

from functools import partial
from typing import NamedTuple

from stabenc.build.search.control import Control
from stabenc.build.states.goals import GateList
from stabenc.build.states.network import NONE, Goal
from stabenc.build.states.planning import best_gate_lists, work_for
from stabenc.build.states.population import has_no_malignant_sets, search
from stabenc.devices.hardware.readout import Readout
from stabenc.devices.protection.placed_gates import PlacedGates
from stabenc.devices.routing.relays import laid_out, relayed, relayed_in_one_round
from stabenc.devices.routing.router import CouplingGraph

_LAYOUT_STEPS = {"quick": 2_000, "default": 10_000, "max": 40_000}  # For each qubit.
_PRICES_OF_SHARING = (0, 2, 1000)  # From the shortest paths to those that cross least.
_MOST_RETRIES = {"quick": 2, "default": 4, "max": 8}
_SEED_STRIDE = 100  # Each search uses a few seeds after its own.
_LAYOUTS = 4  # For each circuit.
_SHARE_WITHOUT_SITES = 0.6  # Of the progress: the search of `prepare`.
_WORK_FACTOR_FOR_ONE_FAULT = 4  # Against that search. With more faults, the search with sites gets half its work.


class RelayContext(NamedTuple):
    """The inputs of every try at a circuit. Sites are numbered along the region of the device that is searched."""

    goal: Goal
    starts: list[GateList]  # Circuits with no checks.
    graph: CouplingGraph
    effort: str


def relayed_circuits(
    setting: RelayContext, readout: Readout, seed: int, control: Control, *, may_retry: bool
) -> list[PlacedGates]:
    """Returns circuits that the device takes. If the first search gives none, others follow from new seeds."""
    goal, _, graph, effort = setting
    for attempt in range(1 + _MOST_RETRIES[effort] if may_retry else 1):
        own_control = control.without_progress() if attempt else control
        found = _gate_lists(setting, seed + attempt * _SEED_STRIDE, own_control)
        placed = _in_one_round(found, goal, graph, control)
        if readout is Readout.NONE:
            return [each for each in placed if not each.gate_list.measured]
        if readout is Readout.RESET or (not placed and readout is Readout.REPEATED):
            placed = [PlacedGates(*each) for gate_list in found if (each := relayed(gate_list, graph))] + placed
        if placed or control.stopped:
            break
    return placed


def _in_one_round(found: list[GateList], goal: Goal, graph: CouplingGraph, control: Control) -> list[PlacedGates]:
    tried = [relayed_in_one_round(gate_list, graph, price) for gate_list in found for price in _PRICES_OF_SHARING]
    return [
        PlacedGates(each, [0] * len(each.moves))
        for each in tried
        if each and has_no_malignant_sets(each, goal, control)
    ]


def _gate_lists(setting: RelayContext, seed: int, control: Control) -> list[GateList]:
    """Returns tolerant circuits with sites, in which some gates may be between far qubits."""
    goal, starts, graph, effort = setting
    free = next(iter(best_gate_lists(starts, goal, effort, seed, control.part(0, _SHARE_WITHOUT_SITES))), None)
    if free is None or len(free.sites) > len(graph.distance):
        return []

    def layouts(gate_list: GateList) -> list[GateList]:
        steps = _LAYOUT_STEPS[effort] * len(gate_list.sites)
        return control.run([partial(laid_out, gate_list, graph, steps, seed + index) for index in range(_LAYOUTS)])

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
        placed += layouts(found.current)
    return placed
