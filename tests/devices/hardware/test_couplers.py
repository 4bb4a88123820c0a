import json
import math

import cirq
import networkx as nx
import numpy as np
import pytest

from stabenc import StabencError, named_code
from stabenc.devices.hardware.couplers import as_couplers, read_couplers
from tests.devices.placing import quick


@pytest.mark.parametrize(
    "text",
    [
        "0 1 0.01\n1 2 0.02\n",
        "# from the lab\nqubit a,qubit b,error\r\n0,1,1e-2\r\n2,1,0.02\r\n1,2,0.015\r\n",
        '"0";"1";"0.01"\n\n1-2\t0.02  # poor\n',
        "0;1;0,01\n1;2;0,02\n",
        "0.000e+00 1.000e+00 1.000e-02\n1.0 2.0 0.02\n",
        "[(0, 1, 0.01), (1, 2, 0.02)]",
        json.dumps({"coupling_map": [[0, 1, 0.01], [1, 2, 0.02]]}),
    ],
)
def test_files(tmp_path, text):
    (tmp_path / "chip").write_text(text)
    a, b, c = cirq.LineQubit.range(3)
    assert read_couplers(tmp_path / "chip").rates == ((a, b, 0.01), (b, c, 0.02))


@pytest.mark.parametrize(
    "text, message",
    [
        ("0 1\n2 2\n", "line 2: the coupler joins qubit 2 to itself"),
        ("0 1\n1 2 1.5\n", "line 2: an error rate"),
        ("0,1,#N/A\n", "line 1: a coupler is"),
        ("0 1 inf\n", "line 1: an error rate"),
        ("0 1\n1 two\n", "line 2: a coupler is"),
        ("0 1\n-1 2\n", "line 2: -1 is no qubit"),
        ("0 0.5\n", "line 1: 0.5 is no qubit"),
        ("0 1 2 3\n", "line 1: a coupler is"),
        ("[[0, 1],\n[1]]", "coupler 2: a coupler is"),
        ("[[0, 1],\n[1", "line 3: this is not JSON"),
        ("", "this one has 0"),
        ("0 1\n2 3\n4 5\n", "only 2 working qubits"),
    ],
)
def test_bad_files_say_where_and_why(cli, tmp_path, text, message):
    (tmp_path / "chip.txt").write_text(text)
    done = cli("encode", "five", "--device", "chip.txt")
    assert done.status == 2 and message in done.err and "chip.txt" in done.err


@pytest.mark.parametrize("device", [7, [1, 2], [(0, None)], "heavy-hex:4", "heavy-hex:99", nx.Graph([(0, 0)])], ids=str)
def test_bad_graphs(device):
    with pytest.raises(StabencError):
        quick(named_code("repetition:2"), device)


@pytest.mark.slow
def test_a_batch_notices_a_changed_file(cli, tmp_path):
    for rate in (0.01, 0.02):
        (tmp_path / "chip.txt").write_text(f"0 1 {rate}\n1 2 {rate}\n")
        cli("batch", "repetition:3", "--device", "chip.txt", "--effort", "quick", "--workers", 1, "-o", "r.jsonl")
        record = json.loads((tmp_path / "r.jsonl").read_text())
        assert record["expected_faults"] == pytest.approx(2 * rate) and record["method"] == "error/quick on chip.txt"


@pytest.mark.parametrize(
    "text",
    [
        "a,b,error\n0,1,0.01\n1,2,NaN\n",
        "CZ error rates\n1 2 nan\n0 1 0.01\n",
        "a,b,error %\n1,2,nan\n0,1,1\n",
        "[[0,1,0.01],[1,2,NaN]]",
    ],
)
def test_nan_is_a_missing_rate(tmp_path, text):
    (tmp_path / "chip").write_text(text)
    graph = nx.Graph([(0, 1, {"error": 0.01}), (1, 2, {"error": np.float32("nan")})])
    for device in (tmp_path / "chip", graph, [(0, 1, 0.01), (1, 2, math.nan), (1, 0, math.nan)]):
        assert as_couplers(device).rates == as_couplers([(0, 1, 0.01), (1, 2, None)]).rates
