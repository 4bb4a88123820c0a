"""How Jupyter shows a circuit of ours."""

from typing import Any

from stabenc.built.notes import notes_for
from stabenc.circuits.diagram import timeline_svg
from stabenc.codes.paulis import shown
from stabenc.views import Rows, view

_MOST_GATES_DRAWN = 300


def circuit_view(made: Any, more: Rows = (), svg: str | None = None) -> str:
    """Without a picture of its own, a small circuit gets its diagram."""
    code, counts, faults = made.code, made.counts, getattr(made, "faults", None)
    what = "Encoder for" if made.state is None else f"Logical {made.state} state of"
    size = f"{counts.two_qubit:,} two-qubit and {counts.one_qubit:,} one-qubit, in {counts.depth:,} two-qubit layers"
    rows: list[tuple[str, object]] = [("gates", size)]
    if faults is not None:
        checks = f"{counts.measurements} measured, on {counts.qubits} qubits in all; keep a run only if each holds"
        rows += [("faults tolerated", faults), ("checks", checks)]
    rows += [("inputs", " ".join(map(str, made.inputs))), *more]
    rows += [("logical X", shown(made.logical_x))] * (made.state != "zero")
    rows += [("logical Z", shown(made.logical_z))] * (made.state != "plus")
    if svg is None and counts.total <= _MOST_GATES_DRAWN and code.n <= 50:
        svg = timeline_svg(made.circuit, counts.total, [], made.inputs)
    rows += [("diagram", "too large to draw here")] * (svg is None)
    return view(f"{what} {code.name or 'a code'}, [[{code.n},{code.k}]]", rows, svg)


def to_svg(made: Any) -> str:
    return timeline_svg(made.circuit, made.counts.total, notes_for(made, made.inputs)[:2], made.inputs)
