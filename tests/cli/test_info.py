import json


def test_info_and_codes(cli):
    shown = cli("info", "five").out
    assert all(words in shown for words in ("standard form", "seed generators", "logical Z", "+ |00000> - |00011>"))
    facts = json.loads(cli("info", "eight", "--json").out)
    assert (facts["b"], facts["r"], len(facts["seeds"]), len(facts["codewords"])) == (4, 1, 3, 8)
    assert "not listed" in cli("info", "sixteen").out and cli("info", "sixteen", "--codewords").status == 2
    assert "surface:D" in cli("codes").out and len(json.loads(cli("codes", "--json").out)) == 16
