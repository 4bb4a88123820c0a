"""What each possible fault in a circuit does, from one pass backwards through it."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from stabenc.circuits.operations import Operation
from stabenc.circuits.steps import GATES
from stabenc.errors import InputError
from stabenc.gf2.span import Span, combine, ones, transposed

_MOST_QUBITS_IN_A_GATE = 6


class Site(NamedTuple):
    """Paulis on `qubits` just after operation `position`, or at the start for -1. With no qubits, a flipped outcome.

    An *effect* has a bit for each check that is broken, and then for each stabilizer that is flipped. `effects` are
    those of X and of Z on each qubit in turn.
    """

    position: int
    qubits: tuple[int, ...]
    effects: list[int]


class Cause(NamedTuple):
    site: Site
    letters: str


@cache
def _images(name: str) -> list[int]:
    """For X and Z on each of a gate's qubits, which of the same it becomes a product of."""
    tableau = GATES[name].tableau
    assert tableau is not None
    images = [image(qubit) for qubit in range(len(tableau)) for image in (tableau.x_output, tableau.z_output)]
    return [_mask("".join("IXYZ"[letter] for letter in image)) for image in images]  # type: ignore[attr-defined]


def _mask(letters: str) -> int:
    return sum("IXZY".index(letter) << 2 * place for place, letter in enumerate(letters))


@cache
def _paulis_on(qubits: int) -> list[tuple[str, int]]:
    words = sorted(map("".join, product("IXZY", repeat=qubits)), key=lambda word: -word.count("I"))
    return [(word, _mask(word)) for word in words[1:]] or [("", 1)]


def fault_sites(
    operations: Sequence[Operation], width: int, checks: Sequence[int], stabilizers: Sequence[int], n: int
) -> list[Site]:
    """In the circuit's order, and then the start, which has no gate to be named by.

    An idle qubit's faults are those after whatever last happened to it.
    """
    columns = [column << len(checks) for column in transposed(stabilizers, 2 * n)]
    flips = [[columns[n + qubit], columns[qubit]] if qubit < n else [0, 0] for qubit in range(width)]
    records = sum(operation.kind == "measure" for operation in operations)
    by_record, sites = transposed(checks, records), []
    for position in reversed(range(len(operations))):
        operation = operations[position]
        kind, name, qubits, _, letters, _, offsets = operation
        after = [effect for qubit in qubits for effect in flips[qubit]]
        if kind == "measure":
            sites += [Site(position, (qubit,), flips[qubit]) for qubit in qubits]
        elif len(qubits) > _MOST_QUBITS_IN_A_GATE:
            raise InputError(f"{name} on {len(qubits)} qubits has too many possible faults; write it as smaller gates")
        elif qubits:
            sites.append(Site(position, qubits, after))
        before = [0] * len(after) if operation.resets else after
        if kind == "feedback":
            by_record[records + offsets[0]] ^= combine(after, _mask(letters))
        elif kind == "measure":
            records -= 1
            sites += [Site(position, (), [by_record[records]])] * bool(qubits)
            before = _where_anticommuting(before, letters, by_record[records])
        elif kind == "gate" and letters:
            before = _where_anticommuting(after, letters, combine(after, _mask(letters)))
        elif kind == "gate":
            before = [combine(after, image) for image in _images(name)]
        for place, qubit in enumerate(qubits):
            flips[qubit] = before[2 * place : 2 * place + 2]
    return sites[::-1] + [Site(-1, (qubit,), effects) for qubit, effects in enumerate(flips)]


def _where_anticommuting(effects: list[int], letters: str, extra: int) -> list[int]:
    return [effect ^ extra * (letters[index >> 1] != "XZ"[index & 1]) for index, effect in enumerate(effects)]


def distinct_faults(sites: Sequence[Site], checks: int) -> dict[int, Cause]:
    """One fault for each effect, less those that add nothing to a simpler one but breaking unrelated checks."""
    related, causes = _bits_tied_to_errors(sites, checks), {}
    for site, letters, effect in _every_fault(sites):
        if effect and not effect & ~related and effect not in causes:
            causes[effect] = Cause(site, letters)
    return causes


def _every_fault(sites: Sequence[Site]) -> Iterator[tuple[Site, str, int]]:
    for site in sites:
        sums = [0]
        for effect in site.effects:
            sums += [total ^ effect for total in sums]
        yield from ((site, letters, sums[mask]) for letters, mask in _paulis_on(len(site.qubits)))


def _bits_tied_to_errors(sites: Sequence[Site], checks: int) -> int:
    """Where every fault splits in two, as into X and Z parts, and one side never leaves an error, it can be dropped."""
    pieces = {piece for site in sites for piece in Span((effect, 0) for effect in site.effects).reduced_basis()}
    having: dict[int, list[int]] = {}
    for piece in pieces:
        for bit in ones(piece & ((1 << checks) - 1)):
            having.setdefault(bit, []).append(piece)
    related, reached = -1 << checks, [piece for piece in pieces if piece >> checks]
    for piece in reached:
        reached += [other for bit in ones(piece & ~related) for other in having[bit]]
        related |= piece
    return related
