"""Seeded jobs of every kind that a batch meets: right, wrong, invalid and oddly written."""

import json

import stim

import stabenc
from stabenc.api.reading import CircuitFile
from stabenc.api.submission import Submission
from stabenc.batch.jobs import Job
from stabenc.formats.codes.entries import Content, Entry

COMMENTS = [
    *("# A code", "# The [[5,1,3]] code, d = 3.", "# logical Z", "# Z_L:", "# gauge", "# X.Z.", "# (see X(0))"),
    *("#NAME?", "# signs = [1]", "# XX", "# a \\\\ XX", "# é", "#", "# subsystem code", "# destabilizers", "# Hx"),
]
KEYS = [
    *(("name", "own"), ("name", ""), ("name", 7), ("Name", "twice"), ("name", None), ("n", 3), ("k", 1), ("k", 0)),
    *(("k", True), ("k", -1), ("k", 1.0), ("n", "3"), ("distance", 3), ("comment", "words"), ("colour", "red")),
    *(("signs", [1]), ("meta", {"signs": [1]}), ("stabilizers", ["X"]), ("gauge", ["X"]), ("logical_z", ["Z"])),
]
LINES = [
    *("TICK", "", "# words", "# stabenc inputs: 0", "# stabenc state: zero", "# stabenc colour: red", "# a\rX 0"),
    *("# stabenc layout: 1 0", "# stabenc helpers: 9", "# stabenc fixes: Z", "# stabenc inputs: x", "I 0", "I 70"),
    *("R 0", "RX 0", "M 0", "QUBIT_COORDS(1, 2) 0", "X_ERROR(0.1) 0", "T 0", "I[T] 0", "H", "h 0 000", "II 0 1"),
    *("REPEAT 2 {\nH 0\n}", "SWAP 0 1\t0 1", "CNOT 0 1 0 1 # twice", "H\xa00 0", "CX rec[-1] 0", "SPP X0", "0 1"),
]


def generators_of_a_code(rng):
    n = rng.choice([1, 2, 3, 3, 4, 5, 6, 8, 11, 13] * 3 + [33, 63, 64, 65])
    generators = stabenc.named_code(f"random:{n},{rng.randrange(n)},{rng.randrange(999)}").generators
    if rng.random() < 0.2:
        generators.append(rng.choice(generators) * rng.choice(generators))
    return generators


def spoiled(rng, text, characters):
    """With one character put in, taken out or changed."""
    place = rng.randrange(len(text))
    return text[:place] + rng.choice(["", *characters]) + text[place + rng.randrange(2) :]


def as_strings(rng, generators):
    identity, plus = rng.choice("I_"), rng.choice(["", "+"])
    return [str(each).replace("_", identity).replace("+", plus) for each in generators]


def as_bits(rng, generators):
    bar, space = rng.choice(["", "", "|"]), rng.choice(["", "", "", " "])
    halves = [[space.join("01"[int(bit)] for bit in half) for half in each.to_numpy()] for each in generators]
    return "\n".join(map((bar or space).join, halves))


def as_json(rng, generators):
    strings = as_strings(rng, generators)
    if rng.random() < 0.3:
        return json.dumps(strings)
    pairs = [(rng.choice(["generators", "Stabilizers", "gens"]), strings), *rng.choices(KEYS, k=rng.randrange(3))]
    if rng.random() < 0.2:
        code = stabenc.encode(stabenc.StabilizerCode(generators), "packed")
        pairs += [("logical_x", list(map(str, code.logical_x))), ("logical_z", list(map(str, code.logical_z)))]
    return "{" + ", ".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in pairs) + "}"


def as_entry(rng, generators):
    kind, n = rng.choice(["paulis", "table", "matrix", "jsonl"]), len(generators[0])
    if kind == "paulis":
        text = "\n".join([*rng.sample(COMMENTS, rng.choice([0, 0, 1, 2])), *as_strings(rng, generators), ""])
    elif kind == "table":
        text = f"{n + (rng.random() < 0.1)},{max(n - len(generators), 0)},1\n{as_bits(rng, generators)}"
    else:
        text = as_bits(rng, generators) + "\n" if kind == "matrix" else as_json(rng, generators)
    if rng.random() < 0.25:
        text = spoiled(rng, text, "XZI01-+| \n.,x")
    return Entry("name", "file", "file", content=Content("file", kind, text), half=rng.choice([None] * 20 + ["X"]))


def in_any_form(rng, generators):
    form = rng.random()
    if form < 0.7:
        return as_entry(rng, generators)
    if form < 0.85:
        strings = as_strings(rng, generators)
        return [spoiled(rng, each, "XZ-\n ") if rng.random() < 0.05 else each for each in strings]
    if form < 0.9:
        return generators
    code = stabenc.StabilizerCode(generators)
    pinned = stabenc.StabilizerCode(generators, logical_z=stabenc.encode(code, "packed").logical_z[::-1])
    return rng.choice([code, pinned, "steane", "bacon-shor:2", "surface:9", "random:6,6,1", "surface:1", None, []])


def a_submission(rng, generators):
    """Stim's encoder or ours, and often with something changed."""
    if rng.random() < 0.5:
        tableau = stim.Tableau.from_stabilizers(generators, allow_redundant=True, allow_underconstrained=True)
        lines = str(tableau.to_circuit()).split("\n")
    else:
        lines = stabenc.to_text(stabenc.encode(stabenc.StabilizerCode(generators), "packed")).split("\n")
    code = stabenc.StabilizerCode(generators)
    inputs, change = stabenc.verify(code, stim.Circuit("\n".join(lines))).inputs, rng.random()
    if change < 0.1:
        lines.append(f"{rng.choice('XZHS')} {rng.randrange(code.n)}")
    elif change < 0.15:
        del lines[rng.randrange(len(lines))]
    elif change < 0.3:
        reset = [qubit for qubit in range(code.n) if qubit not in inputs or rng.random() < 0.1]
        lines[:0] = ["QUBIT_COORDS(3, 4) 0", f"{rng.choice(['R', 'R', 'RX'])} {' '.join(map(str, reset))}"]
    elif change < 0.6:
        lines.insert(rng.choice([0, rng.randrange(len(lines))]), rng.choice(LINES))
    wrong = [[0], [], inputs[::-1], inputs[:1] * len(inputs), [qubit + 1 for qubit in inputs], [*inputs, 99]]
    stated = rng.choice([None] * 12 + [inputs] * 4 + wrong)
    text = rng.choice(["\n", "\n", "\r\n"]).join(lines)
    return Submission(CircuitFile("c.stim", text), stated, state=rng.choice([None] * 20 + ["zero"]))


def a_job(rng, number):
    generators = generators_of_a_code(rng)
    # The hint on a large circuit that is wrong takes long to find.
    is_given = rng.random() < (0.5 if len(generators[0]) < 12 else 0.2)
    given = a_submission(rng, generators) if is_given else None
    code = as_strings(rng, generators) if is_given and rng.random() < 0.6 else in_any_form(rng, generators)
    return Job(str(number), rng.choice(["name", "row"]), "family", code, given, source=rng.choice([None, "here"]))
