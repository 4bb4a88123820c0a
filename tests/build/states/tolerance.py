"""Judging a prepared state."""

import stim

from stabenc import StabilizerCode
from tests.measured_oracles import tolerated
from tests.oracles import encodes


def assert_tolerant(code, prepared, circuit=None):
    """By Stim's simulator and its detector error model, with none of our own checks."""
    circuit = prepared.circuit if circuit is None else circuit
    fixed = prepared.logical_z if prepared.state == "zero" else prepared.logical_x
    state = StabilizerCode(code.generators + fixed, n=code.n)
    assert state.k == 0 and encodes(state, circuit, [])
    assert not circuit.compile_detector_sampler(seed=0).sample(20).any()
    assert circuit.num_detectors == len(prepared.checks)
    bare = stim.Circuit("\n".join(line for line in str(circuit).split("\n") if not line.startswith("DETECTOR")))
    whole = stim.Tableau.from_stabilizers(state.generators, allow_redundant=True).to_stabilizers(canonicalize=True)
    halves = {name: [each for each in whole if not each.pauli_indices(name + "Y")] for name in "XZ"}
    parts = halves if code.is_css and sum(map(len, halves.values())) == code.n else {"XYZ": whole}
    checks = [check.measurements for check in prepared.checks]
    for letters, seeing in parts.items():
        assert not seeing or tolerated(bare, checks, seeing, letters, prepared.faults) == prepared.faults
