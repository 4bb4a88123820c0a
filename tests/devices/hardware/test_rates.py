import cirq
import cirq_google
import pytest

from stabenc import StabencError, named_code
from stabenc.devices.hardware.chip import load_chip
from tests.devices.placing import quick


@pytest.mark.slow
def test_a_calibration_gives_what_its_noise_properties_give():
    calibration = cirq_google.engine.load_median_device_calibration("willow_pink")
    own, given = (quick(named_code("five"), "willow_pink", calibration=each) for each in (None, calibration))
    assert own.circuit == given.circuit and own.expected_faults == given.expected_faults


def test_a_coupler_that_is_left_out_gets_the_worst_rate():
    rates = load_chip("line:5", (), (), {(1, 0): 0.01, (1, 2): 0.03, 4: 0.5}).rates
    line = cirq.LineQubit.range(5)
    assert [rates.error_of(line[i : i + 2]) for i in range(5)] == [0.01, 0.03, 0.03, 0.03, 0.5]
    assert "the 2 couplers that it leaves out" in rates.note


def test_a_plain_mapping_of_metrics_gives_gate_errors_alone():
    pair = tuple(cirq.LineQubit.range(2))
    metrics = {"two_qubit_parallel_sycamore_gate_xeb_pauli_error_per_cycle": {pair: [0.02]}}
    rates = load_chip("line:2", (), (), metrics).rates
    assert (rates.error_of(pair), rates.waiting(pair[0])) == (0.02, 0)
    assert rates.note == "calibrated SYC errors, as no CZ errors are listed, with no figures for waiting"


@pytest.mark.parametrize(
    "calibration, message",
    [(0.01, "calibration must be"), ({(0, 1): 1}, "below 1"), ({(0, 7): 0.1}, "no qubit 7"), ({"t1": {}}, "no errors")],
)
def test_bad_calibrations(calibration, message):
    with pytest.raises(StabencError, match=message):
        load_chip("line:2", (), (), calibration)
