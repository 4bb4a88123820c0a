"""One fault for each effect that a single fault can have."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from stabenc.faults.effects import Site, letters_mask
from stabenc.gf2.span import Span, combine, ones, relations

_MOST_WIDE_FAULTS = 2**20  # In all, on operations of more than two qubits.


class Cause(NamedTuple):
    """A Pauli at a site, as a mask of the site's effects."""

    site: Site
    mask: int

    def factors(self) -> list[tuple[str, int]]:
        letters = ["IXZY"[self.mask >> 2 * place & 3] for place in range(len(self.site.qubits))]
        return [(letter, qubit) for letter, qubit in zip(letters, self.site.qubits, strict=True) if letter != "I"]


class Causes(NamedTuple):
    """A fault for each effect. If a site is `too_wide` to list, only what one fault alone can do is sure to be here."""

    by_effect: dict[int, Cause]
    too_wide: Site | None


def distinct_faults(sites: Sequence[Site], checks: int, *, alone: bool, light_errors: int) -> Causes:
    """Returns a fault for each effect, but for those that only add unrelated broken checks to a simpler one.

    `alone` says that faults will not be combined. `light_errors` is how many effects one fault may harmlessly have.
    """
    related, unseen = _bits_tied_to_errors(sites, checks), -1 << checks
    by_effect: dict[int, Cause] = {}
    too_wide, room = None, _MOST_WIDE_FAULTS
    for site in sites:
        if len(site.qubits) <= 2:
            faults = _narrow_faults(site)
        else:
            basis = _basis_within(site, related)
            if alone or 1 << len(basis) > room:
                too_wide = too_wide or (None if alone else site)
                # So many unseen effects cannot all be light, so these are enough to find a harmful one.
                basis = _basis_within(site, unseen)[: light_errors.bit_length()]
            room -= 1 << len(basis)
            faults = _sums_of(basis)
        for mask, effect in faults:
            if effect and not effect & ~related and effect not in by_effect:
                by_effect[effect] = Cause(site, mask)
    return Causes(by_effect, too_wide)


@cache
def _paulis_on(qubits: int) -> list[int]:
    """Returns the masks of the Paulis on so many qubits, from the lightest. With none, it is the flip of an outcome."""
    words = sorted(map("".join, product("IXZY", repeat=qubits)), key=lambda word: -word.count("I"))
    return list(map(letters_mask, words[1:])) or [1]


def _narrow_faults(site: Site) -> Iterator[tuple[int, int]]:
    sums = [0]
    for effect in site.effects:
        sums += [total ^ effect for total in sums]
    return ((mask, sums[mask]) for mask in _paulis_on(len(site.qubits)))


def _basis_within(site: Site, bits: int) -> list[tuple[int, int]]:
    """Paulis, with their effects, that generate every effect of the site that has no other bits."""
    masks = relations(effect & ~bits for effect in site.effects)
    span = Span()
    return [(mask, effect) for mask in masks if span.add(effect := combine(site.effects, mask))[0]]


def _sums_of(basis: list[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    sums = [(0, 0)]
    for own_mask, own_effect in basis:
        sums += [(mask ^ own_mask, effect ^ own_effect) for mask, effect in sums]
    return iter(sorted(sums, key=lambda fault: fault[0].bit_count()))


def _bits_tied_to_errors(sites: Sequence[Site], checks: int) -> int:
    """Returns the mask of the stabilizers, and of the checks that faults link to them.

    Where every fault splits in two, as into X and Z parts, and one side never leaves an error, it can be dropped.
    """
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
