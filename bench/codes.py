"""The reference codes by name: from the data folder, or else the same codes from the catalogue."""

import stabenc
from bench import common
from bench.stand_ins import SAME_CODE

_FOLDERS = ("named", "large")
NAMES = """
    five_5_1_3 steane_7_1_3 gottesman_8_3_3 shor_9_1_3 surface_9_1_3 tables_11_1_5 hamming_15_7_3 noncss_15_3_5
    reed_muller_15_1_3 tables_17_3_5 color_17_1_5 color_19_1_5 golay_23_1_7 tables_24_8_5 surface_25_1_5 css_30_6_5
    hamming_31_21_3 color_31_1_7 tables_32_5_8 color_37_1_7 tables_48_5_10 surface_49_1_7 tables_64_13_12 bb_72_12_6
    bb_90_8_10 tables_100_4_20 bb_108_8_10 bb_144_12_12 bb_288_12_18
""".split()  # noqa: SIM905


def file_of(name):
    """The reference code's file, or None."""
    paths = (common.DATA / folder / f"{name}.txt" for folder in _FOLDERS)
    return next((path for path in paths if path.exists()), None)


def reference_codes(names=NAMES):
    """Those that --only allows, by name. Call it before a table starts, since it says what was not found."""
    codes, replaced, left_out = {}, False, []
    for name in dict.fromkeys(names):
        if not (common.is_wanted(name) or common.is_wanted(SAME_CODE.get(name, name))):
            continue
        if path := file_of(name):
            codes[name] = stabenc.read_code(path)
        elif name in SAME_CODE:
            codes[name], replaced = stabenc.named_code(SAME_CODE[name]), True
        else:
            left_out.append(name)
    if replaced:
        common.say_instead("the same codes from the catalogue, whose qubits may be in another order")
    if left_out:
        print(f"Left out, since the catalogue lacks them: {', '.join(left_out)}.\n", flush=True)
    return codes
