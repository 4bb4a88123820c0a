"""`encode`: the paper's circuit for a code, or for one of its logical states."""

from typing import NamedTuple

import numpy as np

from stabenc.base.states import FIXED_BY, check_state, letters_of
from stabenc.build.encoders.construction import paper_gates
from stabenc.build.encoders.encoder import Encoder
from stabenc.circuits.basis import Basis, basis_of, pinned_basis
from stabenc.circuits.bounds import GateBounds, bounds_of
from stabenc.circuits.counts import Counts, tally
from stabenc.circuits.gates import CONTROLLED, PREPARE, TABLEAUS, Gates, gate_array, gate_of, to_stim
from stabenc.codes.code import StabilizerCode, check_is_code, gauge_fixed, packed_generators, unlimited
from stabenc.codes.logicals import input_qubits, logical_rows
from stabenc.gf2.bits import LETTERS
from stabenc.gf2.reduction import reduce_generators


class ArrayEncoder(NamedTuple):
    """An encoder whose circuit is still a gate array."""

    gates: Gates
    inputs: list[int]
    basis: Basis
    bounds: GateBounds

    def encoder(self, code: StabilizerCode, state: str | None) -> Encoder:
        """Returns it as an `Encoder`: counted and written as a Stim circuit, but not yet verified."""
        one_qubit, two_qubit, depth = map(int, tally(self.gates, code.n))
        counts = Counts(
            one_qubit=one_qubit,
            two_qubit=two_qubit,
            depth=depth,
            bound=self.bounds.total,
            two_qubit_bound=self.bounds.two_qubit,
            lower_bound=self.bounds.lower,
            qubits=code.n,
        )
        circuit = to_stim(self.gates, code.n)
        return Encoder(code, circuit, self.inputs, counts, state, _basis=self.basis, _as_built=circuit)


def encode(code: StabilizerCode, engine: str = "galois", *, state: str | None = None) -> Encoder:
    """The encoder of Cleve and Gottesman: at most n·d gates, for d independent generators. Check it with `verify`.

    In a subsystem code it sets one gauge operator to +1 for each gauge qubit, and d counts those too.

    Args:
        code: The code to encode. Pinned logical operators are met exactly, at up to k(k-1) more two-qubit gates.
        engine: "galois", or the faster "packed". Both give the same circuit.
        state: A logical state to prepare instead: "zero", "one", "plus", "minus", or one of 0 1 + - r l for each
            logical qubit, as in "+0+0". r and l are the +1 and -1 eigenstates of logical Y = iXZ.

    Returns:
        The circuit, with its inputs, its logical operators and its counts.

    Examples:
        >>> import stabenc
        >>> code = stabenc.StabilizerCode(["ZZI", "IZZ"])
        >>> encoder = stabenc.encode(code)
        >>> print(encoder.circuit)
        CX 0 1 0 2
        >>> encoder.inputs
        [0]
        >>> stabenc.verify(code, encoder).ok
        True
    """
    return paper_encoder(code, engine, state).encoder(code, state)


def paper_encoder(code: StabilizerCode, engine: str, state: str | None = None) -> ArrayEncoder:
    """Returns the gates that `encode` builds.

    For a state they are the smaller of the encoder on that input, and the state's own circuit.
    """
    check_is_code(code)
    if code.gauge_qubits:
        fixed = paper_encoder(gauge_fixed(code), engine, state)
        return fixed._replace(
            basis=basis_of(code), bounds=fixed.bounds._replace(lower=0)
        )  # Other gauges may need fewer.
    if state is not None:
        check_state(state)
    n = code.n
    rows, signs, pivots, b = reduce_generators(*packed_generators(code), n, engine)
    inputs = input_qubits(pivots, n)
    gates = paper_gates(rows, signs, pivots, b, inputs, PREPARE)
    bounds = bounds_of(rows, n, b)
    pinned = pinned_basis(code)
    if pinned is None:
        encoder = ArrayEncoder(
            gates, inputs.tolist(), Basis.from_rows(logical_rows(rows, pivots, b, inputs), n), bounds
        )
    else:
        from stabenc.build.encoders.pinning import pin

        encoder = ArrayEncoder(*pin(code, gates, inputs), pinned, bounds)
    if state is None:
        return encoder
    direct = paper_encoder(state_code(code, encoder.basis, state), engine)
    through_encoder = encoder.gates if state == "zero" else _on_prepared_inputs(encoder, state)
    smaller = min(direct.gates, through_encoder, key=lambda each: (tally(each, n)[1], len(each)))
    return ArrayEncoder(smaller, [], encoder.basis, direct.bounds)


def state_code(code: StabilizerCode, basis: Basis, state: str | None) -> StabilizerCode:
    """The code whose only codeword is the logical state, with any gauge qubits as they are; or else the code itself."""
    if state is None:
        return code
    fixed = basis.fixing(state).paulis()
    return StabilizerCode(code.generators + fixed, gauge=code.gauge or None, n=code.n, limits=unlimited(code.n))


def _on_prepared_inputs(encoder: ArrayEncoder, state: str) -> Gates:
    """Puts a gate on each input, fused with the one-qubit gate that pinning may have put there."""
    gates, inputs = encoder.gates, encoder.inputs
    opening = np.cumprod(gates[:, 0] <= CONTROLLED).astype(bool) & np.isin(gates[:, 1], inputs)
    existing = {qubit: gate for gate, qubit, _ in gates[opening].tolist()}
    fused = []
    for qubit, letter in zip(inputs, letters_of(state, len(inputs)), strict=True):
        axis, is_negated = FIXED_BY[letter]
        preparing = TABLEAUS[PREPARE[LETTERS.index(axis), int(is_negated)]]
        fused.append((gate_of(preparing.then(TABLEAUS[existing.get(qubit, 0)])), qubit, 0))
    return np.vstack([gate_array(row for row in fused if row[0]), gates[~opening]])
