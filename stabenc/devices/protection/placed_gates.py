"""A blueprint with every gate on a coupler, and the round in which each of its ancillas is measured."""

from typing import NamedTuple

from stabenc.build.states.goals import Blueprint, as_blueprint, as_network
from stabenc.build.states.network import NEXT, NONE, ROUND, Goal, Network


class Fitted(NamedTuple):
    blueprint: Blueprint
    rounds: list[int]  # Of each gate, counted from the first.

    @property
    def round_count(self) -> int:
        return 1 + max(self.rounds, default=0)

    @property
    def size(self) -> tuple[int, int, int]:
        """Gates, then rounds, then qubits."""
        return len(self.blueprint.moves), self.round_count, len(self.blueprint.sites)

    def moved_to(self, sites: list[int]) -> "Fitted":
        return self._replace(blueprint=self.blueprint._replace(sites=sites))


def network_of(fitted: Fitted, goal: Goal, most_gates: int) -> Network:
    """An ancilla is measured in the round of its last gate."""
    network, last = as_network(fitted.blueprint, goal, most_gates), fitted.round_count - 1
    for (a, b, _, _), number in zip(fitted.blueprint.moves.tolist(), fitted.rounds, strict=True):
        network[[a, b], ROUND] = last - number
    return network


def fitted_from(network: Network, goal: Goal) -> Fitted:
    """Each gate is in the latest round that it can have. Rounds with no gate are left out."""
    blueprint, ancillas = as_blueprint(network, goal), network[goal.n : goal.qubits]
    latest = [0] * goal.n + ancillas[ancillas[:, NEXT] != NONE, ROUND].tolist()
    from_last = []
    for a, b, _, _ in blueprint.moves[::-1].tolist():
        latest[a] = latest[b] = max(latest[a], latest[b])
        from_last.append(latest[a])
    used = sorted(set(from_last), reverse=True)
    return Fitted(blueprint, [used.index(number) for number in reversed(from_last)])
