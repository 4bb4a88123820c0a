import stim

from stabenc.circuits.records import CircuitWriter, with_detectors


def test_keys_become_offsets_from_where_they_are_used():
    writer = CircuitWriter()
    writer.add("M 0 1", outcomes="ab")
    writer.detector("a", 3, 4)
    writer.add("M 1 2", outcomes="bc")
    writer.feedback("a", "X", 5)
    writer.observable(2, "cb")
    expected = "M 0 1\nDETECTOR(3, 4) rec[-2]\nM 1 2\nCX rec[-4] 5\nOBSERVABLE_INCLUDE(2) rec[-1] rec[-2]"
    assert writer.circuit() == stim.Circuit(expected)


def test_a_detector_follows_its_last_outcome():
    found = with_detectors(["M 0", "H 0", "MX 1", "M 2"], [(2, 0), (1,)])
    assert found == stim.Circuit("M 0\nH 0\nMX 1\nDETECTOR rec[-1]\nM 2\nDETECTOR rec[-1] rec[-3]")
