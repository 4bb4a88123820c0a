import json
from itertools import combinations, product

import cirq
import numpy as np
import pytest
import sinter
import stim
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest

import stabenc
from stabenc import StabencError, named_code
from tests.oracles import codes


def errors_of_weight(n, weight):
    for qubits, letters in product(combinations(range(n), weight), product("XYZ", repeat=weight)):
        error = stim.PauliString(n)
        for qubit, letter in zip(qubits, letters, strict=True):
            error[qubit] = letter
        yield error


def syndrome_of(code, error):
    return [int(not error.commutes(each)) for each in code.generators]


def is_corrected(encoder, correct, error):
    residue = error * correct(syndrome_of(encoder.code, error))
    return all(map(residue.commutes, encoder.code.generators + encoder.logical_x + encoder.logical_z))


@given(codes(), st.data())
def test_the_syndrome_circuit_flags_what_anticommutes(code, data):
    error = stim.PauliString(data.draw(st.text("IXYZ", min_size=code.n, max_size=code.n)))
    simulator, circuit = stim.TableauSimulator(), stabenc.syndrome_circuit(code)
    simulator.do(stabenc.encode(code, "packed").circuit)
    simulator.do(error)
    simulator.do(circuit)
    assert simulator.current_measurement_record() == syndrome_of(code, error)
    assert circuit.num_qubits == code.n + len(code.generators)
    assert syndrome_of(code, stabenc.corrector(code)(syndrome_of(code, error))) == syndrome_of(code, error)


def one_ancilla_at_a_time(code):
    """The syndrome circuit's parts, all on one ancilla, so that sixteen qubits need 17 and not 22."""
    parts = cirq.Circuit()
    whole = stabenc.to_cirq(stabenc.syndrome_circuit(code))
    for ancilla in cirq.LineQubit.range(code.n, code.n + code.d):
        own = cirq.Circuit((each for each in whole.all_operations() if ancilla in each.qubits), cirq.reset(ancilla))
        parts += own.transform_qubits({ancilla: cirq.LineQubit(code.n)})
    return parts


@pytest.mark.parametrize("name", ["five", "steane", "shor", "eight", "sixteen"])
def test_a_non_stabilizer_message_survives_every_single_error_in_cirq(name):
    code = named_code(name)
    encoder, correct = stabenc.encode(code), stabenc.corrector(code)
    qubits, simulator = cirq.LineQubit.range(code.n + 1), cirq.Simulator(seed=0, split_untangled_states=False)
    inputs = [qubits[qubit] for qubit in encoder.inputs]
    message = cirq.Circuit(
        [(cirq.Y ** (0.3 + 0.05 * i))(q) for i, q in enumerate(inputs)],
        map(cirq.CZ, inputs, inputs[1:]),
        cirq.T.on_each(inputs),
    )
    sent = simulator.simulate(message, qubit_order=qubits).final_state_vector
    encoded = simulator.simulate(stabenc.to_cirq(encoder), qubit_order=qubits, initial_state=sent).final_state_vector
    checks, decoder = one_ancilla_at_a_time(code), stabenc.to_cirq(encoder.decoder)

    def layer(pauli):
        return cirq.Circuit(cirq.DensePauliString(list(pauli)).on(*qubits[:-1]))

    for error in errors_of_weight(code.n, 1):
        measured = simulator.simulate(layer(error) + checks, qubit_order=qubits, initial_state=encoded)
        correction = correct([measured.measurements[str(index)][0] for index in range(code.d)])
        received = simulator.simulate(
            layer(correction) + decoder, qubit_order=qubits, initial_state=measured.final_state_vector
        )
        assert abs(np.vdot(sent, received.final_state_vector)) == pytest.approx(1, abs=1e-3)


def test_golay_corrects_every_error_up_to_weight_three():
    encoder = stabenc.encode(named_code("golay"))
    correct = stabenc.corrector(encoder.code)
    assert all(is_corrected(encoder, correct, error) for weight in (1, 2, 3) for error in errors_of_weight(23, weight))


@pytest.mark.parametrize(
    "name, method", [("surface:7", "matching"), ("toric:5", "matching"), ("bb:72", "bposd"), ("random:30,1", "bposd")]
)
def test_large_codes_use_an_existing_decoder(name, method):
    encoder = stabenc.encode(named_code(name))
    correct = stabenc.corrector(encoder.code)
    assert correct.method == method
    assert all(is_corrected(encoder, correct, error) for error in errors_of_weight(encoder.code.n, 1))
    assert stabenc.simulate(encoder, 0.001, shots=300)[0].failures <= 2


