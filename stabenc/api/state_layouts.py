"""The fault distance of a state whose layout was found, and not given.

A permutation that keeps the state but not the code gives another layout in which the circuit is right. Other errors are
logical ones there, so the distance may differ. Nothing says which layout was meant, so the one with the least is taken.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from stabenc.api.layout_finding import with_layout_named
from stabenc.api.relaying import layout_option, trials
from stabenc.codes.code import StabilizerCode
from stabenc.codes.vectors import as_vector
from stabenc.faults.circuit_distance import FaultDistance
from stabenc.gf2.bits import from_paulis
from stabenc.gf2.span import Span, mask_of, ones
from stabenc.inference.layouts import Proposal
from stabenc.symmetry.colouring import EXACT
from stabenc.symmetry.group import PauliGroup, permutation_of
from stabenc.symmetry.matching import all_symmetries
from stabenc.symmetry.meter import Meter
from stabenc.verifier.judgement import Judgement

_MOST_LAYOUTS = 64
_SHARE_FOR_SYMMETRIES = 0.1

Order = tuple[int, ...]  # For each of the code's qubits, its place in the first layout.


def _groups_in(code: StabilizerCode, order: Order) -> tuple[tuple[int, ...], ...]:
    """Returns the stabilizer and gauge groups with the qubits in this order, in a form that only equal ones share."""
    moved = [*order, *(code.n + place for place in order)]
    spans = (
        Span((mask_of(moved[bit] for bit in ones(as_vector(each))), 0) for each in operators)
        for operators in (code.generators, code.generators + code.gauge)
    )
    return tuple(tuple(span.reduced_basis()) for span in spans)


def _orders(judged: Judgement, max_work: float) -> tuple[list[Order], bool]:
    """Returns one order for each way that the code lies in the state, from the first, and whether those are all."""
    code = judged.proof.code
    state = PauliGroup(*from_paulis(code.generators + judged.verdict.fixed_by, code.n), code.n)
    found = all_symmetries(state, Meter(max_work * _SHARE_FOR_SYMMETRIES), EXACT)
    permutations = [permutation_of(each).tolist() for each in found.generators]
    orders = [tuple(range(code.n))]
    seen = {_groups_in(code, orders[0])}
    for order in orders:
        for permutation in permutations:
            other = tuple(permutation[place] for place in order)
            if (groups := _groups_in(code, other)) not in seen:
                if len(orders) == _MOST_LAYOUTS:
                    return orders, False
                seen.add(groups)
                orders.append(other)
    return orders, found.is_complete and not code.gauge_qubits  # Gauge qubits may hide further symmetries.


def _layout_of(judged: Judgement) -> Sequence[int]:
    return judged.proof.ends[: judged.proof.code.n]


def in_the_worst_layout(
    first: Judgement, distance_of: Callable[[Judgement, float], FaultDistance], max_work: float
) -> tuple[Judgement, FaultDistance]:
    """Returns the judgement in the layout with the least distance, and that distance. `first` is of a right circuit.

    `distance_of` takes a judgement and the work that it may spend.
    """
    tried = [(first, distance_of(first, max_work))]
    orders, are_all = _orders(first, max_work) if first.proof.code.k else ([], True)
    for order in orders[1:]:
        proposal = Proposal([_layout_of(first)[place] for place in order])
        trial = next((each for each in trials(first.proof, proposal) if each.judged.verdict), None)
        if trial is not None:
            tried.append((with_layout_named(trial), distance_of(trial.judged, max_work / len(orders))))
    worst, distance = min(tried, key=lambda each: each[1].upper)
    best, greatest = max(tried, key=lambda each: each[1].lower)
    warnings = []
    if greatest.lower > distance.upper:
        layout = layout_option(best.screened.given, _layout_of(best))
        warnings.append(
            "the fault distance depends on the layout, and the one with the least was taken; the circuit is also right "
            f"with {layout}, where the distance is {'' if greatest.is_exact else 'at least '}{greatest.lower}"
        )
    if (not are_all and distance.lower > 1) or any(each.lower < distance.lower for _, each in tried):
        warnings.append("the circuit may be right in other layouts, with a lower fault distance; give the one you mean")
    verdict = replace(worst.verdict, warnings=worst.verdict.warnings + warnings)
    taken_for = f"{distance._taken_for}, with {layout_option(worst.screened.given, _layout_of(worst))}"
    return worst._replace(verdict=verdict), replace(distance, _taken_for=taken_for)
