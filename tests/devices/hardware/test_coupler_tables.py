import random
import warnings

import pytest

import stabenc
from stabenc import StabencError
from stabenc.devices.hardware.couplers import read_couplers

RATED, UNRATED = [(0, 1, 0.01), (1, 2, 0.02)], [(0, 1, None), (1, 2, None)]
TABLES = [
    ("Couplers of chip 7\n\n0 1 0.01\n1 2 0.02\n", RATED, ""),
    ("Chip 7,,\n2031-01-05,,\n,,\nqubit 1,qubit 2,error\n0,1,0.01\n1,2,0.02\n", RATED, ""),
    ("sep=;\na;b;error rate\n0;1;0,01\n1;2;0,02\n", RATED, ""),
    ('"sep=|"\n0|1|0.01\n1|2|0.02\n', RATED, ""),
    ("error,control,target\n0.01,0,1\n0.02,1,2\n", RATED, ""),
    ("CZ error  qubit A  qubit B\n0.01  0  1\n0.02  1  2\n", RATED, ""),
    ("infidelity\there\tthere\n0,01\t0\t1\n0,02\t1\t2\n", RATED, ""),
    ("q1,q2,error (%)\n0,1,1\n1,2,2\n", RATED, ""),
    ("q1,q2,error\nQ0,Q1,1%\nQ1,Q2,2 %\n", RATED, ""),
    ("qubit a qubit b error\n0 1 0.01\n1 2 0.02\n", RATED, ""),
    ("CZ error rates\n0 1 0.01\n1 2 0.02\n", RATED, ""),
    ("Couplers and errors\n0 1 0.01\n1 2 0.02\n", RATED, ""),
    ("Our new chip\n0 1 0.01\n1 2 0.02\n", RATED, ""),
    ("pair,cost\n0-1,0.01\n1-2,0.02\n", RATED, "'cost', is taken for the error rate"),
    ("id,a,b\n0,1,0\n1,1,2\n", UNRATED, "column 'id'"),
    ("edges\n0 1\n1 2\n", UNRATED, ""),
    (",q1,q2,error\n0,0,1,0.01\n1,1,2,0.02\n", RATED, "passed over column 1"),
    ('gate,pair,note,error\ncz,"(0, 1)","new, good",0.01\ncz,1_2,,0.02\n', RATED, "column 'gate', 'note'"),
    ("q1,q2,duration,error,note\n0,1,32,0.01\n1,2,40,0.02,poor\n", RATED, "column 'duration', 'note'"),
    ("# q1 q2 ns error\n0 1 32 0.01\n1 2 40 0.02\n", RATED, "column 'ns'"),
    ("a,b,readout_error,cz_error\n0,1,0.3,0.01\n1,2,0.3,0.02\n", RATED, "column 'readout_error'"),
    ("a,b,fidelity,error\n0,1,0.99,0.01\n1,2,0.98,0.02\n", RATED, "column 'fidelity'"),
    ("a,b,fidelity\n0,1,0.99\n1,2,0.98\n", UNRATED, "a fidelity is not an error rate"),
    ("a,b,gate time\n0,1,0.03\n1,2,0.04\n", UNRATED, "column 'gate time'"),
    ("source,target,weight\n0,1,0.01\n1,2,0.02\n", RATED, "'weight', is taken for the error rate"),
    ("error,a,b\n0.01,0,1\n,1,2\n", [RATED[0], UNRATED[1]], ""),
    ("0 1 0.99\n", [(0, 1, 0.99)], "if these are fidelities"),
]


@pytest.fixture
def read(tmp_path):
    def run(text):
        (tmp_path / "chip.csv").write_text(text)
        with warnings.catch_warnings(record=True, action="always") as caught:
            couplers = read_couplers(tmp_path / "chip.csv")
        return [(a.x, b.x, rate) for a, b, rate in couplers.rates], " ".join(str(each.message) for each in caught)

    return run


@pytest.mark.parametrize("text, expected, warning", TABLES)
def test_tables(read, text, expected, warning):
    couplers, said = read(text)
    assert couplers == expected and warning in said and bool(said) == bool(warning)


@pytest.mark.parametrize(
    "text, message",
    [
        ("a,b,cz_error,iswap_error\n0,1,0.01,0.02\n", "line 1: the error rate could be 'cz_error' or 'iswap_error'"),
        ("Chip\nw,x,y,error\n0,1,2,0.02\n", "line 2: cannot tell which two columns"),
        ("error,a,b\n0.01,0,1\n0,02,1,2\n", "line 3: this row has 4 cells, under 3 headings"),
        ("a b ns error\n0 1 32 0.01\n1 2 0.02\n", "line 3: this row has 3 cells"),
        ("error,a,b\n0.01,0,1\n0.02,4_5,4_6\n", "line 3: a coupler is"),
        ("Chip\nO 1 0.01\n1 2 0.02\n", "line 2: a coupler is"),
        ("Chip\n0 l 0.01\n1 2 0.02\n", "line 2: a coupler is"),
        ("a,b,error\n0,1,0.01\nmean,,0.01\n", "line 3: this row sums up"),
        ("gate,a,b\ncz,0,1\ncz,1,2\nTotal,1,3\n", "line 4: this row sums up"),
        ("error,a,b\n%,-,-\n0.5,0,1\n", "line 2: a coupler is"),
        (f"[[0, 1, 1{'0' * 400}]]", "coupler 1: an error rate"),
    ],
    ids=range(11),
)
def test_refusals(read, text, message):
    with pytest.raises(StabencError, match=message):
        read(text)


@pytest.mark.slow
def test_the_command_warns_once(cli, tmp_path):
    (tmp_path / "chip.csv").write_text("Chip\nnote,a,b\nnew,0,1\n")
    done = cli("encode", "ZZ", "--device", "chip.csv", "--effort", "quick")
    assert done.status == 0 and done.err.count("warning: chip.csv: passed over column 'note'") == 1


def mutated(text, rng):
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(text) + 1)
        insert = rng.choice(["", *',;|\t "\n#-.%()09qé', "sep=", "nan", "1e999", "error"])
        text = text[:at] + insert + text[at + rng.choice([0, 1, 1, 5]) :]
    return text


def test_damage_gives_couplers_or_a_refusal_that_names_the_file(read):
    rng, refusals = random.Random(0), []
    for text, _, _ in TABLES * 30:
        try:
            couplers, _ = read(mutated(text, rng))
        except StabencError as error:
            refusals.append(str(error))
        else:
            assert all(a < b and 0 <= (rate or 0) < 1 for a, b, rate in couplers)
    assert refusals and all("chip.csv" in message for message in refusals)


@pytest.mark.parametrize("heading", ["error (ppm)", "error (1e-3)", "error x 10^3", "log10 error"])
def test_a_rate_in_another_unit_is_refused(tmp_path, heading):
    (tmp_path / "d.csv").write_text(f"a,b,{heading}\n0,1,0.5\n")
    with pytest.raises(stabenc.StabencError, match="line 1: .*has a unit"):
        stabenc.to_device(stabenc.StabilizerCode(["ZZ"]), tmp_path / "d.csv")
