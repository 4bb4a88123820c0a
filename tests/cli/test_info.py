import json


def test_info_and_codes(cli):
    shown = cli("info", "five").out
    assert all(words in shown for words in ("standard form", "seed generators", "logical Z", "+ |00000> - |00011>"))
    facts = json.loads(cli("info", "eight", "--json").out)
    assert (facts["b"], facts["r"], len(facts["seeds"]), len(facts["codewords"])) == (4, 1, 3, 8)
    assert "not listed" in cli("info", "sixteen").out and cli("info", "sixteen", "--codewords").status == 2
    assert "surface:D" in cli("codes").out and len(json.loads(cli("codes", "--json").out)) == 18


def test_a_code_past_the_limits_is_not_read_again_as_a_circuit(cli, tmp_path, monkeypatch):
    (tmp_path / "wide.txt").write_text("XZ" * 10 + "\n")
    monkeypatch.setattr("stabenc.cli.code_or_circuit.read_circuit_text", None)
    done = cli("info", "wide.txt", "--max-qubits", 5)
    assert done.status == 2 and "past the limit" in done.err
