"""Seeded changes to sound code files: none gives a traceback, and none is passed over without a word."""

import json
import random

import pytest
import yaml

from stabenc import StabencError, StabilizerCode
from tests.formats.reading import outcome
from tests.formats.writers import SIGNED, UNSIGNED
from tests.oracles import FIVE, symplectic

CODE = StabilizerCode(FIVE)
WRITTEN = {f"{kind}.txt": writer(CODE) for kind, writer in {**SIGNED, **UNSIGNED}.items()}
FILES = {name: text for name, text in WRITTEN.items() if isinstance(text, str)} | {
    "list.yaml": yaml.safe_dump({"name": "five", "generators": FIVE}),
    "inline.yaml": f"a: &a {{n: 5}}\n<<: *a\nh: {symplectic(CODE).astype(int).tolist()}\n",
    "notes.md": "# Five\n\n" + "".join(f"- `{row}`\n" for row in FIVE),
    "columns.csv": "name,sign,pauli\n" + "".join(f"g,+,{row}\n" for row in FIVE),
    "series.csv": ",0\n" + "".join(f"{index},{row}\n" for index, row in enumerate(FIVE)),
    "stars.txt": "\n".join(FIVE).replace("I", "*"),
    "signs.txt": f"generators = {FIVE}\nsigns = [0, 0, 0, 0]",
    "line.jsonl": json.dumps({"generators": FIVE, "signs": "++++"}),
}
PIECES = [*"XZi_01 \n\t,;|[]{}()\"'&\\=:*#.-+·•$%!`w²", "", "signs = ", "\nLz = ", "<<: ", "*a", "null", "9" * 30]
EXTRA_LINES = [
    "ZZZZZ",
    "extra = ZZZZZ",
    "and also ZZZZZ of course",
    "0 0 0 0 0 1 1 1 1 1",
    "signs = [0, 0, 0, 1]",
    "phases: [0, 0, 0, 2]",
    "parity: [0, 0, 0, 1]",
    "logical: [XXXXX, ZZZZZ]",
    '"flip": [3],',
]


def outcome_or_refusal(folder, text, name):
    try:
        return outcome(folder, text, name)
    except StabencError as error:
        assert name in str(error)
        return None


@pytest.mark.parametrize("name", FILES)
def test_no_change_gives_a_traceback(tmp_path, name):
    rng = random.Random(name)
    outcomes = []
    for _ in range(100):
        text = FILES[name]
        for _ in range(rng.randint(1, 3)):
            start = rng.randrange(len(text) + 1)
            text = text[:start] + rng.choice(PIECES) + text[start + rng.choice([0, 1, 4]) :]
        outcomes.append(outcome_or_refusal(tmp_path, text, name))
    assert None in outcomes


@pytest.mark.parametrize("name", FILES)
def test_no_added_line_is_dropped_without_a_word(tmp_path, name):
    sound = outcome(tmp_path, FILES[name], name)
    assert sound == (" ".join(FIVE), [])
    lines = FILES[name].split("\n")
    for extra in EXTRA_LINES:
        for position in range(len(lines) + 1):
            text = "\n".join([*lines[:position], extra, *lines[position:]])
            assert outcome_or_refusal(tmp_path, text, name) != sound, text


@pytest.mark.parametrize("name", [name for name, text in FILES.items() if "IXZZX" in text])
def test_no_character_added_to_a_row_is_dropped_without_a_word(tmp_path, name):
    rng = random.Random(name)
    sound = outcome(tmp_path, FILES[name], name)
    for character in "*·.-01•∙+=:!?^~@/<>Qé":
        position = FILES[name].index("IXZZX") + rng.randint(1, 4)
        text = FILES[name][:position] + character + FILES[name][position:]
        assert outcome_or_refusal(tmp_path, text, name) != sound, text
