"""`EncoderProof` against `ChannelProof`. An encoder is the identity gate from the code in which it starts."""

import random

import pytest
import stim

import stabenc
from stabenc import StabilizerCode

N, K = 5, 2


def on_one_qubit(letter, qubits):
    return [stim.PauliString(f"{letter}{qubit}") * stim.PauliString(N) for qubit in qubits]


UNENCODED = StabilizerCode(
    on_one_qubit("Z", range(K, N)), logical_x=on_one_qubit("X", range(K)), logical_z=on_one_qubit("Z", range(K))
)


def random_encoder(rng):
    gates = [rng.choice(["H {0}", "S {0}", "CX {0} {1}"]).format(*rng.sample(range(N), 2)) for _ in range(25)]
    tableau = stim.Circuit("\n".join([*gates, f"I {N - 1}"])).to_tableau()
    generators, xs, zs = (
        list(map(tableau, each)) for each in (UNENCODED.generators, UNENCODED.logical_x, UNENCODED.logical_z)
    )
    return StabilizerCode(generators, logical_x=xs, logical_z=zs), gates


def extra_lines(rng):
    """Some leave the circuit right wherever they are, some only at its start, and some never."""
    a, b = rng.sample(range(N), 2)
    teleported = f"R {N}\nMXX {a} {N}\nM {a}\nCZ rec[-2] {N}\nCX rec[-1] {N}\nSWAP {a} {N}"
    unfinished = teleported.replace(f"CZ rec[-2] {N}\n", "")
    return rng.choice(
        [f"Z {a}", f"CZ {a} {b}", f"R {a}", f"M {a}\nCX rec[-1] {b}", f"CX {a} {N}", teleported, unfinished]
    )


@pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")
def test_they_agree_on_right_and_wrong_encoders():
    rng, verdicts = random.Random(1), []
    for _ in range(200):
        code, lines = random_encoder(rng)
        lines.insert(rng.choice([0, rng.randrange(len(lines))]), extra_lines(rng))
        text = "\n".join(lines)
        verdicts.append(stabenc.verify(code, text, inputs=range(K)).ok)
        assert stabenc.verify_gate(UNENCODED, text, "I 0 1", to=code).ok == verdicts[-1], text
    assert 40 < sum(verdicts) < 160
