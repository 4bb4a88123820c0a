"""What the catalogue offers in place of the reference data, which is not published."""

import stabenc

# The same code, up to the order of its qubits; the last also up to one-qubit Cliffords.
SAME_CODE = {
    "five_5_1_3": "five",
    "steane_7_1_3": "steane",
    "shor_9_1_3": "shor",
    "surface_9_1_3": "surface:3",
    "surface_25_1_5": "surface:5",
    "surface_49_1_7": "surface:7",
    "surface_81_1_9": "surface:9",
    "hamming_15_7_3": "hamming:4",
    "hamming_31_21_3": "hamming:5",
    "reed_muller_15_1_3": "reed_muller:4",
    "color_19_1_5": "color:5",
    "color_37_1_7": "color:7",
    "golay_23_1_7": "golay",
    "bb_72_12_6": "bb:72",
    "bb_90_8_10": "bb:90",
    "bb_108_8_10": "bb:108",
    "bb_144_12_12": "bb:144",
    "bb_288_12_18": "bb:288",
    "gottesman_8_3_3": "eight",
}

# Other codes of like sizes, for files that have no equal in the catalogue.
LIKE_SIZES = {
    "tables/QECC_32.txt": [f"random:{n},{k}" for n in range(3, 33) for k in range(1, n)],
    "tables/QECC_sample.txt": [f"random:{n},{n // 4}" for n in range(40, 257, 24)],
    "ldpc/QX900.mtx": ["hgp:24"],
}


def _block(code):
    rows = ("".join(str(int(bit)) for half in each.to_numpy() for bit in half) for each in code.generators)
    return "\n".join([f"{code.n},{code.k},1", *rows, ""])


def as_table(names):
    """These codes in the format of Grassl's tables, which has no signs. Each claims only a distance of 1."""
    return "\n".join(_block(stabenc.named_code(name)) for name in names)
