"""Decoders of syndromes: by lookup for small codes, and by PyMatching or ldpc's BP+OSD for large ones."""

import warnings
from collections.abc import Callable

import numpy as np
import stim
from networkx.utils import UnionFind
from numpy.typing import ArrayLike

from stabenc.base.arguments import as_number
from stabenc.base.errors import StabencError, StabencWarning, check_choice, import_extra
from stabenc.base.wording import counted
from stabenc.codes.code import StabilizerCode, check_is_code, independent_positions, packed_generators
from stabenc.experiments.light_errors import LightErrors
from stabenc.experiments.lookup import LARGEST_RANK, build_table, look_up
from stabenc.gf2.bits import Bits, X, Y, Z, from_letters, product, to_paulis, unpack_halves

METHODS = ("auto", "lookup", "matching", "bposd")
_LARGEST_AUTOMATIC_LOOKUP = 22
_LEAST_ASSUMED_RATE, _MOST_ASSUMED_RATE = 1e-9, 0.5  # Belief propagation takes the logarithm of the odds.
_USUAL_ASSUMED_RATE = 0.01
_BP_ROUNDS = 50
_BP_SCALING = 0.625
_OSD_ORDER = 7

Decode = Callable[[Bits], Bits]


class Corrector:
    """A decoder, which returns the Pauli to apply for a syndrome.

    Call it with one bit for each generator as given, 1 where it measured -1.
    """

    def __init__(self, code: StabilizerCode, method: str, p: float) -> None:
        self._n = code.n
        x, z = unpack_halves(packed_generators(code)[0], code.n)
        self._effects = np.hstack([z, x, x ^ z])  # The syndrome of X on each qubit, then of Z, then of Y.
        is_graph = self._effects[:, : 2 * code.n].sum(axis=0).max() <= 2
        if method == "auto" and code.d <= _LARGEST_AUTOMATIC_LOOKUP:
            method = "lookup"
        elif method == "auto":
            method = "matching" if is_graph else "bposd"
        self.method = method
        self._lightest_up_to = code.n
        if method == "lookup" or code.d == 0:
            self._decode = self._lookup(code)
        elif method == "bposd":
            self._decode = self._after_tables(self._bposd(code, min(max(p, _LEAST_ASSUMED_RATE), _MOST_ASSUMED_RATE)))
        elif is_graph:
            matching = import_extra("pymatching", "decoders").Matching(self._effects[:, : 2 * code.n])
            self._decode = lambda syndromes: self._as_letters(matching.decode_batch(syndromes))
            if not splits_into_graphs(self._effects[:, : 2 * code.n]):  # Then matching takes a Y for two errors.
                self._decode = self._after_tables(self._decode)
        else:
            raise StabencError("matching needs each X and Z error to flip at most two generators; use bposd")

    def __call__(self, syndrome: ArrayLike) -> stim.PauliString:
        malformed = StabencError(f"a syndrome is {counted(len(self._effects), 'bit')}, one for each generator")
        try:
            bits = np.asarray(syndrome)
        except ValueError:
            raise malformed from None
        if bits.shape != (len(self._effects),) or not np.isin(bits, (0, 1)).all():
            raise malformed
        impossible = StabencError("no error has this syndrome: it breaks a relation among redundant generators")
        try:
            letters = self._decode(bits.astype(np.uint8)[None])
        except ValueError:
            raise impossible from None
        errors = np.hstack([letters == letter for letter in (1, 2, 3)])
        if (product(errors, self._effects.T)[0] != bits).any():
            raise impossible
        return to_paulis(from_letters(letters), self._n)[0]

    def _as_letters(self, errors: Bits) -> Bits:
        """Returns each qubit's letter, from a bit for each column of the effects: 1, 2 and 3 are X, Z and Y."""
        kinds = errors.astype(np.uint8).reshape(len(errors), -1, self._n)
        return np.bitwise_xor.reduce(kinds * np.arange(1, kinds.shape[1] + 1, dtype=np.uint8)[:, None], axis=1)

    def _after_tables(self, decode_rest: Decode) -> Decode:
        """Returns a decoder that looks light errors up first, and leaves the rest to `decode_rest`.

        X and Z get a table each, unless some generator sees both.
        """
        of_x, of_z, _ = np.hsplit(self._effects, 3)
        if (of_x.any(axis=1) & of_z.any(axis=1)).any():
            tables = [LightErrors(self._effects, [X, Z, Y])]
        else:
            tables = [LightErrors(own, [letter]) for own, letter in ((of_x, X), (of_z, Z)) if own.any()]
        self._lightest_up_to = min((table.weight for table in tables), default=self._n)

        def decode(syndromes: Bits) -> Bits:
            rest, letters = syndromes.copy(), np.zeros((len(syndromes), self._n), np.uint8)
            for table in tables:
                table.correct(rest, letters)
            if (is_left := rest.any(axis=1)).any():
                letters[is_left] ^= decode_rest(rest[is_left])
            return letters

        return decode

    def _lookup(self, code: StabilizerCode) -> Decode:
        if code.d > LARGEST_RANK:
            raise StabencError(
                f"a lookup table takes up to {LARGEST_RANK} independent generators, and this code has {code.d}"
            )
        rows = independent_positions(code)
        place_values = 1 << np.arange(code.d)
        effects = place_values @ self._effects[rows]
        table = build_table(effects, code.d, code.is_css)
        return lambda syndromes: look_up(table, effects, syndromes[:, rows] @ place_values, self._n)

    def _bposd(self, code: StabilizerCode, p: float) -> Decode:
        """Returns a BP+OSD decoder. In a CSS code, X and Z parts are decoded apart; otherwise Y is its own error."""
        if code.is_css:
            errors, rate = 2 * code.n, 2 * p / 3  # A Y counts towards both parts.
        else:
            errors, rate = 3 * code.n, p / 3
        decoder = import_extra("ldpc", "decoders").BpOsdDecoder(
            np.ascontiguousarray(self._effects[:, :errors]),
            error_rate=rate,
            max_iter=_BP_ROUNDS,
            bp_method="minimum_sum",
            ms_scaling_factor=_BP_SCALING,
            osd_method="osd_cs",
            osd_order=min(_OSD_ORDER, errors - code.d),
        )

        def decode(syndromes: Bits) -> Bits:
            distinct, positions = np.unique(syndromes, axis=0, return_inverse=True)
            return self._as_letters(np.array([decoder.decode(syndrome) for syndrome in distinct]))[positions.ravel()]

        return decode


