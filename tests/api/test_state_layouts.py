"""A state's fault distance under `find`, against every order of its qubits."""

import json
import warnings
from itertools import permutations

import pytest
import stim

import stabenc
from stabenc import StabilizerCode, fault_distance

# Its zero state is |000>, and which error is a logical one depends on the order of the qubits.
CODE = StabilizerCode(["ZZI", "IIZ"], logical_x=["XXI"], logical_z=["ZII"])


def relabelled(order):
    return stim.Circuit(f"CX {order[0]} {order[1]}\nI {order[2]}")


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_the_distance_is_the_least_of_any_layout(order):
    circuit = relabelled(order)
    given = {fault_distance(circuit, CODE, state="zero", qubits=each).upper for each in permutations(range(3))}
    with pytest.warns(stabenc.StabencWarning, match="depends on the layout") as caught:
        found = fault_distance(circuit, CODE, state="zero", qubits="find")
    assert given == {1, 2} and found.upper == 1
    for text, expected in ((str(found), 1), (str(caught[0].message), 2)):
        layout = json.loads(text.split("qubits=")[1].split("]")[0] + "]")
        assert fault_distance(circuit, CODE, state="zero", qubits=layout).upper == expected


def test_the_verdict_is_in_the_layout_of_the_distance(cli, tmp_path):
    (tmp_path / "zero.stim").write_text(str(relabelled([2, 1, 0])))
    flags = ["verify", "ZZI,IIZ", "zero.stim", "--state", "zero", "--distance", "--faults", 0, "--json", "--layout"]
    facts = json.loads(cli(*flags, "find").out)
    again = json.loads(cli(*flags, ",".join(map(str, facts["layout"]))).out)
    assert facts["fault_distance"]["upper"] == again["fault_distance"]["upper"] == 1


def test_no_warning_where_every_layout_is_alike():
    code = stabenc.named_code("steane")
    with warnings.catch_warnings(action="error"):
        assert (
            fault_distance(
                stabenc.encode(code, "packed", state="zero").circuit, code, state="zero", qubits="find"
            ).upper
            == 2
        )
