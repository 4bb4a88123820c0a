"""What a search minimises, and the prices by which it is steered from one round to the next."""

import math
from typing import NamedTuple

from stabenc.base.arguments import as_whole_number
from stabenc.base.errors import check_choice, check_idle
from stabenc.base.limits import USUAL_IDLE
from stabenc.build.states.goals import GateList, timing_of
from stabenc.build.states.network import ANY_DEPTH, Goal

OBJECTIVES = ("gates", "depth", "error")

_MOST_KEPT = 8
# Prices start low and rise, since a walk that is in a hurry from the start never finds the circuits with few gates.
_FIRST_WAITING_PRICE, _SHARE_FOR_RISING = 0.01, 0.7
_WAITING_PRICE_FOR_DEPTH = 0.03  # Circuits that wait little are those that can be made shallow.
_FIRST_OVERRUN_PRICE = 0.025  # Shared among the gates.
_HIGHEST_OVERRUN_PRICE = 4.0
_RISE, _FALL = 2.2, 1.4  # Of that price in each tenth of a search, while its leader is too deep, and while it is not.
# Each round asks for less depth than the best has, by one part in so many. For error, that too cuts the waiting.
_DEPTH_DIVISORS = {"depth": 4, "error": 6}
_POLISHING_SHARE = 0.8  # After this much of a search, it asks for no less.


class Objective(NamedTuple):
    """A quantity to minimise, and a limit on depth. `idle` is the error of a layer of waiting, against a gate's."""

    objective: str = "gates"
    max_depth: int | None = None
    idle: float = USUAL_IDLE
    shuns_waiting: bool = False  # Even where only gates count, so as to find the shallower of equal circuits.

    def admits(self, gate_list: GateList, n: int) -> bool:
        return self.max_depth is None or timing_of(gate_list, n)[0] <= self.max_depth

    def rank(self, gate_list: GateList, n: int) -> tuple[float, ...]:
        """Returns a key for sorting circuits, the best first. For "error" it is only a guide."""
        gates, (depth, waiting), qubits = len(gate_list.moves), timing_of(gate_list, n), len(gate_list.starts)
        if self.objective == "depth" or not self.admits(gate_list, n):
            return not self.admits(gate_list, n), depth, gates, qubits
        return False, gates + self.idle * waiting if self.objective == "error" else gates, depth, qubits

    def ranked(self, gate_lists: list[GateList], n: int) -> list[GateList]:
        """Returns the best few circuits in order, with no two that rank alike."""
        by_rank: dict[tuple[float, ...], GateList] = {}
        for gate_list in gate_lists:
            by_rank.setdefault(self.rank(gate_list, n), gate_list)
        return [by_rank[rank] for rank in sorted(by_rank)[:_MOST_KEPT]]

    @property
    def is_timed(self) -> bool:
        """Whether depth or waiting matters beyond breaking ties."""
        return self.objective != "gates" or self.max_depth is not None

    def _waiting_price(self, done: float) -> float:
        """Returns the price in gates of a layer of waiting, when that share of the search is done."""
        if not self.is_timed:
            return _WAITING_PRICE_FOR_DEPTH if self.shuns_waiting else 0.0
        last = self.idle if self.objective == "error" else _WAITING_PRICE_FOR_DEPTH
        first = min(last, _FIRST_WAITING_PRICE)
        return first + (last - first) * min(1.0, done / _SHARE_FOR_RISING)

    def first_goal(self, goal: Goal, gates: int) -> Goal:
        """Returns the goal with the prices for starting from about so many gates and no checks."""
        most_depth = ANY_DEPTH if self.max_depth is None else self.max_depth
        price = _FIRST_OVERRUN_PRICE / (max(gates, 1) * (goal.faults + 1)) if self.is_timed else 0.0
        return goal._replace(most_depth=most_depth, waiting_price=self._waiting_price(0), overrun_price=price)

    def last_goal(self, goal: Goal) -> Goal:
        """Returns the goal with the prices for walking on from circuits that are finished."""
        goal = self.first_goal(goal, 1)
        return goal._replace(waiting_price=self._waiting_price(1), overrun_price=_HIGHEST_OVERRUN_PRICE)

    def next_goal(self, goal: Goal, leader: GateList, best: GateList | None, done: float, tenths: int) -> Goal:
        """Returns the goal to follow a round of so many tenths of a search, when that share of it is done."""
        if self.objective != "gates" and best is not None and self.admits(best, goal.n):
            depth = timing_of(best, goal.n)[0]
            cut = 0 if done >= _POLISHING_SHARE else max(1, depth // _DEPTH_DIVISORS[self.objective])
            goal = goal._replace(most_depth=depth - cut)
        factor = 1 / _FALL if timing_of(leader, goal.n)[0] <= goal.most_depth else _RISE
        price = min(goal.overrun_price * math.prod([factor] * tenths), _HIGHEST_OVERRUN_PRICE)
        return goal._replace(waiting_price=self._waiting_price(done), overrun_price=price)


FEWEST_GATES = Objective()


def checked_aim(objective: str, max_depth: int | None, idle: float) -> Objective:
    """Returns the objective for a user's arguments, and refuses bad ones."""
    check_choice("objective", objective, OBJECTIVES)
    check_idle(idle)
    if max_depth is not None:
        max_depth = as_whole_number("max_depth", max_depth, 0, ANY_DEPTH - 1)
    return Objective(objective, max_depth, float(idle))
