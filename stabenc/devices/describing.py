"""What records and the command line say of a circuit on a device."""

import cirq

from stabenc.circuits.notes import qubit_word
from stabenc.devices.placed import SHARES, DeviceEncoder, error_label, frame_in_words


def device_facts(placed: DeviceEncoder) -> dict[str, object]:
    """Returns its placement and its error as plain values, for a record."""
    facts: dict[str, object] = {
        "device": placed.device_name,
        "native_gate": placed.native_gate,
        "qubits": _words(placed.qubits),
        "input_qubits": _words(placed.inputs),
        "helpers": _words(placed.helpers),
        "estimated_error": placed.estimated_error,
        "expected_faults": placed.expected_faults,
        "error_shares": placed.error_shares,
    }
    if placed.calibration is not None:
        facts["calibration"] = placed.calibration
    if placed.ancillas:
        facts["ancillas"] = _words(placed.ancillas)
    if placed._frame:
        facts["frame"] = str(placed.frame)
    return facts


def device_summary(placed: DeviceEncoder) -> list[str]:
    """Returns its placement and its error as lines for the command line."""
    layout = " ".join(f"{index}={word}" for index, word in enumerate(_words(placed.qubits)))
    lines = [f"on {placed.device_name}: {layout}"]
    if placed.helpers:
        lines.append(f"helpers, which end in |0>: {' '.join(_words(placed.helpers))}")
    if len(placed.checks) < len(placed.ancillas):
        lines.append(f"ancillas, in the order of their outcomes: {' '.join(_words(placed.ancillas))}")
    elif placed.ancillas:
        lines.append(f"ancillas, which must all give 0: {' '.join(_words(placed.ancillas))}")
    if placed._frame:
        lines.append(f"frame, to apply or track where an outcome is 1: {frame_in_words(placed._frame)}")
    if placed.error_shares is not None:
        besides = " besides wrong read-outs" if placed.ancillas else ""
        error = f"{error_label(placed.faults)} {placed.estimated_error:.2%}"
        lines.append(f"{error}{besides}, from {placed.calibration}")
        lines.append(f"expected faults {placed.expected_faults:.3g}: {SHARES.format(**placed.error_shares)}")
    return lines


def _words(qubits: list[cirq.Qid]) -> list[str]:
    return list(map(qubit_word, qubits))
