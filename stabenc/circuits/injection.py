"""Gates that only make an input's state, as a T does where a magic state is injected."""

from collections.abc import Sequence

from stabenc.base.errors import NonCliffordError
from stabenc.circuits.operations import Operation
from stabenc.circuits.parts import Part, operations_in

_MAY_PREPARE = ("gate", "reset", "non_clifford")


def without_preparation(parts: Sequence[Part]) -> tuple[list[Part], list[Operation]]:
    """Returns the other parts, and the non-Clifford gates with all that leads up to them, and no more."""
    found = [index for index, part in enumerate(parts) if isinstance(part, Operation) and part.kind == "non_clifford"]
    end = found[-1] + 1 if found else 0
    kept: list[Part] = []
    taken: list[Operation] = []
    qubits: set[int] = set()
    for operation in reversed(list(operations_in(parts[:end]))):
        if operation.kind != "non_clifford" and qubits.isdisjoint(operation.qubits):
            kept.append(operation)
        elif operation.kind in _MAY_PREPARE:
            qubits.update(operation.qubits)
            taken.append(operation)
        else:
            raise NonCliffordError("a non-Clifford gate follows a measurement, and so makes no input's state")
    return [*reversed(kept), *parts[end:]], taken[::-1]
