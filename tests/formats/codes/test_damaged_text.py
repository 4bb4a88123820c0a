"""Seeded changes to sound code files: none gives a traceback, and none is passed over without a word."""

import json
import random
import warnings

import numpy as np
import pytest
import yaml

import stabenc
from stabenc import StabencError, StabilizerCode, read_code
from tests.formats.codes.reading import outcome
from tests.formats.codes.writers import HALVES, SIGNED, UNSIGNED, write
from tests.oracles import FIVE, symplectic

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("error::stabenc.StabencWarning")]


def mutated(data, rng):
    pieces = [
        b"",
        b"\n",
        b" ",
        b"0",
        b"-1",
        b"99999999999999999999",
        b"\xff",
        b"\xc2\xb2",
        *(bytes([c]) for c in b"XZi,;|[]{}()\"'&\\=:*#."),
    ]
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        piece = rng.choice(pieces) if rng.random() < 0.8 else data[rng.randrange(len(data) + 1) :][:20]
        data = data[:start] + piece + data[start + rng.choice([0, 1, 1, 5, 10**6]) :]
    return data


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


@pytest.mark.parametrize("kind", [*SIGNED, *UNSIGNED])
def test_one_slip_never_loses_a_generator_silently(read, kind):
    content = {**SIGNED, **UNSIGNED}[kind](StabilizerCode(FIVE))
    data = content.encode() if isinstance(content, str) else content
    for position in range(len(data)):
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                code = read(data[:position] + b"Q" + data[position + 1 :])
            except StabencError:
                continue
        is_comment = kind == "title" and data[position] == ord("\n")  # That puts the next row inside a comment.
        assert caught or is_comment or code.generators == StabilizerCode(FIVE).generators, data[: position + 1]


@pytest.mark.parametrize("kind", [*SIGNED, *UNSIGNED, *(f"half {suffix}" for suffix in HALVES), "stim", "qasm", "cirq"])
def test_fuzzed_files_raise_nothing_but_our_error(tmp_path, kind, rounds=250):
    code, rng = StabilizerCode(FIVE), random.Random(kind)
    if kind in ("stim", "qasm", "cirq"):
        content, attempt = (
            stabenc.to_text(stabenc.encode(code, state="zero"), kind),
            lambda path: stabenc.verify(code, path),
        )
    elif kind.startswith("half"):
        content, attempt = HALVES[kind[5:]](np.ones((2, 4), np.uint8)), lambda path: read_code(path, hz=path)
    else:
        content, attempt = {**SIGNED, **UNSIGNED}[kind](code), read_code
    refused = 0
    for _ in range(rounds):
        path = write(tmp_path / "fuzzed", mutated(content.encode() if isinstance(content, str) else content, rng))
        try:
            with warnings.catch_warnings(action="ignore"):
                attempt(path)
        except StabencError as error:
            assert "fuzzed" in str(error) or kind in ("stim", "qasm", "cirq")
            refused += 1
    assert refused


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
