import stim

from stabenc.circuits.counts import tally_parts
from stabenc.circuits.counts_in_bulk import tally_texts
from stabenc.circuits.from_stim import from_stim

TEXTS = [
    "",
    "H 0 10 99\nCX 0 10 10 99 1 2",
    "QUBIT_COORDS(12, 3.5) 4\nR 0 1\nTICK\n\n  cnot 007 17\t17 27\r\nI 0 1\nII 2 3\nSQRT_X_DAG 7\n",
    "H",
    "SWAP 1 2\nS 2\nISWAP 2 3 1 0\n",
]


def test_the_counts_are_those_of_each_circuit_alone():
    alone = [tally_parts(from_stim(stim.Circuit(text), text).parts) for text in TEXTS]
    assert tally_texts(TEXTS) == alone and alone[1] == (3, 3, 2)
