"""The search's own count of malignant sets, against Stim's error model of the assembled circuit."""

import random
from itertools import pairwise

import numpy as np
import pytest
import stim

from stabenc import StabilizerCode
from stabenc.build.search.control import Control
from stabenc.build.states.assembly import circuit_of
from stabenc.build.states.goals import GateList, goal_for
from stabenc.build.states.network import NONE
from stabenc.build.states.population import has_no_malignant_sets
from stabenc.gf2.bits import X, Z
from tests.measured_oracles import tolerated
from tests.oracles import encodes

N = 10
PARITIES = [stim.PauliString(f"Z{a}*Z{b}") * stim.PauliString(N) for a, b in pairwise(range(N))]
CAT = StabilizerCode([*PARITIES, stim.PauliString("X" * N)])


def checked_cat(checks, rng):
    """A random tree of CXs, and then so many random parities, each on an ancilla."""
    moves = [(rng.randrange(qubit), qubit, Z, X) for qubit in range(1, N)]
    moves += [(qubit, N + check, Z, X) for check in range(checks) for qubit in rng.sample(range(N), 2)]
    return GateList(np.array(moves), [X] + [Z] * (N - 1 + checks), [Z] * checks, [NONE] * (N + checks))


@pytest.mark.parametrize("faults", [1, 2, 3, 4])
def test_none_are_counted_just_when_the_circuit_is_tolerant(faults):
    rng, control = random.Random(faults), Control(1, None, None, None)
    goal, verdicts = goal_for(CAT, CAT, faults, ancillas=20), set()
    for checks in range(1, 13):
        gate_list = checked_cat(checks, rng)
        circuit = circuit_of(gate_list, CAT)
        assert encodes(CAT, circuit, [])
        bare = stim.Circuit(str(circuit).replace("DETECTOR rec[-1]", ""))
        is_tolerant = tolerated(bare, [[check] for check in range(checks)], PARITIES, "X", faults) == faults
        assert has_no_malignant_sets(gate_list, goal, control) == is_tolerant
        verdicts.add(is_tolerant)
    assert verdicts == {False, True}
