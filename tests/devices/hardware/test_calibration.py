import math
from dataclasses import replace

import cirq
import cirq_google
import numpy as np
import pytest

from stabenc import StabencError, StabencWarning, named_code
from stabenc.devices.hardware.chip import load_chip
from tests.devices.placing import WILLOW, process_infidelity, quick

MEDIAN = cirq_google.engine.load_median_device_calibration("willow_pink")
QUBIT, NEIGHBOUR = cirq.GridQubit(5, 5), cirq.GridQubit(5, 6)
CZ, T1 = "two_qubit_parallel_cz_gate_xeb_pauli_error_per_cycle", "single_qubit_idle_t1_micros"
INCOHERENT = "single_qubit_rb_incoherent_error_per_gate"
PHI = "two_qubit_parallel_cz_gate_xeb_entangler_phi_error_per_cycle"
NEW_NAMES = {
    CZ: "cz_inferred_gate_error_pauli",
    "single_qubit_rb_pauli_error_per_gate": "sq_rb_pauli_error",
    "single_qubit_p00_error": "zero_error",
    "single_qubit_p11_error": "one_error",
}
USED = [name for name in MEDIAN if "separation" not in name]
ABSENT = object()


def willow_metrics():
    return {name: dict(MEDIAN[name]) for name in MEDIAN}


def on_willow(calibration, dead_qubits=()):
    return load_chip("willow_pink", dead_qubits, (), calibration).rates


def assert_same(ours, theirs):
    assert ours.errors == pytest.approx(theirs.errors) and ours.times == theirs.times
    for table in ("decay", "readout"):
        assert np.allclose(*(list(getattr(each, table).values()) for each in (ours, theirs)), rtol=1e-6, atol=1e-9)


def converted_by_cirq(metrics):
    calibration = cirq_google.Calibration(metrics=metrics)
    return cirq_google.noise_properties_from_calibration(calibration, gate_times_ns=WILLOW.gate_times_ns)


@pytest.mark.parametrize("calibration", [MEDIAN, willow_metrics()], ids=type)
def test_metrics_give_what_cirq_makes_of_them(calibration):
    rates = on_willow(calibration)
    assert_same(rates, on_willow(WILLOW))
    assert not rates.warnings and not rates.left_out


def test_a_gate_has_the_error_that_cirqs_model_gives_it():
    chip = load_chip("willow_pink", (), (), None)
    gates = [cirq.CZ(*pair) for pair in list(chip.whole.edges)[::4]]
    gates += [cirq.PhasedXZGate.from_matrix(cirq.unitary(cirq.H)).on(qubit) for qubit in list(chip.whole)[::4]]
    true = list(map(process_infidelity, gates))
    assert [chip.rates.error_of(gate.qubits) for gate in gates] == pytest.approx(true, rel=0.01)
    listed = [WILLOW.gate_pauli_errors[cirq.OpIdentifier(type(gate.gate), *gate.qubits)] for gate in gates]
    assert max(np.divide(true, listed)) > 1.5


@pytest.mark.parametrize("name", USED)
@pytest.mark.parametrize("value", [ABSENT, [math.nan], [None], None, [], [""]], ids=range(6))
def test_a_missing_value_is_the_worst_listed_and_nothing_else_changes(name, value):
    metrics, whole = willow_metrics(), willow_metrics()
    key = next(key for key in metrics[name] if QUBIT in key)
    del metrics[name][key]
    others = [each for (each,) in metrics[name].values()]
    whole[name][key] = [min(others) if name == T1 else max(others, key=abs)]
    if value is not ABSENT:
        metrics[name][key] = value
    rates = on_willow(cirq_google.Calibration(metrics=metrics))
    assert_same(rates, on_willow(converted_by_cirq(whole)))
    (warning,) = rates.warnings
    assert all(name in text and "q(5,5)" in text for text in (warning, rates.note))


