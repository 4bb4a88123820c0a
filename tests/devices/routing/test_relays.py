from itertools import product

import numpy as np
import pytest
import stim

from stabenc.build.states.goals import GateList
from stabenc.devices.placement.regions import neighbours_in
from stabenc.devices.routing.relays import laid_out, relayed, relayed_in_one_round
from stabenc.devices.routing.router import CouplingGraph
from stabenc.gf2.bits import X, Y, Z
from tests.devices.moves import circuit_of

DISTANCE = abs(np.subtract.outer(range(5), range(5))).astype(np.int32)
LINE = CouplingGraph(DISTANCE, neighbours_in(DISTANCE))


@pytest.mark.parametrize("p, q", list(product((X, Z, Y), repeat=2)))
def test_a_relay_is_the_gate_and_leaves_its_ancillas_as_they_were(p, q):
    far = GateList(np.array([(0, 1, p, q)]), [Z, Z], [], [0, 4])
    gate = circuit_of(far.moves, 5).to_tableau()
    for near in (relayed(far, LINE)[0], relayed_in_one_round(far, LINE, 0)):
        assert all(abs(near.sites[a] - near.sites[b]) == 1 for a, b, _, _ in near.moves)
        assert near.starts[2:] == near.measured == [Z] * 3
        relay = circuit_of(near.moves, 5)
        for word in ("X____", "Z____", "_X___", "_Z___", "__Z__", "___Z_", "____Z"):
            pauli = stim.PauliString(word)
            rest = pauli.after(relay) * gate(pauli)  # At most Z on ancillas, which are in |0>.
            assert rest.sign == 1 and rest[:2].weight == 0 and not rest.pauli_indices("XY")


def test_a_qubit_in_the_way_blocks_a_relay_until_the_layout_is_annealed():
    blocked = GateList(np.array([(0, 1, Z, X)]), [Z] * 3, [], [0, 4, 2])
    assert relayed(blocked, LINE) is None and relayed_in_one_round(blocked, LINE, 0) is None
    first, second, _ = laid_out(blocked, LINE, 500, 0).sites
    assert abs(first - second) == 1
