"""Other people's published figures, by the name of the reference code. docs/benchmarks.md says more of each source."""

# The fewest two-qubit gates and the least two-qubit depth that are listed for an encoder, in MQT QECC's circuit
# manifest and examples or in the QECirc library.
ENCODER_GATES = {
    "five_5_1_3": 6,
    "steane_7_1_3": 9,
    "gottesman_8_3_3": 12,
    "shor_9_1_3": 8,
    "surface_9_1_3": 9,
    "hamming_15_7_3": 27,
    "noncss_15_3_5": 35,
    "reed_muller_15_1_3": 24,
    "color_17_1_5": 24,
    "color_19_1_5": 28,
    "golay_23_1_7": 47,
    "surface_25_1_5": 29,
    "css_30_6_5": 82,
    "hamming_31_21_3": 82,
    "color_31_1_7": 46,
    "color_37_1_7": 60,
    "bb_72_12_6": 221,
    "bb_108_8_10": 367,
    "bb_144_12_12": 544,
}
ENCODER_DEPTH = {
    "five_5_1_3": 3,
    "steane_7_1_3": 3,
    "gottesman_8_3_3": 5,
    "shor_9_1_3": 4,
    "hamming_15_7_3": 6,
    "noncss_15_3_5": 9,
    "reed_muller_15_1_3": 4,
    "color_17_1_5": 5,
    "color_19_1_5": 5,
    "golay_23_1_7": 8,
    "surface_25_1_5": 5,
    "css_30_6_5": 9,
    "hamming_31_21_3": 11,
    "color_31_1_7": 5,
    "color_37_1_7": 6,
    "bb_72_12_6": 19,
    "bb_108_8_10": 23,
    "bb_144_12_12": 26,
}

# The faults that logical zero tolerates, and its fewest two-qubit gates, in MQT QECC or on its development branch.
STATE_GATES = {
    "steane_7_1_3": (1, 11),
    "shor_9_1_3": (1, 11),
    "surface_9_1_3": (1, 11),
    "hamming_15_7_3": (1, 28),
    "color_17_1_5": (2, 48),
    "color_19_1_5": (2, 120),
    "surface_25_1_5": (2, 64),
    "css_30_6_5": (2, None),
    "golay_23_1_7": (3, 171),
    "color_31_1_7": (3, 168),
    "surface_49_1_7": (3, 216),
}

# Its gates by its two-qubit depth, on MQT QECC's development branch.
STATE_GATES_BY_DEPTH = {
    "color_17_1_5": {5: 74, 7: 58, 8: 53},
    "surface_25_1_5": {5: 85, 7: 73},
    "golay_23_1_7": {8: 209, 15: 185},
    "color_31_1_7": {7: 227, 10: 198},
    "surface_49_1_7": {8: 276, 12: 232},
}

# A rate of noise, and the logical error of that branch's logical zero at that rate.
STATE_ERROR = {"color_17_1_5": (0.003, 8.3e-6), "golay_23_1_7": (0.005, 3.0e-6)}

# The two-qubit gates of Forlivesi and Amaro's logical zero (arXiv:2508.14200), as collected in spidercat.
LARGE_STATE_GATES = {"color_49_1_9": 408, "surface_81_1_9": 614, "color_71_1_11": 829, "residue_47_1_11": 1033}

# MAGMA's seconds to find the symmetries, as listed by autqec.
MAGMA_SECONDS = {"bb_72_12_6": 74, "bb_90_8_10": 400, "bb_108_8_10": 1383, "bb_144_12_12": 8622}
