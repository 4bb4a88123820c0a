"""From CX, CY, CZ and one-qubit Cliffords to a device's native gates, in moments that alternate one and two qubits."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import Any, NamedTuple

import cirq
import numpy as np

from stabenc.circuits.gates import CONTROLLED, GATE, Gates
from stabenc.devices.chip import Chip
from stabenc.devices.placement import Sites
from stabenc.errors import StabencError, SynthesisError
from stabenc.formats.circuits.clifford import action_of

_ONE = np.eye(2, dtype=complex)


@cache
def _matrix(gate: int) -> Any:
    return cirq.unitary(_clifford_gates()[gate])


class Template(NamedTuple):
    """A CZ as native gates, with a pair of one-qubit matrices before each and one after the last."""

    name: str
    gate: cirq.Gate
    around: list[tuple[Any, Any]]


@cache
def _clifford_gates() -> dict[int, cirq.PhasedXZGate]:
    """The 24 one-qubit Cliffords with exponents in halves, which convert back to Stim exactly."""
    gates: dict[int, cirq.PhasedXZGate] = {}
    for axis, x, z in product((0, 0.5, 1, -0.5), repeat=3):
        gate = cirq.PhasedXZGate(x_exponent=x, z_exponent=z, axis_phase_exponent=axis)
        gates.setdefault(GATE[str(action_of(cirq.unitary(gate)).stim).split()[0]], gate)
    return gates


def _accepts(device: cirq.Device, operation: cirq.Operation) -> bool:
    try:
        device.validate_operation(operation)
    except (ValueError, TypeError):
        return False
    return True


def _ways_to_make_cz(a: cirq.Qid, b: cirq.Qid) -> Iterator[tuple[str, Any]]:
    yield "CZ", cirq.CZ(a, b)
    yield "CNOT", [cirq.H(b), cirq.CNOT(a, b), cirq.H(b)]
    try:
        import cirq_google
    except ImportError:  # Without it, no device has SYC.
        pass
    else:
        yield "SYC", cirq_google.known_2q_op_to_sycamore_operations(cirq.CZ(a, b))
    # The X gates cancel YY, which leaves exp(iπ/4 XX). Cirq's numerical decomposition is not exact enough.
    xx = [cirq.X(a), cirq.SQRT_ISWAP(a, b)] * 2
    yield "SQRT_ISWAP", [cirq.H.on_each(a, b), xx, cirq.H.on_each(a, b), cirq.S.on_each(a, b)]


def native_template(chip: Chip) -> Template:
    a, b = next(iter(chip.whole.edges), cirq.LineQubit.range(2))
    for name, tree in _ways_to_make_cz(a, b):
        operations = list(cirq.flatten_to_ops(tree))
        native = next(operation for operation in operations if len(operation.qubits) == 2)
        if chip.whole.number_of_edges() and not _accepts(chip.device, native):
            continue
        around, matrix = [[_ONE, _ONE]], np.eye(4, dtype=complex)
        for operation in operations:
            if len(operation.qubits) == 2:
                matrix = cirq.unitary(native) @ np.kron(*around[-1]) @ matrix
                around.append([_ONE, _ONE])
            else:
                side = (a, b).index(operation.qubits[0])
                around[-1][side] = cirq.unitary(operation) @ around[-1][side]
        if not cirq.allclose_up_to_global_phase(np.kron(*around[-1]) @ matrix, cirq.unitary(cirq.CZ), atol=1e-9):
            raise SynthesisError(f"the template for CZ in {name} gates has the wrong unitary")
        assert native.gate is not None
        return Template(name, native.gate, [(left, right) for left, right in around])
    raise StabencError(f"{chip.name} takes none of CZ, CNOT, SYC and SQRT_ISWAP on its couplers")


def _phased_xz(matrix: Any) -> cirq.PhasedXZGate:
    clifford = action_of(matrix).stim
    return _clifford_gates()[GATE[clifford.split()[0]]] if clifford else cirq.PhasedXZGate.from_matrix(matrix)


def lower(gates: Gates, sites: Sites, chip: Chip, template: Template) -> cirq.Circuit:
    to_z = {GATE["CX"]: _matrix(GATE["H"]), GATE["CY"]: _matrix(GATE["H_YZ"]), GATE["CZ"]: _ONE}
    pending, layer_of = [_ONE] * len(sites), [0] * len(sites)
    moments: dict[int, list[cirq.Operation]] = defaultdict(list)
    nothing = _clifford_gates()[GATE["I"]]

    def flush(qubit: int, moment: int, *, even_identity: bool = False) -> None:
        gate = _phased_xz(pending[qubit])
        if gate != nothing or even_identity:
            moments[moment].append(gate.on(sites[qubit]))
        pending[qubit] = _ONE

    for gate, a, b in gates.tolist():
        if gate <= CONTROLLED:
            pending[a] = _matrix(gate) @ pending[a]
            continue
        pending[b] = to_z[gate] @ pending[b]
        pair, layer = sorted((a, b), key=sites.__getitem__), max(layer_of[a], layer_of[b])
        for step, matrices in enumerate(template.around):
            for qubit, matrix in zip(pair, matrices, strict=True):
                pending[qubit] = matrix @ pending[qubit]
            if step < len(template.around) - 1:
                for qubit in pair:
                    if template.name != "CZ" or abs(pending[qubit][0, 1]) > 1e-9:  # Phases pass through a CZ.
                        flush(qubit, 2 * layer)
                moments[2 * layer + 1].append(template.gate.on(*(sites[qubit] for qubit in pair)))
                layer += 1
        layer_of[a] = layer_of[b] = layer
        pending[b] = to_z[gate] @ pending[b]
    for qubit in range(len(sites)):
        flush(qubit, 2 * max(layer_of), even_identity=layer_of[qubit] == 0)  # Or an idle qubit would vanish.

    lowered = [cirq.Moment(moments[index]) for index in sorted(moments)]
    if not _accepts(chip.device, nothing.on(sites[0])):
        lowered = [part for moment in lowered for part in _as_rotations(moment)]
    circuit = cirq.Circuit.from_moments(*lowered)
    try:
        chip.device.validate_circuit(circuit)
    except (ValueError, TypeError) as error:
        raise StabencError(
            f"{chip.name} refuses the circuit in {template.name} and one-qubit rotations: {error}"
        ) from None
    return circuit


def _as_rotations(moment: cirq.Moment) -> list[cirq.Moment]:
    """Z, X and Z rotations, for a device without PhasedXZ."""
    steps: list[list[cirq.Operation]] = [[], [], []]
    for operation in moment:
        gate: Any = operation.gate
        if not isinstance(gate, cirq.PhasedXZGate):
            return [moment]
        axis = gate.axis_phase_exponent
        for step, rotation in zip(
            steps, (cirq.Z**-axis, cirq.X**gate.x_exponent, cirq.Z ** (axis + gate.z_exponent)), strict=True
        ):
            step.append(rotation.on(*operation.qubits))
    return [cirq.Moment(step) for step in steps]
