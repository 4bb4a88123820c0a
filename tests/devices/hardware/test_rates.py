import cirq_google

from stabenc import named_code
from tests.devices.placing import quick


def test_a_calibration_gives_what_its_noise_properties_give():
    calibration = cirq_google.engine.load_median_device_calibration("willow_pink")
    own, given = (quick(named_code("five"), "willow_pink", calibration=each) for each in (None, calibration))
    assert own.circuit == given.circuit and own.expected_faults == given.expected_faults
