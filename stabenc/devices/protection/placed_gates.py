"""Gate lists that are placed on a device, and their networks."""

from typing import NamedTuple

from stabenc.build.states.goals import GateList, as_gate_list, as_network
from stabenc.build.states.network import NEXT, NONE, ROUND, Goal, Network


class PlacedGates(NamedTuple):
    """A gate list with every gate on a coupler, and the round of measurements that each gate is in."""

    gate_list: GateList
    rounds: list[int]  # Of each gate, counted from the first.

    @property
    def round_count(self) -> int:
        return 1 + max(self.rounds, default=0)

    @property
    def size(self) -> tuple[int, int, int]:
        """The numbers of gates, rounds and qubits."""
        return len(self.gate_list.moves), self.round_count, len(self.gate_list.sites)

    def moved_to(self, sites: list[int]) -> "PlacedGates":
        return self._replace(gate_list=self.gate_list._replace(sites=sites))


def network_of(placed: PlacedGates, goal: Goal, most_gates: int) -> Network:
    """Returns the network, in which an ancilla is measured in the round of its last gate."""
    network, last = as_network(placed.gate_list, goal, most_gates), placed.round_count - 1
    for (a, b, _, _), number in zip(placed.gate_list.moves.tolist(), placed.rounds, strict=True):
        network[[a, b], ROUND] = last - number
    return network


def placed_from(network: Network, goal: Goal) -> PlacedGates:
    """Returns the network's gates, each in the latest round that it can have. Rounds with no gate are left out."""
    gate_list, ancillas = as_gate_list(network, goal), network[goal.n : goal.qubits]
    latest = [0] * goal.n + ancillas[ancillas[:, NEXT] != NONE, ROUND].tolist()
    from_last = []
    for a, b, _, _ in gate_list.moves[::-1].tolist():
        latest[a] = latest[b] = max(latest[a], latest[b])
        from_last.append(latest[a])
    used = sorted(set(from_last), reverse=True)
    return PlacedGates(gate_list, [used.index(number) for number in reversed(from_last)])
