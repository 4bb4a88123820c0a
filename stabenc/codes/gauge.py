"""The gauge group of a subsystem code: its centre, the ways to fix it, and logical operators that commute with it."""

from collections.abc import Sequence
from functools import cached_property

import stim

from stabenc.base.errors import CodeError
from stabenc.codes.logicals import standard_logicals
from stabenc.codes.paulis import brief
from stabenc.codes.vectors import AnticommutationTable, as_pauli, as_vector, exchanged, weight_of
from stabenc.gf2.bits import from_paulis, to_paulis
from stabenc.gf2.span import Span, combine, ones, relations

Paulis = list[stim.PauliString]

_LONGEST_SHOWN = 40
_MOST_LIGHTENED = 1000  # Stabilizers. The work grows as their square.


class Gauge:
    """Gauge operators that commute with the generators. `missing` are the stabilizers that the generators leave out."""

    def __init__(self, operators: Paulis, generators: Paulis, n: int) -> None:
        self.n, self._given = n, from_paulis(operators, n)
        self._vectors = list(map(as_vector, operators))
        self.clashes = AnticommutationTable(self._vectors, n)
        stabilizers = list(map(as_vector, generators))
        for row, vector in enumerate(stabilizers):
            for other in ones(self.clashes.of(vector)):
                culprit = f"generator {row} ({brief(generators[row], _LONGEST_SHOWN)})"
                raise CodeError(f"{self._name(other)} anticommutes with {culprit}", [row], gauge_rows=[other])
        central = relations(map(self.clashes.of, self._vectors))
        self.qubits = (len(operators) - len(central)) // 2
        self.missing = self._missing(operators, central, Span((vector, 0) for vector in stabilizers))
        self._stabilizers = from_paulis(generators + self.missing, n)

    @property
    def operators(self) -> Paulis:
        """The gauge operators as they were given."""
        rows, signs = self._given
        return to_paulis(rows, self.n, signs)

    def _name(self, row: int) -> str:
        return f"gauge operator {row} ({brief(self.operators[row], _LONGEST_SHOWN)})"

    def check_commutes(self, logicals: Sequence[stim.PauliString], role: str) -> None:
        """Refuses logical operators that are not *bare*, which is to say that they act on the gauge qubits too."""
        for index, logical in enumerate(logicals):
            for other in ones(self.clashes.of(as_vector(logical))):
                culprit = f"{role} {index} ({brief(logical, _LONGEST_SHOWN)})"
                raise CodeError(f"{self._name(other)} anticommutes with {culprit}", gauge_rows=[other])

    def _missing(self, operators: Paulis, central: list[int], known: Span) -> Paulis:
        """Returns the stabilizers that `known` lacks: listed gauge operators, with their signs, and then products."""
        central = [subset for subset in central if known.reduce(combine(self._vectors, subset))[0]]
        listed = [operators[subset.bit_length() - 1].copy() for subset in central if subset.bit_count() == 1]
        for each in listed:
            known.add(as_vector(each))
        central.sort(key=lambda subset: weight_of(combine(self._vectors, subset), self.n))
        new = [subset for subset in central if known.add(combine(self._vectors, subset))[0]]
        return listed + _lightened([_hermitian_product(operators, subset, self.n) for subset in new], self.n)

    def _stabilizer_paulis(self) -> Paulis:
        rows, signs = self._stabilizers
        return to_paulis(rows, self.n, signs)

    @cached_property
    def _group(self) -> Span:
        return Span((vector, 0) for vector in [*map(as_vector, self._stabilizer_paulis()), *self._vectors])

    @cached_property
    def is_css(self) -> bool:
        """Whether products of Xs and products of Zs generate the gauge group."""
        return not any(self._group.reduce(vector >> self.n << self.n)[0] for vector in self._group.reduced_basis())

    @cached_property
    def plain_fixings(self) -> list[Paulis]:
        """Choices of commuting gauge operators, one for each gauge qubit, that depend on the groups alone.

        The first has all the products of Zs, and in a CSS group a second has the Xs.
        """
        n = self.n
        # With the letters exchanged the Zs are the low bits, so their products come first in a reduced basis.
        stabilizers = list(map(as_vector, self._stabilizer_paulis()))
        known = Span((exchanged(vector, n), 0) for vector in stabilizers)
        remainders = Span(known.reduce(exchanged(vector, n)) for vector in self._vectors)
        basis = [exchanged(vector, n) for vector in remainders.reduced_basis()]
        halves = [basis[: self.qubits], basis[self.qubits :]]
        choices = halves if self.is_css else [commuting_choice(basis, stabilizers, n)]
        return [[as_pauli(vector, n) for vector in chosen] for chosen in choices]

    @property
    def standard_fixing(self) -> Paulis:
        """The gauge operators that the paper's circuit sets to +1."""
        return self.plain_fixings[0]

    @cached_property
    def standard_logicals(self) -> Paulis:
        """Every logical X and then every Z: those of the standard form with the standard fixing, made bare."""
        n, fixing = self.n, self.standard_fixing
        rows = standard_logicals(*from_paulis(self._stabilizer_paulis() + fixing, n), n)
        return self.made_bare(to_paulis(rows, n), fixing)

    def made_bare(self, logicals: Paulis, fixed: Paulis) -> Paulis:
        """Returns the logical operators times those of `fixed` that make them commute with the gauge group.

        They act as before where all of `fixed` are +1.
        """
        span = Span((self.clashes.of(as_vector(each)), 1 << place) for place, each in enumerate(fixed))
        subsets = (span.reduce(self.clashes.of(as_vector(each)))[1] for each in logicals)
        return [
            each * _hermitian_product(fixed, subset, self.n) for each, subset in zip(logicals, subsets, strict=True)
        ]


def commuting_choice(vectors: Sequence[int], stabilizers: Sequence[int], n: int) -> list[int]:
    """Returns commuting operators, one for each gauge qubit, from generators of the gauge group.

    Earlier generators are preferred.
    """
    known, chosen = Span((vector, 0) for vector in stabilizers), []
    waiting = [vector for vector in vectors if known.add(vector)[0]][::-1]
    while waiting:
        chosen.append(waiting.pop())
        other_way = exchanged(chosen[-1], n)
        rivals = [place for place, vector in enumerate(waiting) if (vector & other_way).bit_count() & 1]
        first = waiting.pop(rivals.pop())
        for place in rivals:  # Each of the others commutes once it is multiplied by the first.
            waiting[place] ^= first
    return chosen


def _hermitian_product(paulis: Paulis, subset: int, n: int) -> stim.PauliString:
    """Returns the product of a subset in its order, times i where that would square to -I."""
    product = stim.PauliString(n)
    for position in ones(subset):
        product *= paulis[position]
    return product * 1j if product.sign.imag else product


def _lightened(stabilizers: Paulis, n: int) -> Paulis:
    """Returns the stabilizers with their weights lowered by multiplying them together.

    Elimination can leave a product of several local checks, which would suit no decoder.
    """
    vectors = list(map(as_vector, stabilizers))
    has_changed = len(vectors) <= _MOST_LIGHTENED
    while has_changed:
        has_changed = False
        for row in range(len(vectors)):
            for other, vector in enumerate(vectors):
                if other != row and weight_of(vectors[row] ^ vector, n) < weight_of(vectors[row], n):
                    vectors[row] ^= vector
                    stabilizers[row] *= stabilizers[other]
                    has_changed = True
    return stabilizers