@pytest.mark.parametrize("name, value", [(T1, 0), (T1, -1), (INCOHERENT, -1e-5), ("single_qubit_p11_error", -1)])
def test_an_impossible_value_counts_as_missing(name, value):
    metrics, without = willow_metrics(), willow_metrics()
    metrics[name][QUBIT,] = [value]
    del without[name][QUBIT,]
    assert on_willow(metrics) == on_willow(without)


@pytest.mark.parametrize(
    "names, left_out",
    [
        ([T1], "relaxation (T1) while waiting"),
        ([INCOHERENT], "dephasing (Tphi) while waiting"),
        ([T1, INCOHERENT], "waiting"),
        (["single_qubit_p11_error"], "read-out of 1 as 0"),
        (["single_qubit_rb_pauli_error_per_gate"], "one-qubit gates"),
        ([T1, INCOHERENT, "single_qubit_p00_error", "single_qubit_p11_error"], "waiting or read-out"),
    ],
)
def test_a_whole_kind_of_error_is_said_to_be_left_out(names, left_out):
    blank = {name: dict.fromkeys(MEDIAN[name], [math.nan]) for name in names}
    rates = on_willow({name: values for name, values in willow_metrics().items() if name not in names})
    assert rates == on_willow(willow_metrics() | blank) == on_willow(willow_metrics() | dict.fromkeys(names))
    assert rates.left_out == left_out and left_out in rates.note and left_out in rates.warnings[0]
    assert rates.decay[QUBIT][0] == (0 if T1 in names else 1 / WILLOW.t1_ns[QUBIT])
    assert rates.readout[QUBIT].of_zero == (0 if "single_qubit_p00_error" in names else WILLOW.readout_errors[QUBIT][0])


def test_coherent_errors_that_are_not_given_are_said_to_be_left_out():
    assert "beyond the listed rates are left out" in on_willow(replace(WILLOW, fsim_errors={})).note
    assert f"{PHI} at all" in on_willow(willow_metrics() | {PHI: {}}).warnings[0]


def test_the_documented_names_mean_what_the_earlier_ones_do():
    renamed = {NEW_NAMES.get(name, name): values for name, values in willow_metrics().items()}
    assert on_willow(renamed) == on_willow(MEDIAN)


def test_names_may_be_mixed_and_the_documented_one_wins():
    metrics = willow_metrics()
    for old, new in NEW_NAMES.items():
        half = list(metrics[old])[::2]
        metrics[new] = {key[::-1]: metrics[old][key] for key in half}
        metrics[old] |= dict.fromkeys(half, [0.5])
    rates = on_willow(metrics)
    assert_same(rates, on_willow(WILLOW))
    assert all(f"so {old} stands in" in rates.note for old in NEW_NAMES)


def test_parallel_read_out_errors_win_over_isolated_ones():
    calibration = cirq_google.engine.load_median_device_calibration("rainbow")
    rates = load_chip("rainbow", (), (), calibration).rates
    for qubit, chances in rates.readout.items():
        assert list(chances) == calibration["parallel_p00_error"][qubit,] + calibration["parallel_p11_error"][qubit,]
    assert "SYC errors" in rates.note and "Sycamore's duration" in rates.warnings[0]


@pytest.mark.parametrize("value", [ABSENT, None, math.nan], ids=range(3))
@pytest.mark.parametrize(
    "field, gate",
    [
        ("t1_ns", None),
        ("tphi_ns", None),
        ("readout_errors", None),
        ("gate_pauli_errors", cirq.PhasedXZGate),
        ("gate_pauli_errors", cirq.CZPowGate),
    ],
)
def test_noise_properties_are_filled_in_too(field, gate, value):
    qubits = [(QUBIT, NEIGHBOUR), (NEIGHBOUR, QUBIT)] if gate is cirq.CZPowGate else [(QUBIT,)]
    keys = [cirq.OpIdentifier(gate, *each) for each in qubits] if gate else [QUBIT]
    rest = {key: each for key, each in getattr(WILLOW, field).items() if key not in keys}
    others = [each for key, each in rest.items() if gate is None or key.gate_type is gate]
    worst = min(others) if field.endswith("_ns") else np.max(others, axis=0)
    lacking = rest if value is ABSENT else rest | dict.fromkeys(keys, value)
    rates = on_willow(replace(WILLOW, validate=False, **{field: lacking}))
    assert_same(rates, on_willow(replace(WILLOW, **{field: rest | dict.fromkeys(keys, worst)})))
    assert rates.warnings and all(field in each and "q(5,5)" in each for each in rates.warnings)


