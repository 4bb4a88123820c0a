"""Only the checks that a user keeps runs on count."""

import random
import re

import pytest
import stim

from stabenc import StabilizerCode, check_faults
from tests.faults.cats import cat
from tests.measured_oracles import tolerated

pytestmark = pytest.mark.filterwarnings("ignore::stabenc.StabencWarning")
PAIRS = [(0, 1), (1, 2), (2, 3), (0, 4), (3, 4)]
QASM = (
    "OPENQASM 3.0; qubit[5] q; bit c; h q[0];" + "".join(f"cx q[{a}],q[{b}];" for a, b in PAIRS) + "c = measure q[4];\n"
)


@pytest.mark.parametrize("before, after", [("", "DETECTOR rec[-2]"), ("# stabenc checks: m0=0", "")])
def test_only_declared_checks_count(before, after):
    text = f"{before}\nH 0\nCX 0 1 1 2 2 3 0 4 1 4\nM 4\nCX 0 5 3 5\nM 5\n{after}\n"
    found = check_faults(cat(4), text, 1)
    assert not found and "kept on m1 = 0 as well, it tolerates 1 fault" in found.hint
    assert check_faults(cat(4), text + "DETECTOR rec[-1]", 1)


def test_a_detector_on_the_read_out_catches_no_fault_in_the_state():
    found = check_faults(cat(4), "H 0\nCX 0 1 1 2 2 3\nM 0 1 2 3\nDETECTOR rec[-1] rec[-4]", 1)
    assert found.verdict and not found and found.hint is None


def test_an_outcome_that_is_overwritten_does_not_count():
    again = "reset q[4]; c = measure q[4];"
    found = check_faults(cat(4), QASM + again, 1)
    assert not found and "kept on c#1 = 0 as well" in found.hint
    assert check_faults(cat(4), QASM + "bit copy = c;" + again, 1)


def test_the_checks_that_a_hint_names_give_the_tolerance_that_it_promises():
    rng, n, hints = random.Random(0), 6, 0
    cat = StabilizerCode(["X" * n, *(f"Z{qubit}*Z{qubit + 1}" for qubit in range(n - 1))])
    for _ in range(40):
        lines, declared = ["H 0", *(f"CX {rng.randrange(qubit)} {qubit}" for qubit in range(1, n))], []
        for record in range(6):
            lines += ["CX {0} {2} {1} {2}".format(*rng.sample(range(n), 2), n), f"MR {n}"]
            if record == 0 or rng.random() < 0.3:
                lines.append("DETECTOR rec[-1]")
                declared.append([record])
        circuit = stim.Circuit("\n".join(lines))
        found = check_faults(cat, circuit, 2, part="X")
        assert found.order == tolerated(circuit, declared, cat.generators[1:], "X", 2)
        best = tolerated(circuit, [[record] for record in range(6)], cat.generators[1:], "X", 2)
        assert (found.hint is not None) == (best > found.order)
        if found.hint is not None:
            hints += 1
            named = [[int(record)] for record in re.findall(r"m([0-9]+) = 0", found.hint)]
            assert f"tolerates {best} fault" in found.hint
            assert tolerated(circuit, declared + named, cat.generators[1:], "X", 2) == best
    assert hints > 10
