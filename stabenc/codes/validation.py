"""Whether operators generate a stabilizer group, and whether others are a logical basis for it.

The verifier relies on the rank found here, so this elimination is separate from the one that synthesis uses.
"""

from collections.abc import Sequence

import numpy as np
import stim

from stabenc.base.errors import CodeError
from stabenc.base.wording import agreeing, counted, listed
from stabenc.codes.paulis import brief
from stabenc.gf2.bits import Bits, Ints, Words, from_paulis, to_paulis
from stabenc.gf2.span import as_integers, relations
from stabenc.kernels.intrinsics import lowest_bit, popcount
from stabenc.kernels.jit import bit, helper, quick_kernel

_VALID, _ANTICOMMUTE, _MINUS_IDENTITY = range(3)
_MOST_SPELLED_OUT = 8  # A message about more generators gives only their numbers.
_LONGEST_SHOWN = 40


@helper
def _first_anticommuting(rows: Words, row: int, others: Ints, dual: Words, occupied: Ints) -> int:
    half = rows.shape[1] >> 1
    used = 0
    for word in range(2 * half):
        dual[word] = rows[row, word + half if word < half else word - half]
        if dual[word]:
            occupied[used] = word
            used += 1
    for other in others:
        candidate = rows[other]
        overlap = 0
        if 2 * used < half:
            for index in range(used):
                overlap ^= candidate[occupied[index]] & dual[occupied[index]]
        else:
            for word in range(len(dual)):
                overlap ^= candidate[word] & dual[word]
        if popcount(overlap) & 1:
            return other
    return -1


@quick_kernel
def _scan(rows: Words, signs: Bits, n: int) -> tuple[int, Ints]:
    """Returns a verdict with the rows it concerns: for a valid group, those that are no product of earlier ones."""
    count, width = rows.shape
    half, most = width >> 1, min(count, n + 1)
    # After its own words, each echelon row has a bit for each independent generator that it is the product of.
    echelon = np.zeros((most + 1, width + (most >> 6) + 1), np.int64)
    phases, leads, members = np.zeros((3, most + 1), np.int64)
    dual, occupied = np.zeros((2, width), np.int64)
    rank = 0
    for row in range(count):
        current = echelon[rank]
        current_z = current[half:]
        phase = 2 * np.int64(signs[row])
        for word in range(len(current)):
            current[word] = rows[row, word] if word < width else 0
        for word in range(half):
            phase += popcount(current[word] & current_z[word])
        for slot in range(rank):
            if (current[leads[slot] >> 6] >> (leads[slot] & 63)) & 1:
                source = echelon[slot]
                crossings = 0
                for word in range(half):
                    crossings ^= current_z[word] & source[word]
                for word in range(len(current)):
                    current[word] ^= source[word]
                phase += phases[slot] + 2 * popcount(crossings)

        first = 0
        while first < width and current[first] == 0:
            first += 1
        if first < width:
            other = _first_anticommuting(rows, row, members[:rank], dual, occupied)
            if other >= 0:
                members[0], members[1] = other, row
                return _ANTICOMMUTE, members[:2]
            current[width + (rank >> 6)] |= bit(rank)
            phases[rank] = phase & 3
            leads[rank] = 64 * first + lowest_bit(current[first])
            members[rank] = row
            rank += 1
        elif phase & 3:
            factors = 0
            for slot in range(rank):
                if (current[width + (slot >> 6)] >> (slot & 63)) & 1:
                    members[factors] = members[slot]
                    factors += 1
            members[factors] = row
            return _MINUS_IDENTITY, members[: factors + 1]
    return _VALID, members[:rank]


