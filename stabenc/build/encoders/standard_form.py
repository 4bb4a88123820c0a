"""The standard form of Cleve and Gottesman's section III, as galois arrays."""

from dataclasses import dataclass, field

import numpy as np
import stim

from stabenc.base.copies import hands_out_copies
from stabenc.codes.code import StabilizerCode, check_is_code, gauge_fixed, packed_generators
from stabenc.codes.logicals import input_qubits, logical_rows
from stabenc.gf2.bits import pack_halves, to_paulis, unpack_halves
from stabenc.gf2.reduction import reduce_generators
from stabenc.kernels.guarded_galois import galois


@hands_out_copies("qubit_order", "x", "z", "blocks", "primary", "secondary", "seeds", "logical_x", "logical_z")
@dataclass(frozen=True, eq=False)
class StandardForm:
    """A code's generators in the paper's standard form, with `b` primary and `r` secondary ones.

    As in the paper, `x` and `z` are n × n with one qubit a row and one generator a column: k seeds, r secondary
    generators, b primary ones. Row i is the user's qubit `qubit_order[i]`. The paper's r₂ is 0 for a valid code, so
    its blocks A2, B2, C2 and D1 are empty; C3 is reduced to 0, which makes the form unique.

            | I    0  A1 |            | 0  B1  C1 |   inputs
        x = | B1ᵀ  0  A3 |        z = | 0  I   C3 |   secondary pivots
            | 0    0  I  |            | 0  D2  E  |   primary pivots

    The Pauli strings are signed, and on the user's own qubit numbers. A logical X is its seed times Zs on the primary
    pivots: the two act alike in the paper's codeword sum, but only the logical X commutes with every generator.

    Attributes:
        n: The number of qubits.
        k: The number of logical qubits.
        r: The number of secondary generators.
        b: The number of primary generators.
        qubit_order: The user's qubit for each row: the inputs, the secondary pivots, then the primary pivots.
        x: The X bits, over GF(2).
        z: The Z bits, over GF(2).
        blocks: The parts of `x` and `z` named above: "A1", "A3", "B1", "C1", "C3", "D2" and "E".
        primary: The generators that have X or Y on their pivot.
        secondary: The generators that are products of Zs.
        seeds: The products of Xs that take one basis codeword to another in the paper's sum.
        logical_x: One for each input.
        logical_z: One for each input.

    Examples:
        >>> import stabenc
        >>> form = stabenc.standard_form(stabenc.StabilizerCode(["XXXX", "ZZZZ"]))
        >>> form.primary, form.secondary
        ([stim.PauliString("+XXXX")], [stim.PauliString("+ZZZZ")])
        >>> form.blocks["B1"].tolist()
        [[1], [1]]
    """

    n: int
    k: int
    r: int
    b: int
    qubit_order: list[int]
    x: galois.FieldArray = field(repr=False)
    z: galois.FieldArray = field(repr=False)
    blocks: dict[str, galois.FieldArray] = field(repr=False)
    primary: list[stim.PauliString] = field(repr=False)
    secondary: list[stim.PauliString] = field(repr=False)
    seeds: list[stim.PauliString] = field(repr=False)
    logical_x: list[stim.PauliString] = field(repr=False)
    logical_z: list[stim.PauliString] = field(repr=False)

    @property
    def inputs(self) -> list[int]:
        """The user's qubit that carries each logical qubit into the paper's encoder."""
        return self.qubit_order[: self.k]


def standard_form(code: StabilizerCode) -> StandardForm:
    """The standard form of the code's group.

    Args:
        code: The code to reduce. Pinned logical operators play no part. A subsystem code first has its gauge fixed as
            `encode` fixes it, so the generators and the logical operators are those of that stabilizer code.

    Returns:
        The paper's matrices and blocks, and the operators that their columns stand for.

    Examples:
        >>> import stabenc
        >>> form = stabenc.standard_form(stabenc.named_code("steane"))
        >>> form.b, form.r, form.inputs
        (3, 3, [0])
    """
    check_is_code(code)
    code = gauge_fixed(code)
    n, k = code.n, code.k
    rows, signs, pivots, b = reduce_generators(*packed_generators(code), n, "galois")
    inputs = input_qubits(pivots, n)
    logicals = logical_rows(rows, pivots, b, inputs)
    seed_x = unpack_halves(logicals[:k], n)[0]
    seeds = pack_halves(seed_x, np.zeros_like(seed_x))
    order = np.concatenate([inputs, pivots[b:], pivots[:b]])
    x, z = (galois.GF2(half[:, order].T) for half in unpack_halves(np.vstack([seeds, rows[b:], rows[:b]]), n))
    top, middle, bottom = slice(k), slice(k, n - b), slice(n - b, n)
    blocks = {
        "A1": x[top, bottom],
        "A3": x[middle, bottom],
        "B1": z[top, middle],
        "C1": z[top, bottom],
        "C3": z[middle, bottom],
        "D2": z[bottom, middle],
        "E": z[bottom, bottom],
    }
    generators, operators = to_paulis(rows, n, signs), to_paulis(logicals, n)
    return StandardForm(
        n=n,
        k=k,
        r=code.d - b,
        b=b,
        qubit_order=order.tolist(),
        x=x,
        z=z,
        blocks=blocks,
        primary=generators[:b],
        secondary=generators[b:],
        seeds=to_paulis(seeds, n),
        logical_x=operators[:k],
        logical_z=operators[k:],
    )
