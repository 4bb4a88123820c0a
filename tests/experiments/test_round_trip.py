import cirq
import numpy as np
import pytest
import sinter
import stim
from hypothesis import given
from hypothesis import strategies as st

import stabenc
from stabenc import named_code
from tests.experiments.errors import errors_of_weight, syndrome_of
from tests.oracles import codes


def one_ancilla_at_a_time(code):
    """The syndrome circuit's parts, all on one ancilla, so that sixteen qubits need 17 and not 22."""
    parts = cirq.Circuit()
    whole = stabenc.to_cirq(stabenc.syndrome_circuit(code))
    for ancilla in cirq.LineQubit.range(code.n, code.n + code.d):
        own = cirq.Circuit((each for each in whole.all_operations() if ancilla in each.qubits), cirq.reset(ancilla))
        parts += own.transform_qubits({ancilla: cirq.LineQubit(code.n)})
    return parts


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


@pytest.mark.slow
@pytest.mark.parametrize("name", ["five", "steane", "shor", "eight"])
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


@given(codes(pinned=None), st.sampled_from(["both", "X", "Z"]))
def test_without_noise_every_result_of_the_round_trip_is_zero(code, basis):
    circuit = stabenc.round_trip_circuit(stabenc.encode(code, "packed"), 0, noise="gates", basis=basis)
    assert (circuit.num_detectors, circuit.num_observables) == (len(code.generators), code.k * (1 + (basis == "both")))
    assert not circuit.compile_sampler(seed=0).sample(20).any()


@pytest.mark.slow
def test_sinter_takes_the_round_trip_as_it_is():
    task = sinter.Task(circuit=stabenc.round_trip_circuit(stabenc.encode(named_code("surface:5")), 0.03))
    (stats,) = sinter.collect(num_workers=1, tasks=[task], decoders=["pymatching"], max_shots=5000)
    assert stats.shots == 5000 and stats.errors < 100
