import pytest

import stabenc
from stabenc.experiments.sampling_tasks import sampling_task_for


@pytest.mark.parametrize(
    "name, state, letters", [("steane", "zero", "Z"), ("steane", "plus", "X"), ("five", "zero", "XZ")]
)
def test_a_state_is_decoded_by_the_checks_that_guard_it(name, state, letters):
    made = stabenc.encode(stabenc.named_code(name), "packed", state=state)
    circuit, decoded, observables, _ = sampling_task_for(made._chunk, 0.01, "channel")
    assert set("".join(map(str, decoded.generators))) - set("+_") == set(letters)
    assert observables == (made.logical_z if state == "zero" else made.logical_x)
    model = circuit.detector_error_model()  # Stim refuses a detector or an observable that is random.
    assert (model.num_detectors, model.num_observables) == (len(decoded.generators), 1)
