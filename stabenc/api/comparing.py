"""`equivalence` and `symmetries`. The search finds relabellings; here they get their signs, and are verified."""

from collections.abc import Callable

import stim

from stabenc.api.relabellings import Equivalence, Symmetries, Symmetry
from stabenc.base.arguments import check_callback, check_switches
from stabenc.base.errors import LimitError, StabencError, check_work
from stabenc.base.limits import MOST_SYMMETRY_WORK
from stabenc.build.encoders.encode import encode
from stabenc.circuits.basis import Basis
from stabenc.circuits.from_stim import from_stim
from stabenc.circuits.given import Claims
from stabenc.codes.code import StabilizerCode, check_is_code, code_from_rows, packed_generators
from stabenc.gf2.bits import Ints
from stabenc.symmetry.colouring import EXACT, LOCAL
from stabenc.symmetry.gates import as_circuit, pauli_gates, unsigned_circuit
from stabenc.symmetry.group import PauliGroup, permutation_of
from stabenc.symmetry.matching import all_symmetries, blocks_of, by_given_checks, placement
from stabenc.symmetry.meter import Meter, OutOfWork
from stabenc.verifier.judgement import certify


def equivalence(
    a: StabilizerCode, b: StabilizerCode, local: bool = False, *, max_work: float = MOST_SYMMETRY_WORK
) -> Equivalence | None:
    """Finds how two codes are the same up to the order of their qubits, or proves that they are not.

    Only the stabilizer groups are compared, and not any pinned logical operators. Subsystem codes are refused.

    Args:
        a: The first code.
        b: The second.
        local: Whether to allow a Clifford gate on each qubit too. Without it, even the signs must match.
        max_work: The most steps to take, of some 10 ns each. If they settle nothing, a `StabencError` says so.

    Returns:
        The permutation and a verified circuit from `a` to `b`, or None if there is none.

    Examples:
        >>> import stabenc
        >>> bit_flip, phase_flip = stabenc.StabilizerCode(["ZZI", "IZZ"]), stabenc.StabilizerCode(["XXI", "IXX"])
        >>> stabenc.equivalence(bit_flip, phase_flip) is None
        True
        >>> print(stabenc.equivalence(bit_flip, phase_flip, local=True).circuit)
        H 0 1 2
    """
    _check_has_no_gauge(a, "an equivalence")
    _check_has_no_gauge(b, "an equivalence")
    check_switches(local=local)
    check_work(max_work)
    if (a.n, a.k) != (b.n, b.k):
        return None
    source, target = PauliGroup(*packed_generators(a), a.n), PauliGroup(*packed_generators(b), b.n)
    meter, rules = Meter(max_work), LOCAL if local else EXACT
    try:
        relabelling = by_given_checks(source, target, rules, meter)
        if relabelling is None:
            relabelling = placement(blocks_of(source), blocks_of(target), rules, meter)
    except OutOfWork:
        raise LimitError(
            f"an equivalence was not found within the limit of {max_work:.1e} steps, and was not ruled out; "
            "raise it with max_work=..."
        ) from None
    if relabelling is None:
        return None
    circuit, _ = _Signer(a, b).signed(relabelling)
    return Equivalence(permutation_of(relabelling).tolist(), circuit)


def symmetries(
    code: StabilizerCode, *, max_work: float = MOST_SYMMETRY_WORK, progress: Callable[[float], object] | None = None
) -> Symmetries:
    """Finds the permutations with one-qubit Cliffords that keep a code, and the logical gates that they perform.

    Args:
        code: Any stabilizer code with no gauge qubits.
        max_work: The most steps to take, of some 10 ns each. Past them, the result has the symmetries found so far.
        progress: Is called with the share of that work which is done.

    Returns:
        The group's order, whether it is proved complete, and generators with verified circuits.

    Examples:
        >>> import stabenc
        >>> found = stabenc.symmetries(stabenc.named_code("steane"))
        >>> found.order, found.is_complete
        (1008, True)
    """
    _check_has_no_gauge(code, "symmetries")
    check_work(max_work)
    check_callback("progress", progress)
    found = all_symmetries(PauliGroup(*packed_generators(code), code.n), Meter.with_progress(max_work, progress))
    signer = _Signer(code, code)
    generators = [Symmetry(permutation_of(each).tolist(), *signer.signed(each)) for each in found.generators]
    return Symmetries(found.order, found.is_complete, generators)


def _check_has_no_gauge(code: StabilizerCode, sought: str) -> None:
    check_is_code(code)
    if code.gauge_qubits:
        raise StabencError(
            f"the search for {sought} does not apply to subsystem codes: it compares stabilizers alone, "
            "and so could mix gauge qubits with logical ones"
        )


class _Signer:
    """A finder of a relabelling's signs, which puts it between an encoder of one code and a decoder of the other."""

    def __init__(self, source: StabilizerCode, target: StabilizerCode) -> None:
        self._source, self._target = encode(source, "packed"), encode(target, "packed")
        self._unpinned = code_from_rows(*packed_generators(target), target.n, None)
        self._encoding = self._target.circuit.to_tableau()
        self._ancillas = sorted(set(range(target.n)) - set(self._target.inputs))

    def signed(self, relabelling: Ints) -> tuple[stim.Circuit, stim.Tableau]:
        """The relabelling's circuit with exact signs, and its logical gate."""
        circuit, inputs = unsigned_circuit(relabelling), self._source.inputs
        between = (self._source.circuit + circuit + self._target.decoder).to_tableau()
        backwards, flips = between.inverse(), stim.PauliString(len(between))
        for ancilla in self._ancillas:
            if backwards.z_sign(ancilla) == -1:
                flips[ancilla] = "X"
        circuit += as_circuit(pauli_gates(self._encoding(flips)))
        xs = [self._on_inputs(between.x_output(qubit), flips) for qubit in inputs]
        zs = [self._on_inputs(between.z_output(qubit), flips) for qubit in inputs]
        self._certify(circuit, xs, zs)
        return circuit, stim.Tableau.from_conjugated_generators(xs=xs, zs=zs)

    def _on_inputs(self, decoded: stim.PauliString, flips: stim.PauliString) -> stim.PauliString:
        """Returns a decoded operator's part on the inputs. Its Zs on ancillas are +1 once those are flipped to |0>."""
        logical = stim.PauliString([decoded[qubit] for qubit in self._target.inputs])
        logical.sign = decoded.sign if decoded.commutes(flips) else -decoded.sign
        return logical

    def _certify(self, circuit: stim.Circuit, xs: list[stim.PauliString], zs: list[stim.PauliString]) -> None:
        """Proves that the source's encoder and then the circuit encode the target, with these logical operators."""
        given = from_stim(self._source.circuit + circuit)
        basis = Basis.of(list(map(self._encoded, xs)), list(map(self._encoded, zs)), self._unpinned.n)
        given.claims = Claims(self._source.inputs).with_basis(basis)
        certify(self._unpinned, given)

    def _encoded(self, logical: stim.PauliString) -> stim.PauliString:
        bare = stim.PauliString(self._unpinned.n) * logical.sign
        for index, qubit in enumerate(self._target.inputs):
            bare[qubit] = logical[index]
        return self._encoding(bare)
