"""What each possible fault in a circuit does, from one pass backwards through its source's operations."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from stabenc.circuits.operations import Operation
from stabenc.circuits.steps import GATES
from stabenc.gf2.span import combine, transposed


class Site(NamedTuple):
    """A place for faults: `qubits` after operation `position`, or the start for -1. With no qubits, an outcome.

    An *effect* has a bit for each check that is broken, and then for each stabilizer that is flipped. `effects` are
    those of X and of Z on each qubit in turn.
    """

    position: int
    qubits: tuple[int, ...]
    effects: list[int]


def letters_mask(letters: str) -> int:
    """Returns a Pauli as a mask of X and Z on each qubit in turn."""
    return sum("IXZY".index(letter) << 2 * place for place, letter in enumerate(letters))


@cache
def _images(name: str) -> list[int]:
    """Returns the mask of what a gate makes of X and of Z on each of its qubits."""
    tableau = GATES[name].tableau
    assert tableau is not None
    images = [image(qubit) for qubit in range(len(tableau)) for image in (tableau.x_output, tableau.z_output)]
    return [letters_mask(str(image)[1:].replace("_", "I")) for image in images]


def fault_sites(
    operations: Sequence[Operation],
    width: int,
    checks: Sequence[int],
    stabilizers: Sequence[int],
    code_qubits: Sequence[int],
) -> list[Site]:
    """Returns the sites in the circuit's order, and then those at the start, which have no gate to be named by.

    An idle qubit's faults are those after whatever last happened to it. Unsettled gates come last of all, so that a
    fault is put down to one only where no other place gives its effect.
    """
    n = len(code_qubits)
    columns = [column << len(checks) for column in transposed(stabilizers, 2 * n)]
    flips = [[0, 0] for _ in range(width)]
    for index, qubit in enumerate(code_qubits):
        flips[qubit] = [columns[n + index], columns[index]]
    records = sum(operation.has_outcome for operation in operations)
    by_record = transposed(checks, records)
    settled: list[Site] = []
    unsettled: list[Site] = []
    for position in reversed(range(len(operations))):
        operation = operations[position]
        records -= operation.has_outcome
        if operation.kind == "read_out" or not operation.qubits:
            continue
        after = _effects_on(operation.qubits, flips)
        (unsettled if operation.is_unsettled else settled).append(Site(position, operation.qubits, after))
        before = [0] * len(after) if operation.resets else after
        if operation.kind == "gate":
            for gate in reversed(operation.stim_gates()):
                _set_effects(gate.qubits, flips, _before_gate(gate, _effects_on(gate.qubits, flips)))
            continue
        if operation.kind == "feedback":
            for offset in operation.records:
                by_record[records + offset] ^= combine(after, letters_mask(operation.letters))
        elif operation.kind == "measure":
            settled.append(Site(position, (), [by_record[records]]))
            before = _where_anticommuting(before, operation.letters, by_record[records])
        _set_effects(operation.qubits, flips, before)
    starts = [Site(-1, (qubit,), effects) for qubit, effects in enumerate(flips)]
    return settled[::-1] + starts + unsettled[::-1]


def _effects_on(qubits: Sequence[int], flips: list[list[int]]) -> list[int]:
    return [effect for qubit in qubits for effect in flips[qubit]]


def _set_effects(qubits: Sequence[int], flips: list[list[int]], effects: list[int]) -> None:
    for place, qubit in enumerate(qubits):
        flips[qubit] = effects[2 * place : 2 * place + 2]


def _before_gate(gate: Operation, after: list[int]) -> list[int]:
    if gate.letters:
        return _where_anticommuting(after, gate.letters, combine(after, letters_mask(gate.letters)))
    return [combine(after, image) for image in _images(gate.name)]


def _where_anticommuting(effects: list[int], letters: str, extra: int) -> list[int]:
    """Adds `extra` to the effect of each X or Z that anticommutes with the letter on its qubit."""
    return [
        effect if letters[index >> 1] == "XZ"[index & 1] else effect ^ extra for index, effect in enumerate(effects)
    ]
