"""Circuits as other libraries write them."""

import stim
from qiskit.quantum_info import Clifford


def in_qiskit(code):
    """From Qiskit's own synthesis, so that it has the runs of gates that a transpiler rewrites."""
    tableau = stim.Tableau.from_stabilizers(code.generators, allow_redundant=True, allow_underconstrained=True)
    labels = (
        [str(each)[0] + str(each)[:0:-1].replace("_", "I") for each in map(side, range(code.n))]
        for side in (tableau.x_output, tableau.z_output)
    )
    return Clifford.from_dict(dict(zip(("destabilizer", "stabilizer"), labels, strict=True))).to_circuit()
