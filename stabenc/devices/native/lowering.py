"""Lowering CX, CY, CZ and one-qubit Cliffords to native gates, in moments that alternate one and two qubits."""

from collections import defaultdict
from collections.abc import Container
from functools import cache
from itertools import product
from typing import NamedTuple

import cirq

from stabenc.base.errors import StabencError
from stabenc.circuits.gates import CONTROLLED, GATE, Gates
from stabenc.circuits.scheduling import late_layers
from stabenc.devices.hardware.chip import Chip
from stabenc.devices.native.templates import CZ_TEMPLATE, ONE, Template, accepts
from stabenc.devices.placement.regions import Sites
from stabenc.formats.circuits.clifford import Matrix, action_of
from stabenc.gf2.bits import Ints

_NEGLIGIBLE = 1e-9  # In a matrix.


@cache
def _matrix(gate: int) -> Matrix:
    return cirq.unitary(_clifford_gates()[gate])


@cache
def _clifford_gates() -> dict[int, cirq.PhasedXZGate]:
    """The 24 one-qubit Cliffords with exponents in halves, which convert back to Stim exactly."""
    gates: dict[int, cirq.PhasedXZGate] = {}
    for axis, x, z in product((0, 0.5, 1, -0.5), repeat=3):
        gate = cirq.PhasedXZGate(x_exponent=x, z_exponent=z, axis_phase_exponent=axis)
        gates.setdefault(GATE[str(action_of(cirq.unitary(gate)).stim).split()[0]], gate)
    return gates


def _phased_xz(matrix: Matrix) -> cirq.PhasedXZGate:
    clifford = action_of(matrix).stim
    return _clifford_gates()[GATE[clifford.split()[0]]] if clifford else cirq.PhasedXZGate.from_matrix(matrix)


def _scheduled(
    gates: Gates, sites: Sites, template: Template, shown: Container[int] | None = None
) -> list[cirq.Moment]:
    """Returns the gates as native moments, with each two-qubit gate as late as it can be.

    The `shown` qubits, by default all, get an identity if they are idle, or they would vanish.
    """
    to_z = {GATE["CX"]: _matrix(GATE["H"]), GATE["CY"]: _matrix(GATE["H_YZ"]), GATE["CZ"]: ONE}
    natives = template.gates_per_cz
    pending = [ONE] * len(sites)  # For each qubit, the one-qubit gates not yet given a moment.
    turns: list[dict[int, Matrix]] = [{} for _ in sites]  # For each qubit, its one-qubit matrices by moment.
    moments: dict[int, list[cirq.Operation]] = defaultdict(list)

    def flush(qubit: int, moment: int, *, is_last: bool = False) -> None:
        matrix, own = pending[qubit], turns[qubit]
        if template.name != "CZ" or abs(matrix[0, 1]) > _NEGLIGIBLE or (is_last and not own):
            own[moment] = matrix
        elif own:  # A phase passes back through CZs, into the gate before them.
            own[max(own)] = matrix @ own[max(own)]
        else:
            return
        pending[qubit] = ONE

    from_the_end = late_layers(gates[gates[:, 0] > CONTROLLED, 1:].tolist())
    depth = max(from_the_end, default=0)
    upcoming = (depth - layer for layer in from_the_end)
    for gate, a, b in gates.tolist():
        if gate <= CONTROLLED:
            pending[a] = _matrix(gate) @ pending[a]
            continue
        pending[b] = to_z[gate] @ pending[b]
        pair = sorted((a, b), key=sites.__getitem__)
        first = natives * next(upcoming)
        for step, matrices in enumerate(template.around):
            for qubit, matrix in zip(pair, matrices, strict=True):
                pending[qubit] = matrix @ pending[qubit]
                if step < natives:
                    flush(qubit, 2 * (first + step))
            if step < natives:
                moments[2 * (first + step) + 1].append(template.gate.on(*(sites[qubit] for qubit in pair)))
        pending[b] = to_z[gate] @ pending[b]
    coupled = {qubit for operations in moments.values() for operation in operations for qubit in operation.qubits}
    for qubit, site in enumerate(sites):
        flush(qubit, 2 * natives * depth, is_last=True)
        for moment, matrix in turns[qubit].items():
            turn = _phased_xz(matrix)
            if turn != _clifford_gates()[GATE["I"]] or (site not in coupled and (shown is None or qubit in shown)):
                moments[moment].append(turn.on(site))
    return [cirq.Moment(moments[index]) for index in sorted(moments)]


