"""How Jupyter shows a circuit of ours."""

from collections.abc import Sequence

from stabenc.base.views import Rows, view
from stabenc.base.wording import counted
from stabenc.built.all_to_all import AllToAll
from stabenc.built.base import Built
from stabenc.circuits.diagram import timeline_svg
from stabenc.codes.paulis import shown

_MOST_GATES_DRAWN = 300
_MOST_QUBITS_DRAWN = 50


def small_diagram(made: AllToAll) -> str | None:
    """None for a circuit that is too large for a notebook."""
    if made.counts.total > _MOST_GATES_DRAWN or made.code.n > _MOST_QUBITS_DRAWN:
        return None
    return timeline_svg(made.circuit, made.counts.total, [], made.inputs)


def circuit_view(made: Built, inputs: Sequence[object], svg: str | None, more: Rows = ()) -> str:
    """HTML with the rows that every circuit has, and `more` of its own."""
    code, counts = made.code, made.counts
    layers = counted(counts.depth, "two-qubit layer")
    size = f"{counts.two_qubit:,} two-qubit and {counts.one_qubit:,} one-qubit, in {layers}"
    rows: list[tuple[str, object]] = [("gates", size)]
    if made.faults is not None:
        qubits = counted(counts.qubits, "qubit")
        checks = f"{counts.measurements} measured, on {qubits} in all; keep a run only if each holds"
        rows += [("faults tolerated", made.faults), ("checks", checks), ("outlook", made._outlook())]
    rows += [("inputs", " ".join(map(str, inputs))), *more]
    if made.state is None:
        rows += [("logical X", shown(made.logical_x)), ("logical Z", shown(made.logical_z))]
    else:
        rows.append(("fixed by", shown(made._fixed_by())))
    if code.gauge_qubits:
        rows.append(("gauge qubits", f"{code.gauge_qubits}, left in a state of the circuit's choosing"))
    if svg is None:
        rows.append(("diagram", "too large to draw here"))
    what = "Encoder for" if made.state is None else f"Logical {made.state} state of"
    return view(f"{what} {code.name or 'a code'}, [[{code.n},{code.k}]]", rows, svg)
