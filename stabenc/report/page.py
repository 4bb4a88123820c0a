"""The report as one HTML page with no scripts and nothing to fetch. Tables are capped, so that it stays small."""

import base64
import html
from collections import Counter
from collections.abc import Callable, Sequence
from typing import TypeVar

from stabenc.base.errors import shorten
from stabenc.base.wording import agreeing
from stabenc.batch.records import Record
from stabenc.export.files import MARK
from stabenc.report.figure import report_png
from stabenc.report.summary import SizeClass, gates, groups, is_within_bounds, measured

Item = TypeVar("Item")

_MOST_ROWS = 200
_LONGEST_CELL = 400
_PROBLEMS = ("failed", "error", "invalid")  # The gravest first.
_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #222; max-width: 72rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 2rem } img { max-width: 100% } .note { color: #555 }
.cards { display: flex; flex-wrap: wrap; gap: .75rem }
.cards div { border: 1px solid #ccc; border-radius: 6px; padding: .5rem 1rem }
.cards b { display: block; font-size: 1.5rem } .bad { color: #b2182b }
.table { overflow: auto; max-height: 34rem } table { border-collapse: collapse; width: 100%; font-size: 14px }
th, td { padding: .25rem .6rem; border-bottom: 1px solid #e3e3e3; text-align: right; vertical-align: top }
th { background: #f3f3f3; position: sticky; top: 0 } .text { text-align: left; overflow-wrap: break-word }
"""


def _cell(value: object) -> str:
    if value is None:
        return "–"
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    if isinstance(value, int):
        return f"{value:,}"
    return html.escape(shorten(value, _LONGEST_CELL))


def _percent(share: float | None) -> str | None:
    return None if share is None else f"{share:.1%}"


def _row(tag: str, cells: Sequence[object], text_columns: int) -> str:
    texts = [f'<{tag} class="text">{_cell(cell)}</{tag}>' for cell in cells[:text_columns]]
    numbers = [f"<{tag}>{_cell(cell)}</{tag}>" for cell in cells[text_columns:]]
    return f"<tr>{''.join(texts + numbers)}</tr>"


def _table(headings: Sequence[str], rows: Sequence[Sequence[object]], *, text_columns: int) -> str:
    """Returns an HTML table. The first `text_columns` are set to the left, and the others to the right."""
    lines = [_row("th", headings, text_columns), *(_row("td", row, text_columns) for row in rows[:_MOST_ROWS])]
    body = "\n".join(lines)
    table = f'<div class="table"><table>\n{body}\n</table></div>'
    if len(rows) > _MOST_ROWS:
        table += f'<p class="note">The first {_MOST_ROWS} of {len(rows):,} rows. The CSV report has every code.</p>'
    return table


def _card(value: object, label: str, *, is_bad: bool = False) -> str:
    opening = "<div class=bad>" if is_bad else "<div>"
    return f"{opening}<b>{_cell(value)}</b>{label}</div>"


def _cards(records: list[Record]) -> str:
    statuses = Counter(each["status"] for each in records)
    seconds = sum(each["seconds"] or 0 for each in records)
    cards = [
        _card(len(records), agreeing(len(records), "code")),
        _card(statuses["verified"], "verified"),
        *(_card(statuses[each], each, is_bad=True) for each in ("failed", "invalid", "error") if statuses[each]),
        _card(sum(map(is_within_bounds, measured(records))), "within both bounds"),
        _card(len(records) / seconds if seconds else None, "codes a second, per worker (throughput)"),
    ]
    return f'<div class="cards">{"".join(cards)}</div>'


def report_html(records: list[Record], title: str) -> str:
    """The whole page, with any failures first."""
    problems = [each for status in _PROBLEMS for each in records if each["status"] == status]
    warned = [each for each in records if each["status"] == "verified" and each["message"]]
    sections = [
        f"<h1>Encoder report: {_cell(title)}</h1>",
        _cards(records),
        *_messages("Failures", problems),
        *_messages("Warnings", warned),
        *_fault_tolerance([each for each in records if each["faults"] is not None]),
        *_gates_and_rounds(records),
        *_gate_counts(measured(records)),
    ]
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta name="generator" content="{MARK}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Encoder report: {_cell(title)}</title><style>{_STYLE}</style></head>\n<body>\n"
        + "\n".join(sections)
        + "\n</body></html>\n"
    )


def _messages(heading: str, records: list[Record]) -> list[str]:
    if not records:
        return []
    columns = {"code": "name", "circuit": "circuit_path", "status": "status", "reason": "message"}
    if not any(each["circuit_path"] for each in records):
        del columns["circuit"]
    rows = [[each[key] for key in columns.values()] for each in records]
    return [f"<h2>{heading}</h2>", _table(list(columns), rows, text_columns=len(columns))]


def _fault_tolerance(records: list[Record]) -> list[str]:
    if not records:
        return []
    keys = ("name", "method", "faults", "order", "two_qubit", "measurements", "depth")
    headings = ("code", "method", "faults asked", "faults tolerated", "two-qubit gates", "measurements", "depth")
    failures_first = sorted(records, key=lambda each: each["status"] == "verified")
    rows = [[each[key] for key in keys] for each in failures_first]
    return ["<h2>Fault tolerance</h2>", _table(headings, rows, text_columns=2)]


def _gates_and_rounds(records: list[Record]) -> list[str]:
    """Returns the section on gates, rounds and states with a fault distance, which have no bound to plot against."""
    keys = ("name", "method", "fault_distance", "two_qubit", "measurements", "depth")
    listed = [each for each in records if each["method"] in ("given gate", "given round") or each["fault_distance"]]
    rows = [[each[key] for key in keys] for each in listed if each["status"] == "verified"]
    headings = ("code", "method", "fault distance", "two-qubit gates", "measurements", "depth")
    return ["<h2>Gates, rounds and fault distances</h2>", _table(headings, rows, text_columns=2)] if rows else []


def _group_cells(group: SizeClass) -> list[tuple[str, object]]:
    return [
        ("family", group.family),
        ("method", group.method),
        ("n", group.sizes),
        ("codes", group.codes),
        ("two-qubit gates", group.two_qubit),
        ("of n·d", _percent(group.of_bound)),
        ("worst", _percent(group.worst_of_bound)),
        ("of tighter bound", _percent(group.of_tight_bound)),
        ("worst", _percent(group.worst_of_tight_bound)),
        ("depth", group.depth),
        ("codes a second", group.per_second),
    ]


def _code_cells(record: Record) -> list[tuple[str, object]]:
    return [
        ("code", record["name"]),
        ("method", record["method"]),
        ("n", record["n"]),
        ("k", record["k"]),
        ("d", f"{record['d']} + {record['gauge_qubits']} gauge" if record["gauge_qubits"] else record["d"]),
        ("two-qubit gates", record["two_qubit"]),
        ("tighter bound", record["two_qubit_bound"]),
        ("all gates", gates(record)),
        ("n·d", record["bound"]),
        ("of n·d", _percent(gates(record) / record["bound"] if record["bound"] else None)),
        ("depth", record["depth"]),
        ("seconds", record["seconds"]),
    ]


def _table_of(items: Sequence[Item], cells_of: Callable[[Item], list[tuple[str, object]]]) -> str:
    """Returns a table with a row for each item. `cells_of` gives that row, with the heading of each cell."""
    headings = [heading for heading, _ in cells_of(items[0])]
    return _table(headings, [[cell for _, cell in cells_of(item)] for item in items], text_columns=2)


def _gate_counts(records: list[Record]) -> list[str]:
    if not records:
        return []
    image = base64.b64encode(report_png(records)).decode()
    fullest = sorted(records, key=lambda each: -gates(each) / (each["bound"] or 1))
    return [
        "<h2>Gate counts</h2>",
        '<p class="note">d is the number of independent generators, not the distance. Cleve and Gottesman bound all '
        "gates by n·d, and two-qubit gates by r·k + (n−1)·b, for b primary and r secondary generators. Pinned logical "
        "operators, devices and other people's circuits may exceed them. The dashes in the first panel mark the "
        "counting bound: nearly all random codes of that size need so many two-qubit gates, though a code with "
        "structure may need far fewer. In the bounds of a subsystem code, d counts its gauge qubits too.</p>",
        f'<img alt="Gates against both bounds; depth and time against n" src="data:image/png;base64,{image}">',
        '<h2>By family and size</h2><p class="note">Medians, unless marked worst.</p>',
        _table_of(groups(records), _group_cells),
        "<h2>By code, closest to n·d first</h2>",
        _table_of(fullest, _code_cells),
    ]
