"""Loading results, and grouping them by family and size."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from statistics import median
from typing import NamedTuple

from stabenc.base.errors import StabencError
from stabenc.batch.records import NUMBERS, Record, read_records

COLUMNS = (
    "name",
    "status",
    "family",
    "method",
    *NUMBERS,
    "estimated_error",
    "message",
    "id",
    "faults",
    "order",
    "measurements",
    "proved",
    "fault_distance",
    "gauge_qubits",
    "circuit_path",
)


def load(paths: Iterable[Path]) -> list[Record]:
    """The last record for each id in each file, with all of COLUMNS and nothing else."""
    records: list[Record] = []
    for path in paths:
        latest = {}
        for record, _, _ in read_records(path):
            message = record.get("message") or "; ".join(map(str, record.get("warnings") or ()))
            labels: Record = {
                "family": str(record.get("family") or "all"),
                "method": str(record.get("method") or "paper"),
            }
            labels["fault_distance"] = _bounds(record.get("fault_distance"))
            latest[str(record["id"])] = {key: record.get(key) for key in COLUMNS} | labels | {"message": str(message)}
        if not latest:
            raise StabencError(f"{path}: there are no records in it")
        records += latest.values()
    return records


def _bounds(found: object) -> str | None:
    """Returns a fault distance as short text, such as "3" or "3 to 5"."""
    if not isinstance(found, dict):
        return None
    lower, upper = found.get("lower"), found.get("upper")
    return str("none" if lower is None else lower) if lower == upper else f"{lower} to {upper}"


def measured(records: list[Record]) -> list[Record]:
    """The verified records that have their counts."""
    needed = ("n", "one_qubit", "two_qubit", "depth", "bound")
    return [each for each in records if each["status"] == "verified" and all(each[key] is not None for key in needed)]


def gates(record: Record) -> int:
    """Returns the number of one-qubit and two-qubit gates together, which is what n·d bounds."""
    return record["one_qubit"] + record["two_qubit"]


def is_within_bounds(record: Record) -> bool:
    """Whether the counts meet both of the paper's bounds, or n·d alone where the record lacks the other."""
    tight = record["two_qubit_bound"]
    return gates(record) <= record["bound"] and (tight is None or record["two_qubit"] <= tight)


class SizeClass(NamedTuple):
    """Codes of one family and method, and of about one size. Figures are medians, unless they are named worst."""

    family: str
    method: str
    sizes: str
    codes: int
    two_qubit: float
    of_bound: float | None
    worst_of_bound: float | None
    of_tight_bound: float | None
    worst_of_tight_bound: float | None
    depth: float
    per_second: float | None


def groups(records: list[Record]) -> list[SizeClass]:
    """Medians and worst cases for each family, method, and doubling of n."""
    members: dict[tuple[str, str, int], list[Record]] = defaultdict(list)
    for record in measured(records):
        members[record["family"], record["method"], int(record["n"] - 1).bit_length()].append(record)
    return [_group(family, method, group) for (family, method, _), group in sorted(members.items())]


def _group(family: str, method: str, records: list[Record]) -> SizeClass:
    least, most = min(each["n"] for each in records), max(each["n"] for each in records)
    loose = [gates(each) / each["bound"] for each in records if each["bound"]]
    tight = [each["two_qubit"] / each["two_qubit_bound"] for each in records if each["two_qubit_bound"]]
    seconds = sum(each["seconds"] or 0 for each in records)
    return SizeClass(
        family=family,
        method=method,
        sizes=f"{least}" if least == most else f"{least}–{most}",
        codes=len(records),
        two_qubit=median(each["two_qubit"] for each in records),
        of_bound=median(loose) if loose else None,
        worst_of_bound=max(loose, default=None),
        of_tight_bound=median(tight) if tight else None,
        worst_of_tight_bound=max(tight, default=None),
        depth=median(each["depth"] for each in records),
        per_second=len(records) / seconds if seconds else None,
    )