def test_the_five_qubit_rate_agrees_with_its_exact_value():
    # The corrected errors are the stabilizers (weights 0 and 4) and their products with one single-qubit error.
    corrected_by_weight = [1, 15, 0, 60, 135, 45]
    for found in stabenc.simulate(named_code("five"), [0.02, 0.1, 0.3], shots=200_000, seed=1):
        exact = 1 - sum(
            count * (found.p / 3) ** w * (1 - found.p) ** (5 - w) for w, count in enumerate(corrected_by_weight)
        )
        assert abs(found.rate - exact) < 4 * np.sqrt(exact * (1 - exact) / found.shots)
        assert (found.low, found.high) == pytest.approx(
            binomtest(found.failures, found.shots).proportion_ci(method="wilson")
        )


def test_seeds_repeat_and_gate_noise_hurts():
    code = named_code("eight")
    first, again, other = (stabenc.simulate(code, 0.02, seed=seed)[0] for seed in (1, 1, 2))
    assert first == again != other
    assert stabenc.simulate(code, 0.02, noise="gates")[0].low > first.high
    assert stabenc.simulate(code, 0.0, shots=100, noise="gates")[0].failures == 0


@given(codes(pinned=None), st.sampled_from(["both", "X", "Z"]))
def test_without_noise_every_result_of_the_round_trip_is_zero(code, basis):
    circuit = stabenc.round_trip_circuit(stabenc.encode(code, "packed"), 0, noise="gates", basis=basis)
    assert (circuit.num_detectors, circuit.num_observables) == (len(code.generators), code.k * (1 + (basis == "both")))
    assert not circuit.compile_sampler(seed=0).sample(20).any()


def test_sinter_takes_the_round_trip_as_it_is():
    task = sinter.Task(circuit=stabenc.round_trip_circuit(stabenc.encode(named_code("surface:5")), 0.03))
    (stats,) = sinter.collect(num_workers=1, tasks=[task], decoders=["pymatching"], max_shots=5000)
    assert stats.shots == 5000 and stats.errors < 100


def test_refusals():
    five, toric = named_code("five"), named_code("toric:2")
    for call, message in [
        (lambda: stabenc.simulate(five, 0.9), "0.75"),
        (lambda: stabenc.simulate(named_code("random:3,0"), 0.1), "k = 0"),
        (lambda: stabenc.round_trip_circuit(stabenc.encode(five, state="zero"), 0.1), "has inputs"),
        (lambda: stabenc.corrector(named_code("bb:72"), "lookup"), "up to 24"),
        (lambda: stabenc.corrector(named_code("steane"), "matching"), "at most two"),
        (lambda: stabenc.corrector(five)([1]), "4 bits"),
        (lambda: stabenc.corrector(toric)([1] + [0] * 7), "no error has"),
    ]:
        with pytest.raises(StabencError, match=message):
            call()


def test_command_line(cli, tmp_path):
    done = cli(
        "simulate",
        "steane",
        "-p",
        "0.01,0.1",
        "--noise",
        "gates",
        "--compare",
        "--shots",
        2000,
        "--plot",
        "p.png",
        "--json",
    )
    rows = json.loads(done.out)["results"]
    assert [(row["encoder"], row["p"]) for row in rows] == list(product(("paper", "optimized"), (0.01, 0.1)))
    assert "not fault-tolerant" in done.err and (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    assert cli("simulate", "five", "-p", "0.1", "--circuit", "trip.stim").status == 0
    assert stim.Circuit.from_file("trip.stim").num_detectors == 4


def test_numpy_numbers_are_taken():
    (found,) = stabenc.simulate(stabenc.named_code("five"), np.array([0.25], np.float32), shots=np.int64(100))
    assert (type(found.p), found.p, type(found.shots)) == (float, 0.25, int)


@given(codes(st.integers(1, 6), css=True))
def test_a_css_code_gets_the_lightest_correction_with_the_fewest_ys(code):
    correct, lightest = stabenc.corrector(code), {}

    def weights(error):
        return error.weight, len(error.pauli_indices("Y"))

    for error in stim.PauliString.iter_all(code.n):
        syndrome = tuple(syndrome_of(code, error))
        lightest[syndrome] = min(weights(error), lightest.get(syndrome, weights(error)))
    assert {syndrome: weights(correct(syndrome)) for syndrome in lightest} == lightest
