"""The basis codewords of a small code, written out."""

import stim

from stabenc.base.arguments import as_number
from stabenc.base.errors import StabencError
from stabenc.base.options import option
from stabenc.build.encoders.encode import state_code
from stabenc.circuits.basis import basis_of
from stabenc.codes.code import StabilizerCode, check_is_code, gauge_fixed, packed_generators
from stabenc.gf2.bits import to_paulis
from stabenc.gf2.reduction import reduce_generators
from stabenc.gf2.span import mask_of

MOST_TERMS = 4096

Terms = dict[int, complex]  # By basis state, with qubit q at bit q.


def codewords(code: StabilizerCode, *, max_terms: int = MOST_TERMS) -> dict[str, dict[str, complex]]:
    """The basis codewords of a small code, written out.

    These are the paper's codeword sums, or those of the pinned logical operators, and `encode` gives them up to one
    global phase. Any gauge qubits are as `encode` leaves them.

    Args:
        code: The code whose words to list.
        max_terms: A list of more amplitudes than this in all is refused.

    Returns:
        For each logical basis state, the amplitude of each basis state in its codeword. Qubit 0 is leftmost.

    Examples:
        >>> import stabenc
        >>> stabenc.codewords(stabenc.StabilizerCode(["ZZI", "IZZ"]))
        {'0': {'000': (1+0j)}, '1': {'111': (1+0j)}}
    """
    check_is_code(code)
    as_number("max_terms", max_terms, "a number of amplitudes")
    basis = basis_of(code)
    zero_state = state_code(gauge_fixed(code), basis, "zero")
    rows, signs, pivots, b = reduce_generators(*packed_generators(zero_state), code.n, "packed")
    if 2 ** (code.k + b) > max_terms:
        raise StabencError(
            f"the codewords have 2^{code.k + b} amplitudes in all (2^{code.k} words of 2^{b}), "
            f"past the limit of {max_terms:,}; raise it with {option('max_terms')}"
        )
    start = mask_of(int(pivot) for pivot, sign in zip(pivots[b:], signs[b:], strict=True) if sign)
    zero: Terms = {start: 2 ** (-b / 2) + 0j}
    for primary in to_paulis(rows[:b], code.n, signs[:b]):
        zero |= _apply(primary, zero)
    words = {"": zero}
    for logical in basis.xs.paulis():
        words = {
            label + bit: each
            for label, terms in words.items()
            for bit, each in (("0", terms), ("1", _apply(logical, terms)))
        }
    return {
        label: dict(sorted((f"{state:0{code.n}b}"[::-1], amplitude) for state, amplitude in terms.items()))
        for label, terms in words.items()
    }


def _apply(pauli: stim.PauliString, terms: Terms) -> Terms:
    flips, phases = mask_of(pauli.pauli_indices("XY")), mask_of(pauli.pauli_indices("ZY"))
    factor = pauli.sign * (1, 1j, -1, -1j)[(flips & phases).bit_count() % 4]
    return {state ^ flips: factor * (-1) ** (state & phases).bit_count() * value + 0j for state, value in terms.items()}
