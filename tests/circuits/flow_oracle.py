"""Holding a chunk's flows to Stim's."""

from functools import reduce
from operator import mul

import stim

from stabenc.circuits.flows import flows_of


def pauli_of(operators):
    factors = (
        f"{letter}{qubit}" for each in operators for letter, qubit in zip(each.letters, each.qubits, strict=True)
    )
    product = reduce(mul, map(stim.PauliString, factors), stim.PauliString(0))
    product.sign = 1
    return product


def assert_has_its_flows(chunk):
    flows, starting = flows_of(chunk), stim.Circuit()
    width = max(chunk.circuit.num_qubits, *(qubit + 1 for block in chunk.blocks_out for qubit in block.qubits))
    starting.append("R", sorted(set(range(width)).difference(chunk.inputs)))
    in_stim = [
        stim.Flow(input=pauli_of(start), output=pauli_of([end] if end else []), measurements=outcomes)
        for start, end, outcomes in filter(None, [*flows.measured, *flows.generators, *flows.logicals])
    ]
    assert in_stim and (starting + chunk.circuit).has_all_flows(in_stim, unsigned=True)
    return flows
