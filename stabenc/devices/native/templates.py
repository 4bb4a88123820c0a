"""Which two-qubit gate a device has, and how a CZ is made of it."""

from collections.abc import Iterator
from typing import NamedTuple

import cirq
import numpy as np

from stabenc.base.errors import StabencError, SynthesisError
from stabenc.devices.hardware.chip import Chip
from stabenc.formats.circuits.clifford import Matrix

ONE = np.eye(2, dtype=complex)


class Template(NamedTuple):
    """A CZ as native gates, with a pair of one-qubit matrices before each and one after the last."""

    name: str
    gate: cirq.Gate
    around: list[tuple[Matrix, Matrix]]

    @property
    def gates_per_cz(self) -> int:
        return len(self.around) - 1


CZ_TEMPLATE = Template("CZ", cirq.CZ, [(ONE, ONE)] * 2)


def accepts(device: cirq.Device, operation: cirq.Operation) -> bool:
    """Whether the device takes the operation. Cirq's devices answer only by raising."""
    try:
        device.validate_operation(operation)
    except (ValueError, TypeError):
        return False
    return True


def _ways_to_make_cz(a: cirq.Qid, b: cirq.Qid) -> Iterator[tuple[str, cirq.OP_TREE]]:
    yield "CZ", cirq.CZ(a, b)
    yield "CNOT", [cirq.H(b), cirq.CNOT(a, b), cirq.H(b)]
    try:
        import cirq_google
    except ImportError:  # Without it, no device has SYC.
        pass
    else:
        in_syc = cirq_google.known_2q_op_to_sycamore_operations(cirq.CZ(a, b))
        assert in_syc is not None
        yield "SYC", in_syc
    # The X gates cancel YY, which leaves exp(iπ/4 XX). Cirq's numerical decomposition is not exact enough.
    xx = [cirq.X(a), cirq.SQRT_ISWAP(a, b)] * 2
    yield "SQRT_ISWAP", [cirq.H.on_each(a, b), xx, cirq.H.on_each(a, b), cirq.S.on_each(a, b)]


def native_template(chip: Chip) -> Template:
    """The first way to make a CZ that the device takes. Raises `StabencError` if there is none."""
    a, b = next(iter(chip.whole.edges), cirq.LineQubit.range(2))
    for name, tree in _ways_to_make_cz(a, b):
        operations = list(cirq.flatten_to_ops(tree))
        native = next(operation for operation in operations if len(operation.qubits) == 2)
        if chip.whole.number_of_edges() and not accepts(chip.device, native):
            continue
        around = [[ONE, ONE]]
        matrix = np.eye(4, dtype=complex)
        for operation in operations:
            if len(operation.qubits) == 2:
                matrix = cirq.unitary(native) @ np.kron(*around[-1]) @ matrix
                around.append([ONE, ONE])
            else:
                side = (a, b).index(operation.qubits[0])
                around[-1][side] = cirq.unitary(operation) @ around[-1][side]
        if not cirq.allclose_up_to_global_phase(np.kron(*around[-1]) @ matrix, cirq.unitary(cirq.CZ), atol=1e-9):
            raise SynthesisError(f"the template for CZ in {name} gates has the wrong unitary")
        assert native.gate is not None
        return Template(name, native.gate, [(left, right) for left, right in around])
    raise StabencError(f"{chip.name} takes none of CZ, CNOT, SYC and SQRT_ISWAP on its couplers")
