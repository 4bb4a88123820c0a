"""The circuits that public functions accept. The libraries named here are imported by type checkers only."""

from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import os
    from collections.abc import Sequence

    import cirq
    import numpy as np
    import qiskit
    import stim

    from stabenc.build.built import Built

AnyCircuit: TypeAlias = (
    "Built | stim.Circuit | cirq.AbstractCircuit | qiskit.QuantumCircuit | stim.Tableau"
    " | np.ndarray | Sequence[Sequence[int]] | str | os.PathLike[str]"
)
