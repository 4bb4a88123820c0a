"""A circuit and its verdict as plain values, for records and JSON."""

from typing import TYPE_CHECKING, cast

from stabenc.build.built import Built, BuiltInStim
from stabenc.verifier.verdict import Verdict

if TYPE_CHECKING:
    from stabenc.devices.placed import DeviceEncoder

Facts = dict[str, object]

_ALLOWANCE_KEYS = ("allowances", "layout", "frame", "qubit_names", "measurement_names")


def proof_facts(verdict: Verdict) -> Facts:
    """Returns what the verdict proved, as plain values."""
    facts: Facts = {"proved": verdict.proved}
    if verdict.state is not None:
        facts |= {"state": verdict.state, "fixed_by": list(map(str, verdict.fixed_by))}
    if verdict.checks:
        whole = verdict.to_dict()
        facts |= {key: whole[key] for key in ("checks", "measurement_names") if key in whole}
    return facts


def allowance_facts(verdict: Verdict) -> Facts:
    """Returns the ways in which the circuit was not taken just as it is written, as plain values."""
    if not verdict.allowances:
        return {}
    whole = verdict.to_dict()
    return {key: whole[key] for key in _ALLOWANCE_KEYS if whole.get(key)}


def describe(made: Built, verdict: Verdict) -> Facts:
    """Returns a built circuit's counts, inputs, proof, and any error estimate and placement, as plain values."""
    counts = made.counts
    facts: Facts = {
        "one_qubit": counts.one_qubit,
        "two_qubit": counts.two_qubit,
        "depth": counts.depth,
        "bound": counts.bound,
        "two_qubit_bound": counts.two_qubit_bound,
        "lower_bound": counts.lower_bound,
    }
    if made.faults is not None:
        facts["measurements"] = counts.measurements
    facts |= {"inputs": verdict.inputs, **proof_facts(verdict)}
    if made.faults is not None:
        facts |= {"faults": made.faults, "order": made.faults, "total_qubits": counts.qubits}
    if made._estimate is not None:
        facts |= made._estimate.facts()
    if (placed := on_a_device(made)) is not None:
        from stabenc.devices.describing import device_facts

        facts |= device_facts(placed)
    return facts


def on_a_device(made: Built) -> "DeviceEncoder | None":
    """Returns the circuit if it is placed on a device. That is told without loading Cirq."""
    return None if isinstance(made, BuiltInStim) else cast("DeviceEncoder", made)
