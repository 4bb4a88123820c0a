import json
from itertools import product

import pytest
import stim


@pytest.mark.slow
def test_command_line(cli, tmp_path):
    done = cli(
        "simulate",
        "steane",
        "-p",
        "0.01,0.1",
        "--noise",
        "gates",
        "--compare",
        "--shots",
        2000,
        "--plot",
        "p.png",
        "--json",
    )
    rows = json.loads(done.out)["results"]
    assert [(row["encoder"], row["p"]) for row in rows] == list(product(("paper", "optimized"), (0.01, 0.1)))
    assert "not fault-tolerant" in done.err and (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    assert cli("simulate", "five", "-p", "0.1", "--circuit", "trip.stim").status == 0
    assert stim.Circuit.from_file("trip.stim").num_detectors == 4
