import json

import pytest

import stabenc
from tests.batch.running import records, untimed
from tests.oracles import FIVE

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    "manifest",
    [
        'code;circuit;inputs\nfive;good.stim;\nfive.txt;bad.stim;0\nfive;absent.stim\n"XX,ZI";good.stim',
        "\n".join(
            json.dumps({"code": c, "circuit": f})
            for c, f in [("five", "good.stim"), (FIVE, "bad.stim"), ("five", 3), ("nope", "x")]
        ),
    ],
)
def test_manifests(cli, tmp_path, manifest):
    folder = tmp_path / "in"
    folder.mkdir()
    circuit = str(stabenc.encode(stabenc.named_code("five")).circuit)
    for name, text in {
        "good.stim": circuit,
        "bad.stim": circuit + "\nX 0",
        "five.txt": "\n".join(FIVE),
        "m.txt": manifest,
    }.items():
        (folder / name).write_text(text)
    assert cli("batch", "in/m.txt", "-o", "r.jsonl").status == 2
    found = untimed("r.jsonl")
    assert [each["status"] for each in found] == ["verified", "failed", "invalid", "invalid"]
    assert found[0]["two_qubit"] == 8 and "sign only" in found[1]["message"] and found[1]["repair"]


def test_a_manifest_counts_the_files_own_gates_and_imports_cost_it_no_time(cli, tmp_path):
    cli("encode", "five", "--device", "sycamore", "--effort", "quick", "-o", "c.json")
    (tmp_path / "m.csv").write_text("code,circuit\nfive,c.json\n")
    assert cli("batch", "m.csv", "-o", "r.jsonl", "--timeout", 1).status == 0
    assert records()[0]["two_qubit"] == (tmp_path / "c.json").read_text().count("SycamoreGate") >= 12