def independent_rows(rows: Words, signs: Bits, n: int) -> Ints:
    """Positions of a basis among the generators. Refuses a pair that anticommutes, and a product equal to -I."""
    verdict, found = _scan(rows, signs, n)
    if verdict == _VALID:
        return found
    culprits, generators = found.tolist(), to_paulis(rows, n, signs)
    named = [
        f"{row} ({brief(generators[row], _LONGEST_SHOWN)})" if len(culprits) <= _MOST_SPELLED_OUT else str(row)
        for row in culprits
    ]
    if len(named) == 1:
        raise CodeError(f"generator {named[0]} is -I, which stabilizes no state", culprits)
    subject = f"generators {', '.join(named[:-1])} and {named[-1]}"
    if verdict == _ANTICOMMUTE:
        raise CodeError(f"{subject} anticommute{_clashes(*(generators[row] for row in culprits))}", culprits)
    raise CodeError(f"{subject} multiply to -I, so no state is stabilized by them all; check their signs", culprits)


def _clashes(first: stim.PauliString, second: stim.PauliString) -> str:
    """Returns a clause naming the qubits on which their letters anticommute, or "" if they are shown whole."""
    if len(first) < _LONGEST_SHOWN:
        return ""
    qubits = [qubit for qubit in first.pauli_indices() if second[qubit] not in (0, first[qubit])]
    return f": their letters clash on {agreeing(len(qubits), 'qubit')} {listed(qubits)}"


def check_logical_basis(
    generators: Sequence[stim.PauliString], k: int, xs: Sequence[stim.PauliString], zs: Sequence[stim.PauliString]
) -> None:
    """Refuses anything but k anticommuting pairs that commute with the generators and with the other pairs."""
    if len(xs) != k or len(zs) != k:
        raise CodeError(
            f"the code has k = {k}, so it needs {k} logical X and {counted(k, 'logical Z operator')}, "
            f"not {len(xs)} and {len(zs)}"
        )
    logicals = [*xs, *zs]
    names = _names("logical X", xs) + _names("logical Z", zs)
    _check_commute_with(generators, logicals, names)
    for i, logical in enumerate(logicals):
        for j in range(i + 1, 2 * k):
            partners = j == i + k
            if logical.commutes(logicals[j]) == partners:
                raise CodeError(
                    f"{names[i]} and {names[j]} must {'anticommute' if partners else 'commute'}, but do not"
                )


def check_logical_set(
    generators: Sequence[stim.PauliString], k: int, operators: Sequence[stim.PauliString], role: str
) -> None:
    """Refuses anything but k commuting logical operators of which no product is a stabilizer: they fix one state."""
    if len(operators) != k:
        raise CodeError(f"the code has k = {k}, so it needs {counted(k, f'{role} operator')}, not {len(operators)}")
    names = _names(role, operators)
    _check_commute_with(generators, operators, names)
    for i, operator in enumerate(operators):
        for j in range(i + 1, k):
            if not operator.commutes(operators[j]):
                raise CodeError(f"{names[i]} and {names[j]} must commute, but do not")
    rows = from_paulis([*generators, *operators], len(operators[0]))[0] if k else np.zeros((0, 0), np.int64)
    for subset in relations(as_integers(rows)):
        last = subset.bit_length() - 1 - len(generators)
        if last >= 0:
            others = " times the operators before it" if (subset >> len(generators)).bit_count() > 1 else ""
            raise CodeError(f"{names[last]} is a stabilizer{others}, not a logical operator of its own")


def _names(role: str, operators: Sequence[stim.PauliString]) -> list[str]:
    return [f"{role} {index} ({brief(pauli, _LONGEST_SHOWN)})" for index, pauli in enumerate(operators)]


def _check_commute_with(
    generators: Sequence[stim.PauliString], logicals: Sequence[stim.PauliString], names: list[str]
) -> None:
    for name, logical in zip(names, logicals, strict=True):
        if not all(map(logical.commutes, generators)):
            row = next(row for row, generator in enumerate(generators) if not logical.commutes(generator))
            raise CodeError(
                f"{name} anticommutes with generator {row} ({brief(generators[row], _LONGEST_SHOWN)})", [row]
            )
