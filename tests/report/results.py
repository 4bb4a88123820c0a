"""Results to report on."""

import json

from stabenc.report.summary import COLUMNS


def write_results(path, records):
    path.write_text("".join(json.dumps(record) + "\n" for record in records))


def record(**fields):
    """As `load` gives it: verified, and within its bounds."""
    labels = {"name": "code", "id": "code", "status": "verified", "family": "f", "method": "paper", "message": ""}
    counts = {"n": 5, "k": 1, "d": 4, "one_qubit": 2, "two_qubit": 8, "depth": 7, "bound": 20, "two_qubit_bound": 16}
    return {**dict.fromkeys(COLUMNS), **labels, **counts, "seconds": 0.5, **fields}
