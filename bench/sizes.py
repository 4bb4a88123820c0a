"""Dense codes, exact effort, and states with no checks."""

import stabenc
from bench.codes import reference_codes
from bench.common import heading, is_wanted, python_with_peak_memory, row, timed
from stabenc.circuits.bounds import counting_bound

_DENSE = [f"random:{n},{n // 4}" for n in (128, 256, 512, 1000, 2000)]
_MEMORY = "import stabenc; stabenc.{}(stabenc.named_code('random:1000,250'){})"


def dense():
    """Two-qubit gates on dense random codes, and depth at quick effort."""
    for objective in ("gates", "depth"):
        stabenc.optimize(stabenc.named_code("random:50,10"), objective, "quick")
    heading("code", "counting bound", "encode", "quick", "s", "default", "s", "depth")
    for code in map(stabenc.named_code, filter(is_wanted, _DENSE)):
        (quick, quick_s), (usual, usual_s) = (
            timed(stabenc.optimize, code, effort=each) for each in ("quick", "default")
        )
        found = quick.counts.two_qubit, usual.counts.two_qubit, stabenc.optimize(code, "depth", "quick").counts.depth
        paper = stabenc.encode(code, "packed").counts.two_qubit
        row(code.name, counting_bound(code.n, code.d), paper, found[0], quick_s, found[1], usual_s, found[2])
    calls = ("encode", ", 'packed'"), ("optimize", "")
    plain, searched = (python_with_peak_memory(_MEMORY.format(*call))[1] for call in calls)
    print(f"\nPeak memory at n = 1,000: {searched:.0f} MB / {plain:.0f} MB for encode = {searched / plain:.2f}")


def minimal():
    """How often default effort already has the fewest gates there can be, on random codes with each k below n."""
    stabenc.optimize(stabenc.named_code("five"), effort="exact")
    heading("n", "codes", "default is minimal", "slowest exact, s")
    for n, seeds in ((5, 4), (6, 4), (7, 2), (8, 1)):
        codes = [stabenc.named_code(f"random:{n},{k},{seed}") for k in range(n) for seed in range(seeds)]
        exact, seconds = zip(*(timed(stabenc.optimize, code, effort="exact") for code in codes), strict=True)
        ties = [stabenc.optimize(each.code).counts.two_qubit == each.counts.lower_bound for each in exact]
        row(n, len(codes), sum(ties), max(seconds))


def unprotected():
    """Two-qubit gates for logical zero with no checks, at default effort."""
    stabenc.optimize(stabenc.named_code("steane"), state="zero")
    codes = reference_codes(["steane_7_1_3", "color_17_1_5", "golay_23_1_7", "bb_144_12_12"])
    heading("code", "encode", "default", "seconds")
    for code in codes.values():
        found, seconds = timed(stabenc.optimize, code, state="zero")
        row(code.name, stabenc.encode(code, state="zero").counts.two_qubit, found.counts.two_qubit, seconds)
