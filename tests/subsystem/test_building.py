import json
import threading

import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from tests.measured_oracles import branches, tolerated
from tests.oracles import assert_encoder, encodes
from tests.subsystem.oracles import is_bare, known_codes, make_known

BACON_SHOR = stabenc.named_code("bacon-shor:3")


def assert_right(known, encoder):
    assert_encoder(known.code, encoder)
    assert is_bare(known.code, encoder.logical_x + encoder.logical_z)


@given(known_codes(most=12, most_k=3))
def test_the_papers_circuit_keeps_its_bound(known):
    code, encoder = known.code, stabenc.encode(known.code, "packed")
    assert_right(known, encoder)
    assert encoder.counts.bound == code.n * (code.d + known.r) and stabenc.verify(code, encoder)
    assert code.logical_x is not None or encoder.counts.within_bound


@given(known_codes(most=5, pinned=False))
def test_codewords_are_what_the_papers_circuit_makes(known):
    encoder = stabenc.encode(known.code, "packed")
    for label, terms in stabenc.codewords(known.code).items():
        flips = stim.Circuit("".join(f"X {q}\n" for q, bit in zip(encoder.inputs, label, strict=True) if bit == "1"))
        vector = (flips + encoder.circuit).to_tableau().to_state_vector(endian="big")
        overlap = sum(vector[int(state, 2)].conjugate() * value for state, value in terms.items())
        assert abs(overlap) == pytest.approx(1, abs=1e-5)


@pytest.mark.slow
@settings(max_examples=25)
@given(known_codes(most=9), st.sampled_from(["gates", "depth"]), st.sampled_from([None, "zero", "minus"]))
def test_optimized_circuits_are_right(known, objective, state):
    found = stabenc.optimize(known.code, objective, "quick", state=state)
    if state is None:
        assert_right(known, found)
    else:
        fixed = found.logical_z if state == "zero" else [-each for each in found.logical_x]
        assert is_bare(known.code, fixed) and encodes(
            stabenc.StabilizerCode(known.code.generators + fixed, n=known.code.n), found.circuit, []
        )


@pytest.mark.slow
@pytest.mark.parametrize("name, most", [("bacon-shor:3", (8, 6, 6)), ("shyps:3", (80, 56, 56))])
def test_the_search_does_as_well_as_fixing_a_gauge_by_hand(name, most):
    code = stabenc.named_code(name)
    for state, gates in zip((None, "zero", "plus"), most, strict=True):
        assert stabenc.optimize(code, effort="quick", state=state).counts.two_qubit <= gates


@pytest.mark.slow
def test_a_gauge_of_both_letters_beats_either_one_and_any_number_of_workers_finds_it():
    checks = stabenc.named_code("reed_muller:4").generators[4:]
    code = stabenc.StabilizerCode(gauge=checks + [stim.PauliString(str(each).replace("Z", "X")) for each in checks])
    one, two = (stabenc.optimize(code, effort="quick", workers=workers) for workers in (1, 2))
    by_hand = stabenc.optimize(stabenc.named_code("reed_muller:4"), effort="quick")
    assert one.circuit == two.circuit and one.counts.two_qubit < by_hand.counts.two_qubit


@pytest.mark.slow
def test_a_search_that_is_stopped_at_once_gives_a_circuit():
    stop = threading.Event()
    stop.set()
    assert stabenc.verify(BACON_SHOR, stabenc.optimize(BACON_SHOR, stop=stop))
    with pytest.raises(stabenc.StabencError, match="does not apply to subsystem codes"):
        stabenc.optimize(BACON_SHOR, effort="exact")