def splits_into_graphs(effects: Bits) -> bool:
    """Whether errors are the edges of graphs on the generators, with the X and the Z of a qubit never in one graph.

    The columns of `effects` are the syndromes of X on each qubit, and then of Z.
    """
    if effects.sum(axis=0).max() > 2:
        return False
    edges, graphs = [np.flatnonzero(column).tolist() for column in effects.T], UnionFind()
    for edge in edges:
        graphs.union(*edge)
    n = len(edges) // 2
    return not any(x and z and graphs[x[0]] == graphs[z[0]] for x, z in zip(edges[:n], edges[n:], strict=True))


def corrector(code: StabilizerCode, method: str = "auto", *, p: float = _USUAL_ASSUMED_RATE) -> Corrector:
    """A function from syndromes to corrections.

    Args:
        code: The code whose generators were measured.
        method: "lookup" gives a correction of least weight. "auto" takes it up to 22 independent generators, then
            "matching" where that applies, then "bposd"; those two need the `decoders` extra.
        p: The error rate that "bposd" assumes, from 0 to 1. Giving one to "lookup" or "matching" brings a warning.

    Returns:
        A function that takes one bit for each generator as given, 1 where it measured -1, and returns the
        `stim.PauliString` to apply. Its attribute `method` says which method was chosen.

    Examples:
        >>> import stabenc
        >>> correct = stabenc.corrector(stabenc.StabilizerCode(["ZZI", "IZZ"]))
        >>> correct([1, 1])
        stim.PauliString("+_X_")
    """
    check_is_code(code)
    check_choice("method", method, METHODS)
    p = as_number("p", p, "an error rate from 0 to 1", 0, 1)
    if method in ("lookup", "matching") and p != _USUAL_ASSUMED_RATE:
        warnings.warn(f"p has no effect on {method}; only bposd assumes a rate", StabencWarning, stacklevel=2)
    return Corrector(code, method, p)


def correct_many(correct: Corrector, syndromes: Bits) -> Bits:
    """The letters of the correction for each row of syndromes."""
    return correct._decode(syndromes)


def lightest_up_to(correct: Corrector) -> int:
    """The weight up to which no correction is heavier than its error: as a whole, or in each part decoded apart."""
    return correct._lightest_up_to
