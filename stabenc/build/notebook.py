"""How Jupyter shows a circuit of ours."""

from collections.abc import Sequence

from stabenc.base.views import Rows, view
from stabenc.base.wording import counted
from stabenc.build.built import Built
from stabenc.circuits.chunk import Chunk
from stabenc.circuits.counts import Counts
from stabenc.circuits.diagram import timeline_svg
from stabenc.codes.paulis import shown

_MOST_GATES_DRAWN = 300
_MOST_QUBITS_DRAWN = 50


def small_diagram(chunk: Chunk, counts: Counts) -> str | None:
    """Returns the circuit's diagram, or None if it is too large for a notebook."""
    if counts.total > _MOST_GATES_DRAWN or chunk.code.n > _MOST_QUBITS_DRAWN:
        return None
    return timeline_svg(chunk.circuit, counts.total, [], chunk.inputs)


def circuit_view(made: Built, inputs: Sequence[object], svg: str | None, more: Rows = ()) -> str:
    """Returns a circuit's HTML, with the rows that every circuit has and `more` of its own."""
    code, counts = made.code, made.counts
    layers = counted(counts.depth, "two-qubit layer")
    size = f"{counts.two_qubit:,} two-qubit and {counts.one_qubit:,} one-qubit, in {layers}"
    rows: list[tuple[str, object]] = [("gates", size)]
    if made.faults is not None:
        qubits = counted(counts.qubits, "qubit")
        checks = f"{counts.measurements} measured, on {qubits} in all; keep a run only if each holds"
        rows += [("faults tolerated", made.faults), ("checks", checks), ("estimate", made._estimate)]
    rows += [("inputs", " ".join(map(str, inputs))), *more]
    fixed_by = made._chunk.block.fixed_by
    if fixed_by is None:
        rows += [("logical X", shown(made.logical_x)), ("logical Z", shown(made.logical_z))]
    else:
        rows.append(("fixed by", shown(fixed_by.paulis())))
    if code.gauge_qubits:
        rows.append(("gauge qubits", f"{code.gauge_qubits}, left in a state of the circuit's choosing"))
    if svg is None:
        rows.append(("diagram", "too large to draw here"))
    what = "Encoder for" if made.state is None else f"Logical {made.state} state of"
    return view(f"{what} {code.name or 'a code'}, [[{code.n},{code.k}]]", rows, svg)
