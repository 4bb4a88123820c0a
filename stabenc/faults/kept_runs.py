"""Which checks count against faults: only those on which a user of the file keeps or drops a run."""

from collections.abc import Sequence
from typing import NamedTuple

from stabenc.circuits.given import Check
from stabenc.circuits.operations import Operation
from stabenc.circuits.screening import Screened
from stabenc.gf2.span import Span, combine, mask_of, ones, relations

DECLARED = "runs are kept on the file's own detectors and checks alone"
OVERWRITTEN = "an outcome counts only if it ends in a bit of its own"


class Selection(NamedTuple):
    """The checks on which runs are kept, as `counted` masks.

    The `spare` ones hold too, but for `reason` do not count.
    """

    counted: list[int]
    spare: list[Check]
    reason: str = ""


def selection_for(screened: Screened, operations: Sequence[Operation], checks: Sequence[Check]) -> Selection:
    """Returns which of `checks`, a basis of all that hold, count. None on the read-out does, as that ends the state."""
    given = screened.given
    outcomes = [operation for operation in operations if operation.has_outcome]
    read_out = mask_of(position for position, each in enumerate(outcomes) if each.kind == "read_out")
    fallible = mask_of(position for position, each in enumerate(outcomes) if each.qubits)
    masks = [mask_of(check.measurements) & fallible for check in checks]
    usable = Span((combine(masks, subset), 0) for subset in relations(mask & read_out for mask in masks))
    declared = _detector_masks(operations) + [mask_of(check.measurements) for check in given.claims.checks]
    seen = declared or given.final_bits
    if seen is None:
        return Selection(usable.reduced_basis(), [])
    seen = [mask & fallible for mask in (*seen, *screened.kept_on)]
    subsets = relations(usable.reduce(mask)[0] for mask in seen)
    span = Span((combine(seen, subset), 0) for subset in subsets)
    counted = span.reduced_basis()
    spare = [check for check, mask in zip(checks, masks, strict=True) if not mask & read_out and span.add(mask)[0]]
    return Selection(counted, spare, DECLARED if declared else OVERWRITTEN)


def readable_parities(screened: Screened) -> list[list[int]] | None:
    """Returns a basis of the parities of outcomes that a user can read, in order; None where that is all of them.

    They are those that end in the circuit's bits, those that decide a branch, and those of added measurements.
    """
    if screened.given.final_bits is None:
        return None
    span = Span((mask, 0) for mask in (*screened.given.final_bits, *screened.kept_on))
    return [list(ones(mask)) for mask in span.reduced_basis()]


def _detector_masks(operations: Sequence[Operation]) -> list[int]:
    masks, made = [], 0
    for operation in operations:
        made += operation.has_outcome
        if operation.kind == "detector":
            masks.append(0)
            for offset in operation.records:
                masks[-1] ^= 1 << (made + offset)
    return masks
