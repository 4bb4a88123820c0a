"""One state's search from beginning to end: circuits with no checks, and then circuits that tolerate the faults."""

from functools import partial
from typing import NamedTuple

from stabenc.build.encoders.encode import ArrayEncoder
from stabenc.build.encoders.moves import encoder_from_moves
from stabenc.build.search.control import Control
from stabenc.build.states.aims import Objective
from stabenc.build.states.bare import bare_circuits
from stabenc.build.states.few_faults.malignant_sets import MOST_FAULTS
from stabenc.build.states.goals import GateList, bare_gate_list
from stabenc.build.states.many_faults.search import for_many_faults
from stabenc.build.states.network import Goal
from stabenc.build.states.planning import for_few_faults
from stabenc.codes.code import StabilizerCode

_SHARE_FOR_GAUGES = {"quick": 1.0, "default": 0.1, "max": 0.02}  # Of the progress.


class StateCircuits(NamedTuple):
    """The circuits of one search: with no checks, and the tolerant ones that are `usable`, best first, if any."""

    unprotected: ArrayEncoder
    starts: list[GateList]
    usable: list[GateList]


class StateSearch(NamedTuple):
    """The inputs of one state's search. `state` is a code with no logical qubits, whose gauge qubits are free."""

    code: StabilizerCode
    state: StabilizerCode
    paper: ArrayEncoder
    goal: Goal
    faults: int
    aim: Objective
    seed: int

    def best_of(self, gauges: list[StabilizerCode], effort: str, control: Control) -> StateCircuits:
        """Returns the circuits of the best gauge. Of several, a quick search shows which deserves the effort."""
        if len(gauges) == 1:
            return self._from(gauges[0], effort, control)
        share, brief = _SHARE_FOR_GAUGES[effort], list[StateCircuits]()
        for index, fixed in enumerate(gauges):
            if not brief or not control.stopped:
                brief.append(self._from(fixed, "quick", control.part(index * share / len(gauges), share / len(gauges))))
        best = min(range(len(brief)), key=lambda index: self._rank(brief[index]))
        if effort == "quick" or control.stopped:
            return brief[best]
        return min(self._from(gauges[best], effort, control.part(share, 1 - share)), brief[best], key=self._rank)

    def _rank(self, results: StateCircuits) -> tuple[float, ...]:
        return (False, *self.aim.rank(results.usable[0], self.goal.n)) if results.usable else (True,)

    def _from(self, fixed: StabilizerCode, effort: str, control: Control) -> StateCircuits:
        code, state, paper, goal, faults, aim, seed = self
        bare = bare_circuits(fixed, paper, seed, control)
        starts = [bare_gate_list(moves, goal) for moves in bare]
        if faults <= MOST_FAULTS:
            shallow = partial(bare_circuits, fixed, paper, seed, control, "depth")
            usable = for_few_faults(starts, shallow, goal, aim, effort, seed, control)
        else:
            usable = for_many_faults(
                code, state, fixed, starts, faults, effort=effort, seed=seed, control=control, aim=aim
            )
        return StateCircuits(encoder_from_moves(fixed, paper, min(bare, key=len)[::-1].copy()), starts, usable)
