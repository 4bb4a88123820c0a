import random

import stim

import stabenc
from stabenc.verifier.given_in_bulk import GivenEncoder, proved_together


def an_encoder(rng):
    """Stim's own, and half the time with one more gate at either end, which may or may not spoil it."""
    n = rng.choice([1, 2, 3, 5, 8, 9, 31, 63, 64])
    code = stabenc.named_code(f"random:{n},{rng.randrange(n + 1)},{rng.randrange(999)}")
    generators = code.generators or [stim.PauliString(n)]
    tableau = stim.Tableau.from_stabilizers(generators, allow_redundant=True, allow_underconstrained=True)
    extra = stim.Circuit(f"{rng.choice('XZHS')} {rng.choice([0, n - 1])}" if rng.random() < 0.5 else "")
    circuit = extra + tableau.to_circuit() if rng.random() < 0.5 else tableau.to_circuit() + extra
    return GivenEncoder(code, circuit, None)


def inputs_by_stim(encoder):
    code = encoder.code
    inverse = (stim.Circuit(f"I {code.n - 1}") + encoder.unitary).to_tableau().inverse()
    images = list(map(inverse, code.generators))
    others = sorted(set(range(code.n)).difference(*(image.pauli_indices() for image in images)))
    are_positive_zs = all(image.sign == 1 and not image.pauli_indices("XY") for image in images)
    return others if are_positive_zs and len(others) == code.k else None


def test_just_the_right_circuits_are_proved():
    rng = random.Random(0)
    encoders = [an_encoder(rng) for _ in range(150)]
    expected = list(map(inputs_by_stim, encoders))
    assert [proof and proof.inputs for proof in proved_together(encoders)] == expected
    assert 20 < expected.count(None) < 100


def test_claims_and_spare_qubits_are_checked():
    code, copying = stabenc.StabilizerCode(["ZZI"]), stim.Circuit("CX 0 1")
    right = GivenEncoder(code, copying, [2, 0])
    wrong = [right._replace(inputs=inputs) for inputs in ([0, 1], [0], [0, 0], [0, 2, 2], [], [0, -1])]
    wrong += [right._replace(reset=frozenset([2])), right._replace(unitary=stim.Circuit("CX 0 1 0 3"))]
    wrong.append(GivenEncoder(code, stim.Circuit(), None))  # Its generator is +1 only if an input is 0.
    first, *others = proved_together([right, *wrong])
    assert first.inputs == [2, 0] and others == [None] * len(wrong)
