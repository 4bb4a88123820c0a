"""The report as one HTML page with no scripts and nothing to fetch. Tables are capped, so that it stays small."""

import base64
import html
from collections import Counter
from collections.abc import Sequence

from stabenc.batch.records import Record
from stabenc.errors import shorten
from stabenc.report.figure import report_png
from stabenc.report.summary import gates, groups, is_within_bounds, measured

_MOST_ROWS = 200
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
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return "–" if value is None else f"{value:,}" if isinstance(value, int) else html.escape(shorten(value, 400))


def _percent(share: float | None) -> str | None:
    return None if share is None else f"{share:.1%}"


def _table(headings: Sequence[str], text_columns: int, rows: Sequence[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        styles = [' class="text"' * (column < text_columns) for column in range(len(cells))]
        return (
            "<tr>"
            + "".join(f"<{tag}{style}>{_cell(cell)}</{tag}>" for style, cell in zip(styles, cells, strict=True))
            + "</tr>"
        )

    body = "\n".join([line("th", headings), *(line("td", row) for row in rows[:_MOST_ROWS])])
    rest = f'<p class="note">The first {_MOST_ROWS} of {len(rows):,} rows. The CSV report has every code.</p>'
    return f'<div class="table"><table>\n{body}\n</table></div>' + rest * (len(rows) > _MOST_ROWS)


def _cards(records: list[Record]) -> str:
    statuses, counted = Counter(each["status"] for each in records), measured(records)
    seconds = sum(each["seconds"] or 0 for each in records)
    cards: list[tuple[object, str, bool]] = [(len(records), "codes", False), (statuses["verified"], "verified", False)]
    cards += [(statuses[status], status, True) for status in ("failed", "invalid", "error") if statuses[status]]
    cards.append((sum(map(is_within_bounds, counted)), "within both bounds", False))
    cards.append((len(records) / seconds if seconds else None, "codes a second, per worker (throughput)", False))
    boxes = [f"<div{' class=bad' * is_bad}><b>{_cell(value)}</b>{label}</div>" for value, label, is_bad in cards]
    return f'<div class="cards">{"".join(boxes)}</div>'


def report_html(records: list[Record], title: str) -> str:
    sections = [f"<h1>Encoder report: {_cell(title)}</h1>", _cards(records)]
    order = {"failed": 0, "error": 1, "invalid": 2}
    problems = sorted((each for each in records if each["status"] in order), key=lambda each: order[each["status"]])
    warned = [each for each in records if each["status"] == "verified" and each["message"]]
    for heading, listed in (("Failures", problems), ("Warnings", warned)):
        if listed:
            rows = [(each["name"], each["status"], each["message"]) for each in listed]
            sections += [f"<h2>{heading}</h2>", _table(("code", "status", "reason"), 3, rows)]
    checked = sorted(
        (each for each in records if each["faults"] is not None), key=lambda each: each["status"] == "verified"
    )
    if checked:
        keys = ("name", "method", "faults", "order", "two_qubit", "measurements", "depth")
        headings = ("code", "method", "faults asked", "faults tolerated", "two-qubit gates", "measurements", "depth")
        sections += ["<h2>Fault tolerance</h2>", _table(headings, 2, [[each[key] for key in keys] for each in checked])]
    counted = measured(records)
    if counted:
        sections += _gate_counts(counted)
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Encoder report: {_cell(title)}</title><style>{_STYLE}</style></head>\n<body>\n"
        + "\n".join(sections)
        + "\n</body></html>\n"
    )


def _gate_counts(records: list[Record]) -> list[str]:
    image = base64.b64encode(report_png(records)).decode()
    by_group = [(*group[:5], *map(_percent, group[5:9]), *group[9:]) for group in groups(records)]
    fullest = sorted(records, key=lambda each: -gates(each) / (each["bound"] or 1))
    by_code = [
        [each[key] for key in ("name", "method", "n", "k", "d", "two_qubit", "two_qubit_bound")]
        + [gates(each), each["bound"], _percent(gates(each) / each["bound"] if each["bound"] else None)]
        + [each["depth"], each["seconds"]]
        for each in fullest
    ]
    group_headings = (
        "family",
        "method",
        "n",
        "codes",
        "two-qubit gates",
        "of n·d",
        "worst",
        "of tighter bound",
        "worst",
    )
    code_headings = ("code", "method", "n", "k", "d", "two-qubit gates", "tighter bound", "all gates", "n·d", "of n·d")
    return [
        "<h2>Gate counts</h2>",
        '<p class="note">d is the number of independent generators, not the distance. Cleve and Gottesman bound all '
        "gates by n·d, and two-qubit gates by r·k + (n−1)·b, for b primary and r secondary generators. Pinned logical "
        "operators, devices and other people's circuits may exceed them. The dashes in the first panel mark the "
        "counting bound: nearly all random codes of that size need so many two-qubit gates, though a code with "
        "structure may need far fewer.</p>",
        f'<img alt="Gates against both bounds; depth and time against n" src="data:image/png;base64,{image}">',
        '<h2>By family and size</h2><p class="note">Medians, unless marked worst.</p>',
        _table((*group_headings, "depth", "codes a second"), 2, by_group),
        "<h2>By code, closest to n·d first</h2>",
        _table((*code_headings, "depth", "seconds"), 2, by_code),
    ]