@pytest.mark.slow
@pytest.mark.parametrize("css", [True, False])
def test_prepared_states_tolerate_faults_up_to_the_gauge(css):
    known = make_known(10, 1, 2, seed=3, css=css, pinned=True)
    code, prepared = known.code, stabenc.prepare(known.code, "zero", 1, "quick")
    seeing, checks = code.generators + code.logical_z, [each.measurements for each in prepared.checks]
    for _, simulator in branches(prepared.circuit, [], prepared.circuit.num_qubits):
        assert all(simulator.peek_observable_expectation(each) == 1 for each in seeing)
    parts = {"X": "ZY", "Z": "XY"} if css else {"XYZ": "XYZ"}
    for letters, others in parts.items():
        assert (
            tolerated(prepared.circuit, checks, [each for each in seeing if each.pauli_indices(others)], letters, 1)
            == 1
        )


@pytest.mark.slow
def test_bacon_shor_states_need_no_checks_on_or_off_a_device():
    assert stabenc.prepare(BACON_SHOR, "zero", effort="quick").counts.two_qubit == 6
    placed = stabenc.to_device(BACON_SHOR, "grid:4x4", state="plus", faults=1, effort="quick")
    assert (placed.counts.two_qubit, placed.ancillas) == (6, [])


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"placement": [0, 1, 2, 4, 5, 7]}, {"calibration": {(0, 1): 0.01}}])
def test_encoders_on_a_device_have_bare_logical_operators(options):
    known = make_known(6, 1, 2, seed=1)
    placed = stabenc.to_device(known.code, "line:8", effort="quick", **options)
    inputs = [(placed.qubits + placed.helpers).index(qubit) for qubit in placed.inputs]
    assert known.encodes(placed.stim_circuit, inputs) and is_bare(known.code, placed.logical_x + placed.logical_z)


@given(known_codes(least_k=1), st.sampled_from(["both", "X", "Z"]))
def test_no_gauge_operator_flips_an_observable_of_the_round_trip(known, basis):
    encoder = stabenc.encode(known.code, "packed")
    text = str(stabenc.round_trip_circuit(encoder, 0.25, basis=basis))
    (noise,) = (line for line in text.split("\n") if line.startswith("DEPOLARIZE1"))
    for error in known.code.gauge + known.bare:
        targets = " ".join(f"{'IXYZ'[error[qubit]]}{qubit}" for qubit in error.pauli_indices())
        _, flips = (
            stim.Circuit(text.replace(noise, f"E(1) {targets}"))
            .compile_detector_sampler()
            .sample(1, separate_observables=True)
        )
        observed = {"both": encoder.logical_x + encoder.logical_z, "X": encoder.logical_x, "Z": encoder.logical_z}[
            basis
        ]
        assert flips[0].tolist() == [not error.commutes(each) for each in observed]


@pytest.mark.slow
def test_simulate_agrees_with_the_known_rate_of_the_bacon_shor_code():
    """An X part fails where most columns have an odd number of flips."""
    p = 0.1
    odd = (1 - (1 - 4 * p / 3) ** 3) / 2
    one_part = 3 * odd**2 - 2 * odd**3
    (found,) = stabenc.simulate(BACON_SHOR, p, shots=20_000)
    assert one_part < found.low and found.high < 2 * one_part


@pytest.mark.slow
def test_batches_reports_and_info(cli, tmp_path):
    assert cli("batch", "bacon-shor:2..4", "five", "-o", "r.jsonl", "--workers", 1).status == 0
    records = {each["name"]: each for each in map(json.loads, (tmp_path / "r.jsonl").read_text().splitlines())}
    assert [records["bacon-shor:3"][key] for key in ("k", "d", "gauge_qubits", "bound")] == [1, 4, 4, 72]
    assert "gauge_qubits" not in records["five"]
    assert cli("report", "r.jsonl", "-o", "r.html").status == 0 and "4 + 4 gauge" in (tmp_path / "r.html").read_text()
    facts = json.loads(cli("info", "bacon-shor:3", "--json", "--distance").out)
    assert (facts["distance"], facts["bound"], len(facts["gauge"])) == (3, 72, 12)
    assert is_bare(BACON_SHOR, map(stim.PauliString, facts["logical_x"] + facts["logical_z"]))