def test_a_missing_duration_is_the_devices():
    times = {gate: time for gate, time in WILLOW.gate_times_ns.items() if gate is not cirq.MeasurementGate}
    rates = on_willow(replace(WILLOW, gate_times_ns=times))
    assert rates.times.measurement == 600 and "MeasurementGate (600 ns)" in rates.warnings[0]


def test_dead_parts_need_no_values():
    metrics = {name: {key: v for key, v in table.items() if QUBIT not in key} for name, table in MEDIAN.items()}
    metrics["single_qubit_p11_error"][QUBIT,] = [1.0]
    assert not on_willow(metrics, [QUBIT]).warnings


def test_a_plain_mapping_is_filled_in_and_keeps_the_worse_of_two_orders():
    given = {(1, 0): 0.01, (0, 1): 0.005, (1, 2): 0.03, (3, 2): None, 4: 0.002, 3: 0.001, 2: math.nan}
    rates, line = load_chip("line:5", (), (), given).rates, cirq.LineQubit.range(5)
    assert [rates.error_of(line[i : i + 2]) for i in range(4)] == [0.01, 0.03, 0.03, 0.03]
    assert [rates.error_of([qubit]) for qubit in line] == [0.002, 0.002, 0.002, 0.001, 0.002]
    assert "2 couplers (q(2)-q(3), q(3)-q(4))" in rates.note and "3 qubits (q(0), q(1), q(2))" in rates.note


def test_python_users_are_told():
    with pytest.warns(StabencWarning) as caught:
        placed = quick(named_code("repetition:3"), [(0, 1, 0.01), (1, 2)])
    assert placed.expected_faults == pytest.approx(0.02)
    for text in (" ".join(str(each.message) for each in caught), placed.calibration, placed._repr_html_()):
        assert "q(1)-q(2)" in text and "one-qubit gates, waiting or read-out" in text


@pytest.mark.slow
def test_the_command_line_and_records_tell_of_blank_cells(cli, tmp_path):
    (tmp_path / "chip.csv").write_text("a,b,error\n0,1,0.01\n1,2,\n")
    options = "repetition:3", "--device", "chip.csv", "--effort", "quick"
    cli("batch", *options, "--workers", 1, "-o", "r.jsonl")
    for text in (cli("encode", *options).err, cli("simulate", *options).err, (tmp_path / "r.jsonl").read_text()):
        assert "q(1)-q(2)" in text and "one-qubit gates, waiting or read-out" in text


@pytest.mark.parametrize(
    "calibration, message",
    [
        (0.01, "calibration must be"),
        ({}, "no error rates"),
        ({(0, 1): 1}, "below 1"),
        ({(0, 1): -0.1}, "from 0"),
        ({(0, 1): "0.1"}, "must be a number"),
        ({(0, 0): 0.1}, "2 different qubits"),
        ({(0, 7): 0.1}, "no qubit 7"),
        ({"t1": {}}, "no errors"),
        ({CZ: {(0, 1): [math.nan]}}, "no errors"),
        ({CZ: 0.01}, "must map qubits"),
        ({CZ: {(0, 1): [0.01]}, "one_error": {(0,): [2.5]}}, "one_error for .* below 1"),
    ],
)
def test_bad_calibrations(calibration, message):
    with pytest.raises(StabencError, match=message):
        load_chip("line:2", (), (), calibration)