class Rounds(NamedTuple):
    """The round of each gate and each ancilla, in a circuit with checks.

    Each round ends by measuring ancillas, whose sites may then be used again.
    """

    of_gate: Ints
    of_ancilla: list[int]  # In order. The ancillas are the last qubits.
    has_resets: bool  # They can be done without: a run is kept only if each ancilla gave 0, which leaves it in |0>.


def _moments(gates: Gates, sites: Sites, template: Template, rounds: Rounds | None) -> list[cirq.Moment]:
    if rounds is None or not rounds.of_ancilla:
        return _scheduled(gates, sites, template)
    moments: list[cirq.Moment] = []
    first = len(sites) - len(rounds.of_ancilla)
    uncoupled = set(range(first)).difference(gates[gates[:, 0] > CONTROLLED, 1:].ravel().tolist())
    for number in range(rounds.of_gate.max() + 1):
        shown = uncoupled if number == 0 else ()
        scheduled = _scheduled(gates[rounds.of_gate == number], sites, template, shown)
        ending = [index for index, own in enumerate(rounds.of_ancilla) if own == number]
        measuring = cirq.Moment(cirq.measure(sites[first + index], key=f"m{index}") for index in ending)
        reused = [site for site in sorted(measuring.qubits) if site in sites[first + ending[-1] + 1 :]]
        resets = cirq.reset_each(*reused) if rounds.has_resets else []
        moments += filter(None, [*scheduled, measuring, cirq.Moment(resets)])
    return moments


def in_cz(gates: Gates, sites: Sites, rounds: Rounds | None) -> list[str]:
    """Returns the moments as Stim text in CZ and one-qubit gates, whatever the device takes.

    A site has the number of the last qubit that is on it.
    """
    numbers = {site: number for number, site in enumerate(sites)}
    lines = []
    for moment in _moments(gates, sites, CZ_TEMPLATE, rounds):
        lines.append("TICK")
        lines += [" ".join([_stim_name(each), *(str(numbers[site]) for site in each.qubits)]) for each in moment]
    return lines[1:]


def _stim_name(operation: cirq.Operation) -> str:
    if not cirq.has_unitary(operation):
        return "M" if cirq.is_measurement(operation) else "R"
    return "CZ" if len(operation.qubits) == 2 else (action_of(cirq.unitary(operation)).stim or "I").split()[0]


def lower(gates: Gates, sites: Sites, chip: Chip, template: Template, rounds: Rounds | None) -> cirq.Circuit:
    """The circuit with qubit i on `sites[i]`. Raises `StabencError` if the device refuses it."""
    lowered = _moments(gates, sites, template, rounds)
    if not accepts(chip.device, _clifford_gates()[GATE["I"]].on(sites[0])):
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
    """Returns a moment of PhasedXZ gates as Z, X and Z rotations, for a device without PhasedXZ."""
    steps: list[list[cirq.Operation]] = [[], [], []]
    for operation in moment:
        gate = operation.gate
        if not isinstance(gate, cirq.PhasedXZGate):
            return [moment]
        axis = gate.axis_phase_exponent
        rotations = cirq.Z**-axis, cirq.X**gate.x_exponent, cirq.Z ** (axis + gate.z_exponent)
        for step, rotation in zip(steps, rotations, strict=True):
            step.append(rotation.on(*operation.qubits))
    return [cirq.Moment(step) for step in steps]
