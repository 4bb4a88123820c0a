"""The paper's encoder in one call, for a batch of many small codes. The steps are those of `paper_encoder`."""

from typing import NamedTuple

import stim

from stabenc.build.encoders.construction import paper_gates
from stabenc.circuits.bounds import GateBounds, joining_gates, paper_bounds
from stabenc.circuits.counts import tally
from stabenc.circuits.gates import NAME_BYTES, PREPARE, gates_as_text, parsed
from stabenc.codes.code import StabilizerCode, packed_generators
from stabenc.codes.logicals import input_qubits, logical_rows
from stabenc.gf2.bits import Bits, Ints, Words
from stabenc.gf2.packed_engine import reduce_packed
from stabenc.kernels.fusing import unfused
from stabenc.kernels.jit import quick_kernel

Tally = tuple[int, int, int]


class BareEncoder(NamedTuple):
    """An encoder with only what is needed to verify and record it.

    `logicals` has every X and then every Z, all positive.
    """

    circuit: stim.Circuit
    inputs: list[int]
    logicals: Words
    tally: Tally
    bounds: GateBounds


def bare_encoder(code: StabilizerCode, *, is_fused: bool) -> BareEncoder:
    """Returns the paper's encoder, unverified, for a code with no gauge qubits and no pinned logical operators."""
    build = _build if is_fused else unfused(_build)
    text, inputs, logicals, counts, b, lower = build(*packed_generators(code), code.n, PREPARE, NAME_BYTES)
    bounds = GateBounds(*paper_bounds(code.n, code.d, b), int(lower))
    return BareEncoder(parsed(text), inputs.tolist(), logicals, counts, bounds)


@quick_kernel
def _build(
    given: Words, given_signs: Bits, n: int, prepare: Ints, names: Bits
) -> tuple[Bits, Ints, Words, Tally, int, int]:
    rows, signs, pivots, b = reduce_packed(given, given_signs, n)
    inputs = input_qubits(pivots, n)
    gates = paper_gates(rows, signs, pivots, b, inputs, prepare)
    logicals = logical_rows(rows, pivots, b, inputs)
    return gates_as_text(gates, n, names), inputs, logicals, tally(gates, n), b, joining_gates(rows)
